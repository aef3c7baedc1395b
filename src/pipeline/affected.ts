import { addTo, closure, groupBy, memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { identifiersNamed } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { EditImpact } from "./edit-impact.js";
import { editedPaths, isProposal, type Outcome, type Proposal } from "./outcome.js";

/** A barrel, or a wrapper that spreads its props: such a file does not count as a step between two others. */
const PASSES_ON = /\bexport\s*(?:type\s*)?[*{]|[\w}"']\s+\{\.\.\.\w+\}/;
const passesOnIn = memoized(
  (workspace: Workspace) => memoized((path: string) => PASSES_ON.test(workspace.textOf(path))),
  new WeakMap(),
);

/** What may fare otherwise once a batch has been applied. */
export interface Affected {
  /** Any cluster of these may, and they may have new ones. */
  files: Set<string>;
  outcomes: Outcome[];
}

export function affectedBy(batch: readonly Proposal[], outcomes: readonly Outcome[], workspace: Workspace): Affected {
  const editImpacts = batch.flatMap(({ rewrite }) => rewrite.edits).map((edit) => new EditImpact(edit, workspace));
  const changed = pathsOf([...batch, ...editImpacts]);
  const rewritten = pathsOf([...batch, ...editImpacts.filter(({ onlySetsLiterals }) => !onlySetsLiterals)]);
  const seeOtherTypes = takersOfOtherTypes(batch, editImpacts, workspace);
  const inSightOf = new Map<string, EditImpact[]>();
  for (const [path, own] of groupBy(editImpacts, ({ path }) => path)) {
    for (const used of neighbours([path], workspace.importsOf, workspace).add(path))
      for (const editImpact of own) addTo(inSightOf, used, editImpact);
  }

  const isConcerned = (outcome: Outcome): boolean => {
    if (isProposal(outcome) && editedPaths(outcome).some((path) => changed.has(path))) return true;
    const places =
      outcome.kind === "left-alone" ? [] : [outcome, ...outcome.callers, ...outcome.reasons, ...outcome.notes];
    if (places.some(({ path }) => changed.has(path) || seeOtherTypes.has(path))) return true;
    return inSightOf.get(outcome.path)?.some((editImpact) => mayTouchUse(editImpact, outcome)) ?? false;
  };
  return { files: new Set([...rewritten, ...seeOtherTypes]), outcomes: outcomes.filter(isConcerned) };
}

/** One field's name alone is too common to mean anything: most code has a `type` or an `error`. */
function mayTouchUse({ words }: EditImpact, { owner, fields }: Outcome): boolean {
  return words.has(owner) || fields.filter((field) => words.has(field)).length >= Math.min(2, fields.length);
}

function pathsOf(items: readonly { path: string }[]): Set<string> {
  return new Set(items.map(({ path }) => path));
}

function neighbours(
  paths: Iterable<string>,
  next: (path: string) => readonly string[],
  workspace: Workspace,
): Set<string> {
  return closure([...paths].flatMap(next), (path) => (passesOnIn(workspace)(path) ? next(path) : []));
}

/** The files that make some use of an export whose type changes, other than to render it. */
function takersOfOtherTypes(
  batch: readonly Proposal[],
  editImpacts: readonly EditImpact[],
  workspace: Workspace,
): Set<string> {
  const reshaping = editImpacts.filter(({ mayChangeExports }) => mayChangeExports);
  const reshaped = pathsOf(reshaping);
  const names = new Set([...batch.map(({ owner }) => owner), ...reshaping.flatMap(({ declared }) => declared)]);

  const takesOne = (path: string): boolean => {
    const isNear = workspace.importsOf(path).some((imported) => reshaped.has(imported));
    const mayTake = isNear || [...names].some((name) => workspace.textOf(path).includes(name));
    const file = mayTake ? workspace.sourceFile(path) : undefined;
    if (!file) return false;
    // A default export can be imported under any name.
    const defaults = file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause, moduleSpecifier }) => {
      const source = ts.isStringLiteral(moduleSpecifier) && workspace.resolveImport(moduleSpecifier.text, path);
      return importClause?.name && source && reshaped.has(source) ? [importClause.name.text] : [];
    });
    return [...names, ...defaults].some((name) => !identifiersNamed(file, name).every(onlyRenders));
  };
  return new Set([...neighbours(reshaped, workspace.importersOf, workspace)].filter(takesOne));
}

function onlyRenders(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isJsxOpeningLikeElement(parent)) return !parent.attributes.properties.some(ts.isJsxSpreadAttribute);
  if (ts.isImportSpecifier(parent)) return !parent.propertyName;
  return ts.isJsxClosingElement(parent) || ts.isImportClause(parent);
}
