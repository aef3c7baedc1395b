import { Linter } from "eslint";
import { expect, test } from "vitest";
import { LAYERS } from "../eslint.config.js";
import { layerRule } from "../scripts/lint/layers.js";

function complaints(file: string, code: string): string[] {
  const config = {
    plugins: { own: { rules: { layers: layerRule("/src", LAYERS) } } },
    rules: { "own/layers": "error" },
  };
  return new Linter({ cwd: "/" }).verify(code, config, `/src/${file}`).map(({ message }) => message);
}

test.each([
  ["react/a.js", 'import "../semantics/b.js";', []],
  ["react/a.js", 'import "../edit/b.js";', ["react may not import edit."]],
  ["base/a.js", 'await import("../syntax/b.js");', ["base may not import syntax."]],
  ["pipeline/a.js", 'import "../families/props/index.js";', []],
  ["pipeline/a.js", 'export * from "../families/props/plan/b.js";', ["pipeline may not import families/props/plan."]],
  [
    "families/types/plan/a.js",
    'import "../../props/table/b.js";',
    ["families/types/plan may not import families/props/table."],
  ],
  ["elsewhere/a.js", "", ["This file is in no layer of eslint.config.js."]],
])("%s: %s", (file, code, expected) => {
  expect(complaints(file, code)).toEqual(expected);
});

test("no layers form a circle", () => {
  const reachedFrom = (start: string): Set<string> => {
    const reached = new Set<string>(LAYERS[start]);
    for (const layer of reached) for (const next of LAYERS[layer]) reached.add(next);
    return reached;
  };
  expect(Object.keys(LAYERS).filter((layer) => reachedFrom(layer).has(layer))).toEqual([]);
});
