import { isHookName } from "../../../../react/hooks.js";
import { functionBehind, holderOf, nameOfFunction } from "../../../../semantics/functions.js";
import { valueReferences } from "../../../../semantics/references.js";
import { outsidePathOf, ownFunctionOf, referentOf } from "../../../../semantics/referents.js";
import { ts } from "../../../../syntax/compiler.js";
import { returningFunction } from "../../../../syntax/functions.js";
import {
  callOf,
  contains,
  descendants,
  type FunctionNode,
  isFunctionNode,
  type ObjectType,
  unwrapped,
} from "../../../../syntax/nodes.js";
import { bindingOf, constantValue } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { type FieldRead, HolderTracker } from "../../read/state-holders.js";
import type { ObjectWrites } from "../object-writes.js";
import { Rebuilding, type Selection } from "./rebuilding.js";
import { combinerPartsOf, comparesByKeys, isShallowCall, SELECTING_HOOK } from "./selectors.js";
import { StateTakers } from "./takers.js";

/** Follows a store's state from where it is taken, through selectors and helpers, to each read of a field. */
export class StoreReads {
  readonly holders: HolderTracker;
  /** The calls of hooks that give the whole state. */
  readonly subscriptions: ts.Node[] = [];

  /** Each runs its selector again whenever the state is a new object, whether or not it reads the fields. */
  readonly selections: Selection[] = [];

  private readonly recomputed = new Set<ts.Node>();
  private readonly snapshots: ts.Node[] = [];
  /** The functions that are given the state as it is at that moment. */
  private readonly live = new Set<ts.Node>();
  /** By selector: the calls of hooks that give its result. */
  private readonly results = new Map<ts.Node, ts.CallExpression[]>();
  private readonly takers: StateTakers;
  /** The calls of hooks that tell by a function, and not by identity, whether their result has changed. */
  private readonly comparing = new Set<ts.Node>();

  constructor(
    private readonly workspace: Workspace,
    private readonly type: ObjectType | undefined,
    fields: readonly string[],
    writes: ObjectWrites,
    /** Whether the state, or a selector of it, goes to outside code that is known to leave the fields alone. */
    private readonly isLeftAlone: (use: ts.Node) => boolean = () => false,
  ) {
    this.holders = new HolderTracker(
      workspace,
      fields,
      (use, keys) => writes.accountsFor(use) || isLeftAlone(use) || this.goesOn(use, keys),
      true,
    );
    this.takers = new StateTakers(this.holders, workspace);
    for (const { parent, name } of writes.previous) {
      this.live.add(parent);
      this.holders.followName(name);
    }
  }

  /** `get()` or `getState()`. */
  followSnapshot(call: ts.Expression): void {
    this.snapshots.push(call);
    this.holders.follow(call);
  }

  /** `useStore()`, or `useStore(selector)`. */
  followHook(call: ts.CallExpression, given: ts.Expression | undefined, comparer: ts.Expression | undefined): void {
    const inner = given && (constantValue(ts.isIdentifier(given) ? bindingOf(given) : undefined) ?? unwrapped(given));
    const shallow = inner && isShallowCall(inner, this.workspace) ? inner.arguments[0] : undefined;
    if (comparer || shallow) this.comparing.add(call);
    if (!given) return this.followSubscription(call, []);
    const selector = ownFunctionOf(shallow ?? given, this.workspace);
    if (!selector) return void this.holders.escapes.push(given);
    const isShallow = shallow !== undefined || comparesByKeys(comparer, this.workspace);
    this.selections.push({ call, selector: shallow ?? given, isShallow });
    this.takers.handovers.add(given);
    this.results.set(selector, [...(this.results.get(selector) ?? []), call]);
  }

  /** Call last, once all hooks that take each selector are known. */
  followSelectors(): void {
    for (const selector of this.results.keys()) if (isFunctionNode(selector)) this.followParameters(selector, 1);
    this.holders.close();
    this.takers.close((fn) => this.mayReadField(fn));
  }

  /** What is given the state as each of its first arguments: a function, or a selector that is made of others. */
  followGiven(given: ts.Node, count: number): FunctionNode | undefined {
    const referent = ts.isExpression(given) ? referentOf(given, this.workspace) : undefined;
    const fn = referent?.kind === "own" ? referent.node : given;
    const maker = referent?.kind === "outside" ? referent.call : undefined;
    this.takers.handovers.add(given);
    if (isFunctionNode(fn)) {
      this.followParameters(fn, count);
      return fn;
    }
    const inputs = maker && maker === given ? combinerPartsOf(maker, this.workspace)?.inputs : undefined;
    if (!inputs) this.holders.escapes.push(given);
    for (const input of inputs ?? []) this.followGiven(input, 1);
    return undefined;
  }

  /** It is given the state in the middle of a write. */
  markLive(listener: FunctionNode): void {
    this.live.add(listener);
  }

  private followParameters(fn: FunctionNode, count: number): void {
    for (const parameter of fn.parameters.slice(0, count)) this.takers.follow(parameter);
  }

