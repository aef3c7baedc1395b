import { closure, memoized } from "../../../../base/collections.js";
import { isHookName } from "../../../../react/hooks.js";
import { holderOf, nameOfFunction } from "../../../../semantics/functions.js";
import { exportedNameOf } from "../../../../semantics/references.js";
import { ts } from "../../../../syntax/compiler.js";
import { returnedBy } from "../../../../syntax/functions.js";
import {
  callOf,
  enclosingFunction,
  type FunctionNode,
  isMarkup,
  memberName,
  unwrapped,
} from "../../../../syntax/nodes.js";
import { referencesTo } from "../../../../syntax/scopes.js";
import type { StoreCode } from "../../lower/context.js";
import type { Obstacle } from "../../read/writes.js";

/** The functions that set the store. Each can run at any time, but for a helper that only the others call. */
export function routinesOf(
  setterCalls: readonly ts.Node[],
  creators: readonly ts.Node[],
): Pick<StoreCode, "entries" | "homes"> & { obstacles: Obstacle[] } {
  const routineAround = (node: ts.Node): FunctionNode | undefined => {
    const fn = enclosingFunction(node);
    return fn && !creators.includes(fn) && !renders(fn) ? (routineAround(fn) ?? fn) : undefined;
  };
  const callersOf = memoized((fn: FunctionNode): FunctionNode[] | undefined => {
    const name = holderOf(fn)?.name ?? (ts.isFunctionDeclaration(fn) ? fn.name : undefined);
    const uses = name && ts.isIdentifier(name) && !exportedNameOf(name) ? referencesTo(name) : [];
    const callers = uses.flatMap((use) => (callOf(use) && routineAround(use)) ?? []);
    return uses.length > 0 && callers.length === uses.length ? callers : undefined;
  });
  const homes = [
    ...closure(
      setterCalls.flatMap((call) => routineAround(call) ?? []),
      (fn) => callersOf(fn) ?? [],
    ),
  ];
  const helpersOf = (fn: FunctionNode): FunctionNode[] => homes.filter((home) => callersOf(home)?.includes(fn));
  return {
    homes,
    entries: homes
      .filter((fn) => !callersOf(fn))
      .map((fn) => ({
        kind: "function",
        fn,
        helpers: [...closure(helpersOf(fn), helpersOf)],
        words: `\`${nameOf(fn)}\` is called`,
      })),
    obstacles: setterCalls
      .filter((call) => !routineAround(call))
      .map((node) => ({
        code: "write-in-render",
        node,
        message: "This runs while a module loads, or a component renders.",
      })),
  };
}

function renders(fn: FunctionNode): boolean {
  return (
    isHookName(nameOfFunction(fn)) ||
    (!enclosingFunction(fn) && returnedBy(fn).some((value) => isMarkup(unwrapped(value))))
  );
}

function nameOf(fn: FunctionNode): string {
  return (
    nameOfFunction(fn) ?? (ts.isPropertyAssignment(fn.parent) ? memberName(fn.parent.name) : undefined) ?? "a callback"
  );
}
