import type { DeclaredPayload } from "../../../base/declared-states.js";
import type { StateTable, TableRow } from "../../../base/result.js";

/** How a payload can stand in a value. `unsure` goes with any other: the types do not vouch for it. */
export type Presence = "value" | "null" | "undefined" | "missing" | "unsure";

/** What one place makes. Variants go by their keys. */
export interface Made {
  variants: readonly string[];
  /** A payload that is not listed is none of this place's doing. */
  given: ReadonlyMap<string, readonly Presence[]>;
  /** Payloads that a spread brings along from a value of other variants. */
  carried?: { payloads: readonly string[]; from: readonly string[] };
}

interface MemberRead {
  /** The variants in which it runs. */
  reaches: readonly string[];
  /** Whether the code says, with `!` or a cast, that the payload is there. */
  asserts: boolean;
  /** Whether it has a default, which says that the payload may be left out. */
  hasDefault: boolean;
  /** It only tests whether a function is there, which the compiler rejects where one always is. */
  asksForFunction: boolean;
}

export interface PayloadFacts {
  name: string;
  /** What its present type allows. */
  declared: readonly Presence[];
  reads: readonly MemberRead[];
  /** The variants in which the compiler must know its name. */
  namedIn: readonly string[];
}

export interface TypeFacts {
  variants: readonly string[];
  made: readonly Made[];
  /** Whether values arrive that nothing has checked, so that the known places are not all there are. */
  isOpen: boolean;
  /** A component's body offers whatever it reads, though no caller passes it today. */
  isProps: boolean;
}

/** How one payload can stand in each variant. */
export type Shapes = ReadonlyMap<string, ReadonlySet<Presence>>;

export function shapesOf(payload: PayloadFacts, type: TypeFacts): Shapes {
  const shapes = new Map(type.variants.map((variant) => [variant, new Set<Presence>()]));
  const allow = (variant: string, presences: Iterable<Presence>): void => {
    for (const presence of presences) shapes.get(variant)?.add(presence);
  };
  for (const { variants, given } of type.made)
    for (const variant of variants) allow(variant, given.get(payload.name) ?? []);
  for (const variant of type.variants) {
    const isMade = type.made.some((made) => made.variants.includes(variant) && makes(made, payload.name));
    if (type.isOpen || !isMade) allow(variant, [...presumed(payload, variant, type), "unsure"]);
  }
  carryOver(payload, type.made, shapes);
  for (const { reaches, asserts, hasDefault } of payload.reads) {
    if (hasDefault) for (const variant of reaches) allow(variant, ["missing"]);
    const lacking = reaches.filter((variant) => !shapes.get(variant)?.has("value"));
    if (type.isProps || asserts || lacking.length === reaches.length)
      for (const variant of lacking) allow(variant, payload.declared);
  }
  for (const [variant, shape] of shapes) if (shape.size === 0) allow(variant, presumed(payload, variant, type));
  keepOptionalWhereAsked(payload, shapes);
  // What the reads have allowed is carried along too.
  carryOver(payload, type.made, shapes);
  return shapes;
}

/** What a declaration says, widened by whatever some place makes besides, so that the result compiles. */
export function declaredShapes(
  payload: PayloadFacts,
  type: TypeFacts,
  declaredIn: (variant: string) => DeclaredPayload | undefined,
): Shapes {
  const blanks = payload.declared.filter((presence) => presence !== "value");
  const shapes = new Map(
    type.variants.map((variant) => {
      const declared = declaredIn(variant);
      const lacking: readonly Presence[] = blanks.length > 0 ? blanks.slice(0, 1) : ["missing"];
      const own: readonly Presence[] = !declared
        ? lacking
        : declared.optional
          ? ["value", ...blanks, ...lacking]
          : ["value"];
      const given = type.made.flatMap(({ variants, given: all }) =>
        variants.includes(variant) ? (all.get(payload.name) ?? []) : [],
      );
      // What is read where nothing narrows it must be there to the compiler, as it is today.
      const isRead = blanks.length === 0 && payload.reads.some(({ reaches }) => reaches.includes(variant));
      const all: Presence[] = isRead ? ["value"] : [...own, ...given];
      return [variant, new Set<Presence>(type.isOpen ? [...all, "unsure"] : all)];
    }),
  );
  keepOptionalWhereAsked(payload, shapes);
  carryOver(payload, type.made, shapes);
  return shapes;
}

