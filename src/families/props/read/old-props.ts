import { groupBy } from "../../../base/collections.js";
import type { DeclaredStates, DeclaredVariant } from "../../../base/declared-states.js";
import { commentsOf } from "../../../edit/comments.js";
import type { Component } from "../../../react/components.js";
import type { PropMember } from "../../../react/declared-props.js";
import { type PropsUse, propsUseOf } from "../../../react/prop-reads.js";
import { literalKindOf } from "../../../semantics/conditions.js";
import { ts } from "../../../syntax/compiler.js";
import { isLogical, withoutBrackets } from "../../../syntax/operators.js";

/** Deprecated flags that a tag falls back on, as `--keep-old` leaves them. */
export interface OldProps {
  tag: string;
  states: DeclaredStates;
  /** Each `tag = isA ? "a" : …` of a pattern, and each `props.tag ?? (props.isA ? "a" : …)`. */
  fallbacks: readonly { node: ts.BindingElement | ts.BinaryExpression; chain: ts.Expression }[];
}

export function oldPropsOf(component: Component, members: ReadonlyMap<string, PropMember>): OldProps[] {
  const deprecated = [...members]
    .filter(([, member]) => commentsOf(member).some((text) => text.includes("@deprecated")))
    .map(([name]) => name);
  if (deprecated.length === 0) return [];
  const found = fallbacksIn(propsUseOf(component), deprecated);
  return [...groupBy(found, ({ tag }) => tag)].flatMap(([tag, own]) => {
    const variants = own[0]?.variants ?? [];
    const fields = [...new Set(variants.flatMap(({ selectors }) => selectors))];
    return members.has(tag) ? [{ tag, fallbacks: own, states: { text: "", tag: undefined, variants, fields } }] : [];
  });
}

export function fallbacksIn(
  { reads, bindings }: PropsUse,
  flags: readonly string[],
): (OldProps["fallbacks"][number] & { tag: string; variants: DeclaredVariant[] })[] {
  const places = [
    ...bindings.flatMap(({ prop, element }) =>
      element.initializer ? [{ tag: prop, node: element, chain: element.initializer }] : [],
    ),
    ...reads.flatMap(({ prop, node: { parent, pos } }) =>
      isLogical(parent, "??") && parent.pos === pos ? [{ tag: prop, node: parent, chain: parent.right }] : [],
    ),
  ];
  const selectorsOf = (test: ts.Expression): (string | undefined)[] =>
    isLogical(test, "&&")
      ? [test.left, test.right].flatMap(selectorsOf)
      : [reads.find(({ node, prop }) => node === test && flags.includes(prop))?.prop];
  const variantsOf = (value: ts.Expression): DeclaredVariant[] | undefined => {
    const link = withoutBrackets(value);
    if (!ts.isConditionalExpression(link))
      return ts.isStringLiteralLike(link) || literalKindOf(link) === "undefined"
        ? [{ name: ts.isStringLiteralLike(link) ? link.text : "default", selectors: [], payloads: [] }]
        : undefined;
    const [selectors, rest] = [selectorsOf(link.condition), variantsOf(link.whenFalse)];
    const isPlain = rest && selectors.every((name) => name !== undefined);
    return isPlain && ts.isStringLiteralLike(link.whenTrue)
      ? [{ name: link.whenTrue.text, selectors, payloads: [] }, ...rest]
      : undefined;
  };
  return places.flatMap((place) => {
    const variants = variantsOf(place.chain) ?? [];
    return variants.length > 1 ? [{ ...place, variants }] : [];
  });
}
