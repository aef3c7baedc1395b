import { isNullishLiteral } from "../../../semantics/conditions.js";
import { ts } from "../../../syntax/compiler.js";
import { returnedBy } from "../../../syntax/functions.js";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  isFunctionNode,
  memberName,
  unwrapped,
  valueOfProperty,
} from "../../../syntax/nodes.js";
import { isLogical, operatorOf } from "../../../syntax/operators.js";
import { type Binding, bindingOf, constantValue, referencesTo } from "../../../syntax/scopes.js";
import type { Types } from "../../../workspace/types.js";
import { variable } from "../lower/builder.js";
import type { Field } from "../machine/rows.js";
import { literal } from "../machine/values.js";
import type { StoreTraits } from "../read/cluster.js";
import { mayHoldKey } from "../read/keys.js";
import { excerpt } from "../read/literals.js";
import { usesOfThisIn } from "../read/implicit-uses.js";
import { objectBehind } from "../read/state-objects.js";
import {
  fixed,
  isObstacle,
  type Obstacle,
  type ObstacleCode,
  obstaclesAt,
  storing,
  together,
  type Write,
} from "../read/writes.js";

type Stored = Omit<Write, "node"> | Obstacle;

/** What differs from one store of an object to the next. */
export interface ObjectDialect {
  traits: StoreTraits;
  types: Types;
  /** Whether an expression is the store's own state, as a handler sees it. */
  isState(expression: ts.Expression): boolean;
  /** Whether other updates may be queued by the time that this spread of the state is read. */
  hasWaited?(spread: ts.Node): boolean;
  /** Whether an updater is given a draft of Immer's, to write to. */
  takesRecipes?: boolean;
  /** Whether the first state stands among other things that the adapter has seen to, such as slices and actions. */
  sharesFirstState?: boolean;
  /** Tells `writes` of each place that sets the state. */
  collect(writes: ObjectWrites): void;
}

/** Every object that becomes a store's state. */
export class ObjectWrites {
  /** By the object, and by each name that stands for it. */
  readonly byNode = new Map<ts.Node, Write>();
  readonly setterCalls = new Set<ts.Node>();
  readonly dispatches = new Map<ts.Node, FunctionNode>();
  /** The parameters of updaters and of the reducer that hold the previous state. */
  readonly previous: ts.ParameterDeclaration[] = [];
  readonly recipes = new Set<ts.Node>();
  readonly constants = new Set<Binding>();
  readonly reducerName: Binding[] = [];
  /** All keys that are ever written. */
  readonly keys = new Set<string>();
  readonly obstacles: Obstacle[] = [];
  readonly initial: Write | undefined;
  readonly mayBeAbsent: boolean;

  private readonly accounted = new Set<ts.Node>();

