import { without } from "../../../base/formula.js";
import { codeStyleOf, indentAt, propertyKey, quoted } from "../../../edit/code-style.js";
import { commentsWithin } from "../../../edit/comments.js";
import { type Code, code, type Edit, insert, joinCode, replace } from "../../../edit/edits.js";
import {
  and,
  compare,
  conditional,
  type Expression,
  expressionOf,
  Precedence,
  primary,
  replaceExpression,
} from "../../../edit/precedence.js";
import { removeElements } from "../../../edit/removal.js";
import { ts } from "../../../syntax/compiler.js";
import type { Arm, Giving } from "../plan/fields/givings.js";
import type { TaggedFields } from "../plan/fields/plan.js";
import { isNothing } from "../table/field-rows.js";

/** A variant's value as code. */
export function tagValueCode(variant: string, { table, values }: TaggedFields, file: ts.SourceFile): string {
  return variant === table.untagged ? "undefined" : quoted(values.get(variant) ?? variant, codeStyleOf(file).quote);
}

export function makerEdits(giving: Giving, design: TaggedFields): Edit[] {
  const { maker, arms } = giving;
  const { node, isInferred } = maker;
  const file = node.getSourceFile();
  const key = propertyKey(design.tag, codeStyleOf(file));
  const valueOf = ({ variant }: Arm): Expression => {
    const text = tagValueCode(variant, design, file);
    return isInferred && text !== "undefined"
      ? { code: [`${text} as const`], precedence: Precedence.Relational }
      : primary(text);
  };
  const entries = [...maker.entries].sort(([, a], [, b]) => a.node.pos - b.node.pos);
  const [only] = arms;
  if (!only) return [];
  const isUntagged = arms.length === 1 && only.variant === design.table.untagged && !maker.spread;

  if (ts.isCallExpression(node)) {
    const [first, ...rest] = entries.map(([, { value }]) => value);
    const isLast = node.arguments.every(
      (each) => each.pos < (first?.pos ?? 0) || each === first || rest.includes(each),
    );
    if (!first || (isUntagged && isLast)) return removeElements([...(first ? [first] : []), ...rest]);
    return [replaceExpression(first, chosenBy(giving, valueOf)), ...removeElements(rest)];
  }
  if (arms.length === 1 || design.table.payloads.length === 0) {
    const gone = entries.filter(([field]) => !only.kept.includes(field)).map(([, entry]) => entry.node);
    if (isUntagged) return removeElements(gone);
    const tag = code`${key}: ${chosenBy(giving, valueOf).code}`;
    const lingering = maker.spread
      ? design.table.payloads.filter(
          (field) => !only.kept.includes(field) && design.readings.lacks.get(field) === "filler",
        )
      : [];
    return withProperty(
      node,
      joinCode([tag, ...lingering.map((field) => `${field}: undefined`)], ", "),
      gone,
      entries[0]?.[1].node,
    );
  }
  const chosen = chosenBy(giving, (arm) => {
    const kept = arm.kept.flatMap((field) => maker.entries.get(field)?.node ?? []);
    return primary(code`{ ${joinCode([code`${key}: ${valueOf(arm).code}`, ...kept], ", ")} }`);
  });
  const gone = entries.map(([, entry]) => entry.node);
  return gone.length === node.properties.length && commentsWithin(node).length === 0
    ? [replaceExpression(node, chosen)]
    : withProperty(node, code`...(${chosen.code})`, gone, gone[0]);
}

/** Puts new text where the first of the fields stands, and removes those that go. */
function withProperty(
  literal: ts.ObjectLiteralExpression,
  text: Code,
  gone: readonly ts.Node[],
  first: ts.Node | undefined,
): Edit[] {
  const anchor = first ?? literal.properties[0];
  if (!anchor) return [replace(literal, code`{ ${text} }`)];
  if (gone.includes(anchor)) return [replace(anchor, text), ...removeElements(without(gone, [anchor]))];
  const file = literal.getSourceFile();
  const gap = anchor.getFullText().includes("\n") ? `\n${indentAt(file, anchor.getStart())}` : " ";
  return [insert(file, anchor.getStart(), code`${text},${gap}`), ...removeElements(gone)];
}

function chosenBy({ maker, arms }: Giving, valueOf: (arm: Arm) => Expression): Expression {
  const testOf = ({ field, cells, byPresence }: Arm["tests"][number]): Expression => {
    const value = maker.entries.get(field)?.value;
    const subject = value ? expressionOf(value) : primary("undefined");
    const [blank, other] = new Set(cells.filter(isNothing));
    if (!byPresence || !blank || cells.every((cell) => isNothing(cell) || cell === "truthy")) return subject;
    return other ? compare(subject, "!=", primary("null")) : compare(subject, "!==", primary(blank));
  };
  const [last, ...earlier] = arms.toReversed();
  const otherwise = last ? valueOf(last) : primary("undefined");
  return earlier.reduce((rest, arm) => conditional(and(...arm.tests.map(testOf)), valueOf(arm), rest), otherwise);
}