  /** One that calls something may read a field there. */
  private mayReadField(fn: ts.Node): boolean {
    return this.holders.reads.some(({ node }) => contains(fn, node)) || descendants(fn, ts.isCallExpression).length > 0;
  }

  rebuilds(selector: ts.Expression, isShallow = false): boolean {
    return new Rebuilding(this.recomputed, this.workspace).rebuilds(selector, isShallow);
  }

  consumers(): ts.Node[] {
    const selecting = [...this.results].flatMap(([selector, calls]) => (this.mayReadField(selector) ? calls : []));
    return [...new Set([...this.subscriptions, ...selecting])];
  }

  /** The call that has taken the state that this reads from, where that is no hook's. */
  snapshotBehind(read: FieldRead): ts.Node | undefined {
    const origin = originOf(read);
    const declared = origin && ts.isVariableDeclaration(origin) ? origin.initializer : undefined;
    return this.snapshots.find((call) => contains(read.node, call) || (declared && unwrapped(declared) === call));
  }

  isLive(read: FieldRead): boolean {
    const origin = originOf(read);
    return (
      origin !== undefined &&
      ts.isParameter(origin) &&
      origin.parent.parameters[0] === origin &&
      this.live.has(origin.parent)
    );
  }

  private followSubscription(call: ts.CallExpression, keys: readonly string[]): void {
    if (this.comparing.has(call)) return void this.holders.escapes.push(call);
    this.subscriptions.push(call);
    this.holders.consumers.push(call);
    this.holders.follow(call, keys);
  }

  /** Takes the state on where the tracker could not: into a function of the workspace, and out of a selector. */
  private goesOn(use: ts.Node, keys: readonly string[]): boolean {
    const { parent } = use;
    if (ts.isCallExpression(parent) && parent.expression !== use) {
      const parameter = ownFunctionOf(parent.expression, this.workspace)?.parameters[
        parent.arguments.findIndex((each) => each === use)
      ];
      const isTaken =
        parameter !== undefined && keys.length === 0 && !parameter.initializer && this.isOfStateType(parameter);
      if (isTaken) this.takers.follow(parameter);
      return isTaken;
    }
    const selector = returningFunction(use);
    if (!selector || isHookName(nameOfFunction(selector)) || selector.parameters.length === 0) return false;
    const calls = this.results.get(selector);
    for (const call of calls ?? []) this.followSubscription(call, keys);
    if (!calls) for (const mention of this.mentionsOf(selector)) this.followSelector(mention, keys);
    return true;
  }

  /** Its annotation is the very type of what it is given, so it changes along with that. */
  private isOfStateType(parameter: ts.ParameterDeclaration): boolean {
    const checker = this.workspace.checkerFor(parameter.getSourceFile());
    const members = checker.getTypeAtLocation(parameter).getProperties();
    return members.some(({ declarations }) => declarations?.some((each) => each.parent === this.type));
  }

  private mentionsOf(value: ts.Node): ts.Node[] {
    const name = isFunctionNode(value)
      ? (holderOf(value)?.name ?? (ts.isFunctionDeclaration(value) ? value.name : undefined))
      : ts.isVariableDeclaration(value.parent)
        ? value.parent.name
        : undefined;
    if (!name || !ts.isIdentifier(name)) return [value];
    const found = valueReferences(this.workspace, name);
    this.holders.found.push(found);
    this.holders.escapes.push(...found.unfollowed, ...found.mocks);
    return found.references;
  }

  /** A place that names a selector whose result holds the state. */
  private followSelector(mention: ts.Node, keys: readonly string[]): void {
    const called = ts.isExpression(mention) ? callOf(mention) : undefined;
    if (called) return this.holders.follow(called, keys);
    const list = ts.isArrayLiteralExpression(mention.parent) ? mention.parent : undefined;
    const taker = (list ?? mention).parent;
    if (ts.isTypeQueryNode(taker) || this.isLeftAlone(mention)) return;
    if (!ts.isCallExpression(taker)) return void this.holders.escapes.push(mention);
    if (SELECTING_HOOK.test(outsidePathOf(taker.expression, this.workspace) ?? "")) {
      const [, comparer] = taker.arguments;
      if (comparer && !comparesByKeys(comparer, this.workspace)) this.comparing.add(taker);
      return this.followSubscription(taker, keys);
    }
    const combiner = combinerPartsOf(taker, this.workspace)
      ? taker.arguments.map((each) => functionBehind(each)).findLast(Boolean)
      : undefined;
    const position = [...(list?.elements ?? taker.arguments)].findIndex((each) => each === mention);
    if (combiner === mention) {
      for (const outer of this.mentionsOf(taker)) this.followSelector(outer, keys);
    } else if (!combiner) this.holders.escapes.push(mention);
    else if (combiner.parameters[position]) {
      this.recomputed.add(taker);
      for (const argument of taker.arguments) this.takers.handovers.add(argument);
      this.takers.follow(combiner.parameters[position], keys);
    }
  }
}

/** The variable or parameter that a read's state stands in. */
function originOf({ subject }: FieldRead): ts.Node | undefined {
  return subject.kind === "pattern"
    ? subject.pattern.parent
    : subject.kind === "object"
      ? subject.root?.parent
      : undefined;
}
