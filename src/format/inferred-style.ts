import type { Options as Style } from "prettier";
import { codeStyleOf } from "../edit/code-style.js";
import { ts } from "../syntax/compiler.js";
import { nodesIn } from "../syntax/tree.js";

const USUAL_WIDTHS = [80, 100, 120];
/** Comments, imports and templates. */
const UNBREAKABLE = /\/\/|`|^\s*(\/?\*|\{\/\*|import |export .* from )/;

/** The formatter options that a file's text gives evidence of. The others are left out. */
export function inferredStyle(file: ts.SourceFile): Style {
  const { quote, jsxQuote, semicolon, indent } = codeStyleOf(file);
  const strings = nodesIn(file, ts.isStringLiteral);
  const inJsx = strings.filter(({ parent }) => ts.isJsxAttribute(parent));
  const isBare = mostly(nodesIn(file, ts.isArrowFunction).flatMap(bareParameter));
  const style: Style = {
    singleQuote: strings.length > inJsx.length ? quote === "'" : undefined,
    jsxSingleQuote: inJsx.length > 0 ? jsxQuote === "'" : undefined,
    semi: semicolon === ";",
    useTabs: indent === "\t",
    tabWidth: indent === "\t" ? undefined : indent.length,
    trailingComma: trailingCommaOf(file),
    arrowParens: isBare === undefined ? undefined : isBare ? "avoid" : "always",
    bracketSpacing: mostly(nodesIn(file, hasBraces).flatMap(bracketSpace)),
    bracketSameLine: mostly(nodesIn(file, ts.isJsxOpeningElement).flatMap(closesOnLastLine)),
  };
  return Object.fromEntries(Object.entries(style).filter(([, value]) => value !== undefined));
}

/** The usual widths that no line passes which a formatter would have broken; and last, those that only one line does. */
export function possibleWidths(text: string): number[] {
  const hasLongString = (line: string): boolean =>
    (line.match(/"[^"]*"|'[^']*'/g) ?? []).some(({ length }) => length > 25);
  const breakable = text.split(/\r?\n/).filter((line) => !UNBREAKABLE.test(line) && !hasLongString(line));
  const linesPast = (width: number): number =>
    breakable.filter((line) => line.length > width && /[ ,(]/.test(line.trim())).length;
  return [0, 1].flatMap((count) => USUAL_WIDTHS.filter((width) => linesPast(width) === count));
}

function mostly(votes: readonly boolean[]): boolean | undefined {
  return votes.length === 0 ? undefined : votes.filter(Boolean).length * 2 > votes.length;
}

function trailingCommaOf(file: ts.SourceFile): Style["trailingComma"] {
  const inCalls = mostly(nodesIn(file, ts.isCallExpression).flatMap((call) => endsInComma(call, call.arguments)));
  if (inCalls) return "all";
  const inObjects = mostly(
    nodesIn(file, ts.isObjectLiteralExpression).flatMap((object) => endsInComma(object, object.properties)),
  );
  if (inObjects === false) return "none";
  return inCalls === false ? "es5" : undefined;
}

function endsInComma(node: ts.Node, list: ts.NodeArray<ts.Node>): boolean[] {
  const closesOnOwnLine = list.length > 0 && node.getSourceFile().text.slice(list.end, node.end).includes("\n");
  return closesOnOwnLine ? [list.hasTrailingComma] : [];
}

function bareParameter(arrow: ts.ArrowFunction): boolean[] {
  const [only, ...more] = arrow.parameters;
  const couldBeBare = only && more.length === 0 && /^\w+$/.test(only.getText()) && !arrow.type && !arrow.typeParameters;
  return couldBeBare ? [arrow.getSourceFile().text[only.end] !== ")"] : [];
}

function hasBraces(node: ts.Node): node is ts.Node {
  return ts.isObjectLiteralExpression(node) || ts.isObjectBindingPattern(node) || ts.isNamedImports(node);
}

function bracketSpace(node: ts.Node): boolean[] {
  const next = node.getSourceFile().text.charAt(node.getStart() + 1);
  return /[\r\n}]/.test(next) ? [] : [next === " "];
}

function closesOnLastLine(element: ts.JsxOpeningElement): boolean[] {
  const { text } = element.getSourceFile();
  const [first] = element.attributes.properties;
  const isBroken = first !== undefined && text.slice(first.pos, first.getStart()).includes("\n");
  return isBroken ? [!text.slice(element.attributes.end, element.end).includes("\n")] : [];
}
