import { expect, test, vi } from "vitest";
import { valueReferences } from "../../src/semantics/references.js";
import { identifiersNamed } from "../../src/syntax/scopes.js";
import { loadWorkspace } from "../../src/workspace/load.js";
import { createProject } from "../support/project.js";

/** What is found of `Badge`'s uses in a file behind a barrel, and whether that file was parsed for it. */
function searchIn(text: string) {
  const cwd = createProject({
    "src/ui/badge.ts": "export const Badge = 1;\nexport const Chip = 2;\n",
    "src/ui/index.ts": 'export * from "./badge";\nexport { Badge as default } from "./badge";\n',
    "src/page.ts": text,
  });
  const { workspace } = loadWorkspace({ cwd, typed: false });
  const [binding] = identifiersNamed(workspace.sourceFile(`${cwd}/src/ui/badge.ts`), "Badge");
  const parse = vi.spyOn(workspace, "sourceFile");
  const { references, unfollowed, mocks } = valueReferences(workspace, binding);
  const isParsed = parse.mock.calls.some(([path]) => path.endsWith("page.ts"));
  return { found: [...references, ...unfollowed, ...mocks].map((node) => node.getText()), isParsed };
}

test.each([
  ['import { Badge as B } from "./ui";\nuse(B);', "B"],
  ['import { \\u0042adge as B } from "./ui";\nuse(B);', "B"],
  ['import B, { Chip } from "./ui";\nuse(B, Chip);', "B"],
  ['import { default as B } from "./ui";\nuse(B);', "B"],
  ['import { Chip } from "./ui";\nimport * as all from "./ui";\nuse(all, Chip);', "all"],
  ['import { Chip } from "./ui";\nuse(await import("./ui"), Chip);', 'await import("./ui")'],
  ['import { Chip } from "./ui";\nvi.mock("./ui", () => ({ Chip }));', 'vi.mock("./ui", () => ({ Chip }))'],
])("a use is found in %j", (text, use) => {
  expect(searchIn(text).found).toEqual([use]);
});

test("a file that takes only other names from a barrel is not parsed", () => {
  expect(searchIn('import {\r\n  Chip,\r\n} from "./ui";\r\nuse(Chip);')).toEqual({ found: [], isParsed: false });
});
