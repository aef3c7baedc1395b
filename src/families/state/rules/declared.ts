import type { DeclaredStates, OwnerField } from "../../../base/declared-states.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { DeclareContext, Declared, Owner } from "../../../finding/family.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { isClearing } from "../../../react/setter-uses.js";
import { constituentsOf, fieldOfTypes, typesOfMember } from "../../../semantics/fields.js";
import { valuesAllowedBy } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { isBusy, isFailure } from "../machine/rows.js";
import { literal } from "../machine/values.js";
import { fieldOf, type Member, type Role } from "../read/members.js";
import { isBoolean, roleOf } from "../read/roles.js";
import { objectBehind, propertyOf } from "../read/state-objects.js";
import { tagValuesOf } from "../read/tags.js";
import { writtenCells } from "../read/written-cells.js";
import { type Store, type StoreAdapter, type StoredCluster, storedCluster } from "../stores/adapter.js";
import { cellsAdapter, type CellStore } from "../stores/cells.js";
import { type ObjectStore, stateTypeOf } from "../stores/object-store.js";
import { OBJECT_ADAPTERS } from "./state-object.js";
import { SHARED_ADAPTERS } from "./store-state.js";

/** A store, with what a declaration can name in it. */
interface Declarable {
  adapter: StoreAdapter;
  store: Store;
  slots: readonly Slot[];
}

interface Slot {
  field: OwnerField;
  node: ts.Node;
  initial: ts.Expression | undefined;
  type: ts.TypeNode | undefined;
  /** What its name and its setters suggest. */
  role: Role | undefined;
  isInUnion?: boolean;
}

export function stateFieldsOf(owner: Owner, workspace: Workspace): OwnerField[] {
  const fields = declarablesOf(owner, workspace).flatMap(({ slots }) => slots.map(({ field }) => field));
  return fields.filter((field) => fields.find(({ name }) => name === field.name) === field);
}

/** Takes the place of nomination: any fields of one store can be a cluster. */
export function declareState(
  owner: Owner,
  states: DeclaredStates,
  { workspace }: DeclareContext,
): Declared<StoredCluster> | undefined {
  const all = declarablesOf(owner, workspace);
  const named = ({ slots }: Declarable): Slot[] => slots.filter(({ field }) => states.fields.includes(field.name));
  const [found] = all.toSorted((a, b) => named(b).length - named(a).length);
  const slots = found ? named(found) : [];
  if (!found || !slots[0]) return undefined;
  if (slots.length === states.fields.length && slots.every(({ isInUnion }) => isInUnion)) return { kind: "met" };

  const { adapter, store } = found;
  const members = slots.map((slot) => memberFor(slot, states, workspace));
  const isAboutWork = members.map(fieldOf).some((field) => isBusy(field) || isFailure(field) || field.role === "tag");
  const rule =
    adapter === cellsAdapter
      ? isAboutWork
        ? "async-state"
        : "mode-state"
      : SHARED_ADAPTERS.some((each) => each === adapter)
        ? "store-state"
        : "state-object";
  const cluster = {
    ...storedCluster(rule, { adapter, store, members, anchor: slots[0].node, hasSiblings: false }),
    declared: states,
    sharedMembers: slots.flatMap(({ type }) => (type && ts.isPropertySignature(type.parent) ? [type.parent] : [])),
  };
  const strays = all.flatMap(named).filter(({ field }) => !slots.some((slot) => slot.field.name === field.name));
  const [reason] = [
    ...strays.map((slot) =>
      refusalAt(slot, `is kept apart from \`${slots[0]?.field.name}\`, in another piece of state`),
    ),
    ...slots.flatMap((slot, index) => whyUnfit(slot, members[index], states) ?? []),
  ];
  return reason ? { kind: "refused", nomination: cluster, reason } : { kind: "cluster", cluster };
}

function refusalAt({ node, field }: Slot, why: string): Diagnostic {
  return commonDiagnostic("cannot-declare", node, `\`${field.name}\` ${why}.`);
}

