import type { Options } from "../base/options.js";
import { isFolder, isTypeScript, isWithin, realPath, relative } from "../base/paths.js";
import type { Overlay } from "../base/run.js";
import { UserError } from "../base/user-error.js";
import type { Workspace } from "../workspace/workspace.js";

/** The file of `--shared-type` may not exist yet. It is then loaded as an empty one, which a rewrite can fill. */
export function withSharedTypeFile(overlay: Overlay | undefined, { sharedType }: Options): Overlay | undefined {
  if (!sharedType || realPath(sharedType.path) !== undefined || overlay?.texts.has(sharedType.path)) return overlay;
  return { ...overlay, texts: new Map([...(overlay?.texts ?? []), [sharedType.path, ""]]) };
}

export function assertSharedTypeFile({ sharedType, cwd }: Options, workspace: Workspace): void {
  const why = sharedType && whyUnusable(sharedType.path, workspace);
  if (sharedType && why !== undefined) {
    throw new UserError(
      `The shared type cannot be in ${relative(cwd, sharedType.path)}: ${why}.`,
      "Name a `.ts` file of this repository. It need not exist yet.",
    );
  }
}

function whyUnusable(path: string, workspace: Workspace): string | undefined {
  if (!isTypeScript(path) || isFolder(path)) return "it is no TypeScript file";
  if (!isWithin(path, workspace.root) || !workspace.has(path)) return "it is outside the workspace";
  return workspace.whyOpaque(path) ?? (workspace.textOf(path) === "" ? workspace.whyReadOnly(path) : undefined);
}
