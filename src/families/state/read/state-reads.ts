import { groupBy } from "../../../base/collections.js";
import { allOf, negated } from "../../../base/formula.js";
import { joinsClasses } from "../../../semantics/callees.js";
import { ts } from "../../../syntax/compiler.js";
import { wrapped } from "../../../syntax/nodes.js";
import { coercedBy, isNegation, operatorOf } from "../../../syntax/operators.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { fieldsOf, type RowFormula } from "../machine/formula.js";
import type { Observation } from "../machine/liveness.js";
import { exactFormula, type FieldReader, rowGuardOf } from "./guards.js";
import type { FieldRead, Subject } from "./state-holders.js";

/** A stretch of code that looks at the cluster, and is rewritten as one. */
export type ReadSite = { node: ts.Expression; subject: Subject; guard: RowFormula } & (
  | {
      kind: "test";
      formula: RowFormula;
      /** Whether its value is used, as in `disabled={isSaving}`, and not only its truth. */
      isValue: boolean;
      /** Whether it must give `true` or `false`, and no other truthy or falsy value. */
      asBoolean: boolean;
      /** The tests that it is made of. */
      parts: ReadSite[];
    }
  | { kind: "value"; field: number }
  /** The left side of `error ?? "none"`, `error || "none"` or `error && <Alert />`, where the result is used. */
  | { kind: "operand"; field: number; binary: ts.BinaryExpression; takesRight: RowFormula }
);

export interface FieldTraits {
  /** It only ever holds `true` or `false`. */
  isBoolean: boolean;
  /** It can hold a `0`, which React shows. */
  isNumeric: boolean;
  /** For a tag: which of its values an expression is. */
  valueAt?: (node: ts.Expression) => string | number | undefined;
}

/** How much of a value matters where it stands. */
type Use = "truth" | "truthy-value" | "value";

export function fieldReaderOf(
  reads: readonly FieldRead[],
  isName: boolean,
  valueAt: FieldReader["tagValueAt"],
): FieldReader {
  const fields = new Map<ts.Node, number>(reads.map(({ node, field }) => [node, field]));
  return { fieldAt: (node) => fields.get(node), tagValueAt: valueAt, isName };
}

export function readSitesOf(
  reads: readonly FieldRead[],
  traits: readonly FieldTraits[],
  isName: (subject: Subject) => boolean,
  workspace: Workspace,
): ReadSite[] {
  return [...groupBy(reads, ({ subject }) => subject)].flatMap(([subject, own]) => {
    const view = fieldReaderOf(own, isName(subject), (field, node) => traits[field]?.valueAt?.(node));
    const widest = new Set(own.map(({ node }) => widestTest(node, view)));
    return [...widest].flatMap((node) => sitesAt(node, { view, subject, traits, workspace }));
  });
}

export function observationsAt(site: ReadSite): Observation[] {
  const { guard } = site;
  switch (site.kind) {
    case "test":
      return [{ kind: "test", guard, formula: site.formula }];
    case "value":
      return [{ kind: "value", guard, field: site.field }];
    case "operand":
      return [
        { kind: "test", guard, formula: site.takesRight },
        { kind: "value", guard: allOf(guard, negated(site.takesRight)), field: site.field },
      ];
  }
}

export function fieldsAt(site: ReadSite): number[] {
  return site.kind === "test" ? fieldsOf(site.formula) : [site.field];
}

/** What is only handed on may be hidden by the code that takes it. */
export function isRendered({ node }: ReadSite): boolean {
  const { parent } = wrapped(node);
  const isAttribute = ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent);
  return (
    (isAttribute && /^(disabled|aria-busy)$/.test(parent.parent.name.getText())) ||
    !(isAttribute || ts.isObjectLiteralElementLike(parent) || ts.isArrayLiteralExpression(parent))
  );
}

function widestTest(node: ts.Expression, view: FieldReader): ts.Expression {
  const { parent } = node;
  return ts.isExpression(parent) && exactFormula(parent, view) ? widestTest(parent, view) : node;
}

interface Reading {
  view: FieldReader;
  subject: Subject;
  traits: readonly FieldTraits[];
  workspace: Workspace;
}