function whyUnfit(slot: Slot, member: Member | undefined, { tag, variants }: DeclaredStates): Diagnostic | undefined {
  const { name, kind } = slot.field;
  if (slot.isInUnion) return refusalAt(slot, "is part of a union already");
  if (name === tag && member?.role !== "tag")
    return refusalAt(slot, "is no closed set of strings and no enum, so leave the `:` out and name each variant");
  const selectsAlone = variants.some(
    ({ selectors, payloads }) => selectors.includes(name) && !payloads.some(({ field }) => field === name),
  );
  return kind === "flag" && member?.role === "data" && selectsAlone
    ? refusalAt(slot, "selects one variant and is a payload of another")
    : undefined;
}

function memberFor({ field, initial, type, role }: Slot, states: DeclaredStates, workspace: Workspace): Member {
  const { name } = field;
  const common = { name, initial, optional: false, isDeclared: true };
  const values = name === states.tag ? tagValuesOf(type, initial, workspace) : undefined;
  if (values) return { ...common, role: "tag", values };
  const isCarried = states.variants.some(({ payloads }) => payloads.some((payload) => payload.field === name));
  if (!isCarried) return { ...common, role: "flag", meaning: role?.role === "flag" ? role.meaning : "mode" };
  const selects = states.variants.some(({ selectors }) => selectors.includes(name));
  const blank = type && !valuesAllowedBy(type).includes("null") ? literal(undefined) : undefined;
  return selects && role?.role === "error"
    ? { ...common, blank, role: "error" }
    : { ...common, blank, role: "data", selects };
}

function declarablesOf({ name, file }: Owner, workspace: Workspace): Declarable[] {
  const isOwn = ({ owner }: Store): boolean => owner.name === name;
  return [
    ...cellsAdapter
      .find(file, workspace)
      .filter(isOwn)
      .map((store) => ({ adapter: cellsAdapter, store, slots: cellSlots(store, workspace) })),
    ...[...OBJECT_ADAPTERS, ...SHARED_ADAPTERS].flatMap((adapter: StoreAdapter<ObjectStore>) =>
      adapter
        .find(file, workspace)
        .filter(isOwn)
        .map((store) => ({ adapter, store, slots: objectSlots(store, workspace) })),
    ),
  ];
}

function cellSlots({ owner, cells }: CellStore, workspace: Workspace): Slot[] {
  const checker = workspace.checkerFor(owner.node.getSourceFile());
  return writtenCells(owner, cells).map(({ cell: { call, statement }, name, role }) => {
    const [initial, type] = [call.arguments[0], call.typeArguments?.[0]];
    const place = { name, holder: "cell" } as const;
    const found = fieldOfTypes(
      place,
      type
        ? [checker.getTypeFromTypeNode(type)]
        : initial
          ? [checker.getBaseTypeOfLiteralType(firstValueType(initial, checker))]
          : [],
      checker,
    );
    const field: OwnerField = isBoolean(initial, type)
      ? { ...place, kind: "flag" }
      : found.kind === "value"
        ? { ...found, mayBeAbsent: found.mayBeAbsent || isClearing(initial) }
        : found;
    return { field, node: statement, initial, type, role };
  });
}

/** React calls a function that is given as the first value. */
function firstValueType(initial: ts.Expression, checker: ts.TypeChecker): ts.Type {
  const type = checker.getTypeAtLocation(initial);
  return type.getCallSignatures()[0]?.getReturnType() ?? type;
}

function objectSlots(store: ObjectStore, workspace: Workspace): Slot[] {
  const object = objectBehind(store.initial, workspace)?.literal;
  if (!object) return [];
  const annotation = store.annotation();
  const checker = workspace.checkerFor((annotation ?? object).getSourceFile());
  const whole = annotation
    ? checker.getTypeFromTypeNode(annotation)
    : checker.getWidenedType(checker.getTypeAtLocation(object));
  const shapes = constituentsOf(whole.getNonNullableType());
  const declared = stateTypeOf(store, workspace)?.members.filter(ts.isPropertySignature) ?? [];
  return [...new Set(shapes.flatMap((shape) => shape.getProperties().map(({ name }) => name)))].map((name) => {
    const initial = propertyOf(object, name);
    const type = declared.find((member) => memberName(member.name) === name)?.type;
    const field = fieldOfTypes({ name, holder: "member" }, typesOfMember(whole, name, checker), checker);
    return {
      field,
      node: store.anchor,
      initial,
      type,
      role: roleOf(name, initial, type),
      isInUnion: shapes.length > 1,
    };
  });
}
