import { ts } from "../syntax/compiler.js";
import { descendants } from "../syntax/nodes.js";
import { identifiersNamed } from "../syntax/scopes.js";

/** The identifiers and strings below a node that spell one of the names. */
export function mentionsOf(root: ts.Node, names: readonly string[]): ts.Node[] {
  const file = root.getSourceFile();
  const identifiers = names
    .flatMap((name) => identifiersNamed(file, name))
    .filter(({ pos, end }) => root.pos <= pos && end <= root.end);
  return [...identifiers, ...descendants(root, ts.isStringLiteralLike).filter(({ text }) => names.includes(text))];
}
