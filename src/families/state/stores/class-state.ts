import { code, insert } from "../../../edit/edits.js";
import { type StateOwner, stateOwnerOf } from "../../../react/cells.js";
import { givenTo } from "../../../react/instances.js";
import { functionBehind, functionOfMember } from "../../../semantics/functions.js";
import { defaultExportReferences, valueReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { returnedBy } from "../../../syntax/functions.js";
import {
  calleeName,
  descendants,
  isFunctionNode,
  isMemberOfThis,
  isThis,
  keyTakenBy,
  memberName,
  rootOf,
  typeNameOf,
  wrapped,
} from "../../../syntax/nodes.js";
import { identifiersNamed } from "../../../syntax/scopes.js";
import { nodesIn } from "../../../syntax/tree.js";
import { areLinked, identifiersEverywhere } from "../../../workspace/search.js";
import { typesFor } from "../../../workspace/types.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { StoreTraits } from "../read/cluster.js";
import type { HolderTracker } from "../read/state-holders.js";
import { borrowedThis } from "../read/implicit-uses.js";
import type { Obstacle } from "../read/writes.js";
import type { StoreAdapter } from "./adapter.js";
import { rewriteObjectSetters } from "./object-setters.js";
import type { ObjectStore, ObjectUses } from "./object-store.js";
import { keyStateType } from "./object-types.js";
import { objectUses } from "./object-uses.js";
import type { ObjectDialect, ObjectWrites } from "./object-writes.js";

interface ClassStore extends ObjectStore {
  node: ts.ClassLikeDeclaration;
}

const TRAITS: StoreTraits = { update: "merge", reads: "current", rendersOn: "every-write" };

/** `this.state` and `this.setState`. */
export const classAdapter: StoreAdapter<ClassStore, ObjectUses> = {
  traits: TRAITS,
  find: (file) => nodesIn(file, ts.isClassLike).flatMap((node) => storeIn(node) ?? []),
  read(store, members, workspace) {
    const dialect: ObjectDialect = {
      traits: comparesState(store.node) ? { ...TRAITS, rendersOn: "change" } : TRAITS,
      types: typesFor(store.node, workspace),
      isState: (expression) => isMemberOfThis(expression, "state"),
      hasWaited,
      collect: (writes) => collectSetState(store, writes),
    };
    const uses = objectUses(store, members, dialect, (holders) => followClassState(store.node, holders));
    return [
      {
        ...uses,
        obstacles: [
          ...uses.obstacles,
          ...handsItselfOut(store.node, workspace),
          ...reachesThroughRefs(store.owner, uses.shape.writes, workspace),
        ],
      },
    ];
  },
  rewrite(store, design, rewrite) {
    const { type } = design.draft.model.shape;
    rewriteObjectSetters(design, rewrite.changes);
    if (type) keyStateType(design, type, rewrite);
    // With no annotation, `state = { … }` would widen the tag to `string`.
    const [property, annotation] = [store.initial.parent, store.annotation()];
    if (ts.isPropertyDeclaration(property) && !property.type && annotation)
      rewrite.changes.edits.push(insert(property.getSourceFile(), property.name.end, code`: ${annotation}`));
  },
};

function storeIn(node: ts.ClassLikeDeclaration): ClassStore | undefined {
  const base = node.heritageClauses?.[0]?.types[0];
  const [owner, initial] = [stateOwnerOf(node), initialStateOf(node)];
  const isComponent = base && ["Component", "PureComponent"].includes(typeNameOf(base) ?? "");
  return isComponent && owner && initial
    ? { owner, node, anchor: initial, initial, annotation: () => base.typeArguments?.[1] }
    : undefined;
}

/** `state = {…}`, or `this.state = {…}` in the constructor. */
function initialStateOf(owner: ts.ClassLikeDeclaration): ts.Expression | undefined {
  const property = owner.members.filter(ts.isPropertyDeclaration).find(({ name }) => memberName(name) === "state");
  const assignments = owner.members
    .filter(ts.isConstructorDeclaration)
    .flatMap((each) => descendants(each, ts.isBinaryExpression));
  return property?.initializer ?? assignments.find(({ left }) => isMemberOfThis(left, "state"))?.right;
}

function collectSetState({ node, initial }: ClassStore, writes: ObjectWrites): void {
  for (const access of descendants(node, ts.isPropertyAccessExpression)) {
    const { parent } = access;
    if (isMemberOfThis(access, "state") && ts.isBinaryExpression(parent) && parent.right === initial)
      writes.account(access);
    if (access.name.text !== "setState") continue;
    if (isMemberOfThis(access, "setState") && ts.isCallExpression(parent) && parent.expression === access)
      writes.addCall(parent);
    else writes.refuse("setter-escapes", access, "`setState` is handed to other code.");
  }
  for (const member of node.members) {
    const [name, fn] = [memberName(member.name), functionOfMember(member)];
    if (fn && name === "getDerivedStateFromError") returnedBy(fn).forEach((value) => writes.addNextState(value));
    if (name === "getDerivedStateFromProps")
      writes.refuse("write-in-render", member, "This sets the state on every render.");
  }
}

/** `...this.state` is the present state only in a handler's first `setState`. */
function hasWaited(spread: ts.Node): boolean {
  const fn = ts.findAncestor(spread, isFunctionNode);
  const member = ts.findAncestor(spread, ts.isClassElement);
  const callsIt = ({ expression }: ts.CallExpression): boolean =>
    isMemberOfThis(expression, memberName(member?.name) ?? "");
  const followsSetter = (call: ts.CallExpression): boolean =>
    descendants(ts.findAncestor(call, ts.isClassElement) ?? call, ts.isCallExpression).some(
      (other) =>
        other.end <= call.pos && ts.isPropertyAccessExpression(other.expression) && isThis(other.expression.expression),
    );
  return (
    !fn ||
    (member !== undefined && descendants(member.parent, ts.isCallExpression).filter(callsIt).some(followsSetter)) ||
    fn
      .getText()
      .slice(0, spread.pos - fn.getStart())
      .split("setState").length > 2
  );
}

/** The lifecycle methods that are given a state, and as which argument. */
const STATE_ARGUMENT =
  /^(componentDidUpdate|shouldComponentUpdate|getSnapshotBeforeUpdate|(UNSAFE_)?componentWillUpdate)$/;

function followClassState(owner: ts.ClassLikeDeclaration, holders: HolderTracker): void {
  for (const access of descendants(owner, ts.isPropertyAccessExpression)) {
    if (isMemberOfThis(access, "state")) holders.follow(access);
  }
  for (const member of owner.members.filter(({ name }) => STATE_ARGUMENT.test(memberName(name) ?? ""))) {
    const parameters = functionOfMember(member)?.parameters.filter(({ name }) => name.getText() !== "this");
    if (!parameters || parameters.slice(0, 2).some((each) => each.dotDotDotToken)) holders.escapes.push(member);
    else if (parameters[1]) holders.followName(parameters[1].name);
  }
  for (const { name, initializer } of descendants(owner, ts.isVariableDeclaration)) {
    if (initializer?.kind === ts.SyntaxKind.ThisKeyword) holders.followName(name, ["state"]);
  }
}

/** Such a component skips an update that leaves each field as it was. */
function comparesState({ heritageClauses, members }: ts.ClassLikeDeclaration): boolean {
  const base = heritageClauses?.[0]?.types[0];
  return (
    (base !== undefined && typeNameOf(base) === "PureComponent") ||
    members.some(({ name }) => memberName(name) === "shouldComponentUpdate")
  );
}

function handsItselfOut(owner: ts.ClassLikeDeclaration, workspace: Workspace): Obstacle[] {
  const staysInside = (node: ts.Expression): boolean => {
    const { parent } = wrapped(node);
    if (ts.isCallExpression(parent)) return calleeName(parent) === "bind" && functionBehind(parent) !== undefined;
    return (
      ts.isPropertyAccessExpression(node.parent) ||
      (ts.isVariableDeclaration(parent) &&
        ts.isObjectBindingPattern(parent.name) &&
        parent.name.elements.every((each) => keyTakenBy(each) !== undefined && keyTakenBy(each) !== "setState"))
    );
  };
  const members = [
    ...owner.members.filter(ts.isPropertyDeclaration).flatMap(({ initializer }) => initializer ?? []),
    ...descendants(owner, ts.isBinaryExpression).flatMap(({ left, right }) => (isThis(rootOf(left)) ? [right] : [])),
  ];
  return [
    ...descendants(owner, isThis).filter((node) => !staysInside(node)),
    ...borrowedThis(owner, members, workspace),
  ].map((node) => ({
    code: "state-escapes",
    node,
    message: "The instance is handed to other code, which can read and set its state.",
  }));
}

/** An instance can be had through a ref, often an untyped one, and from there go anywhere. */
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
  const heir = uses.references.find(({ parent }) => ts.isHeritageClause(parent.parent));
  if (heir) return [{ code: "state-escapes", node: heir, message: "This class inherits the state." }];
  const hasRef = uses.references.some(
    ({ parent }) => ts.isJsxOpeningLikeElement(parent) && givenTo(parent, "ref", undefined).kind !== "absent",
  );
  const files = new Set([owner, ...uses.references].map((node) => node.getSourceFile()));
  const named = (member: string): readonly ts.Identifier[] =>
    hasRef
      ? identifiersEverywhere(member, workspace).filter((use) =>
          areLinked(use.getSourceFile().fileName, owner.getSourceFile().fileName, workspace),
        )
      : [...files].flatMap((file) => identifiersNamed(file, member));
  const namesField = (node: ts.Node): boolean =>
    descendants(node, ts.isIdentifier).some(({ text }) => writes.isField(text));
  return ["state", "setState"]
    .flatMap(named)
    .flatMap(({ parent }) => (ts.isPropertyAccessExpression(parent) ? [parent] : []))
    .filter(
      ({ name, expression, parent }) =>
        /^(state|setState)$/.test(name.text) && expression.kind !== ts.SyntaxKind.ThisKeyword && namesField(parent),
    )
    .map((node) => ({ code: "state-escapes", node, message: "The state may be reached through an instance here." }));
}
