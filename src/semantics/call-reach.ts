import { closure, memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { calleeName, descendants, type FunctionNode, isFunctionNode, unwrapped } from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Call, isCall } from "./callees.js";
import { nameOfFunction } from "./functions.js";
import { outsidePathOf, ownFunctionOf } from "./referents.js";

/** Outside code that gives back what the workspace has put there. */
const HOLDS_OWN_VALUES = /^(zustand|react:use(Ref|Context)\(\))/;
/** A library runs the listeners that it was given earlier before these return. */
const TELLS_LISTENERS = /^(emit|dispatch|dispatchEvent|next|publish|trigger|setState)$/;

/** What a call can run before it returns. */
export class CallReach {
  constructor(
    private readonly workspace: Workspace,
    /** The calls that are accounted for in another way. */
    private readonly followed: ReadonlySet<ts.Node> = new Set(),
  ) {}

  functionsOf(call: Call): FunctionNode[] {
    return [...closure(this.runBy(call), (fn) => this.callsIn(fn).flatMap((each) => this.runBy(each)))];
  }

  /** Whether it can get to code of the workspace that no body shows: a callback, a ref's function or a listener. */
  mayRunCallback(call: Call): boolean {
    const nested = this.functionsOf(call).flatMap(this.callsIn);
    return [call, ...nested.filter((each) => !callsOwnParameter(each))].some(this.runsCallback);
  }

  readonly callsIn = memoized((fn: ts.Node): Call[] =>
    descendants(fn, isCall).filter((call) => !this.followed.has(call)),
  );

  private runBy(call: Call): FunctionNode[] {
    return [calledBy(call), ...(call.arguments ?? [])].flatMap((part) => ownFunctionOf(part, this.workspace) ?? []);
  }

  private readonly runsCallback = memoized(
    (call: Call): boolean =>
      (TELLS_LISTENERS.test(calleeName(call) ?? "") && !ownFunctionOf(call.expression, this.workspace)) ||
      this.isCallback(calledBy(call), true) ||
      (call.arguments ?? []).some((each) => this.isCallback(each, false)),
  );

  /** No body shows what it does, and no type shows that it is a library's. */
  private isCallback(value: ts.Expression, isCalled: boolean): boolean {
    const { workspace } = this;
    const node = unwrapped(value);
    if (!isCalled && !ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
    const path = outsidePathOf(node, workspace);
    if (ownFunctionOf(node, workspace) || (path !== undefined && !HOLDS_OWN_VALUES.test(path))) return false;
    const type = workspace.checkerFor(node.getSourceFile()).getTypeAtLocation(node).getNonNullableType();
    const homes = [...type.getCallSignatures(), ...type.getConstructSignatures()].flatMap(
      ({ declaration }) => declaration?.getSourceFile().fileName ?? [],
    );
    return (isCalled && homes.length === 0) || homes.some((home) => workspace.has(home));
  }
}

/** `f`, also for `f.call(…)` and `f.apply(…)`. */
function calledBy({ expression }: Call): ts.Expression {
  return ts.isPropertyAccessExpression(expression) && /^(call|apply)$/.test(expression.name.text)
    ? expression.expression
    : expression;
}

/** What a named function is given is judged where it is called. */
function callsOwnParameter({ expression }: Call): boolean {
  const declared = ts.isIdentifier(expression) ? bindingOf(expression)?.parent : undefined;
  const fn = declared && ts.isParameter(declared) && !declared.initializer ? declared.parent : undefined;
  return fn !== undefined && isFunctionNode(fn) && nameOfFunction(fn) !== undefined;
}
