import { allOf, atomsOf, evaluate, type Formula, mayHold, without } from "../../../base/formula.js";
import { commentsWithin } from "../../../edit/comments.js";
import { type Edit, replaceSpan } from "../../../edit/edits.js";
import {
  and,
  type Expression,
  expressionOf,
  operand,
  or,
  Precedence,
  primary,
  replaceExpression,
} from "../../../edit/precedence.js";
import { comparisonAround, demandInPlace, demandOn, isOnlyTested } from "../../../react/demand.js";
import type { PropRead } from "../../../react/prop-reads.js";
import { type AtomReader, formulaOf, guardReaderOf, kindTestOf } from "../../../semantics/conditions.js";
import { guardOf } from "../../../semantics/guards.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, wrapped } from "../../../syntax/nodes.js";
import { coercedBy, isLogical, isNegation } from "../../../syntax/operators.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { hasPayload, type TaggedDesign, type Variant } from "../plan/design.js";
import { atomReaderOf, boundaryOf } from "../read/reads.js";
import { propNamed } from "../table/body.js";
import type { TagAccess } from "./access.js";
import { type DeadBranch, deadBranchOf } from "./dead-branches.js";

/** Turns the tests of the old selectors into tests of the tag. */
export class Conditions {
  /** The expressions that have been replaced. */
  readonly replaced: ts.Node[] = [];
  /** The branches that no variant takes. The caller removes them. */
  readonly dead: DeadBranch[] = [];
  private readonly atomsByMoment = new Map<ts.Node, AtomReader>();

  /** `reads` are all those of the selectors. */
  constructor(
    private readonly design: TaggedDesign,
    private readonly access: TagAccess,
    private readonly reads: readonly PropRead[],
    private readonly payloadReads: readonly PropRead[],
  ) {}

  rewrite(read: PropRead): Edit[] {
    if (this.replaced.some((node) => contains(node, read.node))) return [];
    const isFlag = this.isFlag(read);
    if (!isFlag && !this.canBecomeTagTest(read)) return [];
    const condition = this.widest(comparisonAround(read.node) ?? read.node, read);
    if (!condition) return isFlag ? [] : this.withTag(read);
    this.replaced.push(condition);

    const reaching = this.reaching(condition, read);
    const run = this.runFrom(condition, read);
    const formula = allOf(...run.map((each) => formulaOf(each, this.atomReaderFor(read))));
    const holds = reaching.filter(({ facts }) => evaluate(formula, facts));
    const fails = reaching.filter((variant) => !holds.includes(variant));
    const last = run.at(-1) ?? condition;
    if (last !== condition) {
      this.replaced.push(...run);
      const span = { start: wrapped(condition).getStart(), end: last.end };
      return [replaceSpan(last.getSourceFile(), span, operand(this.access.test(read, holds, fails), Precedence.And))];
    }
    const folded =
      holds.length === 0 || fails.length === 0
        ? fold(condition, fails.length === 0, this.design.survey.workspace)
        : undefined;
    if (folded) return [folded];
    const isNeverOn = holds.length === 0 && this.access.variants.every(({ facts }) => !evaluate(formula, facts));
    const dead = isNeverOn ? deadBranchOf(condition, this.design.survey.workspace) : undefined;
    if (dead) {
      this.replaced.push(dead.node);
      this.dead.push(dead);
      return [];
    }
    const isConstant = holds.length === 0 || (fails.length === 0 && (holds.length > 1 || isNegation(condition)));
    const test = isConstant
      ? primary(String(holds.length > 0))
      : this.access.test(read, holds, fails, isNegation(condition));
    return [
      replaceExpression(
        condition,
        condition === read.node && this.showsUndefined(read) ? or(test, primary("undefined")) : test,
      ),
    ];
  }

  /** In `shown && !a && b`, the tests after the first operand are no node of their own, and become one test all the same. */
  private runFrom(condition: ts.Expression, read: PropRead): ts.Expression[] {
    const run = [condition];
    let chain = wrapped(condition).parent;
    if (!isLogical(chain, "&&") || chain.right !== wrapped(condition)) return run;
    while (
      isLogical(chain.parent, "&&") &&
      chain.parent.left === chain &&
      this.widest(chain.parent.right, read) === chain.parent.right
    ) {
      chain = chain.parent;
      if (ts.isBinaryExpression(chain)) run.push(chain.right);
    }
    const formula = allOf(...run.map((each) => formulaOf(each, this.atomReaderFor(read))));
    const outcomes = new Set(this.reaching(condition, read).map(({ facts }) => evaluate(formula, facts)));
    const isPlain = this.reads.every(
      (each) => !run.some((test) => contains(test, each.node)) || (this.isFlag(each) && !this.showsUndefined(each)),
    );
    return isPlain && outcomes.size === 2 && commentsWithin(chain).length === 0 ? run : [condition];
  }

  /** The flag's value wherever it is read. */
  valueOf(read: PropRead): Expression {
    const { variants } = this.access;
    const holds = variants.filter(({ on }) => on.includes(read.prop));
    const test = holds.length > 0 ? this.access.test(read, holds, without(variants, holds)) : primary("false");
    return this.design.undefinedWhenOff.includes(read.prop) ? or(test, primary("undefined")) : test;
  }

  private isFlag({ prop }: PropRead): boolean {
    return this.design.selectors.some(({ name, kind }) => name === prop && kind === "flag");
  }

