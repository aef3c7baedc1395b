import { expect, test } from "vitest";
import { ts } from "../../src/syntax/compiler.js";
import { loadWorkspace } from "../../src/workspace/load.js";
import { derivedTypesOf, rewriteDerivedTypes } from "../../src/edit/derived-types.js";
import { splice } from "../../src/edit/splice.js";
import { typeReferences } from "../../src/semantics/references.js";
import { createProject } from "../support/project.js";
import { find } from "../support/source.js";

const HEAD = "export interface A { tag: 1 | 2; n: 1 }\n";

function derive(text: string) {
  const cwd = createProject({ "src/a.ts": HEAD + text });
  const { workspace } = loadWorkspace({ cwd, typed: false });
  const file = workspace.sourceFile(`${cwd}/src/a.ts`);
  if (!file) throw new Error("the file does not parse");
  const { references } = typeReferences(workspace, find(file, ts.isInterfaceDeclaration));
  const derived = derivedTypesOf(workspace, references, ["tag"]);
  const { edits } = rewriteDerivedTypes(derived);
  return { text: splice(file.text, edits).text.slice(HEAD.length), obstacles: derived.obstacles.map(({ why }) => why) };
}

test("interfaces become intersections all the way down, and Omit is distributed", () => {
  expect(derive('interface B extends Omit<A, "n"> { b: 1 }\ninterface C extends Partial<B> {}').text).toBe(
    `type DistributiveOmit<T, K extends PropertyKey> = T extends unknown ? Omit<T, K> : never;

type B = DistributiveOmit<A, "n"> & { b: 1 };
type C = Partial<B>;`,
  );
});

test("a type that leaves the tag out is no union", () => {
  const text = 'interface B extends Pick<A, "n"> {}\ninterface C extends Omit<A, "tag"> {}';
  expect(derive(text)).toEqual({ text, obstacles: [] });
});

test("classes and merged interfaces are obstacles", () => {
  expect(derive("class K implements A {}\ninterface B extends A {}\ninterface B { b: 1 }").obstacles).toEqual([
    "a class cannot implement a union",
    "B is declared twice, and a union cannot merge",
  ]);
});