function keepOptionalWhereAsked({ reads, declared }: PayloadFacts, shapes: ReadonlyMap<string, Set<Presence>>): void {
  const blank = declared.find((presence) => presence !== "value");
  for (const { reaches, asksForFunction } of reads) {
    if (!blank || !asksForFunction || !reaches.every((variant) => isRequired(shapes.get(variant)))) continue;
    for (const variant of reaches) shapes.get(variant)?.add(blank);
  }
}

/** Whether a place makes a new value, as far as this payload goes. A patch that only sets it does not. */
function makes({ given, carried }: Made, payload: string): boolean {
  return given.has(payload) || (carried?.payloads.includes(payload) ?? false);
}

/** For a variant that is not seen being made, the reads are all there is to go by. */
function presumed({ reads, declared }: PayloadFacts, variant: string, { variants }: TypeFacts): readonly Presence[] {
  const own = reads.filter(({ reaches }) => reaches.includes(variant));
  if (own.some(({ asserts, reaches }) => asserts && reaches.length < variants.length)) return ["value"];
  if (own.length > 0 || reads.length === 0) return declared;
  return declared.includes("missing") ? ["missing"] : declared.filter((presence) => presence !== "value");
}

/** A spread leaves the old variant's payload behind in the new one. That counts only where something can see it. */
function carryOver(
  { name, namedIn }: PayloadFacts,
  made: readonly Made[],
  shapes: ReadonlyMap<string, Set<Presence>>,
): void {
  const steps = made.flatMap(({ variants, carried }) =>
    carried?.payloads.includes(name) ? variants.flatMap((to) => carried.from.map((from) => ({ from, to }))) : [],
  );
  const size = (): number => [...shapes.values()].reduce((sum, shape) => sum + shape.size, 0);
  for (let before = -1; before < size();) {
    before = size();
    for (const { from, to } of steps) {
      const shape = shapes.get(to) ?? new Set();
      const isSeen = namedIn.includes(to) || shape.has("null") || shape.has("undefined");
      for (const presence of shapes.get(from) ?? [])
        shape.add(presence === "value" && !isSeen && !shape.has("value") ? "missing" : presence);
    }
  }
}

export function isRequired(shape: ReadonlySet<Presence> | undefined): boolean {
  return shape?.has("value") === true && !shape.has("missing") && !shape.has("undefined") && !shape.has("null");
}

export function hasValue(shape: ReadonlySet<Presence> | undefined): boolean {
  return shape?.has("value") === true;
}

const MOST_ROWS = 64;

export function tableOf(
  tag: string,
  variants: readonly { key: string; name: string }[],
  payloads: readonly { name: string; shapes: Shapes }[],
): { table: StateTable; states: { before: number; after: number } } {
  const statesOf = (key: string): string[][] =>
    payloads.map(({ shapes }) =>
      isRequired(shapes.get(key)) ? ["set"] : hasValue(shapes.get(key)) ? ["unset", "set"] : ["unset"],
    );
  const before = variants.length * 2 ** payloads.length;
  const after = variants.reduce(
    (sum, { key }) => sum + statesOf(key).reduce((count, { length }) => count * length, 1),
    0,
  );
  const combinations = (choices: readonly string[][]): string[][] =>
    choices.reduce<string[][]>(
      (rows, cells) => rows.flatMap((row) => cells.map((cell) => [...row, cell])).slice(0, MOST_ROWS),
      [[]],
    );
  const rows = variants.flatMap(({ key, name }): TableRow[] => {
    const possible = statesOf(key);
    return combinations(before > MOST_ROWS ? possible : possible.map(() => ["unset", "set"])).map((cells) => ({
      cells: [name, ...cells],
      variant: cells.every((cell, index) => possible[index]?.includes(cell)) ? name : null,
    }));
  });
  const columns = [tag, ...payloads.map(({ name }) => name)];
  return { table: { columns, rows, omittedRows: before - rows.length, transitions: [] }, states: { before, after } };
}
