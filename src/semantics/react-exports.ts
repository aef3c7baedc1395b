import { ts } from "../syntax/compiler.js";
import { areLinked, identifiersEverywhere } from "../workspace/search.js";
import type { Workspace } from "../workspace/workspace.js";
import { isFromReact } from "./react-calls.js";
import { outsidePathOf } from "./referents.js";

/** Where a program that holds this code takes one of React's exports. */
export function usesOfReactExport(name: string, near: ts.Node, workspace: Workspace): ts.Node[] {
  return identifiersEverywhere(name, workspace).filter((use) => {
    const isImported = ts.isImportSpecifier(use.parent) && isFromReact(use);
    const isMember =
      ts.isPropertyAccessExpression(use.parent) && outsidePathOf(use.parent, workspace) === `react:${name}`;
    return (
      (isImported || isMember) && areLinked(use.getSourceFile().fileName, near.getSourceFile().fileName, workspace)
    );
  });
}
