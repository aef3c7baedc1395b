import { shared } from "../../../base/formula.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { injectionsReaching } from "../../../react/injections.js";
import { propertiesOf } from "../../../react/prop-lists.js";
import type { WholeUse } from "../../../react/prop-reads.js";
import type { Styled } from "../../../react/styled.js";
import { definitionOf } from "../../../semantics/definitions.js";
import { mentionsOf } from "../../../semantics/mentions.js";
import { typeReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { elementOf, isIntrinsic } from "../../../syntax/elements.js";
import { contains, memberName } from "../../../syntax/nodes.js";
import { type Carrier, namesSpreadBy } from "../read/sites.js";
import { propsDiagnostic } from "./reasons.js";
import { filterTermsOf } from "./styled.js";
import { honoursDefaults, type Survey } from "./survey.js";
import { codeSpan, listed } from "./words.js";

/** The uses that cannot be followed or rewritten, whatever the variants turn out to be. `added` are the new props. */
export function obstaclesIn(survey: Survey, added: readonly string[]): Diagnostic[] {
  const names = listed(survey.selectors, "or");
  return [
    ...lostUses(survey),
    ...survey.sites.flatMap(({ carriers }) => carriers.flatMap((carrier) => spreadObstacle(carrier, names))),
    ...suppliedByWrappers(survey, added),
    ...strayObjects(survey),
    ...overriddenByAttrs(survey),
    ...untypedUses(survey, added),
    ...unseenUsers(survey),
  ];
}

function lostUses({ typeUses, owner, selectors, unreadValues }: Survey): Diagnostic[] {
  const escapes = [...typeUses.components.values()].flatMap((uses) => uses.escapes);
  const handedOn = (node: ts.Node): string =>
    `${owner.component.name} is handed on in ${codeSpan(node.parent)}, to code that may pass ${listed(selectors, "or")}.`;
  const dependent = (node: ts.Node): string =>
    `${codeSpan(node.parent)} depends on the type that declares ${listed(selectors, "and")}.`;
  return [
    ...escapes.map((node) => propsDiagnostic("component-escapes", node, handedOn(node))),
    ...[...typeUses.lost, ...unreadValues].map((node) => propsDiagnostic("shared-props-type", node, dependent(node))),
  ];
}

/** Props that are handed on as a whole matter only where they change at run time, which is where one is added. */
function untypedUses(survey: Survey, added: readonly string[]): Diagnostic[] {
  const { owner, selectors } = survey;
  const names = listed(selectors, "or");
  const whole =
    added.length > 0 ? escapingProps(survey).filter(({ without }) => selectors.some((name) => !without.has(name))) : [];
  const cloning = (node: ts.Node): string =>
    `An element of ${owner.component.name} can reach ${codeSpan(node)}, which may set or read ${names}.`;
  return [
    ...whole.map(({ node }) =>
      propsDiagnostic("props-escape", node, `${codeSpan(node.parent)} hands on the props with ${names} among them.`),
    ),
    ...untypedMentions(survey, selectors).map((node) =>
      propsDiagnostic("props-escape", node, `${codeSpan(node.parent)} names the prop where unflag cannot rewrite it.`),
    ),
    ...[...survey.typeUses.components.values()]
      .flatMap(({ intermediaries }) => intermediaries)
      .flatMap((root) => mentionsOf(root, added).filter(isGivenAsProp))
      .map((node) => propsDiagnostic("props-escape", node, `${codeSpan(node.parent)} would set the new prop.`)),
    ...injectionsInto(survey, [...selectors, ...added]).map((node) =>
      propsDiagnostic("cloned-element", node, cloning(node)),
    ),
  ];
}

function unseenUsers({ typeUses: { opaqueFiles, publishedBy }, owner, selectors }: Survey): Diagnostic[] {
  const { name, declaration } = owner.component;
  const published = `${publishedBy} exports ${name} or its props. Code that passes ${listed(selectors, "or")} may stop working.`;
  return [
    ...[...new Set(opaqueFiles)].map(({ path, why }) =>
      commonDiagnostic(
        "opaque-file",
        { path, line: 1 },
        `This file would have to change with ${name}, and cannot be rewritten: ${why}.`,
      ),
    ),
    ...(publishedBy === undefined ? [] : [commonDiagnostic("published-export", declaration, published)]),
  ];
}

function spreadObstacle(carrier: Carrier, names: string): Diagnostic[] {
  if (carrier.kind !== "unknown") return [];
  const { node } = carrier.entry;
  switch (carrier.why) {
    case "untyped":
      return [propsDiagnostic("unknown-spread", node, `${codeSpan(node)} can hold any prop, ${names} too.`)];
    case "foreign":
      return [propsDiagnostic("unknown-spread", node, `${codeSpan(node)} has a type of its own with ${names}.`)];
    case "split":
      return [propsDiagnostic("overriding-spread", node, `${codeSpan(node)} passes on only some of the props.`)];
  }
}

function suppliedByWrappers({ workspace, typeUses, selectors }: Survey, added: readonly string[]): Diagnostic[] {
  const props = [...selectors, ...added];
  return [...typeUses.components.values()]
    .flatMap(({ supplied }) => supplied)
    .filter((value) => shared(namesSpreadBy(workspace, value) ?? props, props).length > 0)
    .map((value) =>
      propsDiagnostic(
        "unknown-spread",
        value,
        `A wrapper gives the component ${codeSpan(value)}, which can hold ${listed(props, "or")}.`,
      ),
    );
}

/** An object's own type can change with it only if nothing else has that type. */
function strayObjects({ workspace, flow, copies, selectors }: Survey): Diagnostic[] {
  const types = copies.map(({ parent }) => (ts.isTypeAliasDeclaration(parent.parent) ? parent.parent : parent));
  const otherUses = [...new Set(types)]
    .filter((type) => ts.isInterfaceDeclaration(type) || ts.isTypeAliasDeclaration(type))
    .flatMap((type) => typeReferences(workspace, type).references)
    .filter((use) => ![...flow.annotations].some((annotation) => contains(annotation, use)));
  return [...flow.strays, ...otherUses].map((node) =>
    propsDiagnostic(
      "shared-object",
      node,
      `${codeSpan(node.parent)} also uses an object that holds ${listed(selectors, "or")}, or its type.`,
    ),
  );
}

/** `attrs` overrides only the flags that it names, and a tag would override them all. */
function overriddenByAttrs({ typeUses, sites, selectors }: Survey): Diagnostic[] {
  const selects = (node: ts.Node): boolean =>
    sites.some(
      (site) => site.node === node && (site.carriers.length > 0 || selectors.some((name) => site.given.has(name))),
    );
  return [...typeUses.components.values()]
    .flatMap(({ styledBy }) => styledBy)
    .filter(({ styled }) => styled.fixedProps.some(selects))
    .flatMap(({ callers }) => callers.filter(({ node }) => selects(node)))
    .map(({ node }) =>
      propsDiagnostic(
        "overriding-spread",
        node,
        `This caller and the \`attrs\` of its component can both set ${listed(selectors, "or")}.`,
      ),
    );
}

/** Where the props go, as a whole, anywhere but to a component that takes them. */
export function escapingProps({ readers, spreads }: Survey): WholeUse[] {
  return readers.flatMap(({ use }) => [...use.escapes, ...use.spreads.filter(({ node }) => !spreads.has(node))]);
}

export function injectionsInto({ workspace, sites }: Survey, props: readonly string[]): ts.Node[] {
  const elements = sites
    .filter(({ isPart, of }) => !isPart && (!of || "propsTypes" in of))
    .map(({ node }) => node)
    .filter(ts.isExpression);
  return injectionsReaching(elements, props, workspace);
}

/** Mentions in code that sees the props, other than the reads and entries that are rewritten. */
export function untypedMentions(survey: Survey, props: readonly string[]): ts.Node[] {
  const { typeUses, readers, defaults, stories, home } = survey;
  const uses = [...typeUses.components.values()];
  const ownStyles = [...typeUses.components.keys()].flatMap((member) =>
    member.kind === "styled" ? [member.styled] : [],
  );
  const styles = [...ownStyles, ...uses.flatMap(({ styledBy }) => styledBy).map(({ styled }) => styled)];
  const known: ts.Node[] = [
    home,
    ...survey.sites.map(({ node }) => node),
    ...readers.flatMap(({ use }) => [
      ...use.reads.map(({ node }) => node),
      ...use.bindings.map(({ element }) => element),
    ]),
    ...ownStyles.flatMap((styled) => filterTermsOf(styled, props) ?? []),
  ];
  const isUnknown = (mention: ts.Node): boolean => !known.some((node) => contains(node, mention));
  const inStyles = styles.flatMap((styled) => stylesOf(survey, styled)).flatMap((root) => mentionsOf(root, props));
  const inStories = stories
    .flatMap((file) => mentionsOf(file, props))
    .filter(({ parent }) => ts.isPropertyAccessExpression(parent));
  const isHonoured = honoursDefaults(survey.workspace, survey.owner.component);
  const isOpenDefault = (value: ts.Expression): boolean =>
    !ts.isObjectLiteralExpression(value) ||
    propertiesOf(value).entries.some(
      (entry) =>
        entry.kind === "spread" || (props.includes(entry.name) && !isHonoured && entry.value?.getText() !== "false"),
    );
  return [
    ...uses.flatMap(({ intermediaries }) => intermediaries).flatMap((root) => mentionsOf(root, props).slice(0, 1)),
    ...[...inStyles.filter(mayBeProp), ...inStories].filter(isUnknown),
    ...defaults.filter(isOpenDefault),
  ];
}

/** A styled component, and the mixins that it names. */
function stylesOf({ workspace }: Survey, { node, parts, filter }: Styled): ts.Node[] {
  const named = [...parts, ...(filter ? [filter] : [])].flatMap((part) => definitionOf(workspace, part, "value") ?? []);
  return [node, ...named];
}

/** `theme.palette.primary` and a style's own key are not the prop `primary`. */
function mayBeProp(mention: ts.Node): boolean {
  const { parent } = mention;
  if (ts.isPropertyAccessExpression(parent)) return /^(p|props?)$/.test(memberName(parent.expression) ?? "");
  const call = ts.findAncestor(mention, ts.isCallExpression);
  const isStyleKey = ts.isPropertyAssignment(parent) && !/attrs$/.test(call?.expression.getText() ?? "");
  return !isStyleKey && !ts.isConditionalExpression(parent);
}

function isGivenAsProp({ parent }: ts.Node): boolean {
  return ts.isJsxAttribute(parent) && !isIntrinsic(elementOf(parent));
}
