import { allOf, anyOf, negated, UNKNOWN } from "../base/formula.js";
import { traitsOfCallee } from "../semantics/callees.js";
import { literalKindOf } from "../semantics/conditions.js";
import { ownFunctionOf } from "../semantics/referents.js";
import { isPrimitive } from "../semantics/value-kinds.js";
import { ts } from "../syntax/compiler.js";
import { returnedBy } from "../syntax/functions.js";
import { calleeName, type FunctionNode, unwrapped } from "../syntax/nodes.js";
import { alternativesOf, isLogical } from "../syntax/operators.js";
import { bindingOf, constantValue } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import {
  type Given,
  givenTo,
  guardWithin,
  type Instance,
  type OwnerFormula,
  propBehind,
  truthOfGiven,
} from "./instances.js";
import { type ElementTarget, elementTargetsOf } from "./targets.js";

/** A button that sends the form around it. */
interface Submitter {
  shown: OwnerFormula;
  disabled: OwnerFormula;
}

const ANY_SUBMITTER: Submitter = { shown: UNKNOWN, disabled: false };
const MOST_NODES = 1_000;

/** A browser sends no form whose submit buttons are all disabled, not even on Enter. One that shows none it does send. */
export function canSubmitWhen(
  form: ts.JsxOpeningLikeElement,
  within: Instance | undefined,
  workspace: Workspace,
): OwnerFormula {
  const isReachedFromOutside = ["id", "ref"].some((name) => givenTo(form, name, within).kind !== "absent");
  if (isReachedFromOutside) return true;
  const buttons = new SubmitterSearch(workspace).inGiven(givenTo(form, "children", within));
  return anyOf(
    ...buttons.map(({ shown, disabled }) => allOf(shown, negated(disabled))),
    negated(anyOf(...buttons.map(({ shown }) => shown))),
  );
}

export function maySubmitOnClick(
  element: ts.JsxOpeningLikeElement,
  target: ElementTarget,
  within: Instance | undefined,
  workspace: Workspace,
): boolean {
  // A button holds no other, whatever its label is made of.
  return (target.kind === "dom" && target.tag === "button") || (target.kind === "library" && target.isControl)
    ? submitsWhen(target, textOfGiven(givenTo(element, "type", within))) !== false
    : new SubmitterSearch(workspace).inElement(element, target, within).length > 0;
}

class SubmitterSearch {
  private budget = MOST_NODES;

  constructor(private readonly workspace: Workspace) {}

  inGiven(given: Given): Submitter[] {
    if (given.kind === "children") return given.of.children.flatMap((child) => this.in(child, given.within));
    if (given.kind === "value") return this.in(given.node, given.within);
    return given.kind === "unknown" ? [ANY_SUBMITTER] : [];
  }

  private in(content: ts.Node, within: Instance | undefined): Submitter[] {
    const node = ts.isExpression(content) ? unwrapped(content) : content;
    if (this.budget-- <= 0) return [ANY_SUBMITTER];
    if (ts.isJsxExpression(node)) return node.expression ? this.in(node.expression, within) : [];
    if (ts.isJsxFragment(node)) return node.children.flatMap((child) => this.in(child, within));
    if (ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node)) {
      const element = ts.isJsxElement(node) ? node.openingElement : node;
      const targets = elementTargetsOf(element, this.workspace);
      return targets.flatMap((target) =>
        shownIf(targets.length === 1 || UNKNOWN, this.inElement(element, target, within)),
      );
    }
    if (!ts.isExpression(node) || literalKindOf(node)) return [];
    const parts = isLogical(node, "&&") ? [node.right] : alternativesOf(node);
    return (
      parts?.flatMap((part) => shownIf(guardWithin(part, within, node), this.in(part, within))) ??
      this.inValue(node, within)
    );
  }

  private inValue(node: ts.Expression, within: Instance | undefined): Submitter[] {
    const prop = within && propBehind(node, within);
    if (prop && prop.given.kind !== "unknown")
      return [...this.inGiven(prop.given), ...(prop.fallback ? shownIf(UNKNOWN, this.in(prop.fallback, within)) : [])];
    if (isPrimitive(node, this.workspace)) return [];
    const alias = ts.isIdentifier(node) ? constantValue(bindingOf(node)) : undefined;
    if (alias) return this.in(alias, within);
    const isMap =
      ts.isCallExpression(node) && calleeName(node) === "map" && traitsOfCallee(node.expression, this.workspace).pure;
    const maker = ts.isCallExpression(node) ? (isMap ? node.arguments[0] : node.expression) : undefined;
    const fn = maker && ownFunctionOf(maker, this.workspace);
    return fn ? shownIf(UNKNOWN, this.inResultsOf(fn, within)) : [ANY_SUBMITTER];
  }

  private inResultsOf(fn: FunctionNode, within: Instance | undefined): Submitter[] {
    return returnedBy(fn).flatMap((value) => shownIf(guardWithin(value, within), this.in(value, within)));
  }

  inElement(element: ts.JsxOpeningLikeElement, target: ElementTarget, within: Instance | undefined): Submitter[] {
    if (target.kind === "own") {
      const { component, memo } = target;
      return component.kind === "function" && memo !== "compared"
        ? this.inResultsOf(component.node, { component, element, parent: within })
        : [ANY_SUBMITTER];
    }
    if (target.kind === "unknown" || (target.kind === "library" && !target.isKnown)) return [ANY_SUBMITTER];
    const inside = this.inGiven(givenTo(element, "children", within));
    const submits = submitsWhen(target, textOfGiven(givenTo(element, "type", within)));
    const own =
      submits === false ? [] : [{ shown: submits, disabled: truthOfGiven(givenTo(element, "disabled", within)) }];
    return [...own, ...(target.kind === "dom" ? inside : shownIf(UNKNOWN, inside))];
  }
}

/** A `<button>` with no type submits. Whether a library's does, it decides itself. */
function submitsWhen(
  target: ElementTarget & { kind: "dom" | "library" },
  type: { text: string | undefined } | undefined,
): OwnerFormula {
  const tag = target.kind === "dom" ? target.tag : target.isControl ? undefined : "div";
  if (tag !== undefined && tag !== "button" && tag !== "input") return false;
  if (!type) return UNKNOWN;
  if (type.text !== undefined) return type.text === "submit" || type.text === "image";
  return tag === undefined ? UNKNOWN : tag === "button";
}

/** `undefined` where it cannot be told. */
function textOfGiven(given: Given): { text: string | undefined } | undefined {
  if (given.kind !== "value") return given.kind === "absent" ? { text: undefined } : undefined;
  const node = unwrapped(given.node);
  if (ts.isStringLiteralLike(node)) return { text: node.text };
  const texts = alternativesOf(node)?.map((each) => textOfGiven({ ...given, node: each })?.text);
  if (texts)
    return texts.every((text) => text !== undefined && text !== "submit" && text !== "image")
      ? { text: texts[0] }
      : undefined;
  const prop = given.within && propBehind(node, given.within);
  return (
    prop && textOfGiven(prop.given.kind === "absent" && prop.fallback ? { ...given, node: prop.fallback } : prop.given)
  );
}

function shownIf(condition: OwnerFormula, buttons: readonly Submitter[]): Submitter[] {
  return buttons.map(({ shown, disabled }) => ({ shown: allOf(condition, shown), disabled }));
}
