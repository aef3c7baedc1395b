import { dependenciesOf } from "../../../react/hooks.js";
import { ts } from "../../../syntax/compiler.js";
import { ownNodes } from "../../../syntax/functions.js";
import { descendants, enclosingFunction, wrapped } from "../../../syntax/nodes.js";
import type { Subject } from "../read/state-holders.js";
import type { ReadSite } from "../read/state-reads.js";

export function isNarrowedWrongly({ node, subject, guard }: ReadSite): boolean {
  const fn =
    subject.kind === "object" && subject.text === "this.state" && guard !== true ? enclosingFunction(node) : undefined;
  const changes = (each: ts.Node): boolean =>
    ts.isAwaitExpression(each) || (ts.isCallExpression(each) && /^this\.(?!props\b|render)/.test(each.getText()));
  return fn !== undefined && ownNodes(fn, ts.isExpression).some((each) => each.end <= node.pos && changes(each));
}

export function isInHook(node: ts.Node): boolean {
  return ts.findAncestor(node, (each) => ts.isCallExpression(each) && dependenciesOf(each) !== undefined) !== undefined;
}

/** Whether the subject is declared by a statement, after which constants can follow. */
export function canDeclareFor(subject: Subject): boolean {
  const home =
    subject.kind === "new-variable" ? undefined : subject.kind === "pattern" ? subject.pattern : subject.root;
  const declaration = home && ts.findAncestor(home, (node) => ts.isVariableStatement(node) || ts.isParameter(node));
  return subject.kind === "new-variable" || (declaration !== undefined && ts.isVariableStatement(declaration));
}

export function optionalChainFrom(node: ts.Expression): ts.Expression {
  const { parent } = node;
  return ts.isOptionalChain(parent) && parent.expression === node ? optionalChainFrom(parent) : node;
}

/** Where a conditional can stand with no brackets around it. */
export function standsAlone(node: ts.Expression): boolean {
  const { parent } = node;
  if (wrapped(node) !== node) return false;
  const isArgument = ts.isCallExpression(parent) && parent.expression !== node;
  return (
    isArgument ||
    ts.isJsxExpression(parent) ||
    ts.isObjectLiteralElementLike(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isArrowFunction(parent)
  );
}

/** In a branch that no variant reaches, the compiler takes all that comes from the same object to be `never`. */
export function narrowsNeighbours(subject: Subject): boolean {
  return neighboursOf(subject).length > 0;
}

export function usesNeighbour(code: ts.Node, subject: Subject): boolean {
  const names = neighboursOf(subject);
  return [code, ...descendants(code, ts.isIdentifier)].some(
    (node) => ts.isIdentifier(node) && names.includes(node.text),
  );
}

function neighboursOf(subject: Subject): string[] {
  if (subject.kind === "new-variable") return [];
  if (subject.kind === "object") return [subject.root?.text ?? subject.text];
  return subject.pattern.elements.filter((each) => !subject.elements.has(each)).map(({ name }) => name.getText());
}
