import { groupBy } from "../../../base/collections.js";
import { indentAt } from "../../../edit/code-style.js";
import { commentsBefore, commentsOf, commentsWithin } from "../../../edit/comments.js";
import { type Code, code, insert, joinCode, replace } from "../../../edit/edits.js";
import { conditional, expressionOf, primary } from "../../../edit/precedence.js";
import { typeFieldOf } from "../../../edit/union-type.js";
import type { Cell } from "../../../react/cells.js";
import { isClearing, usesOfSetter } from "../../../react/setter-uses.js";
import { isPure } from "../../../semantics/effects.js";
import { typeUsesOf } from "../../../semantics/type-names.js";
import { isVolatile } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, hasModifier, memberName } from "../../../syntax/nodes.js";
import { type Binding, bindingOf, boundNames, referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { tagAmong } from "../machine/rows.js";
import type { StateDesign } from "../plan/design.js";
import type { Model } from "../plan/model.js";
import { assignmentsAt } from "../plan/setter-slots.js";
import type { ExposedObject } from "../read/exposed-objects.js";
import { aliasNamedBy } from "../read/tags.js";
import type { Write } from "../read/writes.js";
import type { Changes } from "../rewrite/changes.js";
import { choosing, Printer } from "../rewrite/printer.js";
import type { StoreRewrite } from "../rewrite/rewrite-state.js";
import { declareAlias, intersect, unionMembers } from "../rewrite/state-types.js";

/** Replaces the cells by one `useState`, which the derived `constants` follow. */
export function rewriteCells(
  design: StateDesign,
  cells: readonly Cell[],
  { changes, constants, context }: StoreRewrite,
): void {
  const { draft, names, shared } = design;
  const { model, lowered, union } = draft;
  const { namedVariants } = context.options;
  const exposedObject = model.exposure.kind === "exposed" ? model.exposure.object : undefined;
  const { owner, initial } = model.code;
  const file = owner.node.getSourceFile();

  const { choice } = initial;
  const kept = cellToKeep(cells, computedPartOf(initial), context.workspace);
  if (!kept) return;

  const declared = (field: number): ts.TypeElement | undefined =>
    exposedObject?.type?.members.find(({ name }) => memberName(name) === exposedObject.names[field]);
  const moving = cells.filter((cell) => cell !== kept && !shared && ownsItsComments(cell, cells));
  const comments = cells.map((cell, field) => {
    const member = declared(field);
    return [
      ...(member && ts.isPropertySignature(member) ? (typeFieldOf(member).comments ?? []) : []),
      ...(moving.includes(cell) ? commentsOf(cell.statement) : []),
    ];
  });
  const above = exposedObject?.type && exposedObject.type.pos < owner.node.pos ? exposedObject.type : owner.node;
  const exported =
    exposedObject !== undefined &&
    ts.findAncestor(exposedObject.type ?? owner.node, (node) => hasModifier(node, ts.SyntaxKind.ExportKeyword)) !==
      undefined;
  const type = declareAlias(
    design,
    { members: unionMembers(draft, names, file, comments), above, local: kept.statement, exported, namedVariants },
    changes,
  );

  const printer = new Printer(draft, names, file);
  const [first = primary(""), second] = lowered.machine.starts.map(({ row }, arm) => {
    const given = assignmentsAt([initial], arm).flatMap(({ field, expression }) =>
      expression ? [[field, expressionOf(expression)] as const] : [],
    );
    return printer.object(union.variantOf(row), new Map(given));
  });
  const start =
    choice && second ? conditional(choosing(choice, expressionOf(choice.expression)), first, second) : first;
  const declaration = code`[${names.state}, ${names.setter}] = ${kept.call.expression}<${type}>(${start.code})`;
  changes.edits.push(replace(kept.declaration, declaration));
  changes.statements.push(...cells.filter((cell) => cell !== kept).map(({ statement }) => statement));
  changes.statements.push(...orphanedAliases(model, context.workspace));
  changes.moved.push(...moving.map(({ statement }) => statement));
  if (constants.length > 0) changes.edits.push(constantsAfter(kept, cells, constants));

  const listed = cells.flatMap(({ setter }) => usesOfSetter(setter)).filter(({ kind }) => kind === "dependency");
  for (const own of groupBy(
    listed.map(({ node }) => node),
    ({ parent }) => parent,
  ).values())
    changes.replaceElements(
      own.sort((a, b) => a.pos - b.pos),
      names.setter,
    );
  if (exposedObject) rewriteExposedObject(design, exposedObject, { type, printer }, changes);
}

/** The type of a status cell, where nothing else uses it. */
function orphanedAliases({ code, declaredTypes }: Model, workspace: Workspace): ts.Statement[] {
  const type = declaredTypes[tagAmong(code.fields)?.field ?? -1];
  const alias = type && aliasNamedBy(type, workspace);
  const isOwn =
    alias && alias.getSourceFile() === type.getSourceFile() && !hasModifier(alias, ts.SyntaxKind.ExportKeyword);
  return isOwn && typeUsesOf(alias.name).length === 1 && commentsWithin(alias).length === 0 ? [alias] : [];
}

function constantsAfter(
  { statement }: Cell,
  cells: readonly Cell[],
  constants: readonly Code[],
): ReturnType<typeof insert> {
  const file = statement.getSourceFile();
  const lineBreak = `\n${indentAt(file, statement.getStart())}`;
  const lineEnd = /\r?\n|$/.exec(file.text.slice(statement.end))?.index ?? 0;
  const sharesLine = cells.some(
    (other) => other.statement.getStart() > statement.end && other.statement.getStart() < statement.end + lineEnd,
  );
  const isLineComment = /^\s*(\/\/.*)?$/.test(file.text.slice(statement.end, statement.end + lineEnd));
  return insert(file, isLineComment && !sharesLine ? statement.end + lineEnd : statement.end, [
    lineBreak,
    ...joinCode(constants, lineBreak),
  ]);
}

/** A comment above a cell may be the heading of the lines that follow it too. */
function ownsItsComments({ statement }: Cell, cells: readonly Cell[]): boolean {
  const next = ts.forEachChild(statement.parent, (sibling) => (sibling.pos === statement.end ? sibling : undefined));
  const standsApart =
    !next ||
    commentsBefore(next).length > 0 ||
    /\n\s*\n/.test(next.getFullText().slice(0, next.getLeadingTriviaWidth()));
  return commentsBefore(statement).length === 0 || standsApart || cells.some((cell) => cell.statement === next);
}

function rewriteExposedObject(
  { draft: { fallback }, names, shared }: StateDesign,
  exposedObject: ExposedObject,
  { type, printer }: { type: string; printer: Printer },
  changes: Changes,
): void {
  const isField = ({ name }: ts.NamedDeclaration): boolean => exposedObject.names.includes(memberName(name) ?? "");
  const object = exposedObject.properties[0]?.parent;
  const isAllState =
    object &&
    ts.isObjectLiteralExpression(object) &&
    object.properties.length === exposedObject.properties.length &&
    commentsWithin(object).length === 0;
  if (isAllState)
    changes.edits.push(replace(ts.isParenthesizedExpression(object.parent) ? object.parent : object, names.state));
  else changes.replaceElements(exposedObject.properties, `...${names.state}`);
  changes.replaceElements(exposedObject.dependencies, names.state);
  if (exposedObject.fallback && fallback !== undefined)
    changes.replaceElements(exposedObject.fallback.properties.filter(isField), printer.properties(fallback, new Map()));
  if (!exposedObject.type) return;
  const members = exposedObject.type.members.filter(isField);
  if (!shared) changes.moved.push(...members);
  intersect(exposedObject.type, type, members, changes);
}

/**
 * The cell whose place the union takes. That is where its first value is worked out, unless another cell is used by
 * then. `undefined` where that value cannot move up to the first.
 */
export function cellToKeep(
  cells: readonly Cell[],
  computed: ts.Expression | undefined,
  workspace: Workspace,
): Cell | undefined {
  const [first] = cells.toSorted((a, b) => a.call.pos - b.call.pos);
  const own = computed && cells.find(({ call }) => contains(call, computed));
  if (!own || !first) return first;
  const uses = cells.flatMap(({ value, setter }) => [...boundNames(value), setter]).flatMap(referencesTo);
  const isHoisted = (use: ts.Node): boolean => {
    const home = ts.findAncestor(use, ({ parent }) => parent === own.statement.parent);
    return (
      home !== undefined &&
      ts.isFunctionDeclaration(home) &&
      home.name !== undefined &&
      referencesTo(home.name).some(({ pos }) => pos < own.statement.end)
    );
  };
  if (!uses.some((use) => use.pos < own.statement.end || isHoisted(use))) return own;
  const inputs = [computed, ...descendants(computed, ts.isIdentifier)]
    .filter(ts.isIdentifier)
    .flatMap((name) => bindingOf(name) ?? []);
  const isThereByThen = (input: Binding): boolean =>
    input.end <= first.statement.pos || !contains(own.statement.parent, input);
  return inputs.every(isThereByThen) && isPure(computed, workspace) && !isVolatile(computed, workspace)
    ? first
    : undefined;
}

/** The last of the first values that is not spelled out. */
export function computedPartOf({ choice, arms }: Write): ts.Expression | undefined {
  const parts = [choice, ...arms.flat()].flatMap((each) => each?.expression ?? []);
  return parts.filter((part) => !isClearing(part)).toSorted((a, b) => b.pos - a.pos)[0];
}
