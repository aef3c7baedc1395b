import { ts } from "../../../syntax/compiler.js";
import { wrapped } from "../../../syntax/nodes.js";
import { DEPARTURE } from "../lower/departures.js";
import { lower, type Lowered } from "../lower/lower.js";
import { explore } from "../machine/explore.js";
import { observedIn } from "../machine/liveness.js";
import type { Machine } from "../machine/machine.js";
import { isBusy, isFailure } from "../machine/rows.js";
import type { Bug, Symptom } from "../machine/symptoms.js";
import type { StoreUses } from "../plan/model.js";
import { type FoundBug, isInHandler, looksDifferent } from "../plan/uniting.js";
import { fieldOf, type Member } from "../read/members.js";
import { observationsAt, type ReadSite } from "../read/state-reads.js";
import { avoiding, canFail, isSelfContained, withOwnFailures } from "./focus.js";

/** A bug that a user meets shows within a few steps. */
const MOST_CONFIGURATIONS = 150;

/** A bug in the machine of one flag and its error. */
export interface Sighting extends FoundBug {
  uses: StoreUses;
  lowered: Lowered;
}

type Reader = (members: readonly Member[]) => Iterable<StoreUses>;

/** Looks at each busy flag with one error at a time, so that neither the size nor the shape of the cluster hides a bug. */
export function searchBugs(members: readonly Member[], read: Reader, wanted: readonly Bug[]): Sighting[] {
  const errors = members.filter((member) => isFailure(fieldOf(member)));
  return members
    .filter((member) => isBusy(fieldOf(member)))
    .flatMap((flag) => {
      const parts = errors.length > 0 ? errors.map((error) => [flag, error]) : [[flag]];
      const all = parts.flatMap((part) => sightingsIn(read(members.filter((each) => part.includes(each))), wanted));
      const isSticky = all.some(({ bug }) => bug === "sticky-error");
      // Clearing the error at the start mends both.
      const kinds = wanted.filter((bug) => bug !== "error-while-busy" || !isSticky);
      return kinds.flatMap((kind) => all.find(({ bug }) => bug === kind) ?? []);
    });
}

function sightingsIn(readings: Iterable<StoreUses>, wanted: readonly Bug[]): Sighting[] {
  const uses = firstFollowed(readings);
  const lowered = uses && lower({ ...uses.code, seeksBugs: true });
  if (!uses || !lowered || lowered.obstacles.length > 0) return [];
  const shown = uses.sites.filter((site) => !isInHandler(site, uses));
  const [observations, rendered] = [shown.flatMap(observationsAt), shown.filter(isRendered).flatMap(observationsAt)];
  const search = (machine: Machine, counts: (symptom: Symptom) => boolean): Sighting[] =>
    explore(machine, { mends: new Set(), lastDecides: true, seeksBugs: true }, MOST_CONFIGURATIONS).moves.flatMap(
      (move) =>
        move.symptoms
          .filter((symptom) => wanted.includes(symptom.bug) && counts(symptom))
          .filter(({ bug, mended }) =>
            bug === "error-while-busy"
              ? observedIn(move.to, rendered).size === machine.fields.length
              : looksDifferent(move.to, mended, observations),
          )
          .map((symptom) => ({ ...symptom, move, uses, lowered })),
    );

  const machine = withOwnFailures(lowered.machine);
  const staying = avoiding(machine, (step) => step.op === "touch" && step.trigger === DEPARTURE);
  return [
    ...(canFail(machine) || machine.fields.length === 1 ? search(machine, ({ isQuiet }) => !isQuiet) : []),
    ...(isSelfContained(machine) ? search(staying, ({ isQuiet }) => isQuiet === true) : []),
  ];
}

function firstFollowed(readings: Iterable<StoreUses>): StoreUses | undefined {
  for (const uses of readings) if (uses.obstacles.length === 0) return uses;
  return undefined;
}

/** What is only handed on may be hidden by the code that takes it. */
function isRendered({ node }: ReadSite): boolean {
  const { parent } = wrapped(node);
  const isAttribute = ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent);
  return (
    (isAttribute && /^(disabled|aria-busy)$/.test(parent.parent.name.getText())) ||
    !(isAttribute || ts.isObjectLiteralElementLike(parent) || ts.isArrayLiteralExpression(parent))
  );
}
