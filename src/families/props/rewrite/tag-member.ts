import { without } from "../../../base/formula.js";
import { codeStyleOf, indentAt, propertyKey, quoted } from "../../../edit/code-style.js";
import { commentsAfter, commentsBefore, commentsOf, indented } from "../../../edit/comments.js";
import { type Edit, replaceSpan } from "../../../edit/edits.js";
import { removeElements } from "../../../edit/removal.js";
import { typeFieldOf } from "../../../edit/union-type.js";
import type { PropMember } from "../../../react/declared-props.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName } from "../../../syntax/nodes.js";
import { type TaggedDesign, variantFor } from "../plan/design.js";
import { defaultRowOf } from "../plan/variants.js";
import { deprecatedMembers } from "./keep-old.js";

/** With no payload, the union is just the tag. It stands where the first of these flags stood. */
export function tagMember(design: TaggedDesign, flags: readonly PropMember[]): Edit[] {
  const { survey, variants, tag } = design;
  const [first, ...others] = flags.toSorted((a, b) => a.pos - b.pos);
  if (!first) return [];
  const file = first.getSourceFile();
  const codeStyle = codeStyleOf(file);
  const commented = flags.filter((flag) => hasOwnComments(flag, flags));
  const described = commented.some((flag) => flag !== first || commentsAfter(flag).length > 0) ? commented : [];
  const names = flags.map(({ name }) => memberName(name) ?? "");
  const offered = [...names, ...defaultRowOf(survey.body)];
  const values = variants.flatMap((variant) => {
    const { value, rungs } = variant;
    const isOffered = rungs.length === 0 || rungs.some(({ selectors }) => without(selectors, offered).length === 0);
    const comments = described
      .filter(({ name }) => variantFor(design, memberName(name) ?? "") === variant)
      .flatMap(commentsOf);
    return value !== undefined && isOffered ? [{ text: quoted(value, codeStyle.quote), comments }] : [];
  });
  const isOptional = design.old.kind === "kept" || variants.some(({ value }) => value === undefined);
  const isExact = survey.workspace.projectOf(file.fileName).compilerOptions.exactOptionalPropertyTypes;
  if (isOptional && isExact) values.push({ text: "undefined", comments: [] });

  const key = `${typeFieldOf(first).readonly ? "readonly " : ""}${propertyKey(tag, codeStyle)}${isOptional ? "?" : ""}:`;
  const lines = values.flatMap(({ text, comments }) => [...comments, `| ${text}`]).map((line) => `\n${line}`);
  const union =
    described.length > 0
      ? indented(lines.join(""), indentAt(file, first.getStart()) + codeStyle.indent)
      : ` ${values.map(({ text }) => text).join(" | ")}`;
  return [
    replaceMember(
      first,
      key + union + (design.old.kind === "kept" ? deprecatedMembers(design, [first, ...others], first) : ""),
      described.includes(first),
    ),
    ...removeElements(others, { moved: described }),
  ];
}

/** A `//` comment above a run of members is their heading, and stays while any of them does. */
function hasOwnComments(flag: PropMember, flags: readonly PropMember[]): boolean {
  const comments = commentsOf(flag);
  if (commentsAfter(flag).length > 0 || comments.some((text) => !text.startsWith("//"))) return true;
  const below = (
    ts.isInterfaceDeclaration(flag.parent) || ts.isTypeLiteralNode(flag.parent) ? flag.parent.members : []
  ).filter(({ pos }) => pos >= flag.end);
  const end = below.findIndex(
    (member) =>
      commentsBefore(member).length > 0 ||
      /\n\s*\n/.test(member.getFullText().slice(0, member.getLeadingTriviaWidth())),
  );
  const run = end === -1 ? below : below.slice(0, end);
  const isFirst = flags.every(({ pos }) => pos >= flag.pos);
  return (
    comments.length > 0 && (isFirst ? run.length === 0 : run.every((member) => flags.some((each) => each === member)))
  );
}

/** The member's separator stays where it can, since the removal of a neighbour may want it. */
export function replaceMember(member: PropMember, text: string, withComments: boolean): Edit {
  const separator = /[;,]$/.exec(member.getText())?.[0] ?? "";
  const start = (withComments ? commentsBefore(member)[0]?.start : undefined) ?? member.getStart();
  const trailing = withComments ? commentsAfter(member).at(-1) : undefined;
  return replaceSpan(
    member.getSourceFile(),
    { start, end: trailing?.end ?? member.end - separator.length },
    trailing ? text + separator : text,
  );
}