  private showsUndefined({ prop, node }: PropRead): boolean {
    return (
      this.design.undefinedWhenOff.includes(prop) && demandOn(node, this.design.survey.workspace).falsy === "differs"
    );
  }

  /** An optional's test can go only if the tag narrows its type as well as that test did. */
  private canBecomeTagTest({ prop, node }: PropRead): boolean {
    const { strictNullChecks } = this.design.survey.workspace.projectOf(node.getSourceFile().fileName);
    const isCertain = this.design.variants.every(({ payloads }) =>
      payloads.every(({ name, certain }) => name !== prop || certain),
    );
    const isNamed = ts.findAncestor(node.parent, (each) =>
      isPartOfTest(each) ? false : ts.isVariableDeclaration(each) || "quit",
    );
    return isOnlyTested(node, this.design.survey.workspace) && !isNamed && (isCertain || !strictNullChecks);
  }

  /** The largest expression around a test that the variant alone decides. */
  private widest(node: ts.Expression, read: PropRead): ts.Expression | undefined {
    const inside = this.reads.filter((each) => contains(node, each.node));
    const isExact = inside.every((each) =>
      this.isFlag(each) ? node === each.node || !this.showsUndefined(each) : this.canBecomeTagTest(each),
    );
    const formula = formulaOf(node, this.atomReaderFor(read));
    if (!isExact || !this.isMadeOfTests(node) || !this.isDecided(formula)) return undefined;
    let outer = node.parent;
    while (ts.isParenthesizedExpression(outer)) outer = outer.parent;
    return (isPartOfTest(outer) ? this.widest(outer, read) : undefined) ?? node;
  }

  private isMadeOfTests(node: ts.Expression): boolean {
    if (ts.isParenthesizedExpression(node)) return this.isMadeOfTests(node.expression);
    if (isLogical(node, "&&") || isLogical(node, "||")) {
      return this.isMadeOfTests(node.left) && this.isMadeOfTests(node.right);
    }
    const inner = isNegation(node) ? node.operand : (coercedBy(node) ?? kindTestOf(node)?.operand);
    return inner ? this.isMadeOfTests(inner) : this.reads.some((read) => wrapped(read.node) === wrapped(node));
  }

  private isDecided(formula: Formula): boolean {
    return (
      atomsOf(formula).length > 0 && this.access.variants.every(({ facts }) => evaluate(formula, facts) !== undefined)
    );
  }

  /** An optional that may be `""` in its own variant keeps its test. */
  private withTag(read: PropRead): Edit[] {
    const { node, prop } = read;
    const own = this.reaching(node, read).filter((variant) => hasPayload(variant, prop));
    const others = without(this.reaching(node, read), own);
    if (comparisonAround(node) || isNegation(node.parent) || own.length === 0 || others.length === 0) return [];
    this.replaced.push(node);
    const value = this.design.style === "flat" ? expressionOf(node) : primary(`${this.access.propAt(read)}.${prop}`);
    return [replaceExpression(node, and(this.access.test(read, own, []), value))];
  }

  private reaching(node: ts.Node, read: PropRead): readonly Variant[] {
    // A nested payload that keeps its own test narrows nothing.
    const narrows = (each: PropRead): boolean =>
      this.isFlag(each) || this.replaced.some((test) => contains(test, each.node));
    // The compiler also rules out the variants that lack a payload which has been found to be there.
    const payloads = this.payloadReads.filter(
      ({ prop }) => propNamed(this.design.survey.body, prop)?.fallback === undefined,
    );
    const tests = this.design.style === "nested" ? this.reads.filter(narrows) : [...this.reads, ...payloads];
    const guard = guardOf(node, guardReaderOf(atomReaderOf(tests, read.moment, true), boundaryOf(read.moment)));
    const reaching = this.access.variants.filter((variant) => {
      const absent = payloads.filter(({ prop }) => !hasPayload(variant, prop));
      return mayHold(guard, new Map([...absent.map(({ prop }) => [prop, ["undefined"]] as const), ...variant.facts]));
    });
    return reaching.length > 0 ? reaching : this.access.variants;
  }

  private atomReaderFor({ moment }: PropRead): AtomReader {
    const atoms = this.atomsByMoment.get(moment) ?? atomReaderOf(this.reads, moment, true);
    this.atomsByMoment.set(moment, atoms);
    return atoms;
  }
}

function isPartOfTest(node: ts.Node): node is ts.Expression {
  const isJoint = isLogical(node, "&&") || isLogical(node, "||") || isNegation(node);
  return (
    isJoint || ts.isParenthesizedExpression(node) || coercedBy(node) !== undefined || kindTestOf(node) !== undefined
  );
}

/** Drops an operand that the tests before it have settled: the compiler rejects a comparison that cannot hold. */
function fold(condition: ts.Expression, value: boolean, workspace: Workspace): Edit | undefined {
  const node = wrapped(condition);
  const { parent } = node;
  if (!isLogical(parent, value ? "&&" : "||")) return undefined;
  if (parent.left === node) return replaceExpression(parent, expressionOf(parent.right));
  const { truthy, falsy } = demandInPlace(parent, workspace);
  return (value ? truthy : falsy !== "same") ? undefined : replaceExpression(parent, expressionOf(parent.left));
}
