import { groupBy } from "../../../../base/collections.js";
import { attributesOf, propertiesOf } from "../../../../react/prop-lists.js";
import { mayHaveAnyMember } from "../../../../semantics/fields.js";
import { reactCallOf } from "../../../../semantics/react-calls.js";
import { isAssigned } from "../../../../syntax/assignments.js";
import { ts } from "../../../../syntax/compiler.js";
import { returnedBy, returningFunction } from "../../../../syntax/functions.js";
import { isAccess, memberName, wrapped } from "../../../../syntax/nodes.js";
import { alternativesOf, choiceAround } from "../../../../syntax/operators.js";
import { nodesIn } from "../../../../syntax/tree.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { carrierReachOf, type Carriers, carriersOf, type Member, type Reach } from "../carriers.js";
import { type Flow, flowsIn } from "../flows.js";
import { usesOfName } from "../type-uses.js";
import { crossingsAt, unnamedUsesIn } from "./boundaries.js";
import type { FieldSlot } from "./holders.js";
import { addLocal, type FieldObstacle, type FieldUses, type MakerEntry, noUses, readSubjectOf } from "./uses.js";

/** One look at the files that values with some members can get into. */
interface Look {
  reach: Reach;
  flows: Flow[];
  members: readonly Member[];
}

/** Literals are seldom more steps than this away from a type. */
const MOST_LOOKS = 4;

/**
 * Follows some members of an object type. A literal with no type of its own that turns out to be such a value is
 * followed in its turn, so whatever else is done with it is seen too.
 */
export function memberFieldUses(
  slots: readonly FieldSlot[],
  starts: readonly Member[],
  workspace: Workspace,
): FieldUses {
  const names = slots.map(({ name }) => name);
  let look = lookAt(starts, workspace);
  for (let count = 1; count < MOST_LOOKS; count++) {
    const more = strayMembers(look, names);
    if (more.length === 0) break;
    look = lookAt([...look.members, ...more], workspace);
  }
  const { reach, flows, members } = look;
  const uses = { ...noUses(), opaqueFiles: reach.opaqueFiles, publishedBy: reach.publishedBy };
  const neighbours = new Set<string>();
  uses.unfollowed.push(...strayMembers(look, names));
  for (const { file, carriers } of reach.files) {
    const lists = listsIn(file, carriers, flows, members);
    for (const list of lists) addMaker(uses, list, slots, carriers, neighbours);
    for (const slot of slots) addReads(uses, slot, file, carriers, members, neighbours);
    uses.obstacles.push(...unnamedUsesIn(file, carriers, names), ...partialPatternsIn(uses, file, names));
    uses.isState ||= keepsAsState(file, carriers);
  }
  for (const flow of flows) uses.obstacles.push(...crossingsAt(flow, names, members));
  return { ...uses, neighbours, mocked: mockedKeys(reach, uses, slots, workspace) };
}

/** Where the flags' own file sets one of them through a `Partial`. That rules a tag out, and is cheap to see. */
export function patchAtHome(slots: readonly FieldSlot[], workspace: Workspace): ts.Node | undefined {
  const flags = slots
    .filter(({ isFlag }) => isFlag)
    .flatMap(({ node }) => (ts.isPropertySignature(node) ? [node] : []));
  const [first, ...rest] = flags;
  const file = first?.getSourceFile();
  if (!first || !file?.text.includes("Partial")) return undefined;
  const carriers = carriersOf(workspace, [first, ...rest])(file);
  return flowsIn(file, carriers, flags, "literals").find(
    (flow) => flow.kind === "literal" && carriers.isPartial(flow.target),
  )?.node;
}

function lookAt(members: readonly Member[], workspace: Workspace): Look {
  const [first, ...rest] = members;
  if (!first) throw new Error("there is no member to follow");
  const homes = [...new Set(members.map((member) => member.getSourceFile()))];
  const reach = carrierReachOf(workspace, homes, carriersOf(workspace, [first, ...rest]));
  return {
    reach,
    members,
    flows: reach.files.flatMap(({ file, carriers }) => flowsIn(file, carriers, members, "all")),
  };
}

/** The declarations of these names in a type, or in any member of it. */
export function declarationsIn(type: ts.Type, names: readonly string[], carriers: Carriers): ts.Declaration[] {
  if (type.isUnion()) return type.types.flatMap((each) => declarationsIn(each, names, carriers));
  return names.flatMap((name) => carriers.propertyOf(type, name)?.declarations ?? []);
}

