import type { DeclaredStates } from "../../../base/declared-states.js";
import { shared, VALUE_KINDS, type ValueKind, without } from "../../../base/formula.js";
import type { Nomination } from "../../../finding/family.js";
import { type Component, componentsOf, staticDefaultsOf } from "../../../react/components.js";
import { type DeclaredProps, declaredPropsOf, type PropMember } from "../../../react/declared-props.js";
import { entryNamed, propertiesOf } from "../../../react/prop-lists.js";
import type { PropsUse } from "../../../react/prop-reads.js";
import { literalKindOf } from "../../../semantics/conditions.js";
import { valuesAllowedBy } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName, unwrapped } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Body, Prop } from "../table/body.js";
import { type Ladder, laddersOf } from "../table/ladders.js";
import { mayOwnPayload } from "../table/names.js";
import { propsUsesWithHelpers } from "./helpers.js";
import { type OldProps, oldPropsOf } from "./old-props.js";
import { isInertIn, tabulateReads } from "./reads.js";

/** A component, with the props that could join a cluster and what its own body suggests about them. */
export interface PropsOwner {
  component: Component;
  declared: DeclaredProps;
  /** The one declaration of each candidate. */
  members: ReadonlyMap<string, PropMember>;
  body: Body;
  ladders: readonly Ladder[];
}

/** React, or every element, gives these a meaning of their own, as it does `aria-*` and `data-*`. */
const RESERVED = /^(children|key|ref|className|style|as|sx|id)$|-/;

const ownersByWorkspace = new WeakMap<Workspace, Map<ts.SourceFile, PropsOwner[]>>();

export type PropsCluster = Omit<Nomination, "rule"> & { props: PropsOwner } & (
    | { kind: "ladder"; ladder: Ladder }
    | { kind: "declared"; states: DeclaredStates }
    | { kind: "deprecated"; old: OldProps }
  );

export function propsClustersIn(workspace: Workspace, file: ts.SourceFile): PropsCluster[] {
  return propsOwnersIn(workspace, file).flatMap((props): PropsCluster[] => {
    const { name: owner, declaration } = props.component;
    const old = oldPropsOf(props.component, props.members);
    const isCurrent = ({ selectors }: Ladder): boolean =>
      !selectors.some(({ name }) => old.some(({ states }) => states.fields.includes(name)));
    const deprecated = old.map((each): PropsCluster => ({
      kind: "deprecated",
      owner,
      declaration,
      anchor: declaration,
      fields: each.states.fields,
      props,
      old: each,
    }));
    const ladders = props.ladders.filter(isCurrent).map((ladder): PropsCluster => ({
      kind: "ladder",
      owner,
      declaration,
      anchor: declaration,
      fields: namingFieldsOf(ladder),
      sharedMembers: ladder.selectors.flatMap(({ name }) => props.members.get(name) ?? []),
      props,
      ladder,
    }));
    return [...ladders, ...deprecated];
  });
}

function propsOwnersIn(workspace: Workspace, file: ts.SourceFile): readonly PropsOwner[] {
  const known = ownersByWorkspace.get(workspace) ?? new Map<ts.SourceFile, PropsOwner[]>();
  const owners = known.get(file) ?? componentsOf(file).flatMap((component) => ownerOf(workspace, component) ?? []);
  ownersByWorkspace.set(workspace, known.set(file, owners));
  return owners;
}

/** A component has JSX or is styled, and a cluster needs a boolean or an optional, which may be declared elsewhere. */
export function mayHoldComponent(text: string): boolean {
  return /\/>|<\/|createElement|styled/.test(text);
}

function ownerOf(workspace: Workspace, component: Component): PropsOwner | undefined {
  const uses = propsUsesWithHelpers(component, workspace);
  if (new Set(uses.flatMap(({ reads }) => reads).map(({ prop }) => prop)).size < 2) return undefined;
  const declared = declaredPropsOf(workspace, component);
  const members = soleMembersOf(declared);
  const mayNeedFillers = [...members].some(([name, member]) => kindOf(member) === "flag" && mayOwnPayload(name));
  const read = new Map([...members].filter(([, member]) => mayNeedFillers || kindOf(member) !== "required"));
  const defaults = [staticDefaultsOf(component) ?? []].flat();
  const laddersIn = (body: Body): Ladder[] =>
    laddersOf(body, (a, b) => members.get(a)?.parent === members.get(b)?.parent).filter(
      ({ selectors }) => new Set(selectors.map(({ name }) => members.get(name)?.parent)).size === 1,
    );
  // What acts or throws is costly to find out, and can only take ladders away.
  const hasOld = oldPropsOf(component, members).length > 0;
  const atBest = laddersIn(bodyOf(workspace, read, uses, defaults, () => true));
  if (!hasOld && atBest.length === 0) return undefined;
  const selectors = atBest.flatMap((ladder) => ladder.selectors.map(({ name }) => name));
  const body = bodyOf(workspace, read, uses, defaults, isInertIn(workspace, hasOld ? undefined : selectors));
  const ladders = laddersIn(body);
  return hasOld || ladders.length > 0 ? { component, declared, members, body, ladders } : undefined;
}

