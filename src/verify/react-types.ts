import { isTypeScript, relative } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import type { Dependencies } from "../workspace/dependencies.js";
import type { Workspace } from "../workspace/workspace.js";

/** Why a type check of this file would prove nothing, if so: without React's types, props and state are `any`. */
export function whyUncheckable(path: string, workspace: Workspace, dependencies: Dependencies): string | undefined {
  const project = workspace.projectOf(path);
  const place = relative(workspace.root, project.configPath ?? project.folder) || "the project";
  if (project.missingBase !== undefined) return `${place} extends ${project.missingBase}, which is not installed`;

  const importsReact = workspace.specifiersIn(path).includes("react");
  if (!importsReact && !path.endsWith("x")) return undefined;
  const hasTypes = (name: string): boolean => {
    const own = workspace.resolveImport(name, path);
    return isTypeScript(own ?? dependencies.resolve(name, path, project, ts.ModuleKind.ESNext)?.resolvedFileName ?? "");
  };
  const { jsxImportSource } = project.compilerOptions;
  const resolves = hasTypes("react") || (!importsReact && jsxImportSource !== undefined && hasTypes(jsxImportSource));
  return resolves ? undefined : `React's types do not resolve in ${place}`;
}
