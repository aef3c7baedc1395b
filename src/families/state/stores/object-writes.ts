import type { StateOwner } from "../../../react/cells.js";
import { holderOf, returnedBy } from "../../../react/functions.js";
import { hookDependingOn } from "../../../react/hooks.js";
import { usesOfSetter } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, type FunctionNode, isFunctionNode, memberName, unwrapped } from "../../../syntax/nodes.js";
import { type Binding, bindingOf, constantValue, referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { variable } from "../lower/builder.js";
import { functionOfMember } from "../lower/lower.js";
import type { Field } from "../machine/rows.js";
import { literal } from "../machine/values.js";
import type { Types } from "../read/appraise.js";
import { excerpt } from "../read/literals.js";
import { objectBehind, valueOfProperty } from "../read/state-objects.js";
import type { ObjectStore } from "../read/store.js";
import { fixed, isObstacle, type Obstacle, type ObstacleCode, storing, together, type Write } from "../read/writes.js";

type Stored = Omit<Write, "node"> | Obstacle;

/** Every object that becomes the state of a `useState({…})`, a reducer or a class. */
export class ObjectWrites {
  /** By the object, and by each name that stands for it. */
  readonly byNode = new Map<ts.Node, Write>();
  readonly setterCalls = new Set<ts.Node>();
  readonly dispatches = new Set<ts.Node>();
  /** The parameters of updaters and of the reducer that hold the previous state. */
  readonly previous: ts.ParameterDeclaration[] = [];
  readonly constants = new Set<Binding>();
  readonly reducerName: Binding[] = [];
  /** All keys that are ever written. */
  readonly keys = new Set<string>();
  readonly obstacles: Obstacle[] = [];
  readonly initial: Write | undefined;

  private readonly accounted = new Set<ts.Node>();

  constructor(
    private readonly store: ObjectStore,
    owner: StateOwner,
    private readonly fields: readonly Field[],
    private readonly types: Types,
    private readonly workspace: Workspace,
  ) {
    this.initial = this.addObject(store.initial, true);
    if (!this.initial) this.refuse("unsupported-write", store.initial, "The first state is computed.");
    if (store.kind === "object") this.addSetter(store.cell.setter);
    if (store.kind === "reducer") this.addReducer(store);
    if (ts.isClassLike(owner.node)) this.addClass(owner.node);
    for (const constant of this.constants) {
      const value = constantValue(constant);
      if (value && !this.byNode.has(unwrapped(value)))
        this.refuse("shared-state-type", constant, `\`${constant.text}\` is only ever spread.`);
    }
  }

  /** Whether this use of the state, a constant or the reducer is part of a write. */
  accountsFor(use: ts.Node): boolean {
    return this.accounted.has(use);
  }

  isField(key: string | undefined): boolean {
    return this.fields.some(({ name }) => name === key);
  }

  private addSetter(setter: ts.Identifier): void {
    for (const use of usesOfSetter(setter)) {
      if (use.kind === "call") this.addCall(use.node);
      else if (use.kind !== "dependency")
        this.refuse("setter-escapes", use.node, `\`${setter.text}\` is handed to other code.`);
    }
  }

  private addReducer({ cell, reducer }: ObjectStore & { kind: "reducer" }): void {
    for (const use of referencesTo(cell.setter)) if (!hookDependingOn(use)) this.dispatches.add(use);
    const name = holderOf(reducer)?.name ?? reducer.name;
    if (name && ts.isIdentifier(name)) this.reducerName.push(name);
    if (cell.call.arguments[0]) this.accounted.add(cell.call.arguments[0]);
    this.addUpdater(reducer);
  }

  private addClass(owner: ts.ClassLikeDeclaration): void {
    for (const access of descendants(owner, ts.isPropertyAccessExpression)) {
      const { parent } = access;
      if (access.getText() === "this.state" && ts.isBinaryExpression(parent) && parent.right === this.store.initial)
        this.accounted.add(access);
      if (access.name.text !== "setState") continue;
      if (access.getText() === "this.setState" && ts.isCallExpression(parent) && parent.expression === access)
        this.addCall(parent);
      else this.refuse("setter-escapes", access, "`setState` is handed to other code.");
    }
    for (const member of owner.members) {
      const [name, fn] = [memberName(member.name), functionOfMember(member)];
      if (fn && name === "getDerivedStateFromError") returnedBy(fn).forEach((value) => this.addNextState(value));
      if (name === "getDerivedStateFromProps")
        this.refuse("write-in-render", member, "This sets the state on every render.");
    }
  }

  private addCall(call: ts.CallExpression): void {
    this.setterCalls.add(call);
    const [argument] = call.arguments.map(unwrapped);
    if (argument && isFunctionNode(argument)) this.addUpdater(argument);
    else if (argument) this.addNextState(argument);
  }

  private addUpdater(fn: FunctionNode): void {
    if (fn.parameters[0]) this.previous.push(fn.parameters[0]);
    for (const value of returnedBy(fn)) this.addNextState(value);
  }

  private addNextState(expression: ts.Expression): void {
    const node = unwrapped(expression);
    if (ts.isConditionalExpression(node)) [node.whenTrue, node.whenFalse].forEach((arm) => this.addNextState(arm));
    else if (this.isPrevious(node)) this.accounted.add(node);
    else if (
      !(this.store.kind === "class" && node.kind === ts.SyntaxKind.NullKeyword) &&
      !this.addObject(expression, false)
    ) {
      this.refuse("unsupported-write", node, `The state is set to \`${excerpt(node)}\`, which cannot be followed.`);
    }
  }

  private addObject(expression: ts.Expression, isFirst: boolean): Write | undefined {
    const found = objectBehind(expression, this.workspace);
    if (!found) return undefined;
    const name = unwrapped(expression);
    if (found.constant) this.constants.add(found.constant);
    this.accounted.add(name);
    const merges = this.store.kind === "class" && !isFirst;
    const absent = this.fields.map((_, field): [number, Stored] => [field, stored(fixed(field, literal(undefined)))]);
    const stores = this.storesIn(found.literal, new Map(merges ? [] : absent));
    const write = this.byNode.get(found.literal) ?? together(found.literal, [...stores.values()]);
    if (isObstacle(write)) this.obstacles.push(write);
    const usable = isObstacle(write) ? { node: found.literal, choice: undefined, arms: [[]] } : write;
    if (stores.size > 0) this.byNode.set(found.literal, usable).set(name, usable);
    return usable;
  }

  private storesIn(object: ts.ObjectLiteralExpression, stores: Map<number, Stored>): Map<number, Stored> {
    for (const property of object.properties) {
      const [key, value] = [memberName(property.name), valueOfProperty(property)];
      const index = this.fields.findIndex(({ name }) => name === key);
      const field = this.fields[index];
      if (key !== undefined) this.keys.add(key);
      if (ts.isSpreadAssignment(property)) this.addSpread(property, stores);
      else if (key === undefined || (field && !value))
        this.refuse("unsupported-write", property, "This key cannot be told.");
      else if (field && value) stores.set(index, storing(value, index, field, this.types));
    }
    return stores;
  }

  private addSpread(spread: ts.SpreadAssignment, stores: Map<number, Stored>): void {
    const source = unwrapped(spread.expression);
    const isCaptured =
      this.store.kind === "class"
        ? source.getText() === "this.state"
        : ts.isIdentifier(source) && bindingOf(source) === this.store.cell.value;
    const shared = isCaptured || this.isPrevious(source) ? undefined : objectBehind(source, this.workspace);
    this.accounted.add(source);
    if (this.isPrevious(source) || (isCaptured && this.store.kind === "class" && !hasWaited(spread))) stores.clear();
    else if (isCaptured && this.store.kind !== "class") {
      this.fields.forEach((_, field) =>
        stores.set(field, stored({ ...fixed(field, literal(undefined)), value: variable(field) })),
      );
    } else if (shared?.constant) {
      this.constants.add(shared.constant);
      for (const [field, store] of this.storesIn(shared.literal, new Map()))
        stores.set(field, withoutExpressions(store));
    } else this.refuse("unsupported-write", spread, `\`${excerpt(spread)}\` may hold any of the fields.`);
  }

  private isPrevious(node: ts.Expression): boolean {
    return ts.isIdentifier(node) && this.previous.some(({ name }) => name === bindingOf(node));
  }

  private refuse(code: ObstacleCode, node: ts.Node, message: string): void {
    this.obstacles.push({ code, node, message });
  }
}

function stored(assignment: Write["arms"][number][number]): Stored {
  return { choice: undefined, arms: [[assignment]] };
}

/** What a constant holds cannot be written out again where it is spread. */
function withoutExpressions(store: Stored): Stored {
  if (isObstacle(store)) return store;
  if (store.choice)
    return {
      code: "unsupported-write",
      node: store.choice.expression,
      message: "A shared constant holds a computed flag.",
    };
  return { ...store, arms: store.arms.map((arm) => arm.map((each) => ({ ...each, expression: undefined }))) };
}

/** `...this.state` is the present state only in a handler's first `setState`. */
function hasWaited(spread: ts.Node): boolean {
  const fn = ts.findAncestor(spread, isFunctionNode);
  return (
    !fn ||
    fn
      .getText()
      .slice(0, spread.pos - fn.getStart())
      .split("setState").length > 2
  );
}
