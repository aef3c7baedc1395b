import { memoized } from "../base/collections.js";
import { isWithin } from "../base/paths.js";
import { moduleLoadsOf } from "../semantics/module-loads.js";
import { outsidePathOf } from "../semantics/referents.js";
import { ts } from "../syntax/compiler.js";
import { calleeName } from "../syntax/nodes.js";
import { nodesIn } from "../syntax/tree.js";
import { declaredRanges } from "../workspace/manifest.js";
import { areLinked } from "../workspace/search.js";
import type { Workspace } from "../workspace/workspace.js";

const LEGACY_MOUNTS = ["react-dom:render", "react-dom:hydrate", "react-dom:unstable_renderSubtreeIntoContainer"];

/** Whether every React that may render this code batches the setters that follow an `await`. A doubt counts as no. */
export function batchesUpdates(node: ts.Node, workspace: Workspace): boolean {
  const { fileName } = node.getSourceFile();
  const { lowest, isNative } = workspace.reactOf(fileName);
  if (lowest === undefined || lowest < 18) return false;
  if (lowest > 18) return true;
  const { folder } = workspace.projectOf(fileName);
  return (
    !isNative &&
    !legacyRootsIn(workspace).some((path) => isWithin(path, folder) || areLinked(path, fileName, workspace))
  );
}

/** These mount an application themselves, and may do so in StrictMode. */
const FRAMEWORKS = ["next", "@remix-run/react", "@react-router/dev", "@tanstack/react-start", "expo", "gatsby", "waku"];

/** Whether anything in sight may mount this code in StrictMode: the workspace, a framework, or a package's users. */
export function mayMountTwice(node: ts.Node, workspace: Workspace): boolean {
  const { folder } = workspace.projectOf(node.getSourceFile().fileName);
  return (
    workspace.publishedEntries().length > 0 ||
    FRAMEWORKS.some((name) => declaredRanges(name, folder)) ||
    workspace.paths.some((path) => /strictMode/i.test(workspace.textOf(path)))
  );
}

const legacyRootsIn = memoized(
  (workspace: Workspace) =>
    workspace.paths.filter((path) => {
      const file = workspace.textOf(path).includes("react-dom") ? workspace.sourceFile(path) : undefined;
      const isMount = ({ expression }: ts.CallExpression): boolean =>
        LEGACY_MOUNTS.includes(outsidePathOf(expression, workspace) ?? "");
      const isRequired =
        file !== undefined &&
        moduleLoadsOf(file).some(({ kind, specifier }) => specifier === "react-dom" && kind !== "import");
      return (
        file !== undefined &&
        nodesIn(file, ts.isCallExpression).some(
          (call) => isMount(call) || (isRequired && calleeName(call) === "render"),
        )
      );
    }),
  new WeakMap(),
);
