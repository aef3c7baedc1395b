import { camelCase, stateNameOf, wordsOf } from "../../../base/naming.js";
import type { Exploration } from "./explore.js";
import { fieldsOf, formulaKey, holdsIn, mayHoldIn, residue } from "./formula.js";
import { fieldsRead, liveFields, type Observation, showsValue } from "./liveness.js";
import type { Machine } from "./machine.js";
import type { Refusal } from "./refusal.js";
import { type Field, indicesOf, isBusy, isFailure, isSet, type Row, rowKey, valueIn } from "./rows.js";
import { asSymbolic, joined, literal, type Value, valueKey } from "./values.js";
import { loneViewOf, shownBy } from "./view-words.js";

export interface StateVariant {
  name: string;
  /** The flag or error that is on in it. A resting variant has none. */
  field: number | undefined;
  /** Stands for all its rows: whatever is dead in them is cleared here. */
  row: Row;
  payload: readonly number[];
  /** The payloads that may be missing in it. */
  optional: readonly number[];
  /** The payloads that a setter may leave as blank as they start: the optional ones, and those such as `""` or `[]`. */
  fills: readonly number[];
}

export interface Union {
  kind: "union";
  variants: readonly StateVariant[];
  variantOf(row: Row): number;
  /** Whether a setter may take a payload over from the previous variant. */
  carries: boolean;
  /** The fields whose values in this row nothing will read. */
  deadIn(row: Row): readonly number[];
}

interface Group {
  field: number | undefined;
  holdsData: boolean;
  members: { row: Row; live: ReadonlySet<number> }[];
}

/** Merges the reachable rows where the code cannot tell them apart. */
export function unite(
  machine: Machine,
  exploration: Exploration,
  observations: readonly Observation[],
): Union | Refusal {
  const { fields } = machine;
  const liveByRow = liveFields(exploration, observations);
  const read = fieldsRead(observations);
  const groups = new Map<string, Group>();

  for (const row of exploration.rows) {
    const live = withUnread(fields, row, liveByRow.get(rowKey(row)) ?? new Set(), read);
    const [field, other] = indicesOf(fields, ({ role }) => role !== "data").filter(
      (each) => live.has(each) && isSet(valueIn(row, each)),
    );
    if (field !== undefined && other !== undefined) {
      return {
        kind: "refusal",
        code: "set-together",
        why: `${nameOf(fields, field)} and ${nameOf(fields, other)} can both be set, and both count`,
        row,
      };
    }
    const holdsData = field === undefined && [...live].some((each) => valueIn(row, each).kind !== "literal");
    const key = `${field} ${holdsData}`;
    const group = groups.get(key) ?? { field, holdsData, members: [] };
    groups.set(key, group);
    group.members.push({ row, live });
  }

  const ordered = [...groups.values()].sort((a, b) => rank(machine, exploration, a) - rank(machine, exploration, b));
  const variants: StateVariant[] = [];
  for (const group of ordered) {
    const variant = variantFrom(fields, group, observations, nameFor(machine, exploration, group, ordered));
    const refusal = refusalIn(fields, group, variant, observations);
    if (refusal) return refusal;
    variants.push(variant);
  }
  const twin = variants.find(({ name }, index) => variants.findIndex((other) => other.name === name) !== index);
  if (twin) return { kind: "refusal", code: "not-exact", why: `two variants would both be called "${twin.name}"` };
  const byRow = new Map(
    ordered.flatMap(({ members }, index) => members.map(({ row }) => [rowKey(row), index] as const)),
  );
  return {
    kind: "union",
    variants,
    variantOf: (row) => byRow.get(rowKey(row)) ?? -1,
    carries: false,
    deadIn: () => [],
  };
}

export function nameOf(fields: readonly Field[], field: number): string {
  return `\`${fields[field]?.name ?? "?"}\``;
}

/** What the author stores and nobody reads yet is kept where it costs no extra variant name. */
function withUnread(
  fields: readonly Field[],
  row: Row,
  live: ReadonlySet<number>,
  read: ReadonlySet<number>,
): Set<number> {
  const kept = new Set(live);
  const isNamed = (): boolean =>
    [...kept].some((field) => fields[field]?.role !== "data" && isSet(valueIn(row, field)));
  fields.forEach(({ role }, field) => {
    if (!read.has(field) && isSet(valueIn(row, field)) && (role === "data" || !isNamed())) kept.add(field);
  });
  return kept;
}

function variantFrom(
  fields: readonly Field[],
  group: Group,
  observations: readonly Observation[],
  name: string,
): StateVariant {
  const row = fields.map(({ role, cleared }, field): Value => {
    if (role === "flag" && field === group.field) return literal(true);
    const seen = group.members.filter(({ live }) => live.has(field)).map((member) => member.row);
    const values = seen.map((each) => valueIn(each, field));
    if (values.some(({ kind }) => kind !== "literal") && role !== "flag") return asSymbolic(values.reduce(joined));
    const shown = seen.find((each) => showsValue(each, field, observations)) ?? seen[0];
    return shown ? valueIn(shown, field) : cleared.kind === "literal" ? cleared : literal(undefined);
  });
  const payload = indicesOf(fields, ({ role }) => role !== "flag").filter(
    (field) => valueIn(row, field).kind === "given",
  );
  return { name, field: group.field, row, payload, optional: [], fills: [] };
}

