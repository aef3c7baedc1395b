import { expect, test } from "vitest";
import { loadWorkspace } from "../../src/workspace/load.js";
import { reachOf } from "../../src/verify/reach.js";
import { createProject } from "../support/project.js";

test("a barrel leads only to those who take a shifted name from it", () => {
  // Each text is its own declaration file.
  const cwd = createProject({
    "src/types.ts": "export type Moved = 1;\nexport type Built = Moved[];\nexport type Still = 1;\n",
    "src/barrel.ts": 'export * from "./types";\n',
    "src/takes.ts": 'import type { Built } from "./barrel";\nexport type Own = Built;\nexport type Apart = 1;\n',
    "src/further.ts": 'import type { Own } from "./takes";\n',
    "src/whole.ts": 'import type * as all from "./barrel";\n',
    "src/spared.ts": 'import type { Still } from "./barrel";\nimport type { Apart } from "./takes";\n',
  });
  const { workspace: before } = loadWorkspace({ cwd, typed: false });
  const types = `${cwd}/src/types.ts`;
  const after = before.withTexts(new Map([[types, before.textOf(types).replace("1", "2")]]));
  const texts = (paths, workspace) => new Map(paths.map((path) => [path, workspace.textOf(path)]));
  const reached = reachOf([types], after, (paths) => ({ before: texts(paths, before), after: texts(paths, after) }));
  expect(before.paths.filter((path) => !reached.has(path))).toEqual([`${cwd}/src/spared.ts`]);
});
