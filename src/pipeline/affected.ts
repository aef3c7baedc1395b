import { closure } from "../project/collections.js";
import type { Workspace } from "../project/workspace.js";
import { editedPaths, isProposal, type Outcome } from "./outcome.js";

const REEXPORT = /\bexport\s*(?:type\s*)?[*{]/;

/**
 * The files whose clusters may fare otherwise once `changed` have changed: those files, the ones that they import or
 * are imported by (barrels do not count as a step), and the owners of findings that looked at any of them.
 */
export function affectedBy(
  changed: readonly string[],
  outcomes: readonly Outcome[],
  workspace: Workspace,
): Set<string> {
  const beyondBarrels = (next: (path: string) => readonly string[]): Set<string> =>
    closure(changed.flatMap(next), (path) => (REEXPORT.test(workspace.textOf(path)) ? next(path) : []));
  const seeOtherTypes = new Set([...changed, ...beyondBarrels(workspace.importersOf)]);
  const concerned = outcomes.filter((outcome) => placesOf(outcome).some((path) => seeOtherTypes.has(path)));
  return new Set([...seeOtherTypes, ...beyondBarrels(workspace.importsOf), ...concerned.map(({ path }) => path)]);
}

function placesOf(outcome: Outcome): string[] {
  if (outcome.kind === "left-alone") return [];
  const places = [...outcome.callers, ...outcome.reasons, ...outcome.notes].map(({ path }) => path);
  return isProposal(outcome) ? [...places, ...editedPaths(outcome)] : places;
}
