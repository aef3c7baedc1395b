import { without } from "../../../base/formula.js";
import { firstFree } from "../../../base/naming.js";
import { codeStyleOf, propertyKey } from "../../../edit/code-style.js";
import { code, type Edit, insert, replace, replaceSpan } from "../../../edit/edits.js";
import { and, conditional, type Expression, primary } from "../../../edit/precedence.js";
import { removeElements } from "../../../edit/removal.js";
import { typeFieldOf } from "../../../edit/union-type.js";
import type { PropMember } from "../../../react/declared-props.js";
import type { PropBinding } from "../../../react/prop-reads.js";
import { ts } from "../../../syntax/compiler.js";
import { enclosingFunction } from "../../../syntax/nodes.js";
import { isNameFree } from "../../../syntax/scopes.js";
import { flagsOf, isPickedBy, type TaggedDesign, variantFor } from "../plan/design.js";
import type { OldProps } from "../read/old-props.js";
import { propNamed } from "../table/body.js";
import type { Outcome, Rung } from "../table/rungs.js";
import { gapBefore, tagLiteral } from "./access.js";

/** `isA ? "a" : isB ? "b" : undefined` */
export function tagFromFlags(
  design: TaggedDesign,
  rungs: readonly Rung[],
  flagAt: (name: string) => string,
  near: ts.Node,
): Expression {
  const valueOf = (outcome: Outcome): Expression =>
    tagLiteral(design.variants.findLast((each) => isPickedBy(each, outcome))?.value, near);
  return rungs.reduceRight(
    (rest, { name, selectors }) =>
      conditional(and(...selectors.map((each) => primary(flagAt(each)))), valueOf(name), rest),
    valueOf(undefined),
  );
}

/** A pattern keeps its flags, gains those that it lacks, and gives the tag a default that is made from them. */
export function fallbackInPattern(
  design: TaggedDesign,
  rungs: readonly Rung[],
  own: readonly PropBinding[],
  local: string,
): Edit[] {
  const last = own
    .map(({ element }) => element)
    .toSorted((a, b) => a.pos - b.pos)
    .at(-1);
  if (!last) return [];
  const scope = enclosingFunction(last) ?? last.getSourceFile();
  const missing = without(
    flagsOf(design),
    own.map(({ prop }) => prop),
  );
  const nameOf = (flag: string): string =>
    own.find(({ prop }) => prop === flag)?.element.name.getText() ??
    firstFree([flag, `${flag}Prop`], (name) => isNameFree(name, scope));
  const element = (key: string, name: string): string => (key === name ? key : `${key}: ${name}`);
  const defaultOf = (flag: string): string => (propNamed(design.survey.body, flag)?.fallback === true ? " = true" : "");
  const added = [
    ...missing.map((flag) => element(flag, nameOf(flag)) + defaultOf(flag)),
    code`${element(design.tag, local)} = ${tagFromFlags(design, rungs, nameOf, last).code}`,
  ];
  return [
    insert(
      last.getSourceFile(),
      last.end,
      added.flatMap((each) => code`,${gapBefore(last)}${each}`),
    ),
  ];
}

/** The flags as they stay below the tag: optional, and saying what to use. The last has no separator. */
export function deprecatedMembers(design: TaggedDesign, flags: readonly PropMember[], first: PropMember): string {
  const gap = gapBefore(first);
  const separator = /[;,]$/.exec(first.getText())?.[0] ?? (gap === " " ? ";" : "");
  const members = flags.map((flag) => {
    const { name, type, readonly } = typeFieldOf(flag);
    const value = variantFor(design, name)?.value;
    const advice = value === undefined ? design.tag : `${design.tag}="${value}"`;
    return `${separator}${gap}/** @deprecated Use \`${advice}\`. */${gap}${readonly ? "readonly " : ""}${propertyKey(name, codeStyleOf(first.getSourceFile()))}?: ${type}`;
  });
  return members.join("");
}

/** Takes the deprecated flags out of the type and the bodies. The tag keeps a default where a flag had one. */
export function retireFlags(design: TaggedDesign, fallbacks: OldProps["fallbacks"]): Edit[] {
  const { readers, owner, copies } = design.survey;
  const flags = flagsOf(design);
  const members = [...flags.flatMap((name) => owner.members.get(name) ?? []), ...copies];
  const byDefault = design.variants.find(({ value, on }) => value === undefined && on.length > 0)?.name;
  const bindings = readers.flatMap(({ use }) => use.bindings).filter(({ prop }) => flags.includes(prop));
  return [
    ...removeElements([...members, ...bindings.map(({ element }) => element)], { moved: members }),
    ...fallbacks.map(({ node, chain }) => {
      const kept = byDefault === undefined ? undefined : tagLiteral(byDefault, node);
      if (kept) return replace(chain, kept.code);
      if (ts.isBindingElement(node))
        return replaceSpan(node.getSourceFile(), { start: node.name.end, end: node.end }, "");
      return replace(ts.isParenthesizedExpression(node.parent) ? node.parent : node, node.left);
    }),
  ];
}
