import { allOf, anyOf, type Formula, negated, TRUTHY } from "../../../base/formula.js";
import { comparisonAround, demandOn } from "../../../react/demand.js";
import { hookWithDependencies, type PropRead } from "../../../react/prop-reads.js";
import {
  coercedBy,
  formulaOf,
  isLogical,
  isNegation,
  kindTestOf,
  type AtomReader,
} from "../../../semantics/conditions.js";
import { hasEffects, isVolatile } from "../../../semantics/effects.js";
import { conditionFor } from "../../../semantics/guards.js";
import { ts } from "../../../syntax/compiler.js";
import {
  calleeName,
  contains,
  descendants,
  enclosingFunction,
  isFunctionNode,
  unwrapped,
  wrapped,
} from "../../../syntax/nodes.js";
import { bindingOf, constantValue, isValueReference, referencesTo } from "../../../syntax/scopes.js";
import type { Chain, Read } from "../table/body.js";
import { chainsOf, overwritersOf, type Question } from "./chains.js";

/** Formulas are trees, so a name with many uses would make them slow to evaluate. Past this it matters everywhere. */
const MOST_USES = 4;

/** The reads of the props in `names`, as the state table needs them. A test of one outside `tested` is unknown. */
export function tabulateReads(
  all: readonly PropRead[],
  names: ReadonlySet<string>,
  tested: ReadonlySet<string>,
): { reads: Read[]; chains: Chain[] } {
  const own = all.filter(({ prop }) => names.has(prop));
  const relevances = new Map<ts.Node, Relevance>();
  const reads = own.map((read): Read => {
    const relevance =
      relevances.get(read.moment) ??
      new Relevance(
        own.filter(({ prop }) => tested.has(prop)),
        read.moment,
      );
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
      demand: demandOn(read.node),
      handedOnAs: ts.isJsxAttribute(holder) ? holder.name.getText() : undefined,
    };
  });
  return { reads, chains: chainsOf(new Map(own.flatMap(conditionsAsking))) };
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
function isTransparentMemo(hook: ts.CallExpression): boolean {
  const [callback] = hook.arguments;
  const result = ts.isVariableDeclaration(hook.parent) ? hook.parent.name : undefined;
  if (
    calleeName(hook) !== "useMemo" ||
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
  return !hasEffects(callback.body) && listsAllInputs(hook, callback.body) && referencesTo(result).every(isOnlyShown);
}

/** Otherwise a change of any dependency also brings in what has changed unlisted. */
function listsAllInputs(hook: ts.CallExpression, body: ts.Node): boolean {
  const [, dependencies] = hook.arguments;
  const listed =
    dependencies && ts.isArrayLiteralExpression(dependencies)
      ? dependencies.elements.map((each) => each.getText())
      : [];
  const isInput = (name: ts.Identifier): boolean => {
    const binding = isValueReference(name) ? bindingOf(name) : undefined;
    return binding !== undefined && !contains(hook, binding) && enclosingFunction(binding) !== undefined;
  };
  const isListed = (node: ts.Node): boolean =>
    listed.includes(node.getText()) || (ts.isPropertyAccessExpression(node.parent) && isListed(node.parent));
  return (
    !isVolatile(body) &&
    [body, ...descendants(body, ts.isIdentifier)].filter(ts.isIdentifier).filter(isInput).every(isListed)
  );
}

/** When a value can have an effect: it is evaluated, nothing beside it overrules it, and what holds it is used. */
class Relevance {
  private readonly atoms: AtomReader;
  private readonly boundary: ts.Node;
  private readonly known = new Map<ts.Node, Formula>();

  constructor(reads: readonly PropRead[], moment: ts.Node) {
    this.atoms = atomReaderOf(reads, moment, true);
    this.boundary = boundaryOf(moment);
  }

  of(read: ts.Expression): Formula {
    const hook = hookWithDependencies(read.parent);
    // Whether such a memo is worked out again does not show. If its callback reads the prop, that counts there.
    if (hook && isTransparentMemo(hook)) return false;
    return allOf(this.reached(read), this.notOverruled(read));
  }

  private reached(node: ts.Node): Formula {
    if (node === this.boundary || !contains(this.boundary, node)) return true;
    const known = this.known.get(node);
    if (known !== undefined) return known;
    this.known.set(node, true);
    const formula = allOf(this.reached(node.parent), conditionFor(node, this.atoms), this.used(node));
    this.known.set(node, formula);
    return formula;
  }

  /** A local function, or a constant that is harmless to work out, matters only where its name does. */
  private used(node: ts.Node): Formula {
    const name = ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node) ? node.name : undefined;
    if (!name || !ts.isIdentifier(name)) return true;
    const value = constantValue(name);
    const waits =
      ts.isFunctionDeclaration(node) || (value && (isFunctionNode(unwrapped(value)) || this.isHarmless(value)));
    const uses = waits ? referencesTo(name) : [];
    const few = uses.length > 0 && uses.length <= MOST_USES;
    return few ? anyOf(...uses.map((use) => this.reached(use))) : true;
  }

  private isHarmless(value: ts.Expression): boolean {
    const mayThrow = (node: ts.Node): boolean => {
      if (isFunctionNode(node) || (ts.isExpression(node) && this.atoms.subjectOf(node) !== undefined)) {
        return false;
      }
      const dereferences = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
      return (
        (dereferences && !node.questionDotToken) ||
        ts.isSpreadElement(node) ||
        (ts.forEachChild(node, mayThrow) ?? false)
      );
    };
    return !hasEffects(value) && !mayThrow(value);
  }

  /** In `isError && !isLoading`, the first is read while loading, and changes nothing. */
  private notOverruled(expression: ts.Expression): Formula {
    const node = wrapped(comparisonAround(expression) ?? expression);
    const { parent } = node;
    if (isNegation(parent)) return this.notOverruled(parent);
    if (ts.isIfStatement(parent)) {
      return negated(anyOf(...overwritersOf(parent).map((later) => formulaOf(later.expression, this.atoms))));
    }
    if (!isLogical(parent, "&&") && !isLogical(parent, "||")) return true;
    if (parent.right === node) return this.notOverruled(parent);
    const { falsy, truthy } = demandOn(parent);
    if (!this.isHarmless(parent.right)) return true;
    const right = formulaOf(parent.right, this.atoms);
    if (isLogical(parent, "&&")) return allOf(falsy === "differs" ? true : right, this.notOverruled(parent));
    return truthy ? true : allOf(negated(right), this.notOverruled(parent));
  }
}
