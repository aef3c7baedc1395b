import { basename } from "../base/paths.js";
import { usesOfReactExport } from "../semantics/react-exports.js";
import type { ts } from "../syntax/compiler.js";
import { identifiersEverywhere } from "../workspace/search.js";
import type { Workspace } from "../workspace/workspace.js";

/** React's components that can hide an owner, keep its state, and run its effects again once it shows. */
export function hidersOf(owner: ts.Node, isLayout: boolean, workspace: Workspace): string[] {
  const { fileName } = owner.getSourceFile();
  const isAround = (name: string): boolean => usesOfReactExport(name, owner, workspace).length > 0;
  // With this option, Next.js keeps each page that a user has left in an <Activity>.
  const keepsPages = identifiersEverywhere("cacheComponents", workspace).some((key) =>
    basename(key.getSourceFile().fileName).startsWith("next.config."),
  );
  const { highest = Infinity } = workspace.reactOf(fileName);
  return [
    ...(highest >= 19 && (keepsPages || isAround("Activity")) ? ["Activity"] : []),
    ...(highest >= 18 && isLayout && isAround("Suspense") ? ["Suspense"] : []),
  ];
}
