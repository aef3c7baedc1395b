import { allOf, anyOf, atomsOf, type Formula, negated, shared, TRUTHY } from "../../../base/formula.js";
import { comparisonAround, demandInPlace } from "../../../react/demand.js";
import { hookWithDependencies, listsAllInputs } from "../../../react/hooks.js";
import type { PropRead } from "../../../react/prop-reads.js";
import { isCall } from "../../../semantics/callees.js";
import { type AtomReader, formulaOf, guardReaderOf, kindTestOf } from "../../../semantics/conditions.js";
import { hasEffects } from "../../../semantics/effects.js";
import { conditionFor } from "../../../semantics/guards.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { callMayThrow } from "../../../semantics/throws.js";
import { isVolatile } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, isAccess, isFunctionNode, unwrapped, wrapped } from "../../../syntax/nodes.js";
import { coercedBy, isLogical, isNegation } from "../../../syntax/operators.js";
import { constantValue, referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Chain, Prop, Read } from "../table/body.js";
import { chainsOf, overwritersOf, type Question } from "./chains.js";

/** Formulas are trees, so a name with many uses would make them slow to evaluate. Past this it matters everywhere. */
const MOST_USES = 4;

/** Whether working a value out does nothing, and cannot throw. `tested` are the props that the answer bears on. */
type InertTest = (value: ts.Expression, tested: readonly string[]) => boolean;

/** The reads of these props, as the state table needs them. A test of one with a default of its own is unknown. */
export function tabulateReads(
  all: readonly PropRead[],
  props: readonly Prop[],
  workspace: Workspace,
  isInert: InertTest,
): { reads: Read[]; chains: Chain[] } {
  const readsWhere = (test: (prop: Prop) => boolean): PropRead[] => {
    const names = new Set(props.filter(test).map(({ name }) => name));
    return all.filter(({ prop }) => names.has(prop));
  };
  const own = readsWhere(() => true);
  const tested = readsWhere(({ fallback }) => fallback !== "other");
  const relevances = new Map<ts.Node, Relevance>();
  const reads = own.map((read): Read => {
    const relevance = relevances.get(read.moment) ?? new Relevance(tested, read.moment, workspace, isInert);
    relevances.set(read.moment, relevance);
    const holder = read.node.parent.parent;
    const comparison = comparisonAround(read.node);
    const test = (comparison && kindTestOf(comparison)?.values) ?? TRUTHY;
    const isFallback = isLogical(wrapped(read.node).parent, "??") && !comparison;
    const asksIfGiven = isFallback && wrapped(read.node).pos === wrapped(read.node).parent.pos;
    return {
      prop: read.prop,
      matters: relevance.of(read.node),
      test: asksIfGiven ? ["false", "falsy", ...TRUTHY] : test,
      demand: demandInPlace(read.node, workspace),
      handedOnAs: ts.isJsxAttribute(holder) ? holder.name.getText() : undefined,
    };
  });
  const questions = readsWhere(({ kind }) => kind !== "required").flatMap(conditionsAsking);
  return { reads, chains: chainsOf(new Map(questions), workspace) };
}

/** Names the reads that see the same props as those at `moment`. */
export function atomReaderOf(reads: readonly PropRead[], moment: ts.Node, indirect: boolean): AtomReader {
  const subjects = new Map<ts.Node, string>(
    reads.filter((read) => read.moment === moment).map(({ node, prop }) => [node, prop]),
  );
  return { subjectOf: (expression) => subjects.get(expression), indirect };
}

/** The node outside which nothing is known about the props of a moment. */
export function boundaryOf(moment: ts.Node): ts.Node {
  return ts.isParameter(moment) ? moment.parent : moment;
}

/** The expressions that only ask about the read prop: itself, `!it`, `it !== undefined`, a constant for one of these. */
function conditionsAsking({ node, prop }: PropRead): [ts.Node, Question][] {
  const around = (expression: ts.Expression, isNegative: boolean): [ts.Node, Question][] => {
    const test = wrapped(expression);
    const { parent } = test;
    if (isNegation(parent)) return around(parent, !isNegative);
    if (ts.isCallExpression(parent) && coercedBy(parent)) return around(parent, isNegative);
    const alias =
      ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) && constantValue(parent.name)
        ? parent.name
        : undefined;
    return alias ? referencesTo(alias).flatMap((use) => around(use, isNegative)) : [[test, { prop, isNegative }]];
  };
  const comparison = comparisonAround(node);
  return around(comparison ?? node, (comparison && kindTestOf(comparison)?.values.includes("undefined")) ?? false);
}

