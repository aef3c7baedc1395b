import {
  allOf,
  anyOf,
  type Formula,
  isSatisfiable,
  negated,
  NULLISH,
  shared,
  type ValueKind,
  without,
} from "../../../base/formula.js";
import type { PropEntry } from "../../../react/prop-lists.js";
import { type AtomReader, formulaOf, isNullishLiteral, valueFormulaOf } from "../../../semantics/conditions.js";
import { hasEffects } from "../../../semantics/effects.js";
import { isReference } from "../../../semantics/evaluation.js";
import { valuesOf } from "../../../semantics/value-kinds.js";
import { isVolatile } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, unwrapped } from "../../../syntax/nodes.js";
import { withoutBrackets } from "../../../syntax/operators.js";
import { bindingOf } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { CallSite } from "../read/sites.js";
import { type Body, propNamed, type Selector } from "../table/body.js";
import { type CallerRows, type Choice, choiceOf } from "../table/callers.js";
import { type Outcome, type Row, type Rung, withRungs } from "../table/rungs.js";
import { flagsOf } from "./design.js";

/** How a caller's own code tells whether a selector is on. */
export interface Test {
  entry: PropEntry;
  expression: ts.Expression;
  asks: "truthy" | "falsy" | "defined" | "not-false" | "undefined-or-truthy";
}

export interface Caller {
  workspace: Workspace;
  site: CallSite;
  rungs: readonly Rung[];
  /** The selectors that are no payloads. */
  flags: readonly string[];
  rows: CallerRows;
  choice: Choice;
  tests: ReadonlyMap<string, Test>;
  /** The optional whose variant it takes though the value may be `""` or `0`, since it passes nothing else. */
  mayBeFalsy: string | undefined;
}

export interface CallerContext {
  workspace: Workspace;
  /** Winners first. */
  order: readonly Selector[];
  rungs: readonly Rung[];
  body: Body;
  payloadOwners: PayloadOwners;
}

/** For each payload, the outcomes in whose variants it stands. */
export type PayloadOwners = ReadonlyMap<string, readonly Outcome[]>;

interface Reading {
  on: Formula;
  test?: Test;
  mayBeFalsy?: boolean;
}

export function callerAt(site: CallSite, context: CallerContext): Caller {
  const readings = context.order.map((selector) => ({ name: selector.name, ...readingOf(site, selector, context) }));
  const { rungs } = context;
  const rows = { on: withRungs(new Map(readings.map(({ name, on }) => [name, on])), rungs) };
  return {
    workspace: context.workspace,
    site,
    rungs,
    flags: flagsOf({ selectors: context.order }),
    rows,
    choice: choiceOf(
      rows,
      rungs.map(({ name }) => name),
    ),
    tests: new Map(readings.flatMap(({ name, test }) => (test ? [[name, test]] : []))),
    mayBeFalsy: readings.find(({ mayBeFalsy }) => mayBeFalsy)?.name,
  };
}

function readingOf(site: CallSite, selector: Selector, context: CallerContext): Reading {
  const entry = site.given.get(selector.name);
  const byDefault = propNamed(context.body, selector.name)?.fallback === true;
  if (!entry?.value) return { on: entry ? true : byDefault };
  if (selector.kind === "optional") return optionalReading(site, selector, entry, entry.value, context);
  const expression = entry.value;
  const atoms = atomReaderAt(site, context.workspace);
  const values = byDefault ? valuesOf(context.workspace, expression) : [];
  if (!values.includes("undefined")) {
    return { on: formulaOf(expression, atoms), test: { entry, expression, asks: "truthy" } };
  }
  const on = anyOf(valueFormulaOf(expression, ["undefined"], atoms), formulaOf(expression, atoms));
  // The compiler rejects a comparison with `false` where it has ruled that out.
  const checker = context.workspace.checkerFor(expression.getSourceFile());
  const mayBeFalse = checker.isTypeAssignableTo(checker.getFalseType(), checker.getTypeAtLocation(expression));
  const isBoolean = shared(values, ["null", "falsy"]).length === 0 && mayBeFalse;
  const asks = isBoolean ? "not-false" : "undefined-or-truthy";
  return { on, test: { entry, expression, asks } };
}

