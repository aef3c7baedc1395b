import { type DerivedTypes, isMerged } from "../../../edit/derived-types.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import type { References } from "../../../semantics/references.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { type Access, descendants, enclosingFunction, isAccess, memberName } from "../../../syntax/nodes.js";
import type { OwnedType } from "../read/object-types.js";
import { LEFT_OUT, literalKey, type Tag } from "../read/tags.js";
import type { TypeUses } from "../read/type-uses.js";
import { writtenTypeOf } from "../read/written-type.js";
import { hasValue, isRequired } from "../table/tag-shapes.js";
import { comparisonOf, type Group, groupsAt, type Narrower } from "./narrowing.js";
import { typesDiagnostic } from "./reasons.js";
import { type NarrowedValue, readOfMember, subjectOf, valuesRead } from "./subjects.js";
import type { MovedPayload } from "./union-members.js";

/** The users that cannot be seen. */
export function unseenUsers(
  owner: string,
  at: ts.Node,
  uses: Pick<References, "opaqueFiles" | "publishedBy" | "unfollowed">,
): Diagnostic[] {
  const { opaqueFiles, publishedBy, unfollowed } = uses;
  return [
    ...[...new Set(unfollowed)].map((node) =>
      typesDiagnostic(
        "unfollowed-value",
        node,
        ts.isFunctionLike(node)
          ? `${owner} belongs to a method, an overload or a function with a declared type, whose callers cannot all be found.`
          : `${owner} is handed on here, and cannot be followed.`,
      ),
    ),
    ...[...new Map(opaqueFiles.map(({ path, why }) => [path, why]))].map(([path, why]) =>
      commonDiagnostic("opaque-file", { path, line: 1 }, `This file may use ${owner}, and ${why}.`),
    ),
    ...(publishedBy === undefined
      ? []
      : [commonDiagnostic("published-export", at, `The package ${publishedBy} offers ${owner}.`)]),
  ];
}

export function changesInPlace(tag: Tag, { fields, overwrites }: TypeUses): Diagnostic[] {
  const assignments = fields.filter(({ name, node }) => name === tag.name && isAccess(node) && isAssigned(node));
  return [
    ...assignments.map(({ node }) => typesDiagnostic("changed-in-place", node, `\`${tag.name}\` is assigned here.`)),
    ...overwrites.map((node) =>
      typesDiagnostic("changed-in-place", node, "Any member of the value can be overwritten here."),
    ),
  ];
}

export function unionObstacles({ named }: OwnedType, tag: Pick<Tag, "name">, derived: DerivedTypes): Diagnostic[] {
  const redeclared = derived.unions
    .filter(ts.isInterfaceDeclaration)
    .filter(({ members }) => members.some(({ name }) => memberName(name) === tag.name));
  const obstacles = [
    ...(named && isMerged(named)
      ? [{ node: named, why: `${named.name.text} is declared twice, and a union cannot merge` }]
      : []),
    ...redeclared.map((node) => ({ node, why: `${node.name.text} declares \`${tag.name}\` again` })),
    ...derived.obstacles,
  ];
  return obstacles.map(({ node, why }) =>
    typesDiagnostic("cannot-be-union", node, `The type must become a union, but ${why}.`),
  );
}

/** A payload that every member names narrows the union too. Code that this rules out may no longer compile. */
export function deadBranches(
  uses: TypeUses,
  payloads: readonly MovedPayload[],
  groups: readonly Group[],
  byTag: Narrower,
): Diagnostic[] {
  const telling = payloads.filter(({ shapes, namedIn }) =>
    [...shapes].every(([key, shape]) => hasValue(shape) || namedIn.includes(key)),
  );
  const byPayloads: Narrower = {
    ...byTag,
    payloadTest: (test, subject, group) => outcomeOf(test, subject, group, telling),
  };
  const isRuledOut = (node: ts.Node, subject: NarrowedValue, among: readonly Group[]): boolean =>
    groupsAt(node, subject, among, byPayloads).length === 0 && groupsAt(node, subject, among, byTag).length > 0;

  const tagUses = uses.fields.filter(({ name }) => name === byTag.tag.name).map(({ node }) => node);
  const comparisons = tagUses.flatMap((use) =>
    valuesRead(use).filter((read) => {
      const { right } = comparisonOf(read.parent) ?? {};
      const key = right && right !== read ? (literalKey(right) ?? byTag.keyOf(right)) : undefined;
      return (
        key !== undefined &&
        isRuledOut(
          read,
          subjectOf(use),
          groups.filter((group) => group.includes(key)),
        )
      );
    }),
  );
  const reads = readsBeside(tagUses).filter(({ node, subject }) => isRuledOut(node, subject, groups));
  return [...comparisons, ...reads.map(({ node }) => node)]
    .slice(0, 1)
    .map((node) =>
      typesDiagnostic(
        "dead-branch",
        node,
        `A test of a payload leaves no variant in which \`${node.getText()}\` makes sense here.`,
      ),
    );
}

