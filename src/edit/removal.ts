import { ts } from "../syntax/compiler.js";
import { contains } from "../syntax/nodes.js";
import { indentAt, lineStartAt, nextLineAt } from "./code-style.js";
import { commentsAfter, commentsAt, commentsBefore, commentsWithin } from "./comments.js";
import { type Edit, replace, replaceSpan, type Span, spanOf } from "./edits.js";

/*
 * A removal takes the white space around it too. So remove all that goes from one list in one call, and put
 * something new in a node's place with `replace`, not with an insertion beside its removal.
 */

export interface RemovalOptions {
  /**
   * Nodes whose comments the caller writes elsewhere: removed ones (see `commentsOf`), or parts of them that it
   * quotes. All other comments stay where they are.
   */
  moved?: readonly ts.Node[];
}

/** A stretch that goes, with the comments in it that must stay. */
interface Cut extends Span {
  comments: readonly Span[];
}

export function removeStatements(
  statements: readonly (ts.Statement | ts.CaseClause)[],
  { moved = [] }: RemovalOptions = {},
): Edit[] {
  return [...byParent(statements)].flatMap(([parent, siblings]) => {
    if (!("statements" in parent) && !ts.isCaseBlock(parent))
      return siblings.map((statement) => emptied(statement, moved));
    const cuts = siblings.flatMap((statement) => cutsOf(statement, moved, endOfStatement(statement)));
    const emptiesBlock = ts.isBlock(parent) && siblings.length === parent.statements.length;
    return (
      (emptiesBlock && emptiedBrackets(parent, parent.statements, cuts)) || applyCuts(parent.getSourceFile(), cuts)
    );
  });
}

/** Object properties, binding elements, array items, arguments, type members, JSX attributes, import specifiers. */
export function removeElements(elements: readonly ts.Node[], { moved = [] }: RemovalOptions = {}): Edit[] {
  return [...byParent(elements)].flatMap(([parent, removed]) => {
    const file = parent.getSourceFile();
    const list = listHolding(parent, removed);
    const cuts = [
      ...removed.flatMap((element) => cutsOf(element, moved, element.end)),
      ...separatorCuts(list, removed),
    ];
    return (removed.length === list.length && emptiedBrackets(parent, list, cuts)) || applyCuts(file, cuts);
  });
}

function byParent<T extends ts.Node>(nodes: readonly T[]): Map<ts.Node, T[]> {
  const groups = new Map<ts.Node, T[]>();
  for (const node of new Set(nodes)) groups.set(node.parent, [...(groups.get(node.parent) ?? []), node]);
  return groups;
}

function listHolding(parent: ts.Node, elements: readonly ts.Node[]): ts.NodeArray<ts.Node> {
  const list = ts.forEachChild(
    parent,
    () => undefined,
    (nodes) => (elements.every((element) => nodes.includes(element)) ? nodes : undefined),
  );
  if (!list) throw new Error(`a ${ts.SyntaxKind[parent.kind]} has no list that holds the elements to remove`);
  return list;
}

/** In code without semicolons, the `;` that guards the next line belongs to this statement, and must stay. */
function endOfStatement(statement: ts.Node): number {
  const last = statement.getLastToken();
  const guardsNext = last?.kind === ts.SyntaxKind.SemicolonToken && last.getFullText().includes("\n");
  return guardsNext ? last.pos : statement.end;
}

/** The only statement of an `if` or a loop. */
function emptied(statement: ts.Node, moved: readonly ts.Node[]): Edit {
  const file = statement.getSourceFile();
  const indent = indentAt(file, statement.getStart());
  const comments = commentsToKeep(statement, moved).flatMap((comment) => [" ", comment, `\n${indent}`]);
  return replace(statement, ["{", ...comments, "}"]);
}

function commentsToKeep(node: ts.Node, moved: readonly ts.Node[]): Span[] {
  const parts = moved.filter((part) => contains(node, part)).map(spanOf);
  return commentsWithin(node).filter(({ start }) => !parts.some((part) => part.start <= start && start < part.end));
}

function cutsOf(node: ts.Node, moved: readonly ts.Node[], end: number): Cut[] {
  const attached = moved.includes(node) ? [...commentsBefore(node), ...commentsAfter(node)] : [];
  const comments = commentsToKeep(node, moved).filter((comment) => comment.end <= end);
  return [{ start: node.getStart(), end, comments }, ...attached.map((span) => ({ ...span, comments: [] }))];
}

/** Each removed element's comma; and, where the list ends with no separator, that of its new last element. */
function separatorCuts(list: readonly ts.Node[], removed: readonly ts.Node[]): Cut[] {
  const last = list.at(-1);
  const newLast = list.findLast((element) => !removed.includes(element));
  const losing = removed.filter((element) => !ts.isTypeElement(element));
  if (last && newLast && newLast !== last && separatorOf(last) === undefined) losing.push(newLast);
  return losing.flatMap((element) => {
    const start = separatorOf(element);
    return start === undefined ? [] : [{ start, end: start + 1, comments: [] }];
  });
}

