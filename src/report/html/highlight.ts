import { refractor } from "refractor/core";
import tsx from "refractor/tsx";

refractor.register(tsx);

export interface Token {
  text: string;
  /** A class of the style sheet, or nothing. */
  kind: string;
}

type SyntaxNode = ReturnType<typeof refractor.highlight>["children"][number];

/** From Prism's names to ours. One that is not here takes its parent's colour. */
const KINDS: Readonly<Record<string, string>> = {
  comment: "c",
  keyword: "k",
  string: "s",
  regex: "s",
  "attr-value": "s",
  boolean: "n",
  number: "n",
  builtin: "n",
  "attr-name": "n",
  function: "f",
  "class-name": "t",
  tag: "t",
  punctuation: "",
  operator: "",
  script: "",
  spread: "",
  interpolation: "",
};

/** Prism's patterns backtrack, and a minified or embedded blob is not worth the wait. */
const LONGEST_LINE = 1000;

/** The lines are highlighted together, since a comment or an element can span several. */
export function highlight(lines: readonly string[]): Token[][] {
  if (lines.some((line) => line.length > LONGEST_LINE)) return lines.map((text) => [{ text, kind: "" }]);
  const highlighted: Token[][] = [[]];
  const visit = (node: SyntaxNode, kind: string): void => {
    if (node.type === "element") {
      const name = Array.isArray(node.properties.className) ? String(node.properties.className[1]) : "";
      for (const child of node.children) visit(child, KINDS[name] ?? kind);
    } else if (node.type === "text") {
      node.value.split("\n").forEach((text, index) => {
        if (index > 0) highlighted.push([]);
        const line = highlighted.at(-1);
        const previous = line?.at(-1);
        if (previous?.kind === kind) previous.text += text;
        else if (text) line?.push({ text, kind });
      });
    }
  };
  for (const node of refractor.highlight(lines.join("\n"), "tsx").children) visit(node, "");
  return highlighted;
}
