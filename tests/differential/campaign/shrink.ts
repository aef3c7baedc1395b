import { lowered, plainer, type Program } from "../generator/programs.js";
import { hashed } from "../oracle/random.js";
import { examine, type Examination, type Fault } from "./examine.js";

export interface Failure {
  program: Program;
  fault: Fault;
  examination: Examination;
}

const MOST_ROUNDS = 6;

const sizeOf = ({ sources }: Program): number => Object.values(sources).join("").length;

/**
 * The smallest program found with the same fault. fast-check tries one candidate at a time, and a run of the pipeline
 * has a fixed cost of a second or so; here all candidates of a round share one run.
 */
export async function shrink(failure: Failure, round = 0): Promise<Failure> {
  const { program } = failure;
  const names = [...program.recipe].filter(([, index]) => index > 0).map(([name]) => name);
  if (round === 0) {
    const thinned = Array.from({ length: 16 }, (_, at) => names.filter((name) => hashed(name, at) < 0.2 + at / 30));
    return shrink(
      smallest(
        failure,
        await stillFailing(
          failure,
          thinned.map((some) => plainer(program, some)),
        ),
      ),
      1,
    );
  }
  const singles = names.map((name) => plainer(program, [name]));
  const fewer = names.filter((name) => (program.recipe.get(name) ?? 0) > 1).map((name) => lowered(program, name));
  const failing = await stillFailing(failure, [...singles, ...fewer]);
  if (failing.length === 0) return failure;

  const needless = names.filter((_, at) => failing.some((each) => each.program === singles[at]));
  const together = [1, 0.75, 0.5, 0.25].map((share) => plainer(program, needless.slice(0, share * needless.length)));
  const best = smallest(failure, [...failing, ...(await stillFailing(failure, together))]);
  return round < MOST_ROUNDS ? shrink(best, round + 1) : best;
}

function smallest(first: Failure, others: Failure[]): Failure {
  return others.reduce((best, each) => (sizeOf(each.program) < sizeOf(best.program) ? each : best), first);
}

async function stillFailing({ program, fault, examination }: Failure, all: Program[]): Promise<Failure[]> {
  const smaller = all.filter((each) => sizeOf(each) < sizeOf(program));
  const candidates = [...new Map(smaller.map((each) => [JSON.stringify(each.sources), each])).values()];
  if (candidates.length === 0) return [];
  const outcomes = await examine(
    candidates.map(({ sources }) => sources),
    { ...examination, properties: [fault.property], respellEvery: 1 },
  );
  return candidates.flatMap((candidate, index) => {
    const same = outcomes[index]?.faults.find(({ summary }) => summary === fault.summary);
    return same ? [{ program: candidate, fault: same, examination }] : [];
  });
}