/** A `useMemo` that only computes, and whose result nothing compares with the last one. */
function isTransparentMemo(hook: ts.CallExpression, workspace: Workspace): boolean {
  const [callback] = hook.arguments;
  const result = ts.isVariableDeclaration(hook.parent) ? hook.parent.name : undefined;
  if (
    reactCallOf(hook) !== "useMemo" ||
    !callback ||
    !isFunctionNode(callback) ||
    !callback.body ||
    !result ||
    !ts.isIdentifier(result)
  ) {
    return false;
  }
  const isOnlyShown = ({ parent }: ts.Identifier): boolean => {
    const attribute =
      ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent) ? parent.parent.name.getText() : undefined;
    return (
      attribute === "className" || ts.isTemplateSpan(parent) || (ts.isJsxExpression(parent) && attribute === undefined)
    );
  };
  return (
    referencesTo(result).every(isOnlyShown) &&
    listsAllInputs(hook) &&
    !hasEffects(callback.body, workspace) &&
    !isVolatile(callback.body, workspace)
  );
}

/** When a value can have an effect: it is evaluated, nothing beside it overrules it, and what holds it is used. */
class Relevance {
  private readonly atoms: AtomReader;
  private readonly boundary: ts.Node;
  private readonly known = new Map<ts.Node, Formula>();

  constructor(
    reads: readonly PropRead[],
    moment: ts.Node,
    private readonly workspace: Workspace,
    private readonly isInert: InertTest,
  ) {
    this.atoms = atomReaderOf(reads, moment, true);
    this.boundary = boundaryOf(moment);
  }

  of(read: ts.Expression): Formula {
    const hook = hookWithDependencies(read.parent);
    // Whether such a memo is worked out again does not show. If its callback reads the prop, that counts there.
    if (hook && isTransparentMemo(hook, this.workspace)) return false;
    return allOf(this.reached(read), this.notOverruled(read));
  }

  private reached(node: ts.Node): Formula {
    if (node === this.boundary || !contains(this.boundary, node)) return true;
    const known = this.known.get(node);
    if (known !== undefined) return known;
    this.known.set(node, true);
    const formula = allOf(this.reached(node.parent), conditionFor(node, guardReaderOf(this.atoms)), this.used(node));
    this.known.set(node, formula);
    return formula;
  }

  /** A local function, or a constant that is harmless to work out, matters only where its name does. */
  private used(node: ts.Node): Formula {
    const name = ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node) ? node.name : undefined;
    if (!name || !ts.isIdentifier(name)) return true;
    const value = constantValue(name);
    const uses = ts.isFunctionDeclaration(node) || value ? referencesTo(name) : [];
    const few = uses.length > 0 && uses.length <= MOST_USES;
    const formula = few ? anyOf(...uses.map((use) => this.reached(use))) : true;
    return !value || isFunctionNode(unwrapped(value)) ? formula : this.ifHarmless(value, formula);
  }

  /** To show that is costly, and pointless where no prop can make the formula fail. */
  private ifHarmless(value: ts.Expression, formula: Formula): Formula {
    const tested = atomsOf(formula).map(({ subject }) => subject);
    if (tested.length === 0 && formula !== false) return true;
    const dereferences = (node: ts.Node): boolean => {
      if (isFunctionNode(node) || (ts.isExpression(node) && this.atoms.subjectOf(node) !== undefined)) {
        return false;
      }
      return (
        (isAccess(node) && !node.questionDotToken) ||
        ts.isSpreadElement(node) ||
        (ts.forEachChild(node, dereferences) ?? false)
      );
    };
    return !dereferences(value) && this.isInert(value, tested) ? formula : true;
  }

  /** In `isError && !isLoading`, the first is read while loading, and changes nothing. */
  private notOverruled(expression: ts.Expression): Formula {
    const node = wrapped(comparisonAround(expression) ?? expression);
    const { parent } = node;
    if (isNegation(parent)) return this.notOverruled(parent);
    if (ts.isIfStatement(parent)) {
      return negated(
        anyOf(...overwritersOf(parent, this.workspace).map((later) => formulaOf(later.expression, this.atoms))),
      );
    }
    if (!isLogical(parent, "&&") && !isLogical(parent, "||")) return true;
    if (parent.right === node) return this.notOverruled(parent);
    const { falsy, truthy } = demandInPlace(parent, this.workspace);
    if (isLogical(parent, "||") && truthy) return true;
    const right = formulaOf(parent.right, this.atoms);
    const decides = isLogical(parent, "&&") ? falsy === "differs" || right : negated(right);
    return this.ifHarmless(parent.right, allOf(decides, this.notOverruled(parent)));
  }
}

/** With `selectors`, an answer that bears on none of them is not worked out, and is no. */
export function isInertIn(workspace: Workspace, selectors?: readonly string[]): InertTest {
  return (value, tested) =>
    (!selectors || tested.length === 0 || shared(tested, selectors).length > 0) &&
    !hasEffects(value, workspace) &&
    [value, ...descendants(value, isCall)].filter(isCall).every((call) => !callMayThrow(call, workspace));
}
