import { type Formula, UNKNOWN } from "../../../base/formula.js";
import { commentsWithin } from "../../../edit/comments.js";
import { guardOf, type GuardReader, testFormulaOf } from "../../../semantics/guards.js";
import { ts } from "../../../syntax/compiler.js";
import { calleeName, isFunctionNode, unwrapped } from "../../../syntax/nodes.js";
import { isTested } from "../read/flag-tests.js";
import { isBooleanTag, literalKey, type Tag } from "../read/tags.js";
import type { TypeUses } from "../read/type-uses.js";
import {
  aliasedBy,
  isFixed,
  isPattern,
  isSubjectReassigned,
  type NarrowedValue,
  readOfMember,
  sourceOf,
  valuesRead,
  type View,
} from "./subjects.js";

/** Some of a tag's values, by key, that the compiler will keep or rule out together: one member of the union. */
export type Group = readonly string[];

export interface Narrower {
  tag: Tag;
  view: View;
  /** The key of the one value that an expression has, where it is not written out. */
  keyOf(expression: ts.Expression): string | undefined;
  /** The tag's destructuring defaults that can go. Any other turns the compiler's narrowing off. */
  idleDefaults: readonly ts.BindingElement[];
  /** Before TypeScript 4.6, a test of one destructured member says nothing about the others. */
  isOldCompiler?: boolean;
  /** Whether a test of another member passes for a group, where the new type says so. */
  payloadTest?(test: ts.Expression, subject: NarrowedValue, group: Group): boolean | undefined;
}

const FALSY = new Set(["false", "undefined", "0", '""']);

/** The groups that the subject can belong to where `node` runs. */
export function groupsAt(node: ts.Node, subject: NarrowedValue, groups: readonly Group[], narrower: Narrower): Group[] {
  const source = isPattern(subject) ? sourceOf(subject) : undefined;
  const taken = source ? groupsAt(source, source, groups, narrower) : [...groups];
  if (isPattern(subject) && (node === subject || (narrower.isOldCompiler && narrower.view === "compiler")))
    return taken;
  // Where no test on the way reads the tag, one group answers for all.
  let isTested = narrower.payloadTest !== undefined;
  let answer: boolean | undefined;
  const reaching = taken.filter((group) => {
    if (answer === undefined || isTested)
      answer =
        guardOf(
          node,
          testsOf(subject, group, narrower, () => (isTested = true)),
        ) !== false;
    return answer;
  });
  return reaching.length < taken.length && isSubjectReassigned(subject) ? taken : reaching;
}

function testsOf(subject: NarrowedValue, group: Group, narrower: Narrower, onTagRead: () => void): GuardReader<never> {
  const { tag, view } = narrower;
  const keyOf = (value: ts.Expression): string | undefined => literalKey(unwrapped(value)) ?? narrower.keyOf(value);
  /** The values that an expression has in this group, if it reads the tag. */
  const seenBy = (expression: ts.Expression): (string | undefined)[] | undefined => {
    const read = readOfMember(expression, tag.name, subject, view);
    if (read) onTagRead();
    const fallback = read && ts.isBindingElement(read) ? read.initializer : undefined;
    if (fallback && view === "compiler" && !narrower.idleDefaults.some((element) => element === read)) return undefined;
    return read && group.map((key) => (key === "undefined" && fallback ? keyOf(fallback) : key));
  };
  const isOneOf = (expression: ts.Expression, values: readonly ts.Expression[]): boolean | undefined => {
    const seen = seenBy(expression);
    const keys = seen && values.map(keyOf);
    return keys && !keys.includes(undefined) ? agreed(seen.map((key) => key && keys.includes(key))) : undefined;
  };

  const lastsIntoCallbacks = view === "runtime" || isFixed(subject);
  const truthOf = (test: ts.Expression): Formula<never> => testFormulaOf<never>(test, (part) => holds(part) ?? UNKNOWN);
  const holds = (test: ts.Expression): Formula<never> | undefined => {
    const seen = seenBy(test);
    if (seen) return agreed(seen.map((key) => key && !FALSY.has(key)));
    const alias = lastsIntoCallbacks ? aliasedBy(test) : undefined;
    if (alias) return truthOf(alias);
    const comparison = comparisonOf(test);
    const isEqual =
      comparison && (isOneOf(comparison.left, [comparison.right]) ?? isOneOf(comparison.right, [comparison.left]));
    if (comparison && isEqual !== undefined) return isEqual === comparison.wantsEqual;
    const membership = view === "runtime" ? membershipOf(test) : undefined;
    return membership ? isOneOf(membership.value, membership.list) : narrower.payloadTest?.(test, subject, group);
  };
  return {
    truthOf,
    nullishOf: () => UNKNOWN,
    endsAt: (node) => ts.isClassLike(node) || (isFunctionNode(node) && !(lastsIntoCallbacks && ts.isExpression(node))),
    startsAt({ expression, caseBlock: { clauses } }, start) {
      const seen = seenBy(expression);
      const labels = seen && clauses.map((clause) => (ts.isCaseClause(clause) ? keyOf(clause.expression) : "default"));
      if (!labels || [...labels, ...seen].includes(undefined)) return undefined;
      return seen.some((key) => start === (clauses[labels.indexOf(key)] ?? clauses.find(ts.isDefaultClause)));
    },
  };
}

