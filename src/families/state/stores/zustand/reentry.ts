import { closure, memoized } from "../../../../base/collections.js";
import { type Call, isCall } from "../../../../semantics/callees.js";
import { nameOfFunction } from "../../../../semantics/functions.js";
import { outsidePathOf, ownFunctionOf } from "../../../../semantics/referents.js";
import { ts } from "../../../../syntax/compiler.js";
import {
  calleeName,
  contains,
  descendants,
  type FunctionNode,
  isFunctionNode,
  unwrapped,
} from "../../../../syntax/nodes.js";
import { bindingOf } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";

/** Tells which calls can use a store before they return: an action, a callback, or a function that leads to either. */
export class Reentry {
  /** Another store's write can then come round to this one. */
  private readonly isUsedByListener: boolean;

  constructor(
    private readonly mentions: readonly ts.Node[],
    /** The store's own `set` and `get`, which are followed. */
    private readonly followed: ReadonlySet<ts.Node>,
    private readonly setterCalls: readonly Call[],
    private readonly workspace: Workspace,
  ) {
    const subscribes = (node: ts.Node): boolean =>
      ts.isCallExpression(node) && calleeName(node) === "subscribe" && !followed.has(node);
    this.isUsedByListener = mentions.some((mention) => ts.findAncestor(mention, subscribes));
  }

  mayReenter(call: Call): boolean {
    if (this.followed.has(call)) return false;
    const reached = [...closure(this.functionsRunBy(call), (fn) => this.callsIn(fn).flatMap(this.functionsRunBy))];
    const namesStore = (fn: FunctionNode): boolean =>
      !contains(call, fn) && this.mentions.some((mention) => contains(fn, mention));
    const nested = reached.flatMap(this.callsIn).filter((each) => !callsOwnParameter(each));
    return reached.some(namesStore) || [call, ...nested].some(this.runsUnknown);
  }

  /** The calls in a listener or an updater that may set the store in the middle of a write. */
  callsWithin(fn: FunctionNode | ts.GetAccessorDeclaration): Call[] {
    const isAction = ({ expression }: Call): boolean => {
      const holder = ts.isPropertyAccessExpression(expression) ? unwrapped(expression.expression) : undefined;
      const isState = holder && ts.isIdentifier(holder) && bindingOf(holder)?.parent === fn.parameters[0];
      return holder !== undefined && (isState || this.followed.has(holder));
    };
    // With no library's types, every method of the state's members would count.
    const others = this.callsIn(fn).filter((call) => (this.workspace.typed ? this.mayReenter(call) : isAction(call)));
    return [...this.setterCalls.filter((call) => contains(fn, call)), ...others];
  }

  /** A getter runs where no call shows. */
  callsInGetters(): Call[] {
    const getters = new Set(this.mentions.flatMap((mention) => ts.findAncestor(mention, ts.isGetAccessor) ?? []));
    return [...getters].flatMap((getter) => this.callsWithin(getter));
  }

  private readonly callsIn = memoized((fn: ts.Node): Call[] =>
    descendants(fn, isCall).filter((call) => !this.followed.has(call)),
  );

  private readonly functionsRunBy = (call: Call): FunctionNode[] =>
    [calleeOf(call), ...(call.arguments ?? [])].flatMap((part) => ownFunctionOf(part, this.workspace) ?? []);

  private readonly runsUnknown = memoized((call: Call): boolean => {
    const path = outsidePathOf(call.expression, this.workspace);
    if (this.isUsedByListener && /^zustand.*\.setState$/.test(path ?? "")) return true;
    return this.isCallback(calleeOf(call), true) || (call.arguments ?? []).some((each) => this.isCallback(each, false));
  });

  /** No body shows what it does, and no type shows that it is a library's. */
  private isCallback(value: ts.Expression, isCalled: boolean): boolean {
    const { workspace } = this;
    const node = unwrapped(value);
    if (!isCalled && !ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
    const path = outsidePathOf(node, workspace);
    if (ownFunctionOf(node, workspace) || (path !== undefined && !path.startsWith("zustand"))) return false;
    const type = workspace.checkerFor(node.getSourceFile()).getTypeAtLocation(node).getNonNullableType();
    const homes = [...type.getCallSignatures(), ...type.getConstructSignatures()].flatMap(
      ({ declaration }) => declaration?.getSourceFile().fileName ?? [],
    );
    return (isCalled && homes.length === 0) || homes.some((home) => workspace.has(home));
  }
}

/** `f`, also for `f.call(…)` and `f.apply(…)`. */
function calleeOf({ expression }: Call): ts.Expression {
  return ts.isPropertyAccessExpression(expression) && /^(call|apply)$/.test(expression.name.text)
    ? expression.expression
    : expression;
}

/** What a named function is given is judged where it is called. */
function callsOwnParameter({ expression }: Call): boolean {
  const declared = ts.isIdentifier(expression) ? bindingOf(expression)?.parent : undefined;
  const fn = declared && ts.isParameter(declared) ? declared.parent : undefined;
  return fn !== undefined && isFunctionNode(fn) && nameOfFunction(fn) !== undefined;
}
