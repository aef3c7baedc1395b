import type { References } from "../../../../semantics/references.js";
import { outsidePathOf } from "../../../../semantics/referents.js";
import { ts } from "../../../../syntax/compiler.js";
import { callOf, contains } from "../../../../syntax/nodes.js";
import { referencesTo } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { ZustandStore } from "./find.js";

const HOOKS = /^zustand(\/\w+)?:useStore(WithEqualityFn)?$/;

type Method = "set" | "get" | "first" | "subscribe" | "hydration";

/** Each use of the store, or of one of the functions that its creators are given. */
type Use =
  | { kind: Method; call: ts.CallExpression }
  | { kind: "hook"; call: ts.CallExpression; given: readonly ts.Expression[] }
  | { kind: "escape"; node: ts.Node };

export function usesOf(store: ZustandStore, found: References, workspace: Workspace): Use[] {
  return [
    ...found.unfollowed.map((node): Use => ({ kind: "escape", node })),
    ...found.references.flatMap((use) => usesOfStore(use, workspace)),
    ...usesInCreators(store, workspace),
  ];
}

const METHODS = new Map<string, Method>([
  ["setState", "set"],
  ["getState", "get"],
  ["getInitialState", "first"],
  ["subscribe", "subscribe"],
  ["onHydrate", "hydration"],
  ["onFinishHydration", "hydration"],
]);

function usesOfStore(use: ts.Node, workspace: Workspace): Use[] {
  const { parent } = use;
  if (ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent)) return [];
  if (ts.isCallExpression(parent) && parent.expression === use)
    return [{ kind: "hook", call: parent, given: parent.arguments }];
  if (ts.isCallExpression(parent) && HOOKS.test(outsidePathOf(parent.expression, workspace) ?? ""))
    return [{ kind: "hook", call: parent, given: parent.arguments.slice(1) }];
  if (!ts.isPropertyAccessExpression(parent)) return [{ kind: "escape", node: use }];
  const method =
    parent.name.text === "persist" && ts.isPropertyAccessExpression(parent.parent) ? parent.parent : parent;
  if (method !== parent && /^(rehydrate|hasHydrated|clearStorage)$/.test(method.name.text)) return [];
  const [kind, call] = [METHODS.get(method.name.text), callOf(method)];
  return [kind && call ? { kind, call } : { kind: "escape", node: method }];
}

function usesInCreators({ creators, slices }: ZustandStore, workspace: Workspace): Use[] {
  return creators.flatMap(({ parameters }) =>
    parameters.flatMap(({ name, dotDotDotToken }, index): Use[] => {
      if (!ts.isIdentifier(name)) return [{ kind: "escape", node: name }];
      const own = referencesTo(name).filter((use) => !slices.some((slice) => contains(slice, use)));
      return own.flatMap((use): Use[] => {
        if (index === 2 && !dotDotDotToken) return usesOfStore(use, workspace);
        const call = dotDotDotToken ? undefined : callOf(use);
        return [call ? { kind: index === 0 ? "set" : "get", call } : { kind: "escape", node: use }];
      });
    }),
  );
}
