import type { ts } from "../syntax/compiler.js";
import type { Workspace } from "./workspace.js";

export interface Types {
  workspace: Workspace;
  checker: ts.TypeChecker;
  strictNullChecks: boolean;
  /** Everything that an expression can be given, where the caller knows that. */
  sourcesOf?: (expression: ts.Expression) => readonly ts.Expression[] | undefined;
  /** Whether an expression may hold a value that its declared type does not cover, though it does not show that itself. */
  distrusts?: (expression: ts.Expression) => boolean;
}

export function typesFor(node: ts.Node, workspace: Workspace): Types {
  const file = node.getSourceFile();
  const { strictNullChecks } = workspace.projectOf(file.fileName);
  return { workspace, checker: workspace.checkerFor(file), strictNullChecks };
}
