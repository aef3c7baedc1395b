import { compareText, memoized } from "../base/collections.js";
import { lineOrigins } from "../base/lines.js";
import { realPath, relative } from "../base/paths.js";
import type { Cluster, Finding, LeftAlone, Place, Reason, Result } from "../base/result.js";
import { type FileChange, outputOf } from "../base/run.js";
import { suggestStates } from "../base/states/suggest.js";
import type { Diagnostic, SourcePlace } from "../finding/diagnostic.js";
import { LEFT_ALONE_REASONS, type NoFinding } from "../finding/left-alone.js";
import type { Workspace } from "../workspace/workspace.js";
import { type FindingOutcome, isProposal, type Outcome, verdictOf } from "./outcome.js";
import { declarableIn } from "./owners.js";
import { patchOf } from "./patch.js";
import type { RunState } from "./run-state.js";
import type { Session } from "./session.js";

type Placer = (place: SourcePlace, outcome: Outcome) => Place;

/** A run's state in the user's terms: paths from the working folder, and lines of the text before the run. */
export async function findingsOf(
  runState: RunState,
  session: Session,
): Promise<Pick<Result, "findings" | "leftAlone">> {
  const place = placer(session);
  const cluster = (outcome: Outcome): Cluster => {
    const { id, rule, owner, fields } = outcome;
    const { file, line } = place(outcome, outcome);
    const declarable = session.settings.listsFields && { declarable: declarableIn(outcome, session) };
    return { id, rule, owner, file, line: runState.firstLines.get(id) ?? line, fields: [...fields], ...declarable };
  };

  const findings: Finding[] = [];
  const applied = new Set<FindingOutcome>(runState.applied);
  for (const outcome of [...applied, ...runState.findings]) {
    const patch = await ownPatch(outcome, session);
    findings.push({ ...cluster(outcome), ...details(outcome, place), applied: applied.has(outcome), patch });
  }

  // A cluster that only the rewritten text has is of no interest unless it is a finding.
  const leftAlone = runState.outcomes.flatMap((outcome): LeftAlone[] =>
    outcome.kind === "left-alone" &&
    runState.firstLines.has(outcome.id) &&
    (!outcome.unlisted || session.only.length > 0)
      ? [{ ...cluster(outcome), ...whyLeftAlone(outcome, place) }]
      : [],
  );
  return { findings: findings.sort(byPlace), leftAlone: leftAlone.sort(byPlace) };
}

function whyLeftAlone(outcome: Outcome & NoFinding, place: Placer): Omit<LeftAlone, keyof Cluster> {
  const { code, why, table, declarable = [] } = outcome;
  const states = suggestStates(declarable, declarable);
  return {
    code,
    why,
    cause: place(outcome.place ?? outcome, outcome),
    hint: LEFT_ALONE_REASONS[code].hint,
    ...(states !== undefined && { states }),
    ...(table && { table }),
  };
}

function details(outcome: FindingOutcome, place: Placer): Omit<Finding, keyof Cluster | "applied" | "patch"> {
  const reason = ({ code, message, hint, trace, bug, ...at }: Diagnostic): Reason => ({
    code,
    message,
    hint,
    ...place(at, outcome),
    ...(trace && { trace: [...trace] }),
    ...(bug && { bug }),
  });
  return {
    tag: outcome.tag,
    variants: [...outcome.variants],
    states: outcome.states,
    verdict: verdictOf(outcome),
    reasons: outcome.reasons.filter(({ severity }) => severity !== "note").map(reason),
    notes: [...outcome.reasons.filter(({ severity }) => severity === "note"), ...outcome.notes].map(reason),
    ...(verdictOf(outcome) !== "blocked" && {
      obligations: (outcome.obligations ?? []).map(({ step, fact, ...at }) => ({ step, fact, ...place(at, outcome) })),
    }),
    ...(outcome.declaration !== undefined && { declared: true, declaration: outcome.declaration }),
    table: outcome.table,
    callers: outcome.callers.map((caller) => place(caller, outcome)),
  };
}

function placer({ original, location }: Session): Placer {
  const mapFor = memoized((path: string) => memoized((text: string) => lineOrigins(original.textOf(path), text)));
  return ({ path, line }, { texts }) => {
    const text = texts.get(path);
    return { file: relative(location.cwd, path), line: text === undefined ? line : mapFor(path)(text)(line).line };
  };
}

async function ownPatch(outcome: FindingOutcome, session: Session): Promise<string> {
  if (outputOf(session.settings) !== "patch-per-finding" || !isProposal(outcome)) return "";
  const workspace = session.original.withTexts(outcome.texts);
  const texts = await session.formattedTexts([outcome], workspace);
  return patchOf(changesOf(texts, workspace, session), patchBase(session));
}

export function changesOf(texts: ReadonlyMap<string, string>, workspace: Workspace, { bomOf }: Session): FileChange[] {
  return [...texts]
    .map(([path, text]): FileChange => {
      const before = bomOf(path) + workspace.textOf(path);
      return { path, before, after: bomOf(path) + text, ...(before === "" && !realPath(path) && { isNew: true }) };
    })
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => compareText(a.path, b.path));
}

export function patchBase({ location }: Session): string {
  return location.inGit ? location.root : location.cwd;
}

function byPlace(a: Cluster, b: Cluster): number {
  return compareText(a.file, b.file) || a.line - b.line || compareText(a.id, b.id);
}