/** The props that are declared once, in no union, and mean nothing to React. */
export function soleMembersOf({ members, inUnions }: DeclaredProps): Map<string, PropMember> {
  const sole = new Map<string, PropMember>();
  for (const [name, [member, ...more]] of members) {
    if (member && more.length === 0 && !RESERVED.test(name) && !inUnions.has(name)) sole.set(name, member);
  }
  return sole;
}

/** A companion comes and goes with what the callers pass, and the finding's id must not. */
function namingFieldsOf({ selectors, companions = [] }: Ladder): string[] {
  return without(
    selectors.map(({ name }) => name),
    companions,
  );
}

/** `defaults` are the values of `defaultProps`. */
export function bodyOf(
  workspace: Workspace,
  members: ReadonlyMap<string, PropMember>,
  uses: readonly PropsUse[],
  defaults: readonly ts.Expression[],
  isInert = isInertIn(workspace),
): Body {
  const props = [...members.values()].flatMap((member) => propOf(member, uses, defaults) ?? []);
  const reads = uses.flatMap((use) => use.reads);
  return { props, ...tabulateReads(reads, props, workspace, isInert) };
}

function valuesOfMember(member: PropMember): ValueKind[] {
  const written: readonly ValueKind[] = ts.isMethodSignature(member)
    ? ["truthy"]
    : member.type
      ? valuesAllowedBy(member.type)
      : VALUE_KINDS;
  return shared(VALUE_KINDS, [...written, ...(member.questionToken ? (["undefined"] as const) : [])]);
}

export function kindOf(member: PropMember): Prop["kind"] {
  const values = valuesOfMember(member);
  if (values.includes("true") && !values.includes("truthy") && !values.includes("falsy")) return "flag";
  const mayBeAbsent =
    member.questionToken !== undefined ||
    /\|\s*(null|undefined)\b|^(null|undefined)\s*\|/.test(member.type?.getText() ?? "");
  return mayBeAbsent ? "optional" : "required";
}

function propOf(member: PropMember, uses: readonly PropsUse[], defaults: readonly ts.Expression[]): Prop | undefined {
  const name = memberName(member.name) ?? "";
  if (uses.some(({ entangled }) => entangled.has(name))) return undefined;
  const [kind, values] = [kindOf(member), valuesOfMember(member)];
  const fallback = fallbackOf(name, uses, defaults);
  const mayBeZero = /\b(number|bigint|ReactNode|any|unknown|[A-Z])\b/.test(member.type?.getText() ?? "");
  if (kind !== "flag") return { name, kind, values, mayBeZero, fallback: fallback === undefined ? undefined : "other" };
  const isRequired = member.questionToken === undefined;
  const given = fallback === undefined ? values : without<ValueKind>(values, ["undefined"]);
  return { name, kind, mayBeZero, values: given, fallback, isRequired };
}

/** A default counts only if every read sees it. A `false` that some reads do not see is like none. */
function fallbackOf(name: string, uses: readonly PropsUse[], defaults: readonly ts.Expression[]): Prop["fallback"] {
  const valueOf = (expression: ts.Expression | undefined): Prop["fallback"] => {
    const kind = expression && literalKindOf(unwrapped(expression));
    if (!expression || kind === "undefined") return undefined;
    return kind === "true" || kind === "false" ? kind === "true" : "other";
  };
  const listed = defaults
    .filter(ts.isObjectLiteralExpression)
    .flatMap((object) => entryNamed(propertiesOf(object), name) ?? []);
  if (listed.length > 0) return listed.length === 1 && uses.length === 1 ? valueOf(listed[0]?.value) : "other";
  const seen = new Set(
    uses
      .flatMap(({ reads }) => reads.filter(({ prop }) => prop === name))
      .map(({ through }) => (ts.isBindingElement(through) ? valueOf(through.initializer) : undefined)),
  );
  if (seen.size <= 1) return [...seen][0];
  return seen.has(true) || seen.has("other") ? "other" : undefined;
}