function sitesAt(node: ts.Expression, reading: Reading): ReadSite[] {
  const { view, subject, traits, workspace } = reading;
  const formula = exactFormula(node, view);
  if (!formula) return [];
  const parts = (): ReadSite[] => operandsOf(node).flatMap((operand) => sitesAt(operand, reading));
  if (ts.isParenthesizedExpression(node)) return parts();

  const base = { node, subject, guard: rowGuardOf(node, view) };
  const use = useOf(node, workspace, !fieldsOf(formula).some((field) => traits[field]?.isNumeric));
  if (use === "truth" || (isBooleanValued(node, reading, use) && operatorOf(node.parent) !== "??")) {
    const asBoolean =
      use !== "truth" || (useOf(node, workspace, false) !== "truth" && isBooleanValued(node, reading, "value"));
    return [{ ...base, kind: "test", formula, asBoolean, isValue: isPassedOn(node, workspace), parts: parts() }];
  }
  const field = view.fieldAt(node);
  if (field === undefined) return parts();
  const { parent } = node;
  const operator = ts.isBinaryExpression(parent) && parent.left === node ? operatorOf(parent) : undefined;
  if (!ts.isBinaryExpression(parent) || !/^(&&|\|\||\?\?)$/.test(operator ?? ""))
    return [{ ...base, kind: "value", field }];
  const takesRight: RowFormula =
    operator === "??" ? { kind: "atom", field, test: "nullish" } : operator === "&&" ? formula : negated(formula);
  return [{ ...base, kind: "operand", field, binary: parent, takesRight }];
}

function operandsOf(node: ts.Expression): ts.Expression[] {
  if (ts.isParenthesizedExpression(node)) return [node.expression];
  if (isNegation(node)) return [node.operand];
  if (ts.isBinaryExpression(node)) return /^(&&|\|\|)$/.test(operatorOf(node) ?? "") ? [node.left, node.right] : [];
  const coerced = coercedBy(node);
  return coerced ? [coerced] : [];
}

function isPassedOn(node: ts.Node, workspace: Workspace): boolean {
  const { parent } = node;
  const isOperand = ts.isParenthesizedExpression(parent) || /^(&&|\|\|)$/.test(operatorOf(parent) ?? "");
  return isOperand ? isPassedOn(parent, workspace) : useOf(node, workspace, true) === "value";
}

/** Whether every value of it that matters is a plain `true` or `false`. */
function isBooleanValued(node: ts.Expression, reading: Reading, use: Use): boolean {
  const field = reading.view.fieldAt(node);
  if (field !== undefined) return reading.traits[field]?.isBoolean === true;
  if (ts.isParenthesizedExpression(node)) return isBooleanValued(node.expression, reading, use);
  if (!ts.isBinaryExpression(node) || operandsOf(node).length === 0) return true;
  const leftMatters = operatorOf(node) === "||" || use === "value";
  return (!leftMatters || isBooleanValued(node.left, reading, use)) && isBooleanValued(node.right, reading, use);
}

/** `falsyIsBlank` says that each falsy value that the node can have would render as nothing. */
function useOf(node: ts.Node, workspace: Workspace, falsyIsBlank: boolean): Use {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return useOf(parent, workspace, falsyIsBlank);
  if (ts.isConditionalExpression(parent))
    return parent.condition === node ? "truth" : useOf(parent, workspace, falsyIsBlank);
  const isCondition = ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent);
  if (isCondition || isNegation(parent) || coercedBy(parent) || ts.isExpressionStatement(parent)) return "truth";
  const operator = operatorOf(parent);
  if (ts.isBinaryExpression(parent) && (operator === "&&" || operator === "||")) {
    const outer = useOf(parent, workspace, falsyIsBlank);
    if (parent.right === node || outer === "truth") return outer;
    return operator === "||" ? "truthy-value" : outer === "truthy-value" ? "truth" : "value";
  }
  if (joinsClasses(parent, workspace) || ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent))
    return "truthy-value";
  return falsyIsBlank && ts.isJsxExpression(parent) && !ts.isJsxAttribute(parent.parent) ? "truthy-value" : "value";
}

/** A property path is narrowed less than a name. */
export function isNamed(subject: Subject, isNested: boolean): boolean {
  return subject.kind !== "object" || !(isNested || subject.text.includes("."));
}
