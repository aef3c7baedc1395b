import { ts } from "../../src/syntax/compiler.js";
import { loadWorkspace } from "../../src/workspace/load.js";
import { createProject, type Files } from "./project.js";
import { find } from "./source.js";

/** A workspace around `src/a.tsx`, and the value of that file's variable `subject`. */
export function subjectOf(text: string, files: Files = {}) {
  const cwd = createProject({ "src/a.tsx": `${text}\nexport {};\n`, ...files });
  const { workspace } = loadWorkspace({ cwd, typed: true });
  const file = workspace.sourceFile(`${cwd}/src/a.tsx`);
  return { workspace, subject: find(file, ts.isVariableDeclaration, "subject").initializer };
}
