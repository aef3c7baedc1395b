import { without } from "../../../base/formula.js";
import type { Component } from "../../../react/components.js";
import type { PropMember } from "../../../react/declared-props.js";
import { originsOf, partsOf } from "../../../react/origins.js";
import { propertiesOf, type SpreadEntry } from "../../../react/prop-lists.js";
import { type PropRead, type PropsUse, propsUseBy, propsUseOf, type WholeUse } from "../../../react/prop-reads.js";
import { areSharedArgs, argsParametersOf, isStoryFile, storyValues } from "../../../react/stories.js";
import { styleFunctionsOf } from "../../../react/styled.js";
import { literalKindOf } from "../../../semantics/conditions.js";
import { ts } from "../../../syntax/compiler.js";
import { unwrapped } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { bodyOf, type PropsOwner } from "../read/candidates.js";
import { parameterTaking, propsUseOfParameter } from "../read/helpers.js";
import { ObjectFlow } from "../read/object-flow.js";
import { type PropsTypeUses, propsTypeUsesOf } from "../read/props-type-uses.js";
import { type CallSite, CallSiteReader, ownEntries, type Receiver } from "../read/sites.js";
import type { Body } from "../table/body.js";

/** Everything in the workspace that touches one cluster of props. */
export interface Survey {
  workspace: Workspace;
  owner: PropsOwner;
  selectors: readonly string[];
  /** The interface or object type that declares them. */
  home: ts.InterfaceDeclaration | ts.TypeLiteralNode;
  typeUses: PropsTypeUses;
  /** The bodies of the components that take these props, and the styles, comparisons and stories that are given them. */
  readers: readonly Reader[];
  body: Body;
  sites: readonly CallSite[];
  /** The spread expressions that go into sites. */
  spreads: ReadonlySet<ts.Node>;
  /** Those that are known by their type alone. */
  typedSpreads: readonly ts.Expression[];
  /** Sites that pass on every flag that their own component was given, with the reads that they do it by. */
  relays: ReadonlyMap<CallSite, readonly PropRead[]>;
  /** Where the objects among the sites go. */
  flow: ObjectFlow;
  /** The members by which those objects' own types declare the selectors again. */
  copies: readonly PropMember[];
  /** Values of the props' type that are not literals. */
  unreadValues: readonly ts.Expression[];
  defaults: readonly ts.Expression[];
  stories: readonly ts.SourceFile[];
}

interface Reader {
  use: PropsUse;
  receiver: Receiver | undefined;
}

export function surveyOf(
  workspace: Workspace,
  owner: PropsOwner,
  selectors: readonly string[],
  payloads: readonly string[],
  asksChecker = true,
): Survey {
  const home = owner.members.get(selectors[0] ?? "")?.parent;
  if (!home || !(ts.isInterfaceDeclaration(home) || ts.isTypeLiteralNode(home))) {
    throw new Error(`${owner.component.name} does not declare ${selectors.join(", ")}`);
  }
  const typeUses = propsTypeUsesOf(workspace, home, selectors);
  const uses = [...typeUses.components.values()];
  const stories = [...new Set(uses.flatMap((each) => each.stories))];
  const defaults = uses.flatMap((each) => each.defaults);
  const readers = readersOf(typeUses, stories).map((reader) => handingToHelpers(reader, typeUses, workspace));

  const forwards = new Map<ts.Node, { use: WholeUse; by: Receiver | undefined }>();
  for (const { use, receiver } of readers) {
    for (const spread of use.spreads) forwards.set(spread.node, { use: spread, by: receiver });
  }
  const reader = new CallSiteReader(workspace, {
    selectors,
    fields: [...selectors, ...payloads],
    asksChecker,
    forwards,
  });
  for (const [component, { callers }] of typeUses.components)
    for (const caller of callers) reader.read(caller, component);
  for (const { parameter, callers } of typeUses.helpers) for (const caller of callers) reader.read(caller, parameter);
  const fixed = uses.flatMap(({ styledBy }) => styledBy).flatMap(({ styled }) => styled.fixedProps);
  for (const object of fixed) {
    reader.spreads.add(object);
    reader.read(propertiesOf(object), undefined, true);
  }
  const values = typeUses.typedValues.filter(({ value }) => !defaults.includes(unwrapped(value)));
  const unreadValues = [
    ...stories.flatMap((file) => readStories(workspace, file, reader)),
    ...values.filter(({ value, depth }) => !readValue(workspace, value, depth, reader)).map(({ value }) => value),
  ];

  const sites = [...reader.sites.values()];
  const flow = new ObjectFlow(workspace, selectors, (value) => reader.spreads.has(value));
  for (const { isPart, node } of sites) if (isPart && !isStoryFile(node.getSourceFile())) flow.follow(node);
  const copies = flow.declarations().filter(({ parent }) => parent !== home);
  const relays = relaysAmong(sites, selectors, readers, owner);
  const relayed = new Set([...relays.values()].flat());
  const seen = readers.map(({ use }) => ({ ...use, reads: use.reads.filter((read) => !relayed.has(read)) }));
  const members = new Map([...owner.members].filter(([name]) => selectors.includes(name) || payloads.includes(name)));
  const body = bodyOf(workspace, members, seen, honoursDefaults(workspace, owner.component) ? defaults : []);
  return {
    workspace,
    owner,
    selectors,
    home,
    typeUses,
    readers,
    body,
    sites,
    spreads: reader.spreads,
    typedSpreads: [...reader.typedSpreads, ...uses.flatMap(({ supplied }) => supplied)],
    relays,
    flow,
    copies,
    unreadValues,
    defaults,
    stories,
  };
}

