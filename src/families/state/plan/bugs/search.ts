import { memoized, once } from "../../../../base/collections.js";
import { shared } from "../../../../base/formula.js";
import { ts } from "../../../../syntax/compiler.js";
import { contains, descendants } from "../../../../syntax/nodes.js";
import { routineOf } from "../../lower/context.js";
import { DEPARTURE } from "../../lower/departures.js";
import { lower, type Lowered } from "../../lower/lower.js";
import { canBeTaken, explore, type Move } from "../../machine/explore.js";
import { fieldsRead, observedIn } from "../../machine/liveness.js";
import type { Machine } from "../../machine/machine.js";
import {
  type Field,
  indicesOf,
  isBusy,
  isFailure,
  isSet,
  type Row,
  type TagValue,
  valueIn,
} from "../../machine/rows.js";
import type { Relaxations } from "../../machine/settle.js";
import { type Bug, BUGS, type Symptom } from "../../machine/symptoms.js";
import { followsRequest } from "../../read/written-cells.js";
import type { StoreUses } from "../model.js";
import { type FoundBug, isInHandler, looksDifferent, sitesShowing } from "../uniting.js";
import { fieldOf, type Member } from "../../read/members.js";
import { isRendered, observationsAt } from "../../read/state-reads.js";
import { pastDismissals, type Reader } from "./dismissals.js";
import {
  avoiding,
  canFail,
  isSelfContained,
  withLikelyChanges,
  withOneFailing,
  withOwnFailures,
  withOwnRequests,
} from "./focus.js";
import { busyPhasesOf } from "./phases.js";
import { mayRetrace } from "./retracing.js";

/** A bug that a user meets shows within a few steps. */
const MOST_CONFIGURATIONS = 150;

const SEEKING: Relaxations = { mends: new Set(), lastDecides: true, seeksBugs: true };
const ATTAINABLE: Relaxations = { ...SEEKING, onlyAttainable: true };

/** Some fields of a cluster, and their machine. */
interface View {
  uses: StoreUses;
  lowered: Lowered;
}

/** A bug in the machine of one flag and its error. */
export interface Sighting extends FoundBug, View, Pick<Symptom, "isUncaught"> {
  /** Where the flag stands for a value of a status. */
  phase?: TagValue;
}

export function searchBugs(members: readonly Member[], given: Reader, wanted: readonly Bug[]): Sighting[] {
  const { flags, errors } = flagsAndErrorsAmong(members);
  const read = pastDismissals(given, errors);
  const status = members[0]?.status;
  // The status is searched for its own bugs by itself.
  if (status) return bugsOfPhases([status, ...members], read, shared(wanted, ["sticky-error", "error-while-busy"]));
  const found = [...bugsOfFlags(members, read, wanted), ...bugsOfPhases(members, read, wanted)];
  // An attempt need not raise a flag.
  const unexplained =
    found.length === 0 && wanted.includes("sticky-error")
      ? errors.filter((error) => failsUnflagged(error, flags, read))
      : [];
  return [...found, ...unexplained.flatMap((error) => sightingsIn(read([error]), ["sticky-error"]).slice(0, 1))];
}

function bugsOfPhases(members: readonly Member[], read: Reader, wanted: readonly Bug[]): Sighting[] {
  return busyPhasesOf(members, read).flatMap((phase) =>
    bugsOfFlags(phase.members, phase.read, wanted).map((sighting) => ({ ...sighting, phase: phase.value })),
  );
}

function flagsAndErrorsAmong(members: readonly Member[]): { flags: Member[]; errors: Member[] } {
  return {
    flags: members.filter((member) => isBusy(fieldOf(member))),
    errors: members.filter((member) => isFailure(fieldOf(member))),
  };
}

/** Looks at each busy flag with one error at a time, so that neither the size nor the shape of the cluster hides a bug. */
function bugsOfFlags(members: readonly Member[], read: Reader, wanted: readonly Bug[]): Sighting[] {
  const { flags, errors } = flagsAndErrorsAmong(members);
  // Another field may keep a control from being used or a branch from being taken, which a part cannot show.
  const core = members.filter((each) => [...flags, ...errors].includes(each));
  const wider = [...(flags.length > 1 ? [core] : []), ...(members.length > core.length ? [members] : [])];
  const views = once(() => wider.flatMap((some) => viewOf(read(some)) ?? []));
  const possible = once(() => views().map(bugsPossibleIn));
  const canHappen = memoized(({ move }: Sighting) =>
    views().every(
      ({ lowered: { machine, obstacles } }) =>
        obstacles.length > 0 || mayRetrace(move.trace, machine, ATTAINABLE, MOST_CONFIGURATIONS),
    ),
  );
  return flags.flatMap((flag) => {
    const parts = errors.length > 0 ? errors.map((error) => [flag, error]) : [[flag]];
    const all = parts
      .flatMap((part) => sightingsIn(read(members.filter((each) => part.includes(each))), wanted))
      .filter(({ bug }) => possible().every((bugs) => bugs.includes(bug)));
    const isSticky = all.some((each) => each.bug === "sticky-error" && canHappen(each));
    // Clearing the error at the start mends both.
    const kinds = wanted.filter((bug) => bug !== "error-while-busy" || !isSticky);
    return kinds.flatMap(
      (kind) => all.toSorted(caughtFirst).find((each) => each.bug === kind && canHappen(each)) ?? [],
    );
  });
}

