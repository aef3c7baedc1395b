import { closure, memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { callOf, descendants, type FunctionNode, isFunctionNode, unwrapped } from "../syntax/nodes.js";
import { isGlobal, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { literalKindOf } from "./conditions.js";
import { type CallTraits, isKnownMemberName, knownCall, WORST_CASE } from "./known-calls.js";
import { outsidePathOf, ownFunctionOf, referentOf } from "./referents.js";

export type Call = ts.CallExpression | ts.NewExpression;

/** A function of the workspace, which can be read; or outside code, of which the table may know more than the worst. */
export type Callee = { kind: "own"; fn: FunctionNode } | ({ kind: "outside" } & CallTraits);

export function isCall(node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

/** What runs when this expression is called. */
export function calleeOf(expression: ts.Expression, workspace: Workspace): Callee {
  return calleesIn(workspace)(unwrapped(expression));
}

/** For a function of the workspace, which the table does not know, these are the worst case. */
export function traitsOfCallee(expression: ts.Expression, workspace: Workspace): CallTraits {
  const callee = calleeOf(expression, workspace);
  return callee.kind === "outside" ? callee : WORST_CASE;
}

const calleesIn = memoized(
  (workspace: Workspace) =>
    memoized((node: ts.Expression): Callee => {
      const referent = referentOf(node, workspace);
      if (referent.kind === "own" && isFunctionNode(referent.node)) return { kind: "own", fn: referent.node };
      const known = referent.kind === "outside" ? knownCall(referent.path) : undefined;
      return { kind: "outside", ...(known ?? builtInMember(node, workspace) ?? WORST_CASE) };
    }),
  new WeakMap(),
);

const BUILT_IN_TYPES = /\/(?:lib\.[\w.]+|@types\/react\/(?:ts[\d.]+\/)?index)\.d\.ts$/;

/** A member that only the language, the DOM or React declares. A union of several must agree. */
function builtInMember(node: ts.Expression, workspace: Workspace): CallTraits | undefined {
  if (!ts.isPropertyAccessExpression(node) || !isKnownMemberName(node.name.text)) return undefined;
  const declarations = workspace.checkerFor(node.getSourceFile()).getSymbolAtLocation(node.name)?.declarations ?? [];
  const [only, another] = new Set(
    declarations
      .map(({ parent }) => {
        const { fileName } = parent.getSourceFile();
        const isBuiltIn =
          ts.isInterfaceDeclaration(parent) && BUILT_IN_TYPES.test(fileName) && !workspace.has(fileName);
        return isBuiltIn ? knownCall(`${parent.name.text.replace(/^Readonly/, "")}#${node.name.text}`) : undefined;
      })
      .map((traits) => traits ?? WORST_CASE),
  );
  return another ? undefined : only;
}

/** The arguments that may be functions. */
export function callbacksOf(call: Call, workspace: Workspace): ts.Expression[] {
  return (call.arguments ?? []).filter((argument) => {
    const node = unwrapped(argument);
    if (isFunctionNode(node)) return true;
    if (literalKindOf(node) || ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return false;
    const type = workspace.checkerFor(node.getSourceFile()).getTypeAtLocation(node).getNonNullableType();
    return (type.flags & ts.TypeFlags.Any) !== 0 || type.getCallSignatures().length > 0;
  });
}

/** A call that joins class names, and drops whatever is falsy. A function of the workspace that only hands on to one is one too. */
export function joinsClasses(node: ts.Node, workspace: Workspace, within: readonly FunctionNode[] = []): boolean {
  if (!ts.isCallExpression(node)) return false;
  const referent = referentOf(node.expression, workspace);
  if (referent.kind === "outside") return knownCall(referent.path)?.role === "joins-classes";
  const fn = ownFunctionOf(node.expression, workspace);
  const [list] = fn?.parameters ?? [];
  if (!fn || !list?.dotDotDotToken || !ts.isIdentifier(list.name) || within.includes(fn)) return false;
  return referencesTo(list.name).every((use) => {
    const { parent } = ts.isSpreadElement(use.parent) ? use.parent : use;
    return dropsFalsyItems(use) || joinsClasses(parent, workspace, [...within, fn]);
  });
}

/** `list.filter(Boolean)` */
export function dropsFalsyItems({ parent }: ts.Node): boolean {
  const call = ts.isPropertyAccessExpression(parent) && parent.name.text === "filter" ? callOf(parent) : undefined;
  return call?.arguments[0] !== undefined && isGlobal(call.arguments[0], "Boolean");
}

/** Whether a call starts a transition, or a flush: itself, or through the functions of the workspace that it calls. */
export function callTimingReaches({ expression }: Call, timing: "transition" | "flush", workspace: Workspace): boolean {
  const calleesIn = (callee: ts.Expression): ts.Expression[] => {
    const fn = ownFunctionOf(callee, workspace);
    return fn ? descendants(fn, isCall).map((call) => call.expression) : [];
  };
  return [...closure([expression], calleesIn)].some(
    (callee) => knownCall(outsidePathOf(callee, workspace) ?? "")?.callbacks === timing,
  );
}
