import * as native from "#typescript-7/sync";
import { expect, test } from "vitest";
import { ts } from "../../src/syntax/compiler.js";
import { translateOptions } from "../../src/verify/translate-options.js";

test.each([
  ["jsx", "JsxEmit", ["Preserve", "React", "ReactNative", "ReactJSX", "ReactJSXDev"]],
  ["module", "ModuleKind", ["CommonJS", "ES2015", "ES2022", "ESNext", "Node16", "NodeNext", "Preserve"]],
  ["moduleResolution", "ModuleResolutionKind", ["Node16", "NodeNext", "Bundler"]],
  ["moduleDetection", "ModuleDetectionKind", ["Auto", "Legacy", "Force"]],
  ["target", "ScriptTarget", ["ES2015", "ES2020", "ES2024", "ESNext"]],
])("%s means the same to both compilers", (option, kind, names) => {
  const translated = (name: string) =>
    translateOptions({ folder: "/app", compilerOptions: { [option]: ts[kind][name] } });
  expect(names.map((name) => translated(name)[option] ?? "absent")).toEqual(names.map((name) => native[kind][name]));
});

test("baseUrl becomes paths, which no longer depend on it", () => {
  const compilerOptions = { baseUrl: "/app/src", paths: { "@ui/*": ["../ui/*"] } };
  const { baseUrl, paths } = translateOptions({ folder: "/app", compilerOptions });
  expect([baseUrl, paths]).toEqual([undefined, { "*": ["/app/src/*"], "@ui/*": ["/app/ui/*"] }]);
});