/** The fields of literals that become values of the type, or are mixed with them, and are not followed yet. */
function strayMembers({ reach, flows, members }: Look, names: readonly string[]): Member[] {
  const typed = new Set<ts.Node>(flows.filter(({ kind }) => kind === "literal").map(({ node }) => node));
  const arriving = flows.flatMap((flow) =>
    flow.kind === "foreign" ? declarationsIn(flow.source, names, flow.carriers) : [],
  );
  const mixed = reach.files.flatMap(({ file, carriers }) =>
    nodesIn(file, ts.isObjectLiteralExpression)
      .filter((literal) => !typed.has(literal) && !isAssigned(literal))
      .flatMap((literal) => {
        const own = literal.properties.filter(({ name }) => names.includes(memberName(name) ?? ""));
        return own.length > 0 && (spreadsOf(literal, carriers).length > 0 || standsBesideOne(literal, carriers))
          ? own
          : [];
      }),
  );
  return [...new Set([...arriving, ...mixed])].filter(
    (node) => ts.isObjectLiteralExpression(node.parent) && !members.includes(node),
  );
}

/** In `ready ? state : { … }`, the compiler may take the literal for a value of the other's type, and forget it. */
function standsBesideOne(node: ts.Expression, carriers: Carriers): boolean {
  const { checker } = carriers;
  const around = choiceAround(node) ?? (ts.isArrayLiteralExpression(node.parent) ? node.parent : undefined);
  const fn = returningFunction(node);
  const others = fn
    ? returnedBy(fn)
    : around
      ? ts.isArrayLiteralExpression(around)
        ? around.elements
        : alternativesOf(around)
      : [];
  const holds = (other: ts.Expression): boolean => other !== node && carriers.holds(checker.getTypeAtLocation(other));
  return (others?.some(holds) ?? false) || (around !== undefined && standsBesideOne(around, carriers));
}

function spreadsOf({ properties }: ts.ObjectLiteralExpression, carriers: Carriers): ts.SpreadAssignment[] {
  return properties
    .filter(ts.isSpreadAssignment)
    .filter(({ expression }) => carriers.holds(carriers.checker.getTypeAtLocation(expression)));
}

interface FoundList {
  node: ts.ObjectLiteralExpression | ts.JsxAttributes;
  /** The type that it must have. */
  target?: ts.Type;
}

function listsIn(
  file: ts.SourceFile,
  carriers: Carriers,
  flows: readonly Flow[],
  members: readonly Member[],
): FoundList[] {
  const typed = flows.flatMap((flow) =>
    flow.kind === "literal" && flow.node.getSourceFile() === file ? [{ node: flow.list, target: flow.target }] : [],
  );
  const inferred = nodesIn(file, ts.isObjectLiteralExpression).filter(
    (literal) =>
      !typed.some(({ node }) => node === literal) &&
      (members.some(({ parent }) => parent === literal) || spreadsOf(literal, carriers).length > 0),
  );
  return [...typed, ...inferred.map((node) => ({ node }))];
}

function addMaker(
  uses: FieldUses,
  { node, target }: FoundList,
  slots: readonly FieldSlot[],
  carriers: Carriers,
  neighbours: Set<string>,
): void {
  const names = slots.map(({ name }) => name);
  const refuse = (at: ts.Node, message: string, code: FieldObstacle["code"] = "unfollowed-value"): void =>
    void uses.obstacles.push({ code, node: at, message });
  const entries = new Map<string, MakerEntry>();
  let spread: ts.Node | undefined;
  for (const entry of (ts.isJsxAttributes(node) ? attributesOf(node.parent) : propertiesOf(node)).entries) {
    if (entry.kind === "prop") {
      if (!names.includes(entry.name)) neighbours.add(entry.name);
      else if (entry.value && !ts.isJsxAttribute(entry.node))
        entries.set(entry.name, { node: entry.node, value: entry.value });
      else refuse(entry.node, `\`${entry.name}\` is given as a prop or a method here.`);
      continue;
    }
    const type = entry.value && carriers.checker.getTypeAtLocation(entry.value);
    for (const { name } of type?.getNonNullableType().getProperties() ?? []) neighbours.add(name);
    if (!type) refuse(entry.node, "A computed key or an accessor can give any of the fields here.");
    else if (type.flags & ts.TypeFlags.Any)
      refuse(entry.node, "A value with no type is spread in here.", "wire-format");
    else if (mayHaveAnyMember(type) && !carriers.holds(type))
      refuse(entry.node, "The value that is spread in here can have more members than its type lists.");
    else if (declarationsIn(type, names, carriers).length === 0) continue;
    else if (!carriers.holds(type)) refuse(entry.node, "A value of another type gives some of the fields here.");
    else if (spread || entries.size > 0 || carriers.isPartial(type))
      refuse(
        entry.node,
        "This spread is laid over other values of the fields, and a tag cannot be merged field by field.",
      );
    else spread = entry.node;
  }
  if (ts.isJsxAttributes(node) || (spread && entries.size === 0)) return;
  const isCast = ts.isAssertionExpression(wrapped(node)) && target !== undefined;
  if (entries.size === 0 && !isCast && !slots.every(({ mayBeLeftOut }) => mayBeLeftOut)) return;
  if (target && carriers.isPartial(target) && entries.size > 0)
    refuse(node, "This gives only some of the fields, and a tag cannot be merged field by field.");
  const isInferred =
    !target || declarationsIn(target, names, carriers).some(({ parent }) => ts.isObjectLiteralExpression(parent));
  uses.makers.push({ node, entries, spread: spread && ts.isSpreadAssignment(spread) ? spread : undefined, isInferred });
}