  constructor(
    { initial, absence }: { initial: ts.Expression; absence?: ts.Expression },
    private readonly fields: readonly Field[],
    private readonly dialect: ObjectDialect,
  ) {
    const first = this.addObject(initial, true);
    this.mayBeAbsent = absence !== undefined;
    this.initial = first && absence ? { ...first, node: absence } : first;
    if (!this.initial) this.refuse("unsupported-write", initial, "The first state is computed.");
    dialect.collect(this);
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

  account(use: ts.Node): void {
    this.accounted.add(use);
  }

  get takesRecipes(): boolean {
    return this.dialect.takesRecipes === true;
  }

  /** In `{ error }`, one name is both a field that is read and a key that is written. */
  shorthandsAmong(reads: readonly { node: ts.Node }[]): Obstacle[] {
    return reads
      .filter(({ node: { parent } }) => ts.isShorthandPropertyAssignment(parent) && this.isField(parent.name.text))
      .filter(({ node }) => this.byNode.has(node.parent.parent))
      .map(({ node }) => ({ code: "unsupported-write", node, message: "This puts a field's own value back." }));
  }

  isWrittenBy(fn: FunctionNode): boolean {
    return [...this.byNode.keys()].some((node) => contains(fn, node));
  }

  addCall(call: ts.CallExpression, replaces = false): void {
    this.setterCalls.add(call);
    const [argument] = call.arguments.map(unwrapped);
    if (!argument) return;
    if (!isFunctionNode(argument)) this.addNextState(argument);
    else if (this.takesRecipes) this.addRecipe(argument, replaces);
    else this.addUpdater(argument);
    if (replaces)
      for (const value of isFunctionNode(argument) ? returnedBy(argument) : [argument]) this.expectWhole(value);
  }

  /** A function that assigns to its draft, or returns the next state. */
  addRecipe(fn: FunctionNode, replaces = true): void {
    const [draft] = fn.parameters;
    this.recipes.add(fn);
    if (draft) this.previous.push(draft);
    for (const use of draft && ts.isIdentifier(draft.name) ? referencesTo(draft.name) : []) this.addAssignment(use, fn);
    for (const value of returnedBy(fn).filter((each) => !ts.isVoidExpression(each) && !isNullishLiteral(each))) {
      this.addNextState(value);
      if (replaces) this.expectWhole(value);
    }
  }

  private addAssignment(draft: ts.Identifier, recipe: FunctionNode): void {
    const access = draft.parent;
    const node = access.parent;
    const index = this.fields.findIndex(
      ({ name }) => ts.isPropertyAccessExpression(access) && name === access.name.text,
    );
    const field = this.fields[index];
    const isPlain = ts.isBinaryExpression(node) && node.left === access && operatorOf(node) === "=";
    if (!field || !isPlain || !ts.isExpressionStatement(node.parent) || enclosingFunction(node) !== recipe) return;
    const write = together(node, [storing(node.right, index, field, this.dialect.types)]);
    this.accounted.add(draft);
    if (isObstacle(write)) this.obstacles.push(write);
    else this.byNode.set(node, write);
  }

  /** Where an object takes the state's place, it counts as merged only if it leaves no field out. */
  private expectWhole(value: ts.Expression): void {
    const node = unwrapped(value);
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].forEach((arm) => this.expectWhole(arm));
    const spreadsPrevious = (each: ts.Node): boolean => ts.isSpreadAssignment(each) && this.isPrevious(each.expression);
    const isWhole =
      this.isPrevious(node) ||
      (ts.isObjectLiteralExpression(node) && node.properties.some(spreadsPrevious)) ||
      this.byNode.get(node)?.arms.every((arm) => arm.length === this.fields.length);
    if (!isWhole)
      this.refuse("unsupported-write", node, "This takes the place of the whole state, and does not give every field.");
  }

  addUpdater(fn: FunctionNode): void {
    if (fn.parameters[0]) this.previous.push(fn.parameters[0]);
    for (const value of returnedBy(fn)) this.addNextState(value);
  }

  addNextState(expression: ts.Expression): void {
    const node = unwrapped(expression);
    if (ts.isConditionalExpression(node)) [node.whenTrue, node.whenFalse].forEach((arm) => this.addNextState(arm));
    else if (this.isPrevious(node)) this.accounted.add(node);
    else if (this.mayBeAbsent && isNullishLiteral(node)) return;
    else if (this.mayBeAbsent && isLogical(node, "&&") && this.isPrevious(node.left)) this.addNextState(node.right);
    else if (
      this.dialect.sharesFirstState &&
      !objectBehind(node, this.dialect.types.workspace) &&
      this.lacksFields(node)
    )
      return;
    else if (!(this.merges && node.kind === ts.SyntaxKind.NullKeyword) && !this.addObject(expression, false)) {
      this.refuse("unsupported-write", node, `The state is set to \`${excerpt(node)}\`, which cannot be followed.`);
    }
  }

  private lacksFields(value: ts.Expression): boolean {
    return !mayHoldKey(value, (key) => this.isField(key), this.dialect.types.workspace);
  }

