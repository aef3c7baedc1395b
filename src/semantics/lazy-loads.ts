import { ts } from "../syntax/compiler.js";
import { returnedBy, returningFunction } from "../syntax/functions.js";
import { descendants, isMarkup, unwrapped, wrapped } from "../syntax/nodes.js";
import { promiseMethodOf } from "../syntax/promises.js";
import { type Binding, bindingOf, constantValue } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { holderOf } from "./functions.js";
import { knownCall } from "./known-calls.js";
import { reactCallOf } from "./react-calls.js";
import { outsidePathOf, ownFunctionOf } from "./referents.js";

/** The `lazy(…)` call whose loader gives this promise, or this value through a `then`. */
export function lazyCallGiving(value: ts.Expression, workspace: Workspace): ts.CallExpression | undefined {
  const giver = returningFunction(wrapped(value));
  const call = giver?.parent;
  if (!call || !ts.isCallExpression(call)) return undefined;
  return promiseMethodOf(call) === "then"
    ? lazyCallGiving(call, workspace)
    : loadsLazily(call, workspace)
      ? call
      : undefined;
}

/** A function of the workspace counts if it gives nothing but such a component, and has no markup to put around it. */
export function loadsLazily(call: ts.Node, workspace: Workspace, within: readonly ts.Node[] = []): boolean {
  if (!ts.isCallExpression(call)) return false;
  const fn = ownFunctionOf(call.expression, workspace);
  if (!fn) return knownCall(outsidePathOf(call.expression, workspace) ?? "")?.role === "loads-lazily";
  const isLazy = (value: ts.Expression): boolean => {
    const node = unwrapped(value);
    const made = ts.isIdentifier(node) ? constantValue(bindingOf(node)) : node;
    return made !== undefined && loadsLazily(unwrapped(made), workspace, [...within, fn]);
  };
  const renders = descendants(fn, ts.isExpression).some(
    (node) => isMarkup(node) || reactCallOf(node) === "createElement",
  );
  return !within.includes(fn) && !renders && returnedBy(fn).length > 0 && returnedBy(fn).every(isLazy);
}

/** The name of the function that does nothing with this promise but return it: `const load = () => import("./Chart")`. */
export function loaderNamed(promise: ts.Expression): Binding | undefined {
  const giver = returningFunction(wrapped(promise));
  const name = giver && (holderOf(giver)?.name ?? (ts.isFunctionDeclaration(giver) ? giver.name : undefined));
  return name && ts.isIdentifier(name) ? name : undefined;
}
