import { addTo, groupBy } from "../../../base/collections.js";
import { camelCase, firstFree, wordsOf } from "../../../base/naming.js";
import { codeStyleOf, indentAt, propertyKey } from "../../../edit/code-style.js";
import { commentsAfter } from "../../../edit/comments.js";
import { code, type Edit, insert, replace } from "../../../edit/edits.js";
import { dropGuard } from "../../../edit/narrowing.js";
import { and, compare, type Expression, or, primary, replaceExpression } from "../../../edit/precedence.js";
import { removeElements } from "../../../edit/removal.js";
import { isPlainName } from "../../../semantics/evaluation.js";
import { ts } from "../../../syntax/compiler.js";
import { type Access, calleeName, enclosingFunction, isAccess, memberName } from "../../../syntax/nodes.js";
import { isNameFree } from "../../../syntax/scopes.js";
import type { TaggedFields } from "../plan/fields/plan.js";
import { flagCellIn, type TagReading } from "../plan/fields/readings.js";
import { sourceOfPattern } from "../read/fields/uses.js";
import { tagValueCode } from "./field-makers.js";

/** Puts the tag in the place of the flags in each pattern, and a test of it in the place of each read. */
export function fieldReadEdits(design: TaggedFields): Edit[] {
  const { table, tag, readings, locals, derivedLocals } = design;
  const edits: Edit[] = readings.needlessGuards.flatMap(dropGuard);
  const names = new Map<ts.Node, string>();
  const claimed = new Map<ts.Node, string[]>();
  const flags = locals.filter(({ field }) => table.flags.includes(field));
  for (const [pattern, own] of groupBy(flags, ({ local }) => local.parent)) {
    const [first, ...rest] = own.map(({ local }) => local).sort((a, b) => a.pos - b.pos);
    if (!first || !ts.isBindingElement(first)) continue;
    const scope = enclosingFunction(pattern) ?? pattern.getSourceFile();
    const isFree = (name: string): boolean =>
      isPlainName(name) && isNameFree(name, scope) && !claimed.get(scope)?.includes(name);
    const name = firstFree([tag, camelCase([...stemOf(first), ...wordsOf(tag)])], isFree);
    addTo(claimed, scope, name);
    names.set(pattern, name);
    edits.push(
      replace(first, name === tag ? tag : `${propertyKey(tag, codeStyleOf(first.getSourceFile()))}: ${name}`),
      ...removeElements(rest),
    );
    edits.push(
      ...constantsFor(
        own.filter(({ local }) => derivedLocals.includes(local)),
        name,
        design,
      ),
    );
  }
  for (const reading of readings.tests) {
    const { node, local } = reading.site.read;
    const subject = isAccess(node) ? tagOfAccess(node, tag) : primary(names.get(local?.parent ?? node) ?? tag);
    edits.push(replaceExpression(reading.node, tagTest(subject, reading, design)));
  }
  return edits;
}

/** `useUser()` gives `user`. */
function stemOf({ parent }: ts.BindingElement): string[] {
  const source = sourceOfPattern(parent);
  const name = source && (ts.isCallExpression(source) ? calleeName(source) : memberName(source));
  return name ? wordsOf(name).filter((word) => word !== "use") : ["current"];
}

function tagOfAccess({ expression, questionDotToken }: Access, tag: string): Expression {
  const key = propertyKey(tag, codeStyleOf(expression.getSourceFile()));
  return primary(
    key === tag
      ? code`${expression}${questionDotToken ? "?." : "."}${tag}`
      : code`${expression}${questionDotToken ? "?." : ""}[${key}]`,
  );
}

/** Lists the side that is shorter, unless a value with no tag is on it. */
function tagTest(subject: Expression, { site, holds, fails }: TagReading, design: TaggedFields): Expression {
  const { untagged } = design.table;
  const holdsWithNoValue = site.read.mayLackSubject ? site.outcomeFor("undefined") === true : undefined;
  const isNegative =
    holdsWithNoValue ??
    (holds.some((each) => each === untagged) ||
      (!fails.some((each) => each === untagged) && fails.length < holds.length));
  const tests = (isNegative ? fails : holds).map((variant) =>
    compare(subject, isNegative ? "!==" : "===", primary(tagValueCode(variant, design, site.node.getSourceFile()))),
  );
  return isNegative ? and(...tests) : or(...tests);
}

/** A flag that a hook depends on stays a boolean, so that the hook runs as often as before. */
function constantsFor(own: TaggedFields["locals"], tag: string, design: TaggedFields): Edit[] {
  const { table } = design;
  return own.flatMap(({ field, local }) => {
    const statement = ts.findAncestor(local, ts.isVariableStatement);
    if (!statement) return [];
    const file = local.getSourceFile();
    const holding = table.names.filter((variant) => flagCellIn(table, variant, field) === "true");
    const test = or(
      ...holding.map((variant) => compare(primary(tag), "===", primary(tagValueCode(variant, design, file)))),
    );
    const text = code`\n${indentAt(file, statement.getStart())}const ${local.name.getText()} = ${test.code}${codeStyleOf(file).semicolon}`;
    return [insert(file, commentsAfter(statement).at(-1)?.end ?? statement.end, text)];
  });
}
