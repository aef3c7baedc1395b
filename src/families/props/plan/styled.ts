import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { Component } from "../../../react/components.js";
import type { Styled } from "../../../react/styled.js";
import { equalityOf } from "../../../semantics/conditions.js";
import { outsidePathOf } from "../../../semantics/referents.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants } from "../../../syntax/nodes.js";
import { isLogical } from "../../../syntax/operators.js";
import type { Workspace } from "../../../workspace/workspace.js";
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
export function needsTransientTag(component: Component, flags: readonly string[], workspace: Workspace): boolean {
  if (component.kind !== "styled") return false;
  if (flags.every((flag) => flag.startsWith("$"))) return true;
  return !filterTermsOf(component.styled, flags) && forwardingOf(component.styled, workspace) === "transient";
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
export function forwardingBy(component: Component, flags: readonly string[], workspace: Workspace): Diagnostic[] {
  if (component.kind !== "styled" || filterTermsOf(component.styled, flags)) return [];
  const { target, filter, node } = component.styled;
  if (forwardingOf(component.styled, workspace) === "unknown")
    return [propsDiagnostic("props-escape", node, `It cannot be told which props this \`styled\` hands on.`)];
  const exposed = flags.filter((flag) => !flag.startsWith("$"));
  const isHeldBack =
    exposed.length === 0 || (!target && !filter && !exposed.some((flag) => KNOWN_ATTRIBUTE.test(flag)));
  const receiver = target ? codeSpan(target) : "its element";
  return isHeldBack
    ? []
    : [propsDiagnostic("props-escape", node, `${component.name} hands ${listed(exposed, "and")} on to ${receiver}.`)];
}

/** Which props reach the DOM is up to the library: `filters` keeps back all that HTML does not know. */
function forwardingOf({ factory }: Styled, workspace: Workspace): "transient" | "filters" | "unknown" {
  const path = outsidePathOf(factory, workspace) ?? "";
  if (path.startsWith("styled-components")) return "transient";
  return /^@(emotion|mui)\//.test(path) ? "filters" : "unknown";
}