/** The defaults that make no difference, since the code only ever asks whether the tag is some other value. */
export function idleDefaultsOf(tag: Tag, uses: TypeUses, keyOf: Narrower["keyOf"]): ts.BindingElement[] {
  const askedBy = (read: ts.Expression): (string | undefined)[] => {
    const { parent } = read;
    if (isBooleanTag(tag) && isTested(read)) return ["true"];
    const comparison = comparisonOf(parent);
    if (comparison?.isStrict) return [keyOf(comparison.left === read ? comparison.right : comparison.left)];
    return ts.isSwitchStatement(parent)
      ? parent.caseBlock.clauses.filter(ts.isCaseClause).map((clause) => keyOf(clause.expression))
      : [undefined];
  };
  return defaultsOf(tag, uses).flatMap(({ element, value }) => {
    const fallback = commentsWithin(element).length === 0 ? keyOf(value) : undefined;
    const isOther = (key: string | undefined): boolean => key !== undefined && key !== fallback && key !== "undefined";
    return fallback !== undefined && valuesRead(element).flatMap(askedBy).every(isOther) ? [element] : [];
  });
}

export function defaultsOf(tag: Tag, { fields }: TypeUses): { element: ts.BindingElement; value: ts.Expression }[] {
  return fields.flatMap(({ name, node }) =>
    name === tag.name && ts.isBindingElement(node) && node.initializer
      ? [{ element: node, value: node.initializer }]
      : [],
  );
}

function agreed(outcomes: readonly (boolean | undefined | "")[]): boolean | undefined {
  const [first] = outcomes;
  return typeof first === "boolean" && outcomes.every((outcome) => outcome === first) ? first : undefined;
}

export function comparisonOf(
  test: ts.Node,
): { left: ts.Expression; right: ts.Expression; wantsEqual: boolean; isStrict: boolean } | undefined {
  if (!ts.isBinaryExpression(test)) return undefined;
  const sign = ts.tokenToString(test.operatorToken.kind) ?? "";
  return /^[!=]==?$/.test(sign)
    ? { left: test.left, right: test.right, wantsEqual: sign.startsWith("="), isStrict: sign.length === 3 }
    : undefined;
}

/** `["a", "b"].includes(value)` */
function membershipOf(test: ts.Expression): { value: ts.Expression; list: readonly ts.Expression[] } | undefined {
  if (!ts.isCallExpression(test) || calleeName(test) !== "includes" || !ts.isPropertyAccessExpression(test.expression))
    return undefined;
  const list = unwrapped(test.expression.expression);
  const [value] = test.arguments;
  return value && ts.isArrayLiteralExpression(list) ? { value, list: list.elements } : undefined;
}