function readersOf(typeUses: PropsTypeUses, stories: readonly ts.SourceFile[]): Reader[] {
  const others = [...typeUses.components.values()].flatMap(({ styledBy, comparedBy }) => [
    ...styledBy.flatMap(({ styled }) => styleFunctionsOf(styled)).flatMap(({ parameters }) => parameters.slice(0, 1)),
    ...comparedBy,
  ]);
  const own = [
    ...[...typeUses.components.keys()].map((receiver) => ({ use: propsUseOf(receiver), receiver })),
    ...typeUses.helpers.map(({ parameter }) => ({ use: propsUseOfParameter(parameter), receiver: parameter })),
  ];
  const taken = new Set(own.flatMap(({ use }) => use.parameters));
  const parameters = [...new Set([...others, ...stories.flatMap(argsParametersOf)])].filter((each) => !taken.has(each));
  return parameters.length > 0 ? [...own, { use: propsUseBy(parameters), receiver: undefined }] : own;
}

/** To give the props to a helper is to pass them on, as a spread does. */
function handingToHelpers({ use, receiver }: Reader, { helpers }: PropsTypeUses, workspace: Workspace): Reader {
  const handed = use.escapes.filter(({ node }) =>
    helpers.some(({ parameter }) => parameter === parameterTaking(node, workspace)),
  );
  return { receiver, use: { ...use, escapes: without(use.escapes, handed), spreads: [...use.spreads, ...handed] } };
}

/** Each story's args override those of the file. Gives the args that cannot be read. */
function readStories(workspace: Workspace, file: ts.SourceFile, reader: CallSiteReader): ts.Expression[] {
  const all = storyValues(file, "args");
  const common = all.find(areSharedArgs);
  const inherited: SpreadEntry[] = common ? [{ kind: "spread", node: common, value: common }] : [];
  return all.filter((args) => {
    const [object, ...more] = originsOf(workspace, args) ?? [];
    if (!object || more.length > 0 || !ts.isObjectLiteralExpression(object)) return true;
    const list = propertiesOf(object);
    reader.spreads.add(args);
    reader.read(args === common ? list : { ...list, entries: [...inherited, ...list.entries] }, undefined, true);
    return false;
  });
}

/** `depth` counts the arrays and records around the props. */
function readValue(workspace: Workspace, value: ts.Expression, depth: number, reader: CallSiteReader): boolean {
  const isRead = (origin: ts.Expression | undefined): boolean => {
    if (origin && depth > 0) {
      return (
        partsOf(origin, undefined)?.every((part) => !part || readValue(workspace, part, depth - 1, reader)) ?? false
      );
    }
    if (origin && ts.isObjectLiteralExpression(origin)) reader.read(propertiesOf(origin), undefined, true);
    return true;
  };
  return originsOf(workspace, value)?.every(isRead) ?? false;
}

function relaysAmong(
  sites: readonly CallSite[],
  selectors: readonly string[],
  readers: readonly Reader[],
  owner: PropsOwner,
): Map<CallSite, PropRead[]> {
  const flags = owner.body.props.filter(({ name, kind }) => kind === "flag" && selectors.includes(name));
  const reads = new Map<ts.Node | undefined, PropRead>(
    readers.flatMap(({ use }) => use.reads).map((read) => [read.node, read]),
  );
  const relays = new Map<CallSite, PropRead[]>();
  for (const site of flags.length === selectors.length ? sites : []) {
    const passed = ownEntries(site, selectors).flatMap(({ name, value }) => {
      const read = reads.get(value);
      const fallback = read && ts.isBindingElement(read.through) ? read.through.initializer : undefined;
      return read?.prop === name && (!fallback || literalKindOf(fallback) === "false") ? [read] : [];
    });
    const isWhole = new Set(passed.map(({ prop }) => prop)).size === selectors.length && site.carriers.length === 0;
    if (isWhole && passed.every(({ moment }) => moment === passed[0]?.moment)) relays.set(site, passed);
  }
  return relays;
}

/** From React 19 on, only a class has `defaultProps`. */
export function honoursDefaults(workspace: Workspace, { kind, node }: Component): boolean {
  return kind === "class" || (workspace.reactOf(node.getSourceFile().fileName).highest ?? 19) < 19;
}

/** The nodes of a prop's reads, in the order in which the body lists those. */
export function readsIn({ readers, relays }: Survey, name: string): PropRead[] {
  const relayed = [...relays.values()].flat();
  return readers.flatMap(({ use }) => use.reads).filter((read) => read.prop === name && !relayed.includes(read));
}
