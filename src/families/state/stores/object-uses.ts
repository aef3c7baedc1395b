import { batchesUpdates } from "../../../react/roots.js";
import { isNullishLiteral } from "../../../semantics/conditions.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, enclosingFunction, memberName, unwrapped } from "../../../syntax/nodes.js";
import { bindingOf, constantValue } from "../../../syntax/scopes.js";
import { EMPTY } from "../machine/values.js";
import { callersOf } from "../read/callers.js";
import { spelledValue } from "../read/literals.js";
import { fieldOf, type Member, traitsOf } from "../read/members.js";
import { type FieldRead, HolderTracker } from "../read/state-holders.js";
import { objectTypeNamedBy, propertyOf } from "../read/state-objects.js";
import { isNamed, readSitesOf } from "../read/state-reads.js";
import { fixed, type Obstacle } from "../read/writes.js";
import { canUpdateIn } from "./object-setters.js";
import { sharingOf } from "./object-sharing.js";
import { type ObjectStore, type ObjectUses, stateTypeOf } from "./object-store.js";
import { type ObjectDialect, ObjectWrites } from "./object-writes.js";
import { reorderedWrites } from "./value-order.js";

/** `follow` leads the tracker to each place where the state is read. */
export function objectUses(
  store: ObjectStore,
  members: readonly Member[],
  dialect: ObjectDialect,
  follow: (holders: HolderTracker) => void,
): ObjectUses {
  const { owner } = store;
  const { types } = dialect;
  const { workspace } = types;
  const fields = members.map(fieldOf);
  const writes = new ObjectWrites(store, fields, dialect);
  const holders = new HolderTracker(
    workspace,
    fields.map(({ name }) => name),
    (use) => writes.accountsFor(use),
  );
  for (const parameter of writes.previous) holders.followName(parameter.name);
  follow(holders);
  holders.close();

  const type = stateTypeOf(store, workspace);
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
    return dialect.traits.reads === "snapshot" &&
      contains(owner.node, node) &&
      root &&
      enclosingFunction(root) === owner.node
      ? "captured"
      : "unknown";
  };
  const declared = [...(type?.members ?? []).map(({ name }) => memberName(name)), ...writes.keys];
  const hasBases = type !== undefined && ts.isInterfaceDeclaration(type) && type.heritageClauses !== undefined;
  for (const name of declared)
    if (name !== undefined && !fields.some((field) => field.name === name)) holders.neighbours.add(name);
  const hasLeftovers = hasBases || declared.some((name) => !fields.some((field) => field.name === name));
  const restating = [
    ...new Set(holders.annotations.flatMap((annotation) => objectTypeNamedBy(annotation, workspace) ?? [])),
  ].filter(
    (each) => each !== type && holders.isSpread && each.members.some(({ name }) => writes.isField(memberName(name))),
  );
  const shape = { type, hasLeftovers, writes, restating };
  return {
    members,
    declaredTypes,
    declaredNames: type?.members.flatMap(({ name }) => memberName(name) ?? []) ?? [],
    code: {
      owner,
      traits: dialect.traits,
      fields,
      types,
      initial: writes.initial ?? {
        node: store.initial,
        choice: undefined,
        arms: [fields.map(({ cleared }, index) => fixed(index, cleared))],
      },
      writes: writes.byNode,
      setterCalls: writes.setterCalls,
      dispatches: writes.dispatches,
      reads: holders.reads,
      sees,
      unbatched: !batchesUpdates(owner.node, workspace),
    },
    sites: readSitesOf(
      holders.reads,
      traits,
      (subject) => isNamed(subject, dialect.traits.update === "merge"),
      workspace,
    ),
    obstacles: [
      ...writes.obstacles,
      ...writes.shorthandsAmong(holders.reads),
      ...reorderedWrites(writes, workspace),
      ...escapesOf(holders, writes),
      ...sharingOf(store, shape, holders, workspace),
    ],
    holders: holders,
    exposure: { kind: "local" },
    canUpdate: ([write]) => write !== undefined && canUpdateIn(shape, write, dialect),
    callers: [...callersOf(owner, holders.reads, workspace), ...holders.consumers],
    shape,
  };
}

function sourceOf(pattern: ts.ObjectBindingPattern): ts.Node | undefined {
  const source = ts.isVariableDeclaration(pattern.parent) ? pattern.parent.initializer : undefined;
  return source && ts.isIdentifier(source) ? bindingOf(source) : pattern;
}

function escapesOf(holders: HolderTracker, writes: ObjectWrites): Obstacle[] {
  const fallbacks = holders.defaults.flatMap(({ value, keys }) => {
    const given = keys.reduce<ts.Expression | undefined>((object, key) => propertyOf(object, key), value);
    const spread =
      given &&
      ts.isObjectLiteralExpression(given) &&
      !given.properties.some(({ name }) => writes.isField(memberName(name)))
        ? given.properties.find(ts.isSpreadAssignment)?.expression
        : given;
    const literal = spread && ts.isIdentifier(spread) ? constantValue(bindingOf(spread)) : undefined;
    // With no provider above it, a consumer of `{}` reads each field as `undefined`, or throws on its way to them.
    const isBlank = isNullishLiteral(value) || (keys.length > 0 && spelledValue(value) === EMPTY);
    return isBlank || (literal && writes.byNode.has(unwrapped(literal))) ? [] : [value];
  });
  return [...holders.escapes, ...fallbacks].map((node) => ({
    code: "state-escapes",
    node,
    message: "The state is used as a whole here.",
  }));
}
