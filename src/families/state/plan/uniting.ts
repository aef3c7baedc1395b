import { mayMountTwice } from "../../../react/roots.js";
import { enclosingFunction } from "../../../syntax/nodes.js";
import type { Lowered } from "../lower/lower.js";
import { canBeTaken, type Exploration, explore, type Move } from "../machine/explore.js";
import { changesBehaviour, type Departure, fitRows, uniteByTag } from "../machine/fit.js";
import { type Observation, observedIn } from "../machine/liveness.js";
import type { Machine } from "../machine/machine.js";
import type { Refusal } from "../machine/refusal.js";
import { type Row, rowKey, tagAmong, valueIn } from "../machine/rows.js";
import { keptBy, type Shape, shapeFor, shapesOf } from "../machine/shapes.js";
import type { Bug } from "../machine/symptoms.js";
import { valueKey } from "../machine/values.js";
import { type Union, unite } from "../machine/variants.js";
import { observationsAt, type ReadSite } from "../read/state-reads.js";
import type { Model, StoreUses } from "./model.js";

export interface Scope {
  limit: number;
  lastDecides: boolean;
  mendsBugs: boolean;
  pools: boolean;
}

export interface FoundBug {
  bug: Bug;
  move: Move;
  mended: Row;
  /** It shows only once an earlier one is mended, so its steps cannot be taken today. */
  isHidden?: boolean;
}

/** A row that a declaration does not provide for, with the shortest way there. The first row has none. */
export type FoundDeparture = Departure & { move: Move | undefined };

export interface United {
  exploration: Exploration;
  bugs: readonly FoundBug[];
  departures: readonly FoundDeparture[];
  /** The step that ends in no variant unless the last of two requests is let decide. */
  race?: Move;
  union: Union | Refusal;
  /** For a declaration: one for each variant. */
  shapes?: readonly Shape[];
}

/** Explores the machine, and sorts its rows into variants: the declared ones, those of its tag, or those that the reads call for. */
export function united(model: Model, { machine }: Lowered, observations: readonly Observation[], scope: Scope): United {
  const shown = sitesShowing(model).flatMap(observationsAt);
  const { exploration, bugs } = exploreMended(machine, shown, scope);
  const { declared } = model.cluster;
  if (!declared) {
    const union = (tagAmong(machine.fields) ? uniteByTag : unite)(machine, exploration, observations);
    return { exploration, bugs, departures: [], union };
  }

  const shapes = shapesOf(declared, machine.fields);
  const fit = fitRows(machine, exploration, shapes, observations);
  const startsIn = (row: Row): boolean => machine.starts.some((start) => rowKey(start.row) === rowKey(row));
  const departures = fit.departures.map((departure) => ({
    ...departure,
    move: startsIn(departure.row)
      ? undefined
      : exploration.moves.find(({ to }) => rowKey(to) === rowKey(departure.row)),
  }));
  if (!departures.some(changesBehaviour))
    return { exploration, bugs, departures, union: fit.union, shapes: fit.shapes };

  const relaxations = {
    mends: new Set(bugs.map(({ bug }) => bug)),
    lastDecides: scope.lastDecides,
    pools: scope.pools,
  };
  const cut = (row: Row, written: readonly number[]): Row =>
    keptBy(shapeFor(shapes, machine.fields, row, written), machine.fields, row);
  const race = departures[0]?.move;
  const showsAsCut = ({ row, move }: FoundDeparture): boolean =>
    !looksDifferent(row, cut(row, move?.passed.flatMap(({ fields }) => fields) ?? []), shown);
  const isHidden = departures.every(showsAsCut);
  const { owner, types } = model.code;
  if (race?.kind === "failure" && (isHidden || !mayMountTwice(owner.node, types.workspace))) {
    // Where only the failing twin of a request that StrictMode makes twice leads there, its error decides.
    const single = explore(machine, { ...relaxations, mountsOnce: true }, scope.limit);
    const isAmong = (row: Row, rows: readonly Row[]): boolean => rows.some((each) => rowKey(each) === rowKey(row));
    const leftOut = departures.map(({ row }) => row);
    const givesWay = (row: Row): boolean => (isHidden ? isAmong(row, leftOut) : !isAmong(row, single.rows));
    const decided = single.rows.some((row) => isAmong(row, leftOut))
      ? undefined
      : explore(
          machine,
          { ...relaxations, cut: (row, written) => (givesWay(row) ? cut(row, written) : row) },
          scope.limit,
        );
    const refit = decided && single.isComplete ? fitRows(machine, decided, shapes, observations) : undefined;
    if (decided && refit?.departures.length === 0)
      return { exploration: decided, bugs, departures: [], race, union: refit.union, shapes: refit.shapes };
  }
  const narrowed = explore(machine, { ...relaxations, lastDecides: false, cut }, scope.limit);
  const { union, shapes: widened } = fitRows(machine, narrowed, shapes, undefined);
  return { exploration: narrowed, bugs, departures, union, shapes: widened };
}

/** A bug counts only where it shows. */
export function sitesShowing(uses: StoreUses): ReadSite[] {
  return (uses.shownSites ?? uses.sites).filter((site) => !isInHandler(site, uses));
}

export function isInHandler({ node }: ReadSite, { code }: StoreUses): boolean {
  const fn = enclosingFunction(node);
  return (
    fn !== undefined &&
    fn !== code.owner.node &&
    [...code.writes.keys()].some((write) => enclosingFunction(write) === fn)
  );
}

/** Explores again with each bug that shows mended, since one can hide another. */
function exploreMended(
  machine: Machine,
  observations: readonly Observation[],
  { limit, lastDecides, mendsBugs, pools }: Scope,
): { exploration: Exploration; bugs: FoundBug[] } {
  const bugs: FoundBug[] = [];
  const shownIn = ({ moves }: Exploration, isWanted: (bug: Bug) => boolean): FoundBug | undefined =>
    moves
      .flatMap((move) => move.symptoms.map((symptom) => ({ ...symptom, move })))
      .find(
        ({ bug, move, mended }) =>
          isWanted(bug) && looksDifferent(move.to, mended, observations) && canBeTaken(move.trace),
      );
  let unmended: Exploration | undefined;
  for (;;) {
    const exploration = explore(machine, { mends: new Set(bugs.map(({ bug }) => bug)), lastDecides, pools }, limit);
    unmended ??= exploration;
    const shown = mendsBugs && shownIn(exploration, (bug) => !bugs.some((known) => known.bug === bug));
    if (!shown) return { exploration, bugs };
    bugs.push(shownIn(unmended, (bug) => bug === shown.bug) ?? { ...shown, isHidden: true });
  }
}

export function looksDifferent(row: Row, other: Row, observations: readonly Observation[]): boolean {
  return [...observedIn(row, observations)].some(
    (field) => valueKey(valueIn(row, field)) !== valueKey(valueIn(other, field)),
  );
}
