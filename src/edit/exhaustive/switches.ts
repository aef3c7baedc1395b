import { firstFree } from "../../base/naming.js";
import { isAtLeast, type Version } from "../../base/versions.js";
import { ts } from "../../syntax/compiler.js";
import { isNameFree } from "../../syntax/scopes.js";
import { nodesIn, parseTree } from "../../syntax/tree.js";
import { codeStyleOf, indentAt, reindented, requoted } from "../code-style.js";
import { commentsAfter, commentsWithin } from "../comments.js";
import { code, type Code, type Edit, replaceSpan, type Span } from "../edits.js";
import { offsetBefore, spliceAgain, type Spliced } from "../splice.js";
import {
  type ChainArm,
  type TagChain,
  chainFrom,
  leaves,
  namesDeclaredBy,
  statementsAround,
  testOf,
} from "./chains.js";

/** A tag whose chains of `if`s may become a `switch`. */
export interface SwitchableTag {
  name: string;
  /** As code, strings in double quotes: `"idle"`, `undefined`, `Kind.Text`. */
  values: readonly string[];
  /** Whether its object is a union. Once all values are ruled out that object is `never`, and otherwise the tag is. */
  discriminates: boolean;
  /** Where its reads start in the old text. A read that an edit wrote need not be listed. */
  reads?: readonly { path: string; start: number }[];
}

/** Turns each chain that covers every value of a tag into a `switch` with a `never` check. */
export function toSwitches(path: string, spliced: Spliced, tags: readonly SwitchableTag[], version: Version): Spliced {
  if (tags.length === 0) return spliced;
  const file = parseTree(path, spliced.text);
  const edits: Edit[] = [];
  for (const statement of nodesIn(file, ts.isIfStatement)) {
    const subject = testOf(statement.expression)?.subject;
    if (!subject || edits.some(({ end }) => statement.getStart() < end)) continue;
    for (const tag of tags.filter((each) => isReadOf(each, subject, spliced))) {
      const chain = chainFrom(statement, tag.values);
      if (!chain) continue;
      edits.push(switchFor(chain, tag, version));
      break;
    }
  }
  return spliceAgain(spliced, edits);
}

function isReadOf({ name, reads }: SwitchableTag, subject: ts.Expression, spliced: Spliced): boolean {
  const position = subject.getStart();
  if (reads) {
    const origin = offsetBefore(spliced, position, "start");
    return reads.some(({ path, start }) => path === subject.getSourceFile().fileName && start === origin);
  }
  const isAssigned = spliced.changed.some(({ start, end }) => start < subject.end && position < end);
  return isAssigned && (ts.isPropertyAccessExpression(subject) ? subject.name : subject).getText() === name;
}

function switchFor(chain: TagChain, tag: SwitchableTag, version: Version): Edit {
  const { subject, first, last, arms } = chain;
  const file = first.getSourceFile();
  const margin = indentAt(file, first.getStart());
  const caseMargin = margin + codeStyleOf(file).indent;
  const span = { start: first.getStart(), end: commentsAfter(last).at(-1)?.end ?? last.end };
  const comments = commentsWithin(first.parent);

  let position = span.start;
  const cases = arms.flatMap((arm, index) => {
    const body = bodyOf(arm, comments);
    const until = body?.start ?? arm.block?.end ?? position;
    const after =
      index === arms.length - 1
        ? comments.filter(({ start }) => start >= (body?.end ?? until) && start < span.end)
        : [];
    const before = comments.filter(({ start }) => position <= start && start < until);
    position = body?.end ?? until;
    const lines = [...before, ...after].flatMap(
      (comment) => code`\n${caseMargin}${reindented(file, comment, caseMargin)}`,
    );
    return [...lines, ...caseFor(arm, body, file, caseMargin)];
  });
  const unhandled = tag.discriminates && ts.isPropertyAccessExpression(subject) ? subject.expression : subject;
  const check = neverCheck(chain, unhandled.getText(), version, caseMargin);
  return replaceSpan(file, span, code`switch (${subject}) {${cases}\n${caseMargin}default:${check}\n${margin}}`);
}

/** An arm's statements, with the comments in its braces and at the end of its line. */
function bodyOf({ statements, block }: ChainArm, comments: readonly Span[]): Span | undefined {
  const last = statements.at(-1);
  const inner = block ? comments.filter(({ start }) => block.getStart() < start && start < block.end) : [];
  const parts = [
    ...statements.map((each) => ({ start: each.getStart(), end: each.end })),
    ...inner,
    ...(last ? commentsAfter(last) : []),
  ];
  if (parts.length === 0) return undefined;
  return { start: Math.min(...parts.map(({ start }) => start)), end: Math.max(...parts.map(({ end }) => end)) };
}

function caseFor(arm: ChainArm, body: Span | undefined, file: ts.SourceFile, margin: string): Code {
  const { indent, quote, semicolon } = codeStyleOf(file);
  const inner = margin + indent;
  const labels = arm.values.map((value) => `\n${margin}case ${requoted(value, quote)}:`);
  const statements = [
    ...(body ? code`\n${inner}${reindented(file, body, inner)}` : []),
    ...(leaves(arm) ? [] : [`\n${inner}break${semicolon}`]),
  ];
  const needsScope = arm.statements.some((statement) => namesDeclaredBy(statement).length > 0);
  return needsScope ? code`${labels} {${statements}\n${margin}}` : code`${labels}${statements}`;
}

function neverCheck({ arms, last, first }: TagChain, unhandled: string, version: Version, margin: string): string {
  const { indent, semicolon } = codeStyleOf(first.getSourceFile());
  const line = (text: string): string => `\n${margin}${indent}${text}${semicolon}`;
  const givesValue = arms.some(({ statements }) =>
    statements.some((each) => ts.isReturnStatement(each) && each.expression),
  );
  const returns = givesValue && arms.every(leaves) && statementsAround(first)?.at(-1) === last;
  if (isAtLeast(version, [4, 9])) return line(`${returns ? "return " : ""}${unhandled} satisfies never`);
  const name = firstFree(["unhandled"], (each) => isNameFree(each, first.parent));
  return ` {${line(`const ${name}: never = ${unhandled}`)}${line(`${returns ? "return" : "void"} ${name}`)}\n${margin}}`;
}
