import { memoized } from "../base/collections.js";
import { lineOrigins } from "../base/lines.js";
import { isTypeScript } from "../base/paths.js";
import type { Diagnostic, SourcePlace } from "../finding/diagnostic.js";
import { commonDiagnostic } from "../finding/reasons.js";
import { ts } from "../syntax/compiler.js";
import { nodesIn } from "../syntax/tree.js";
import type { Workspace } from "../workspace/workspace.js";

interface Pair {
  before: ts.SourceFile;
  after: ts.SourceFile;
}

/** Something that a rewrite must not add, or a comment, which it must not lose. */
interface Mark {
  what: string;
  position: number;
}

interface Marks {
  escapes: Mark[];
  comments: Mark[];
}

const SUPPRESSION = /@ts-(?:ignore|expect-error|nocheck)|\b(?:eslint|oxlint)-disable|\bbiome-ignore/g;

/** What a type check cannot see: a rewrite must parse, add no cast, `any`, `!` or suppression, and lose no comment. */
export function invariantViolations(paths: readonly string[], old: Workspace, rewritten: Workspace): Diagnostic[] {
  const pairs: Pair[] = [];
  for (const path of paths) {
    const [before, after] = [old.sourceFile(path), rewritten.sourceFile(path)];
    if (!before) throw new Error(`the rewrite edits ${path}, though ${old.whyOpaque(path)}`);
    const why = after ? whyNotJavaScript(before, after.text) : rewritten.whyOpaque(path);
    if (!after || why !== undefined) return [broken({ path, line: 1 }, `After the rewrite ${why}.`)];
    pairs.push({ before, after });
  }
  return [...addedEscapes(pairs), ...lostComments(pairs)];
}

/** Counted over all files, since a rewrite may move one from file to file. */
function addedEscapes(pairs: readonly Pair[]): Diagnostic[] {
  const kinds = new Set(pairs.flatMap(({ after }) => marksOf(after).escapes.map(({ what }) => what)));
  return [...kinds].flatMap((what) => {
    const marksIn = (file: ts.SourceFile): Mark[] => marksOf(file).escapes.filter((mark) => mark.what === what);
    const gain = ({ before, after }: Pair): number => marksIn(after).length - marksIn(before).length;
    const gainer = pairs.find((pair) => gain(pair) > 0);
    if (!gainer || pairs.reduce((sum, pair) => sum + gain(pair), 0) <= 0) return [];
    return [broken(placeOfNew(marksIn(gainer.after), gainer), `The rewrite would add ${what}.`)];
  });
}

/** A comment may move, change its form, or become part of a longer one. */
function lostComments(pairs: readonly Pair[]): Diagnostic[] {
  const kept = pairs.flatMap(({ after }) => marksOf(after).comments.map(({ what }) => what));
  const [exactly, joined] = [new Set(kept), kept.join(" ")];
  return pairs.flatMap(({ before, after }) =>
    marksOf(before)
      .comments.filter(({ what }) => !exactly.has(what) && !joined.includes(what))
      .filter(({ what, position }) => !(what.startsWith("@deprecated") && isMemberGone(position, { before, after })))
      .map(({ what, position }) => broken(placeIn(before, position), `The rewrite would lose the comment "${what}".`)),
  );
}

function broken(at: SourcePlace, message: string): Diagnostic {
  return commonDiagnostic("unfaithful-rewrite", at, message);
}

function placeIn(file: ts.SourceFile, position: number): SourcePlace {
  return { path: file.fileName, line: file.getLineAndCharacterOfPosition(position).line + 1 };
}

function placeOfNew(marks: readonly Mark[], { before, after }: Pair): SourcePlace {
  const originOf = lineOrigins(before.text, after.text);
  const origins = marks.map(({ position }) => originOf(placeIn(after, position).line));
  return { path: before.fileName, line: origins.find(({ changed }) => changed)?.line ?? 1 };
}

/** The parser takes TypeScript's syntax in any file. */
function whyNotJavaScript({ fileName, text }: ts.SourceFile, after: string): string | undefined {
  if (isTypeScript(fileName)) return undefined;
  const compilerOptions = { jsx: ts.JsxEmit.Preserve, target: ts.ScriptTarget.Latest };
  const problemsIn = (code: string): readonly ts.Diagnostic[] =>
    ts
      .transpileModule(code, { fileName, compilerOptions, reportDiagnostics: true })
      .diagnostics?.filter(({ file }) => file) ?? [];
  const count = problemsIn(after).length;
  return count > 0 && count > problemsIn(text).length
    ? "this JavaScript file has TypeScript's syntax in it"
    : undefined;
}

const marksOf = memoized((file: ts.SourceFile): Marks => {
  const comments = commentsIn(file);
  const inCode = nodesIn(file, mayEscape).flatMap((node) => {
    const what = escapeOf(node);
    return what === undefined ? [] : [{ what, position: node.end }];
  });
  const suppressions = comments.flatMap(({ text, position }) =>
    (text.match(SUPPRESSION) ?? []).map((suppression) => ({ what: `\`${suppression}\``, position })),
  );
  return {
    escapes: [...inCode, ...suppressions],
    comments: comments.map(({ text, position }) => ({ what: text.replace(/[\s/*]+/g, " ").trim(), position })),
  };
}, new WeakMap());

/** A notice that a member is deprecated goes with that member. */
function isMemberGone(position: number, { before, after }: Pick<Pair, "before" | "after">): boolean {
  const member = nodesIn(before, ts.isPropertySignature).find(
    (each) => each.pos <= position && position < each.getStart(),
  );
  const count = (file: ts.SourceFile): number =>
    nodesIn(file, ts.isPropertySignature).filter(({ name }) => name.getText() === member?.name.getText()).length;
  return count(after) < count(before);
}

function commentsIn(file: ts.SourceFile): { text: string; position: number }[] {
  const texts = nodesIn(file, isText);
  const codeEnds = [...texts.map((node) => (ts.isJsxText(node) ? node.pos : node.getStart(file))), file.end];
  return codeEnds.flatMap((end, at) => {
    const start = texts[at - 1]?.end ?? 0;
    const code = file.text.slice(start, end);
    const found = code.includes("/") ? [...code.matchAll(/\/\/.*|\/\*[^]*?\*\//g)] : [];
    return found.map(({ 0: text, index }) => ({ text, position: start + index }));
  });
}

/** Where `//` starts no comment. */
function isText(node: ts.Node): node is ts.LiteralLikeNode {
  return (
    ts.isStringLiteral(node) ||
    ts.isTemplateLiteralToken(node) ||
    ts.isRegularExpressionLiteral(node) ||
    ts.isJsxText(node)
  );
}

type Escape = ts.KeywordTypeNode<ts.SyntaxKind.AnyKeyword> | ts.NonNullExpression | ts.AssertionExpression;

function mayEscape(node: ts.Node): node is Escape {
  return node.kind === ts.SyntaxKind.AnyKeyword || ts.isNonNullExpression(node) || ts.isAssertionExpression(node);
}

function escapeOf(node: Escape): string | undefined {
  if (ts.isAssertionExpression(node)) return ts.isConstTypeReference(node.type) ? undefined : "a cast";
  return ts.isNonNullExpression(node) ? "a `!`" : "an `any`";
}