/** Every row must look, to the code, like the one that stands for it. */
function refusalIn(
  fields: readonly Field[],
  group: Group,
  variant: StateVariant,
  observations: readonly Observation[],
): Refusal | undefined {
  for (const { row, live } of group.members) {
    const lacking = variant.payload.find((field) => live.has(field) && valueIn(row, field).kind === "literal");
    const differing = observations.flatMap((observation) => differences(observation, row, variant));
    const field = lacking ?? differing[0];
    if (field !== undefined) {
      return {
        kind: "refusal",
        code: "not-exact",
        why: `${nameOf(fields, field)} differs within the state "${variant.name}"`,
        row,
      };
    }
  }
  return undefined;
}

/** The fields for which one place in the code would tell a row from the variant that stands for it. */
export function differences(observation: Observation, row: Row, variant: StateVariant): number[] {
  if (!mayHoldIn(observation.guard, row)) return [];
  if (observation.kind === "value") {
    const { field } = observation;
    const isSame =
      variant.payload.includes(field) || valueKey(valueIn(row, field)) === valueKey(valueIn(variant.row, field));
    return isSame ? [] : [field];
  }
  // The payload is the same value in both, so the test is compared with this row's payload in place.
  const standIn = variant.row.map((value, field) => (variant.payload.includes(field) ? valueIn(row, field) : value));
  const isSame = formulaKey(residue(observation.formula, row)) === formulaKey(residue(observation.formula, standIn));
  const planned = holdsIn(observation.formula, variant.row);
  return isSame && (planned === undefined || planned === holdsIn(observation.formula, row))
    ? []
    : fieldsOf(observation.formula);
}

function nameFor(machine: Machine, exploration: Exploration, group: Group, groups: readonly Group[]): string {
  const field = group.field === undefined ? undefined : machine.fields[group.field];
  const errors = machine.fields.filter(({ role }) => role === "error");
  if (field) return field.role === "flag" || errors.length > 1 ? nameWithin(machine.fields, field) : "error";
  if (loneViewOf(machine.fields) && !group.holdsData) return "closed";
  const isTaken = groups.some((other) => {
    const flag = other.field === undefined ? undefined : machine.fields[other.field];
    return flag?.role === "flag" && nameWithin(machine.fields, flag) === "success";
  });
  const isOnlyRest = groups.every((other) => other === group || other.field !== undefined);
  if (!isTaken && (group.holdsData || (isOnlyRest && onlyFollowsSuccess(machine, exploration, group))))
    return "success";
  // What is first reached once a load is over was never idle.
  const isReadyFree = machine.fields.every((each) => nameWithin(machine.fields, each) !== "ready");
  return isOnlyRest && isReadyFree && startsBusy(machine) ? "ready" : "idle";
}

/** The words that every field's name has, as `preview` in `previewLoading` and `previewError`. */
export function subjectOf(fields: readonly Field[]): string[] {
  const [first = [], ...others] = fields.map(({ name }) => partsOf(name));
  const subject = first.filter((word) => others.length > 0 && others.every((words) => words.includes(word)));
  const isLeftBare = ({ role, name }: Field): boolean => role !== "data" && partsOf(name).length === subject.length;
  return fields.some(isBusy) && !fields.some(isLeftBare) ? subject : [];
}

/** A lone letter belongs to the next word, so that `OAuth` and `oauth` are the same. */
function partsOf(name: string): string[] {
  return wordsOf(stateNameOf(name))
    .join(" ")
    .replace(/(?<=^| )(\p{L}) /gu, "$1")
    .split(" ");
}

export function nameWithin(fields: readonly Field[], field: Field): string {
  const { name } = field;
  if (field === loneViewOf(fields)) return "open";
  const views = fields
    .filter((each) => each.role === "flag" && each.meaning === "mode")
    .map((each) => camelCase(shownBy(each.name)));
  const view = field.role === "flag" && field.meaning === "mode" ? camelCase(shownBy(name)) : "";
  if (view !== "" && views.indexOf(view) === views.lastIndexOf(view)) return view;
  const subject = subjectOf(fields);
  const own = partsOf(name).filter((word) => !subject.includes(word));
  const isOnlyError = isFailure(field) && fields.filter(isFailure).length === 1 && fields.some(isBusy);
  if (isOnlyError && own.at(-1) === "error") return "error";
  return subject.length > 0 && own.length > 0 ? camelCase(own) : stateNameOf(name);
}

function startsBusy({ fields, starts }: Machine): boolean {
  return starts.every(({ row }) => indicesOf(fields, isBusy).some((field) => isSet(valueIn(row, field))));
}

function onlyFollowsSuccess(machine: Machine, { moves }: Exploration, { members }: Group): boolean {
  const { fields } = machine;
  const keys = new Set(members.map(({ row }) => rowKey(row)));
  const entries = moves.filter(({ from, to }) => keys.has(rowKey(to)) && !keys.has(rowKey(from)));
  const clearsError = ({ from, kind }: (typeof moves)[number]): boolean =>
    kind === "event" && !indicesOf(fields, isBusy).some((field) => isSet(valueIn(from, field)));
  return startsBusy(machine) && !entries.some((move) => move.kind === "failure" || clearsError(move));
}

/** Rest, work, failure, success: the order in which people list them. */
function rank(machine: Machine, exploration: Exploration, group: Group): number {
  const field = group.field === undefined ? undefined : machine.fields[group.field];
  const order = (group.field ?? 0) / machine.fields.length;
  if (!field) return group.holdsData || onlyFollowsSuccess(machine, exploration, group) ? 4 : 0;
  if (field.role !== "flag") return 2 + order;
  return { busy: 1, mode: 1, failed: 2, done: 3 }[field.meaning] + order;
}
