import type { ObjectType } from "../../../edit/declarations.js";
import { isMerged } from "../../../edit/derived-types.js";
import type { StateOwner } from "../../../react/cells.js";
import { reactCallOf } from "../../../react/hooks.js";
import { defaultExportReferences, typeReferences, valueReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, enclosingFunction, memberName, unwrapped } from "../../../syntax/nodes.js";
import { bindingOf, constantValue, identifiersNamed } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { callersOf } from "../plan/callers.js";
import { fieldOf, isNamed, isUnbatched, type Model, traitsOf, typesFor } from "../plan/model.js";
import { declarationOfType } from "../plan/outlets.js";
import type { Types } from "../read/appraise.js";
import type { StateNominee } from "../read/nominee.js";
import { type FieldRead, HolderTrail } from "../read/state-holders.js";
import { objectTypeNamedBy, stateTypeOf } from "../read/state-objects.js";
import { readSitesOf } from "../read/state-reads.js";
import type { Member, ObjectStore } from "../read/store.js";
import { fixed, type Obstacle } from "../read/writes.js";
import { dispatchedValues, holdsUncheckedAction, propertyOf } from "./actions.js";
import { ObjectWrites } from "./object-writes.js";

export interface ObjectShape {
  store: ObjectStore;
  type: ObjectType | undefined;
  /** Whether the object has properties that stay outside the union. */
  hasLeftovers: boolean;
  writes: ObjectWrites;
  /** The types, of a context or of a hook's result, that list the fields again because the state is spread into them. */
  restating: readonly ObjectType[];
}

/** The lifecycle methods that are given a state, and as which argument. */
const STATE_ARGUMENT =
  /^(componentDidUpdate|shouldComponentUpdate|getSnapshotBeforeUpdate|(UNSAFE_)?componentWillUpdate)$/;

export function objectModel(
  nominee: StateNominee,
  store: ObjectStore,
  members: readonly Member[],
  workspace: Workspace,
): Model {
  const owner = nominee.holder;
  const types = typesOf(store, typesFor(owner.node, workspace));
  const fields = members.map(fieldOf);
  const writes = new ObjectWrites(store, owner, fields, types, workspace);
  const trail = new HolderTrail(
    workspace,
    fields.map(({ name }) => name),
    (use) => writes.accountsFor(use),
  );
  for (const parameter of writes.previous) trail.followName(parameter.name);
  if (store.kind === "class") followClassState(owner.node, trail);
  else trail.followName(store.cell.value);
  trail.close();

  const type = stateTypeOf(store, owner, workspace);
  const memberOf = (name: string): ts.TypeElement | undefined =>
    type?.members.find((member) => memberName(member.name) === name);
  const declaredTypes = members
    .map(({ name }) => memberOf(name))
    .map((member) => (member && ts.isPropertySignature(member) ? member.type : undefined));
  const traits = members.map((member, index) => traitsOf(member, declaredTypes[index], types));
  const sees = ({ node, subject }: FieldRead): "captured" | "current" | "unknown" => {
    const root =
      subject.kind === "pattern" ? sourceOf(subject.pattern) : subject.kind === "object" ? subject.root : undefined;
    if (root && writes.previous.some((parameter) => contains(parameter, root))) return "current";
    return store.kind !== "class" && contains(owner.node, node) && root && enclosingFunction(root) === owner.node
      ? "captured"
      : "unknown";
  };
  const declared = [...(type?.members ?? []).map(({ name }) => memberName(name)), ...writes.keys];
  const hasBases = type !== undefined && ts.isInterfaceDeclaration(type) && type.heritageClauses !== undefined;
  for (const name of declared)
    if (name !== undefined && !fields.some((field) => field.name === name)) trail.neighbours.add(name);
  const hasLeftovers = hasBases || declared.some((name) => !fields.some((field) => field.name === name));
  const restating = [
    ...new Set(trail.annotations.flatMap((annotation) => objectTypeNamedBy(annotation, workspace) ?? [])),
  ].filter(
    (each) => each !== type && trail.isSpread && each.members.some(({ name }) => writes.isField(memberName(name))),
  );
  const shape = { store, type, hasLeftovers, writes, restating };
  return {
    nominee,
    members,
    declaredTypes,
    code: {
      owner,
      store: store.kind,
      fields,
      types,
      initial: writes.initial ?? {
        node: store.initial,
        choice: undefined,
        arms: [fields.map(({ cleared }, index) => fixed(index, cleared))],
      },
      writes: writes.byNode,
      setterCalls: writes.setterCalls,
      reducer: store.kind === "reducer" ? { node: store.reducer, dispatches: writes.dispatches } : undefined,
      reads: trail.reads,
      sees,
      unbatched: isUnbatched(owner.node, workspace),
    },
    sites: readSitesOf(trail.reads, traits, (subject) => isNamed(subject, store.kind === "class")),
    obstacles: [
      ...writes.obstacles,
      ...escapesOf(trail, writes),
      ...sharingOf(shape, trail, owner.node, workspace),
      ...(store.kind === "class" ? reachesThroughRefs(owner, writes, workspace) : []),
    ],
    trail,
    outlet: undefined,
    callers: [...callersOf(owner, trail.reads, workspace), ...trail.consumers],
    shape,
  };
}