function optionalReading(
  site: CallSite,
  selector: Selector,
  entry: PropEntry,
  value: ts.Expression,
  context: CallerContext,
): Reading {
  // Callers leave a required prop empty where they would leave an optional one out.
  const isAlone =
    propNamed(context.body, selector.name)?.kind !== "required" &&
    [...site.given].every(
      ([name, given]) =>
        name === selector.name ||
        context.payloadOwners.get(name)?.includes(selector.name) === true ||
        isNullishLiteral(given.value),
    );
  const surely = (expression: ts.Expression): Omit<Reading, "test"> | undefined => {
    const values = valuesOf(context.workspace, expression);
    const off = without(values, onValuesOf(selector));
    if (off.length === 0) return { on: true };
    if (off.length === values.length && (!isAlone || shared(off, NULLISH).length > 0)) return { on: false };
    return isAlone && shared(off, NULLISH).length === 0 ? { on: true, mayBeFalsy: true } : undefined;
  };
  const whole = surely(value);
  if (whole) return whole;

  const atoms = atomReaderAt(site, context.workspace);
  const node = unwrapped(value);
  const arms = ts.isConditionalExpression(node) ? [surely(node.whenTrue), surely(node.whenFalse)] : [];
  const [first, second] = arms;
  if (ts.isConditionalExpression(node) && first && second && first.on !== second.on) {
    const holds = formulaOf(node.condition, atoms);
    const test: Test = { entry, expression: node.condition, asks: first.on ? "truthy" : "falsy" };
    return { on: first.on ? holds : negated(holds), test, mayBeFalsy: first.mayBeFalsy ?? second.mayBeFalsy };
  }
  return selector.off.every((kind) => kind === "undefined") && selector.on.some((kind) => kind !== "truthy")
    ? {
        on: negated(valueFormulaOf(value, ["undefined"], atoms)),
        test: { entry, expression: value, asks: "defined" },
      }
    : { on: formulaOf(value, atoms), test: { entry, expression: value, asks: "truthy" } };
}

/** A caller's value may be wider than the declared type says, as `any` is. */
function onValuesOf({ on }: Selector): ValueKind[] {
  return [...on, "true", "truthy"];
}

/** The same text has the same value, unless it can change and some code runs in between. */
export function atomReaderAt(site: CallSite, workspace: Workspace, indirect = true): AtomReader {
  const subjectOf = (expression: ts.Expression): string | undefined => {
    if (hasEffects(expression, workspace)) return undefined;
    const names = [expression, ...descendants(expression, ts.isIdentifier)].filter(ts.isIdentifier);
    const bindings = names.flatMap((name) => bindingOf(name) ?? []);
    const isSteady =
      !isVolatile(expression, workspace) ||
      (contains(site.node, expression) && !site.entries.some(({ node }) => hasEffects(node, workspace)));
    const moment = isSteady ? "" : `@${expression.pos}`;
    return `${expression.getText()} ${bindings.map(({ pos }) => pos).join()}${moment}`;
  };
  return { subjectOf, indirect };
}

/** What holds where the caller ends in this variant. */
export function armOf({ rows, choice }: Caller, outcome: string | undefined, on = rows.on): Formula {
  const index = outcome === undefined ? -1 : choice.tests.indexOf(outcome);
  const failed = (index === -1 ? choice.tests : choice.tests.slice(0, index)).map((name) =>
    negated(on.get(name) ?? false),
  );
  return allOf(...failed, index === -1 ? true : (on.get(outcome ?? "") ?? true));
}

/** The branch of `c ? a : b` that is taken wherever `arm` holds. */
export function valueWhere(value: ts.Expression, arm: Formula, atoms: AtomReader): ts.Expression {
  const node = withoutBrackets(value);
  if (!ts.isConditionalExpression(node)) return value;
  const condition = formulaOf(node.condition, atoms);
  if (!isSatisfiable(allOf(arm, negated(condition)))) return valueWhere(node.whenTrue, arm, atoms);
  return isSatisfiable(allOf(arm, condition)) ? value : valueWhere(node.whenFalse, arm, atoms);
}

export function selectorsOn({ rungs }: Pick<Caller, "rungs">, outcome: Outcome): Row {
  return rungs.find(({ name }) => name === outcome)?.selectors ?? [];
}

/** The tests that the caller's new value makes for one rung. */
export function testsFor(caller: Caller, outcome: Outcome): Test[] {
  return selectorsOn(caller, outcome)
    .filter((name) => caller.rows.on.get(name) !== true)
    .flatMap((name) => caller.tests.get(name) ?? []);
}

/** A value with effects must not move under a condition, and one that is tested and passed must be named to narrow. */
export function needsConstant(caller: Caller, entry: PropEntry): boolean {
  const isReadTwice =
    caller.choice.tests.some((outcome) =>
      testsFor(caller, outcome).some(({ expression }) => expression === entry.value),
    ) && !caller.flags.includes(entry.name);
  return (
    entry.value !== undefined &&
    (hasEffects(entry.value, caller.workspace) || (isReadTwice && !isReference(entry.value)))
  );
}

export function isDynamic({ choice }: Caller): boolean {
  return choice.tests.length > 0;
}

export function passes({ rows }: Caller, name: string): boolean {
  return rows.on.get(name) !== false;
}
