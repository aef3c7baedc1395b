import { expect, test, vi } from "vitest";
import { memberNamesOf } from "../../src/semantics/fields.js";
import { ts } from "../../src/syntax/compiler.js";
import { loadWorkspace } from "../../src/workspace/load.js";
import { descendants } from "../../src/syntax/nodes.js";
import { callbackPropNames } from "../../src/semantics/callback-props.js";
import { createProject } from "../support/project.js";

vi.mock("../../src/semantics/fields.js", { spy: true });

const VIEWER = `export interface Slots { row?: (props: { id: string; wide?: boolean }) => null }
export declare function Viewer(props: { slots?: Slots }): null;
`;
const page = (from: string, slot: string): string => `import { Viewer } from "${from}";
export const page = <Viewer slots={{ ${slot}: ({ id, ...rest }) => <div {...rest} /> }} />;
`;
const DEPENDENCY = {
  "src/node_modules/kit/package.json": JSON.stringify({ name: "kit", types: "index.d.ts" }),
  "src/node_modules/kit/index.d.ts": VIEWER,
};

/** The names in `rest`, before and after `wide` is renamed in src/edited.ts, and how often a type was read for them. */
function acrossAnEdit(files) {
  const cwd = createProject({ ...DEPENDENCY, ...files });
  const { workspace } = loadWorkspace({ cwd, typed: true });
  const edited = `${cwd}/src/edited.ts`;
  const later = workspace.withTexts(new Map([[edited, workspace.textOf(edited).replace("wide", "width")]]));
  vi.mocked(memberNamesOf).mockClear();
  const names = [workspace, later].map((each) => {
    const [spread] = descendants(each.sourceFile(`${cwd}/src/page.tsx`), ts.isJsxSpreadAttribute);
    return callbackPropNames(spread.expression, each).names;
  });
  return { names, reads: vi.mocked(memberNamesOf).mock.calls.length };
}

test("what a dependency gives a callback is read once, whatever is rewritten", () => {
  const files = { "src/page.tsx": page("kit", "row"), "src/edited.ts": "export const wide = 1;\n" };
  expect(acrossAnEdit(files)).toEqual({ names: [["wide"], ["wide"]], reads: 1 });
});

test("what the workspace's own component gives follows its rewrite", () => {
  const files = { "src/page.tsx": page("./edited", "row"), "src/edited.ts": VIEWER };
  expect(acrossAnEdit(files).names).toEqual([["wide"], ["width"]]);
});

test("so does a type that the workspace adds to a dependency", () => {
  const added = `import "kit";
declare module "kit" {
  interface Slots { cell?: (props: { id: string; wide?: boolean }) => null }
}
`;
  const files = { "src/page.tsx": page("kit", "cell"), "src/edited.ts": added };
  expect(acrossAnEdit(files).names).toEqual([["wide"], ["width"]]);
});

test("and one in which the workspace only chooses among a dependency's members", () => {
  const added = `import type { Cell } from "kit";
import type { Own } from "./edited";
declare module "kit" {
  interface Slots { cell?: (props: Pick<Cell, "id" | keyof Own>) => null }
}
`;
  const files = {
    "src/node_modules/kit/index.d.ts": `${VIEWER}export interface Cell { id: string; wide?: boolean; width?: number }\n`,
    "src/page.tsx": page("kit", "cell"),
    "src/added.ts": added,
    "src/edited.ts": "export interface Own { wide?: boolean }\n",
  };
  expect(acrossAnEdit(files).names).toEqual([["wide"], ["width"]]);
});
