import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { Component } from "../../../react/components.js";
import type { Styled } from "../../../react/styled.js";
import { equalityOf, isLogical } from "../../../semantics/conditions.js";
import { importSourceOf } from "../../../semantics/definitions.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants } from "../../../syntax/nodes.js";
import { propsDiagnostic } from "./reasons.js";
import { codeSpan, listed } from "./words.js";

/** The libraries let a DOM element have the attributes that they know. */
const KNOWN_ATTRIBUTE =
  /^(size|kind|mode|color|width|height|type|align|wrap|disabled|selected|checked|hidden|open|required|readOnly|multiple|reversed|loading|default|muted|high|low)$/;

/** The strings by which `shouldForwardProp` holds back all these props: in one list, or in one run of comparisons. */
export function filterTermsOf({ filter }: Styled, props: readonly string[]): ts.StringLiteralLike[] | undefined {
  const terms = filter ? descendants(filter, ts.isStringLiteralLike).filter(({ text }) => props.includes(text)) : [];
  const groupOf = ({ parent }: ts.Node): ts.Node | undefined => {
    if (ts.isArrayLiteralExpression(parent)) return parent;
    let run = parent;
    while (isLogical(run.parent, equalityOf(parent)?.holds ? "||" : "&&")) run = run.parent;
    return equalityOf(parent) ? run : undefined;
  };
  const [group, ...others] = new Set(terms.map(groupOf));
  return group && others.length === 0 && terms.length === props.length ? terms : undefined;
}

/** Whether the tag needs a `$` to stay off the DOM. */
export function needsTransientTag(component: Component, flags: readonly string[]): boolean {
  if (component.kind !== "styled") return false;
  if (flags.every((flag) => flag.startsWith("$"))) return true;
  return !filterTermsOf(component.styled, flags) && isStyledComponents(component.styled);
}

export function reachesDom(component: Component, tag: string, flags: readonly string[]): boolean {
  return (
    component.kind === "styled" &&
    !component.styled.target &&
    !filterTermsOf(component.styled, flags) &&
    KNOWN_ATTRIBUTE.test(tag)
  );
}

/** A styled component hands its props to what it styles, unless a `$` or a filter holds them back. */
export function forwardingBy(component: Component, flags: readonly string[]): Diagnostic[] {
  if (component.kind !== "styled" || filterTermsOf(component.styled, flags)) return [];
  const { target, filter, node } = component.styled;
  const exposed = flags.filter((flag) => !flag.startsWith("$"));
  const isHeldBack =
    exposed.length === 0 || (!target && !filter && !exposed.some((flag) => KNOWN_ATTRIBUTE.test(flag)));
  const receiver = target ? codeSpan(target) : "its element";
  return isHeldBack
    ? []
    : [propsDiagnostic("props-escape", node, `${component.name} hands ${listed(exposed, "and")} on to ${receiver}.`)];
}

function isStyledComponents({ factory }: Styled): boolean {
  return importSourceOf(factory)?.startsWith("styled-components") ?? false;
}
