import { ts } from "../../src/syntax/compiler.js";
import { descendants } from "../../src/syntax/nodes.js";
import type { Edit } from "../../src/edit/edits.js";
import { splice } from "../../src/edit/splice.js";

export const parse = (text: string) => ts.createSourceFile("/a.tsx", text, ts.ScriptTarget.Latest, true);

/** The outermost node of that kind whose text starts so. */
export function find<T extends ts.Node>(file: ts.SourceFile, test: (node: ts.Node) => node is T, start = ""): T {
  const node = descendants(file, test).find((each) => each.getText().startsWith(start));
  if (!node) throw new Error(`nothing starts with ${start}`);
  return node;
}

export const edited = (text: string, edits: (file: ts.SourceFile) => readonly Edit[]) =>
  splice(text, edits(parse(text))).text;