function addReads(
  uses: FieldUses,
  slot: FieldSlot,
  file: ts.SourceFile,
  carriers: Carriers,
  members: readonly Member[],
  neighbours: Set<string>,
): void {
  const { checker, workspace } = carriers;
  for (const node of usesOfName(file, slot.name)) {
    const from = isAccess(node) ? node.expression : node.parent;
    const type = checker.getTypeAtLocation(from);
    if (!carriers.holds(type)) continue;
    for (const { name } of type.getNonNullableType().getProperties()) neighbours.add(name);
    const isOurs = (each: ts.Declaration): boolean =>
      members.includes(each) || uses.makers.some((maker) => maker.node === each.parent);
    if (!declarationsIn(type, [slot.name], carriers).every(isOurs) || carriers.isPartial(type)) {
      const message = `\`${slot.name}\` may be another type's here, or a part of a value.`;
      uses.obstacles.push({ code: "unfollowed-value", node, message });
    }
    const lacksIt = (each: ts.Type): boolean => !carriers.holds(each);
    const mayLackSubject = (isAccess(node) && ts.isOptionalChain(node)) || (type.isUnion() && type.types.some(lacksIt));
    const subject = readSubjectOf(from, workspace);
    if (!isAccess(node)) addLocal(uses, slot, { subject, local: node, mayLackSubject });
    else if (isAssigned(node))
      uses.obstacles.push({ code: "changed-in-place", node, message: `\`${slot.name}\` is assigned here.` });
    else uses.reads.push({ field: slot.name, node, subject, mayLackSubject });
  }
}

/** A pattern that takes some of the fields leaves the others to its rest, where no tag goes with them. */
function partialPatternsIn({ locals }: FieldUses, file: ts.SourceFile, names: readonly string[]): FieldObstacle[] {
  const own = locals.filter(({ local }) => local.getSourceFile() === file);
  return [...groupBy(own, ({ local }) => local.parent)].flatMap(([pattern, taken]): FieldObstacle[] => {
    const rest = ts.isObjectBindingPattern(pattern) && pattern.elements.find(({ dotDotDotToken }) => dotDotDotToken);
    return rest && taken.length < names.length
      ? [{ code: "unfollowed-value", node: rest, message: "This rest keeps some of the fields, and not the others." }]
      : [];
  });
}

function keepsAsState(file: ts.SourceFile, carriers: Carriers): boolean {
  return nodesIn(file, ts.isCallExpression).some((call) => {
    if (!["useState", "useReducer"].includes(reactCallOf(call) ?? "")) return false;
    const given = [...(call.typeArguments ?? []), ...call.arguments];
    return given.some((each) => carriers.holds(carriers.checker.getTypeAtLocation(each)));
  });
}

/** A mock's factory has no type, so only its keys show what it stands in for. */
function mockedKeys(
  { mocks }: Reach,
  { makers }: FieldUses,
  slots: readonly FieldSlot[],
  workspace: Workspace,
): ts.Node[] {
  const flags = slots.filter(({ isFlag }) => isFlag).map(({ name }) => name);
  return [...new Set(mocks.map((mock) => mock.getSourceFile()))].flatMap((file) =>
    nodesIn(file, ts.isObjectLiteralExpression)
      .filter((literal) => !makers.some(({ node }) => node === literal))
      .flatMap((literal) => {
        const key = literal.properties.find(({ name }) => flags.includes(memberName(name) ?? ""));
        const declared =
          key &&
          workspace
            .checkerFor(file)
            .getContextualType(literal)
            ?.getProperty(memberName(key.name) ?? "");
        return key && (!declared || declared.declarations?.includes(key)) ? [key] : [];
      }),
  );
}
