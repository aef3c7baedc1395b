import { allOf, anyOf, type Formula, negated, TRUTHY, UNKNOWN } from "../base/formula.js";
import { literalKindOf } from "../semantics/conditions.js";
import { guardOf, testFormulaOf } from "../semantics/guards.js";
import { ts } from "../syntax/compiler.js";
import { enclosingFunction, unwrapped } from "../syntax/nodes.js";
import { coercedBy, isLogical } from "../syntax/operators.js";
import { bindingOf, constantValue, identifiersNamed } from "../syntax/scopes.js";
import type { CodeComponent } from "./components.js";
import { attributesOf } from "./prop-lists.js";
import { propsUseOf } from "./prop-reads.js";

/** A component of the workspace as one element renders it. Code outside every instance is that of the owner. */
export interface Instance {
  component: CodeComponent;
  element: ts.JsxOpeningLikeElement;
  parent: Instance | undefined;
}

/** A condition made of the owner's own expressions. */
export type OwnerFormula = Formula<OwnerAtom>;

interface OwnerAtom {
  kind: "atom";
  expression: ts.Expression;
}

export type Given =
  | { kind: "absent" | "true" | "unknown" }
  /** The value of an attribute, or the element whose children it is. */
  | { kind: "value"; node: ts.Expression; within: Instance | undefined }
  | { kind: "children"; of: ts.JsxElement; within: Instance | undefined };

/** What an element passes as a prop, through the props that it spreads. */
export function givenTo(element: ts.JsxOpeningLikeElement, name: string, within: Instance | undefined): Given {
  if (name === "children" && ts.isJsxOpeningElement(element)) return { kind: "children", of: element.parent, within };
  for (const entry of attributesOf(element).entries.toReversed()) {
    if (entry.kind === "prop" && entry.name === name)
      return entry.value ? { kind: "value", node: entry.value, within } : { kind: "true" };
    const given = entry.kind === "spread" ? givenBySpread(entry.value, name, within) : undefined;
    if (given && given.kind !== "absent") return given;
  }
  return { kind: "absent" };
}

function givenBySpread(value: ts.Expression | undefined, name: string, within: Instance | undefined): Given {
  const spread = value && within && propsUseOf(within.component).spreads.find(({ node }) => node === unwrapped(value));
  if (!spread || !within) return { kind: "unknown" };
  return spread.without.has(name) ? { kind: "absent" } : givenTo(within.element, name, within.parent);
}

/** For a read of a prop: what the instance is given for it, and the default that stands in for `undefined`. */
export function propBehind(
  node: ts.Expression,
  { component, element, parent }: Instance,
): { given: Given; fallback: ts.Expression | undefined } | undefined {
  const { reads, entangled } = propsUseOf(component);
  const read = reads.find((each) => each.node === node);
  if (!read) return undefined;
  const isPlain = !entangled.has(read.prop) && identifiersNamed(node.getSourceFile(), "defaultProps").length === 0;
  return {
    given: isPlain ? givenTo(element, read.prop, parent) : { kind: "unknown" },
    fallback: ts.isBindingElement(read.through) ? read.through.initializer : undefined,
  };
}

export function truthOfGiven(given: Given): OwnerFormula {
  if (given.kind === "value") return truthWithin(given.node, given.within);
  return given.kind === "absent" ? false : given.kind === "true" || UNKNOWN;
}

/** When an expression of an instance is truthy. */
function truthWithin(
  test: ts.Expression,
  within: Instance | undefined,
  aliases: readonly ts.Node[] = [],
): OwnerFormula {
  return testFormulaOf(unwrapped(test), (node): OwnerFormula => {
    const inner = (part: ts.Expression): OwnerFormula => truthWithin(part, within, [...aliases, node]);
    const literal = literalKindOf(node);
    if (literal) return TRUTHY.includes(literal);
    if (!within) return { kind: "atom", expression: node };
    if (ts.isConditionalExpression(node))
      return anyOf(
        allOf(inner(node.condition), inner(node.whenTrue)),
        allOf(negated(inner(node.condition)), inner(node.whenFalse)),
      );
    if (isLogical(node, "??")) return anyOf(inner(node.left), allOf(UNKNOWN, inner(node.right)));
    const prop = propBehind(node, within);
    if (prop)
      return anyOf(
        truthOfGiven(prop.given),
        prop.fallback !== undefined && allOf(prop.given.kind === "absent" || UNKNOWN, inner(prop.fallback)),
      );
    const alias = coercedBy(node) ?? (ts.isIdentifier(node) ? constantValue(bindingOf(node)) : undefined);
    return alias && !aliases.includes(node) ? inner(alias) : UNKNOWN;
  });
}

/** What must hold for a node to be evaluated, once its function runs. */
export function guardWithin(
  node: ts.Node,
  within: Instance | undefined,
  boundary: ts.Node | undefined = enclosingFunction(node),
): OwnerFormula {
  return guardOf<OwnerAtom>(node, {
    truthOf: (test) => truthWithin(test, within),
    nullishOf: () => UNKNOWN,
    endsAt: (each) => each === boundary,
  });
}
