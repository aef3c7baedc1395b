import { expect, test } from "vitest";
import { loadWorkspace } from "../../src/workspace/load.js";
import { withImports } from "../../src/edit/imports.js";
import { splice } from "../../src/edit/splice.js";
import { COMPILER_OPTIONS, createProject } from "../support/project.js";

/** Puts `Tone`, from tone.ts, in the place of the last `Old`. */
function withTone(text: string, verbatimModuleSyntax: boolean) {
  const cwd = createProject({
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, verbatimModuleSyntax } }),
    "src/tone.ts": "export type Tone = 1;",
    "src/a.ts": text,
  });
  const { workspace } = loadWorkspace({ cwd, typed: false });
  const [path, start] = [`${cwd}/src/a.ts`, text.lastIndexOf("Old")];
  const wanted = [{ path, name: "Tone", from: `${cwd}/src/tone.ts` }];
  return splice(text, withImports(workspace, [{ path, start, end: start + 3, code: ["Tone"] }], wanted)).text;
}

test.each([
  ['import { a } from "./tone";\nlet x: Old;', true, 'import { a, type Tone } from "./tone";\nlet x: Tone;'],
  ['import {\n  a,\n} from "./tone";\nlet x: Old;', false, 'import {\n  a,\n  Tone,\n} from "./tone";\nlet x: Tone;'],
  [
    "import b from './b.js' // why\nlet x: Old",
    false,
    "import b from './b.js' // why\nimport type { Tone } from './tone.js'\nlet x: Tone",
  ],
  [
    '// Licence\n"use client";\n\nlet x: Old;',
    true,
    '// Licence\n"use client";\n\nimport type { Tone } from "./tone";\n\nlet x: Tone;',
  ],
  ['import type { Old } from "./b";\nlet x: Old;', true, 'import type { Tone } from "./tone";\nlet x: Tone;'],
  [
    'import b, { Old } from "./b";\nlet x: Old;',
    false,
    'import type { Tone } from "./tone";\nimport b from "./b";\nlet x: Tone;',
  ],
])("brings the imports of %j up to date", (before, verbatim, after) => {
  expect(withTone(before, verbatim)).toBe(after);
});
