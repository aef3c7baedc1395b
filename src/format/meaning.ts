import { commentsWithin } from "../edit/comments.js";
import { ts } from "../syntax/compiler.js";
import { parseTree } from "../syntax/tree.js";

/** A text that is the same for two sources exactly where they differ in layout alone. */
export function meaningOf(path: string, text: string): string {
  const file = parseTree(path, text);
  const comments = commentsWithin(file).map(({ start, end }) => text.slice(start, end).replace(/\s+/g, ""));
  return JSON.stringify([shapeOf(file), comments]);
}

function shapeOf(node: ts.Node): unknown {
  if (ts.isParenthesizedExpression(node)) return shapeOf(node.expression);
  if (ts.isParenthesizedTypeNode(node)) return shapeOf(node.type);
  if (ts.isUnionTypeNode(node) && node.types.length === 1) return node.types.map(shapeOf)[0];
  if (
    ts.isIdentifier(node) ||
    ts.isPrivateIdentifier(node) ||
    ts.isLiteralExpression(node) ||
    ts.isTemplateLiteralToken(node)
  ) {
    const isKey = "name" in node.parent && node.parent.name === node;
    return [isKey ? "key" : node.kind, node.text];
  }
  if (ts.isJsxElement(node)) return [shapeOf(node.openingElement), childrenOf(node.children)];
  if (ts.isJsxFragment(node)) return [node.kind, childrenOf(node.children)];
  const shape: unknown[] = [node.kind, node.flags & (ts.NodeFlags.BlockScoped | ts.NodeFlags.OptionalChain)];
  if ("operator" in node) shape.push(node.operator);
  ts.forEachChild(node, (child) => {
    if (!ts.isEmptyStatement(child) || !("statements" in node)) shape.push(shapeOf(child));
  });
  return shape;
}

/** The children as React gets them, with neighbouring texts joined: `{" "}` and a space are the same. */
function childrenOf(children: readonly ts.JsxChild[]): unknown[] {
  const shapes: unknown[] = [];
  let text = "";
  for (const child of children) {
    if (ts.isJsxText(child)) text += renderedText(child.text);
    else if (/^\{(" "|' ')\}$/.test(child.getText())) text += " ";
    else {
      shapes.push(text, shapeOf(child));
      text = "";
    }
  }
  return [...shapes, text];
}

function renderedText(text: string): string {
  return text
    .split(/[ \t]*\r?\n[ \t]*/)
    .filter((line) => line !== "")
    .join(" ");
}