/** Where not all is explored any bug may still show, unless a handler tests data that the part has taken to be anything. */
function bugsPossibleIn({ uses, lowered }: View): readonly Bug[] {
  const { moves, isComplete } = explore(lowered.machine, ATTAINABLE, MOST_CONFIGURATIONS);
  const tested = fieldsRead(
    uses.sites.filter((site) => site.kind === "test" && isInHandler(site, uses)).flatMap(observationsAt),
  );
  if (!isComplete && !indicesOf(uses.code.fields, ({ role }) => role === "data").some((field) => tested.has(field)))
    return BUGS;
  return moves.flatMap(({ symptoms }) => symptoms.map(({ bug }) => bug));
}

function failsUnflagged(error: Member, flags: readonly Member[], read: Reader): boolean {
  const routinesWriting = (member: Member): (ts.Node | undefined)[] => {
    const [uses] = read([member]);
    return uses ? [...uses.code.writes.keys()].map((node) => routineOf(node, uses.code)) : [];
  };
  if (flags.length === 0) return true;
  const flagged = flags.flatMap(routinesWriting);
  return routinesWriting(error).some(
    (routine) =>
      routine && !flagged.includes(routine) && descendants(routine, ts.isCallExpression).some(followsRequest),
  );
}

function caughtFirst(a: Sighting, b: Sighting): number {
  return Number(a.isUncaught ?? false) - Number(b.isUncaught ?? false);
}

function sightingsIn(readings: Iterable<StoreUses>, wanted: readonly Bug[]): Sighting[] {
  const view = viewOf(readings);
  if (!view || view.lowered.obstacles.length > 0) return [];
  const { uses, lowered } = view;
  const shown = sitesShowing(uses);
  const observations = shown.flatMap(observationsAt);
  // A hook may keep its last error through a retry on purpose, and leave it to its consumers what to show.
  const rendered = shown
    .filter((site) => contains(uses.code.owner.node, site.node) && isRendered(site))
    .flatMap(observationsAt);
  const search = (machine: Machine, counts: (symptom: Symptom) => boolean): Sighting[] => {
    const { moves } = explore(machine, SEEKING, MOST_CONFIGURATIONS);
    const shows = ({ to }: Move, { bug, mended }: Symptom): boolean =>
      bug === "error-while-busy"
        ? observedIn(to, rendered).size === machine.fields.length
        : looksDifferent(to, mended, observations);
    const keepsErrors = !machine.fields.some(isBusy) || moves.some((move) => startsBesideError(machine, move));
    return moves.flatMap((move) =>
      move.symptoms
        .filter(
          (symptom) =>
            wanted.includes(symptom.bug) && counts(symptom) && shows(move, symptom) && canBeTaken(move.trace),
        )
        .filter(({ bug }) => bug !== "sticky-error" || keepsErrors)
        .map((symptom) => ({ ...symptom, move, uses, lowered })),
    );
  };

  const whole = withLikelyChanges(lowered.machine);
  if (!whole.fields.some(isBusy)) return withOneFailing(whole).flatMap((each) => search(each, () => true));
  const machine = withOwnFailures(whole);
  const staying = avoiding(
    uses.code.store ? withOwnRequests(machine) : machine,
    (step) => step.op === "touch" && step.trigger === DEPARTURE,
  );
  const endsItself = isSelfContained(machine);
  const isLoud = ({ bug, isQuiet }: Symptom): boolean => !isQuiet && (endsItself || bug !== "stuck-loading");
  return [
    ...(canFail(machine) || !machine.fields.some(isFailure) ? search(machine, isLoud) : []),
    ...(endsItself ? search(staying, ({ isQuiet }) => isQuiet === true) : []),
  ];
}

/** Where no attempt starts so, an error that outlives a success came from another attempt beside it. */
function startsBesideError({ fields }: Machine, { from, to }: Move): boolean {
  const has = (row: Row, test: (field: Field) => boolean): boolean =>
    indicesOf(fields, test).some((field) => isSet(valueIn(row, field)));
  return !has(from, isBusy) && has(from, isFailure) && has(to, isBusy) && has(to, isFailure);
}

/** From the first reading that can be followed. */
function viewOf(readings: Iterable<StoreUses>): View | undefined {
  for (const uses of readings) {
    if (uses.obstacles.length > 0) continue;
    const lowered = lower({ ...uses.code, seeksBugs: true });
    return lowered && { uses, lowered };
  }
  return undefined;
}
