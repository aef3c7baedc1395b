import { allOf, anyOf, type Formula, negated, UNKNOWN, type ValueKind } from "../../../../base/formula.js";
import { commentsWithin } from "../../../../edit/comments.js";
import { comparisonAround, demandInPlace, demandOn } from "../../../../react/demand.js";
import { kindTestOf, literalKindOf } from "../../../../semantics/conditions.js";
import { guardOf } from "../../../../semantics/guards.js";
import { valuesOf } from "../../../../semantics/value-kinds.js";
import { ts } from "../../../../syntax/compiler.js";
import { isDereferenced, isFunctionNode, wrapped } from "../../../../syntax/nodes.js";
import { coercedBy, isLogical, isNegation, withoutBrackets } from "../../../../syntax/operators.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { FieldRead } from "../../read/fields/uses.js";
import { testOfFlag } from "../../read/flag-tests.js";
import { type FieldCell, type FieldRow, isOn } from "../../table/field-rows.js";
import { aliasedBy } from "../subjects.js";

/** What a read comes to for a value. `undefined` where the value's kind does not say. */
export type Outcome = boolean | ValueKind | undefined;

/** A read of a field, with the test that stands right around it. */
export interface ReadSite {
  read: FieldRead;
  node: ts.Expression;
  /** Whether all that comes of it is yes or no. */
  isTest: boolean;
  outcomeFor(cell: FieldCell | undefined): Outcome;
}

export function siteOf(read: FieldRead, isFlag: boolean, workspace: Workspace): ReadSite {
  const tested = (node: ts.Expression, holds: (cell: ValueKind) => boolean): ReadSite => {
    const outer = wrapped(node).parent;
    if (isNegation(outer)) return tested(outer, (cell) => !holds(cell));
    if (coercedBy(outer) && ts.isExpression(outer)) return tested(outer, holds);
    return {
      read,
      node,
      isTest: true,
      outcomeFor: (cell = "undefined") => (cell === "doubtful" ? undefined : holds(cell)),
    };
  };
  const around = comparisonAround(read.node);
  const kinds = around && kindTestOf(around)?.values;
  if (around && kinds) return tested(around, (cell) => kinds.includes(cell));
  const flagTest = isFlag ? testOfFlag(read.node) : undefined;
  if (flagTest && !isNegation(flagTest.node)) {
    const wanted = flagTest.state === "on" ? "true" : "false";
    return tested(flagTest.node, (cell) => (cell === wanted) === flagTest.isEqual);
  }
  const { falsy, truthy } = (isFlag ? demandOn : demandInPlace)(read.node, workspace);
  // A constant that holds a payload may be used for its type.
  const isKept = !isFlag && ts.isVariableDeclaration(wrapped(read.node).parent);
  if (
    isFlag
      ? falsy !== "differs"
      : !truthy && !isKept && (falsy === "same" || (falsy === "rendered" && !mayBeZero(read.node, workspace)))
  )
    return tested(read.node, isOn);
  const outcomeFor = (cell: FieldCell = "undefined"): Outcome =>
    cell === "doubtful" ? undefined : isFlag && (cell === "true" || cell === "false") ? cell === "true" : cell;
  return { read, node: isFlag ? withFallback(read.node) : read.node, isTest: false, outcomeFor };
}

/** A test of the tag is never nullish, and the compiler refuses a `??` behind it. */
function withFallback(flag: ts.Expression): ts.Expression {
  const { parent } = wrapped(flag);
  const isSpelled =
    isLogical(parent, "??") && parent.left === wrapped(flag) && literalKindOf(parent.right) !== undefined;
  return isSpelled && commentsWithin(parent).length === 0 ? parent : flag;
}

function mayBeZero(node: ts.Expression, workspace: Workspace): boolean {
  return valuesOf(workspace, node).includes("falsy");
}

/** Whether `null` and `undefined` come to the same there. */
export function isBlindToNull(site: ReadSite, workspace: Workspace): boolean {
  if (site.isTest) return site.outcomeFor("null") === site.outcomeFor("undefined");
  const outer = wrapped(site.node);
  const { parent } = outer;
  const hasFallback = isLogical(parent, "??") && parent.left === outer;
  const isChained = ts.isOptionalChain(parent) && parent.expression === outer;
  return (
    hasFallback || isChained || isDereferenced(site.node) || demandInPlace(site.node, workspace).falsy !== "differs"
  );
}

/** The sites of some fields, and which of them the code gets to. */
export class ReadSites {
  private readonly byNode: ReadonlyMap<ts.Node, ReadSite>;

  constructor(readonly all: readonly ReadSite[]) {
    this.byNode = new Map(all.map((site) => [site.node, site]));
  }

  /** Whether it runs for a value with these cells. */
  runsIn(site: ReadSite, row: FieldRow): boolean {
    const truthOf = (other: ReadSite): Outcome =>
      other.read.subject.value === site.read.subject.value ? other.outcomeFor(row.get(other.read.field)) : undefined;
    return this.mayReach(site, truthOf, () => false);
  }

  /** Whether the compiler lets a variant get there, given what it makes of each other site for that variant. */
  isReachedBy(site: ReadSite, outcomeOf: (other: ReadSite) => Outcome): boolean {
    const { narrowed, isFixed } = site.read.subject;
    return this.mayReach(
      site,
      (other) => (other.read.subject.narrowed === narrowed ? outcomeOf(other) : undefined),
      (node) => ts.isClassLike(node) || (isFunctionNode(node) && !(isFixed && ts.isExpression(node))),
    );
  }

  private mayReach(
    site: ReadSite,
    outcomeOf: (other: ReadSite) => Outcome,
    endsAt: (node: ts.Node) => boolean,
  ): boolean {
    const partOf = (node: ts.Expression): Formula<never> | undefined => {
      const other = this.byNode.get(node);
      const outcome = other && outcomeOf(other);
      if (outcome !== undefined) return typeof outcome === "boolean" ? outcome : isOn(outcome);
      const alias = site.read.subject.isFixed ? aliasedBy(node) : undefined;
      return other ? UNKNOWN : alias && truthOf(alias);
    };
    const truthOf = (test: ts.Expression): Formula<never> => {
      const node = withoutBrackets(test);
      const own = partOf(node);
      if (own !== undefined) return own;
      if (isNegation(node)) return negated(truthOf(node.operand));
      if (isLogical(node, "&&")) return allOf(truthOf(node.left), truthOf(node.right));
      return isLogical(node, "||") ? anyOf(truthOf(node.left), truthOf(node.right)) : UNKNOWN;
    };
    return guardOf<never>(site.node, { truthOf, nullishOf: () => UNKNOWN, endsAt }) !== false;
  }
}
