import { closure } from "../base/collections.js";
import { commonDiagnostic } from "../finding/reasons.js";
import type { CompileError } from "../verify/compiler.js";
import type { Verifier } from "../verify/verifier.js";
import type { Workspace } from "../workspace/workspace.js";
import { blocked, editedPaths, type FindingOutcome, type Proposal } from "./outcome.js";

export type Trial =
  | { kind: "passed"; batch: readonly Proposal[]; texts: ReadonlyMap<string, string> }
  | { kind: "failed"; culprits: FindingOutcome[] };

type Render = (batch: readonly Proposal[]) => Promise<ReadonlyMap<string, string>>;

const SHOWN_ERRORS = 5;

/** Type-checks a whole batch at once. Only where that fails are its findings tried one by one. */
export async function tryBatch(
  batch: readonly Proposal[],
  render: Render,
  workspace: Workspace,
  verifier: Verifier | undefined,
): Promise<Trial> {
  const texts = await render(batch);
  const errors = (await verifier?.errorsFrom(texts, workspace)) ?? [];
  if (!verifier || errors.length === 0) return { kind: "passed", batch, texts };
  if (batch.length === 1) return { kind: "failed", culprits: batch.map((proposal) => convicted(proposal, errors)) };

  const failing = [...new Set(errors.map(({ path }) => path))];
  const editing = (paths: ReadonlySet<string>): Proposal[] =>
    batch.filter((proposal) => editedPaths(proposal).some((path) => paths.has(path)));
  const nearest = editing(new Set(failing));
  const upstream = editing(closure(failing, workspace.importsOf)).filter((proposal) => !nearest.includes(proposal));
  for (const suspects of [nearest, upstream]) {
    const culprits: FindingOutcome[] = [];
    for (const suspect of suspects) {
      const own = await verifier.errorsFrom(await render([suspect]), workspace, failing);
      if (own.length > 0) culprits.push(convicted(suspect, own));
    }
    if (culprits.length > 0) return { kind: "failed", culprits };
  }

  // Each compiles alone, so they disturb each other. The later ones are planned again once the first are in.
  const rivals = [nearest, [...nearest, ...upstream]].find((suspects) => suspects.length > 1) ?? batch;
  const later = new Set(batch.filter((proposal) => rivals.includes(proposal)).slice(Math.ceil(rivals.length / 2)));
  return tryBatch(
    batch.filter((proposal) => !later.has(proposal)),
    render,
    workspace,
    verifier,
  );
}

/** Where a declaration takes states away that the code can be in, the code for those may no longer compile. */
function convicted(proposal: Proposal, errors: readonly CompileError[]): FindingOutcome {
  const leavesStatesOut = proposal.reasons.some(({ code }) => code === "undeclared-state");
  const reasons = errors.slice(0, SHOWN_ERRORS).map(({ path, line, code, message }) => {
    const text = `TS${code}: ${message.replace(/\s*\n\s*/g, " ")}`;
    return leavesStatesOut
      ? commonDiagnostic(
          "cannot-declare",
          { path, line },
          `Without the states that are left out, this would not compile. ${text}`,
        )
      : commonDiagnostic("type-error", { path, line }, text);
  });
  return blocked(proposal, reasons);
}