/** Past a test of every value, the union is `never` and has no member to read, not even for an error's text. */
export function readsPastEveryVariant(
  uses: TypeUses,
  groups: readonly Group[],
  byTag: Narrower,
  strictNullChecks: boolean,
): Diagnostic[] {
  // Without strictNullChecks, no test keeps a member that leaves the tag out.
  const kept = strictNullChecks
    ? groups
    : groups.map((group) => group.filter((key) => key !== LEFT_OUT.key)).filter(({ length }) => length > 0);
  const tagUses = uses.fields.filter(({ name }) => name === byTag.tag.name).map(({ node }) => node);
  return readsBeside(tagUses)
    .filter(({ node, subject }) => groupsAt(node, subject, kept, byTag).length === 0)
    .filter(({ node }) => !isNeverCheck(node))
    .slice(0, 1)
    .map(({ node }) =>
      typesDiagnostic(
        "dead-branch",
        node,
        `Every value of \`${byTag.tag.name}\` is ruled out where \`${node.getText()}\` is read.`,
      ),
    );
}

/** The reads that do not compile where a value whose tag is read has become `never`. */
function readsBeside(tagUses: readonly (Access | ts.BindingElement)[]): { node: ts.Node; subject: NarrowedValue }[] {
  const patterns = new Set(tagUses.filter(ts.isBindingElement).map(({ parent }) => parent));
  return [
    ...accessesBeside(tagUses).map((node) => ({ node, subject: node.expression })),
    ...[...patterns].flatMap((subject) => localsUsedFrom(subject).map((node) => ({ node, subject }))),
  ];
}

/** The compiler narrows all that a pattern takes along with the tag, but for a rest and what has a default. */
function localsUsedFrom({ elements }: ts.BindingPattern): ts.Expression[] {
  // Not `isDereferenced`: on `never`, `?.` fails too, while a cast or an index compiles.
  const isCalledOrReadFrom = (node: ts.Node): boolean => {
    const { parent } = node;
    if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent)) return isCalledOrReadFrom(parent);
    if (ts.isJsxOpeningLikeElement(parent)) return true;
    return (ts.isPropertyAccessExpression(parent) || ts.isCallExpression(parent)) && parent.expression === node;
  };
  return [...elements]
    .filter(ts.isBindingElement)
    .filter(({ dotDotDotToken, initializer }) => !dotDotDotToken && !initializer)
    .flatMap(valuesRead)
    .filter(isCalledOrReadFrom);
}

/** All that is read from the values whose tag is read, in the same functions. */
function accessesBeside(tagUses: readonly (Access | ts.BindingElement)[]): Access[] {
  const found = tagUses
    .filter(isAccess)
    .flatMap((use) =>
      descendants(enclosingFunction(use) ?? use, isAccess).filter(
        (access) => access.expression.getText() === use.expression.getText(),
      ),
    );
  return [...new Set(found)];
}

function outcomeOf(
  test: ts.Expression,
  subject: NarrowedValue,
  [key = ""]: Group,
  payloads: readonly MovedPayload[],
): boolean | undefined {
  const comparison = comparisonOf(test);
  if (comparison && !/^(null|undefined)$/.test(comparison.right.getText())) return undefined;
  const payload = payloads.find(({ member }) =>
    readOfMember(comparison?.left ?? test, memberName(member.name) ?? "", subject, "compiler"),
  );
  const shape = payload?.shapes.get(key);
  if (!payload || (hasValue(shape) && !isRequired(shape))) return undefined;
  if (comparison) return hasValue(shape) !== comparison.wantsEqual;
  const mayBeFalsy = /\b(string|number|boolean|ReactNode|any|unknown)\b(?!\[|>|\)|;|,)/.test(
    writtenTypeOf(payload.member).value,
  );
  return hasValue(shape) && mayBeFalsy ? undefined : hasValue(shape);
}

/** `value.tag satisfies never`. Where every variant is ruled out it is now the value that is `never`, and must be checked. */
export function isNeverCheck(read: ts.Node): read is ts.PropertyAccessExpression {
  const { parent } = read;
  const claimed = ts.isSatisfiesExpression(parent) || ts.isVariableDeclaration(parent) ? parent.type : undefined;
  return claimed?.kind === ts.SyntaxKind.NeverKeyword && ts.isPropertyAccessExpression(read);
}