function separatorOf(element: ts.Node): number | undefined {
  const file = element.getSourceFile();
  if (ts.isTypeElement(element)) return /[,;]/.test(file.text.charAt(element.end - 1)) ? element.end - 1 : undefined;
  const from = commentsAt(file, element.end).at(-1)?.end ?? element.end;
  const comma = /^\s*,/.exec(file.text.slice(from));
  return comma ? from + comma[0].length - 1 : undefined;
}

/** Closes up a list that loses everything, unless a comment stays in it. */
function emptiedBrackets(parent: ts.Node, list: ts.TextRange, cuts: readonly Cut[]): Edit[] | undefined {
  const file = parent.getSourceFile();
  const [only, ...more] = merged(file.text, cuts);
  if (!only || more.length > 0 || only.comments.length > 0) return undefined;
  const closing = /^(\s*)([)\]}>/])(?![/*])/.exec(file.text.slice(only.end));
  if (!closing || file.text.slice(list.pos, only.start).trim() !== "") return undefined;
  const end = only.end + (closing[1]?.length ?? 0);
  return [replaceSpan(file, { start: list.pos, end }, closing[2] === "/" ? " " : "")];
}

function merged(text: string, cuts: readonly Cut[]): Cut[] {
  const runs: Cut[] = [];
  for (const cut of [...cuts].sort((a, b) => a.start - b.start)) {
    const last = runs.at(-1);
    if (last && text.slice(last.end, cut.start).trim() === "") {
      runs[runs.length - 1] = { start: last.start, end: cut.end, comments: [...last.comments, ...cut.comments] };
    } else {
      runs.push(cut);
    }
  }
  return runs;
}

function applyCuts(file: ts.SourceFile, cuts: readonly Cut[]): Edit[] {
  return merged(file.text, cuts).map((run) => {
    if (run.comments.length > 0) return leaveComments(file, run);
    const before = file.text.slice(lineStartAt(file.text, run.start), run.start);
    const after = file.text.slice(run.end, nextLineAt(file.text, run.end));
    if (isBlank(before) && isBlank(after)) return removeLines(file, run, cuts);
    const spacesBefore = before.length - before.trimEnd().length;
    const spacesAfter = /^[ \t]*/.exec(after)?.[0].length ?? 0;
    if (isBlank(before) || /[([{<]$/.test(before)) return replaceSpan(file, { ...run, end: run.end + spacesAfter }, "");
    // What follows on the last line must not end up in a comment on the first, nor run into its statement.
    const keepsBreak =
      !isBlank(after) && !/^\s*[)\]}]/.test(after) && file.text.slice(run.start, run.end).includes("\n");
    const span = { start: run.start - spacesBefore, end: keepsBreak ? run.end + spacesAfter : run.end };
    return replaceSpan(file, span, keepsBreak ? `\n${indentAt(file, run.end)}` : "");
  });
}

function leaveComments(file: ts.SourceFile, run: Cut): Edit {
  const lineBreak = `\n${indentAt(file, run.start)}`;
  const parts = run.comments.flatMap((comment) => [comment, lineBreak]);
  const endsLine = isBlank(file.text.slice(run.end, nextLineAt(file.text, run.end)));
  return replaceSpan(file, run, endsLine ? parts.slice(0, -1) : parts);
}

/** Whole lines go, and the blank lines that are left part what they parted before. */
function removeLines(file: ts.SourceFile, run: Span, cuts: readonly Cut[]): Edit {
  const { text } = file;
  const start = lineStartAt(text, run.start);
  const end = nextLineAt(text, run.end);
  const aboveStart = start <= 1 ? start : lineStartAt(text, start - 1);
  const above = text.slice(aboveStart, start);
  const below = text.slice(end, nextLineAt(text, end));
  const opens = above === "" || /[([{:]\s*$/.test(above);
  const closes = below === "" || /^\s*([)\]}>]|\/>)/.test(below);

  if (below !== "" && isBlank(below) && (opens || isBlank(above))) {
    return replaceSpan(file, { start, end: end + below.length }, "");
  }
  if (above !== "" && isBlank(above) && closes) return replaceSpan(file, { start: aboveStart, end }, "");
  const heldGap = cuts.some(
    (cut) => run.start <= cut.start && cut.end < run.end && /^\s*\n\s*\n/.test(text.slice(cut.end)),
  );
  return replaceSpan(
    file,
    { start, end },
    heldGap && !opens && !closes && !isBlank(above) && !isBlank(below) ? "\n" : "",
  );
}

function isBlank(text: string): boolean {
  return text.trim() === "";
}