/** What a reducer stores comes from its dispatches. */
function typesOf(store: ObjectStore, types: Types): Types {
  if (store.kind !== "reducer") return types;
  return {
    ...types,
    sourcesOf: (read) => dispatchedValues(store, read),
    distrusts: (read) => holdsUncheckedAction(store, read, types.checker),
  };
}

function sourceOf(pattern: ts.ObjectBindingPattern): ts.Node | undefined {
  const source = ts.isVariableDeclaration(pattern.parent) ? pattern.parent.initializer : undefined;
  return source && ts.isIdentifier(source) ? bindingOf(source) : pattern;
}

function followClassState(owner: ts.Node, trail: HolderTrail): void {
  for (const access of descendants(owner, ts.isPropertyAccessExpression)) {
    if (access.getText() === "this.state") trail.follow(access);
  }
  for (const { name, parameters } of descendants(owner, ts.isMethodDeclaration)) {
    if (parameters[1] && STATE_ARGUMENT.test(name.getText())) trail.followName(parameters[1].name);
  }
  for (const { name, initializer } of descendants(owner, ts.isVariableDeclaration)) {
    if (initializer?.kind === ts.SyntaxKind.ThisKeyword) trail.followName(name, ["state"]);
  }
}

/** An instance can be had through a ref, often an untyped one, in any file that renders the class. */
function reachesThroughRefs(
  { node: owner, declaration }: StateOwner,
  writes: ObjectWrites,
  workspace: Workspace,
): Obstacle[] {
  const name = ts.getNameOfDeclaration(ts.isVariableDeclaration(declaration) ? declaration : owner);
  const uses =
    name && ts.isIdentifier(name)
      ? valueReferences(workspace, name)
      : defaultExportReferences(workspace, owner.getSourceFile());
  const files = new Set([owner, ...uses.references].map((node) => node.getSourceFile()));
  const namesField = (node: ts.Node): boolean =>
    descendants(node, ts.isIdentifier).some(({ text }) => writes.isField(text));
  return [...files]
    .flatMap((file) => ["state", "setState"].flatMap((member) => identifiersNamed(file, member)))
    .flatMap(({ parent }) => (ts.isPropertyAccessExpression(parent) ? [parent] : []))
    .filter(
      ({ name, expression, parent }) =>
        /^(state|setState)$/.test(name.text) && expression.kind !== ts.SyntaxKind.ThisKeyword && namesField(parent),
    )
    .map((node) => ({ code: "state-escapes", node, message: "The state may be reached through an instance here." }));
}