  private get merges(): boolean {
    return this.dialect.traits.update === "merge";
  }

  private addObject(expression: ts.Expression, isFirst: boolean): Write | undefined {
    const found = objectBehind(expression, this.dialect.types.workspace);
    if (!found) return undefined;
    const name = unwrapped(expression);
    if (found.constant) this.constants.add(found.constant);
    this.accounted.add(name);
    this.obstacles.push(...this.selfUsesIn(found.literal));

    const absent = this.fields.map((_, field): [number, Stored] => [field, stored(fixed(field, literal(undefined)))]);
    const isKnown = isFirst && this.dialect.sharesFirstState;
    const properties = found.literal.properties.filter((each) => !isKnown || !ts.isSpreadAssignment(each));
    const stores = this.storesIn(properties, new Map(this.merges && !isFirst ? [] : absent));
    const write = this.byNode.get(found.literal) ?? together(found.literal, [...stores.values()]);
    if (isObstacle(write)) this.obstacles.push(write);
    const usable = isObstacle(write) ? { node: found.literal, choice: undefined, arms: [[]] } : write;
    if (stores.size > 0) this.byNode.set(found.literal, usable).set(name, usable);
    return usable;
  }

  selfUsesIn(object: ts.ObjectLiteralExpression): Obstacle[] {
    const selves = usesOfThisIn(object, this.dialect.types.workspace).filter((each) => !this.readsOtherKey(each));
    return obstaclesAt(selves, "state-escapes", "The state is used as `this` here.");
  }

  readsOtherKey({ parent }: ts.Node): boolean {
    return ts.isPropertyAccessExpression(parent) && !this.isField(parent.name.text);
  }

  private storesIn(
    properties: readonly ts.ObjectLiteralElementLike[],
    stores: Map<number, Stored>,
  ): Map<number, Stored> {
    for (const property of properties) {
      const [key, value] = [memberName(property.name), valueOfProperty(property)];
      const index = this.fields.findIndex(({ name }) => name === key);
      const field = this.fields[index];
      if (key !== undefined) this.keys.add(key);
      if (ts.isSpreadAssignment(property)) this.addSpread(property, stores);
      else if (key === undefined || (field && !value))
        this.refuse("unsupported-write", property, "This key cannot be told.");
      else if (field && value) stores.set(index, storing(value, index, field, this.dialect.types));
    }
    return stores;
  }

  private addSpread(spread: ts.SpreadAssignment, stores: Map<number, Stored>): void {
    const source = unwrapped(spread.expression);
    const isCaptured = this.dialect.isState(source);
    const isCurrent = this.dialect.traits.reads === "current";
    const shared =
      isCaptured || this.isPrevious(source) ? undefined : objectBehind(source, this.dialect.types.workspace);
    this.accounted.add(source);
    if (this.mayBeAbsent && source !== spread.expression)
      this.refuse("unsupported-write", spread, `\`${excerpt(spread)}\` may be absent here.`);
    else if (this.isPrevious(source) || (isCaptured && isCurrent && !this.dialect.hasWaited?.(spread))) stores.clear();
    else if (isCaptured && !isCurrent) {
      this.fields.forEach((_, field) =>
        stores.set(field, stored({ ...fixed(field, literal(undefined)), value: variable(field) })),
      );
    } else if (shared?.constant) {
      this.constants.add(shared.constant);
      for (const [field, store] of this.storesIn(shared.literal.properties, new Map()))
        stores.set(field, withoutExpressions(store));
    } else if (!this.dialect.sharesFirstState || !this.lacksFields(source))
      this.refuse("unsupported-write", spread, `\`${excerpt(spread)}\` may hold any of the fields.`);
  }

  private isPrevious(node: ts.Expression): boolean {
    return ts.isIdentifier(node) && this.previous.some(({ name }) => name === bindingOf(node));
  }

  refuse(code: ObstacleCode, node: ts.Node, message: string): void {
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