function escapesOf(trail: HolderTrail, writes: ObjectWrites): Obstacle[] {
  const fallbacks = trail.defaults.flatMap(({ value, keys }) => {
    const given = keys.reduce<ts.Expression | undefined>((object, key) => propertyOf(object, key), value);
    const spread =
      given &&
      ts.isObjectLiteralExpression(given) &&
      !given.properties.some(({ name }) => writes.isField(memberName(name)))
        ? given.properties.find(ts.isSpreadAssignment)?.expression
        : given;
    const literal = spread && ts.isIdentifier(spread) ? constantValue(bindingOf(spread)) : undefined;
    const isBlank = /^(null|undefined|\{\s*\})$/.test(unwrapped(value).getText());
    return isBlank || (literal && writes.byNode.has(unwrapped(literal))) ? [] : [value];
  });
  return [...trail.escapes, ...fallbacks].map((node) => ({
    code: "state-escapes",
    node,
    message: "The state is used as a whole here.",
  }));
}

/** Whatever else uses the type, the reducer or a shared constant would be left with the old shape. */
function sharingOf(
  { store, type, hasLeftovers, writes, restating }: ObjectShape,
  trail: HolderTrail,
  owner: ts.Node,
  workspace: Workspace,
): Obstacle[] {
  const obstacle = (node: ts.Node, message: string): Obstacle => ({ code: "shared-state-type", node, message });
  const isBeside = (other: ObjectType): boolean =>
    type !== undefined &&
    declarationOfType(type) !== undefined &&
    other.getSourceFile() === type.getSourceFile() &&
    !/^(interface|type) \w+</.test(type.parent.getText());
  const stray = restating.find(
    (other) =>
      !isBeside(other) ||
      other.members.some(
        ({ name }) =>
          writes.isField(memberName(name)) && !type?.members.some((own) => memberName(own.name) === memberName(name)),
      ),
  );
  if (stray) return [obstacle(stray, "This type lists the state's fields a second time.")];
  if (!type) {
    const isInferred = store.kind === "object" && !store.cell.call.typeArguments && writes.constants.size === 0;
    return isInferred && !hasLeftovers ? [] : [obstacle(store.initial, "The state has no type of its own to rewrite.")];
  }
  const restated = ts.isPropertyDeclaration(store.initial.parent) ? store.initial.parent.type : undefined;
  if (restated && ts.isTypeLiteralNode(restated))
    return [obstacle(restated, "The state's type is spelled out a second time here.")];
  const homes = [
    owner,
    ...[...writes.constants, ...writes.reducerName].map(({ parent }) => parent),
    ...trail.annotations,
  ];
  const annotationTypes = trail.annotations.flatMap((annotation) =>
    descendants(annotation.parent, ts.isTypeReferenceNode).map(({ typeName }) => typeName.getText()),
  );
  const isAtHome = (use: ts.Node): boolean =>
    homes.some((home) => contains(home, use)) ||
    ts.findAncestor(
      use,
      (node) =>
        reactCallOf(node) === "createContext" ||
        ((ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) &&
          annotationTypes.includes(node.name.text)),
    ) !== undefined;
  const declaration = declarationOfType(type);
  const found = declaration && typeReferences(workspace, declaration);
  if (found) trail.found.push(found);
  const ofType = [
    ...(found?.references.filter((use) => !isAtHome(use) || ts.isIndexedAccessTypeNode(use.parent.parent)) ?? []),
    ...(declaration && isMerged(declaration) ? [declaration] : []),
  ];
  const ofValues = [...writes.constants, ...writes.reducerName].flatMap((binding) => {
    const { references, unfollowed } = valueReferences(workspace, binding);
    const isKnown = (use: ts.Node): boolean =>
      writes.accountsFor(use) || trail.defaults.some(({ value }) => contains(value, use));
    return [...references.filter((use) => !isKnown(use)), ...unfollowed];
  });
  return [
    ...ofType.map((use) => obstacle(use, "The state's type is also used here.")),
    ...ofValues.map((use) => obstacle(use, `\`${use.getText()}\` is also used here.`)),
  ];
}
