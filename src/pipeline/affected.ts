import { closure } from "../project/collections.js";
import { ts } from "../project/compiler.js";
import { isFunctionNode } from "../project/syntax.js";
import type { Workspace } from "../project/workspace.js";
import type { Edit } from "../rewrite/edits.js";
import { editedPaths, isProposal, type Outcome, type Proposal } from "./outcome.js";

/** A barrel, or a wrapper that spreads its props: such a file does not count as a step between two others. */
const PASSES_ON = /\bexport\s*(?:type\s*)?[*{]|[\w}"']\s+\{\.\.\.\w+\}/;

/** The files whose clusters may fare otherwise once a batch has been applied to `workspace`. */
export function affectedBy(
  batch: readonly Proposal[],
  outcomes: readonly Outcome[],
  workspace: Workspace,
): Set<string> {
  const edits = batch.flatMap(({ rewrite }) => rewrite.edits);
  const changed = new Set([...batch, ...edits].map(({ path }) => path));
  const neighbours = (paths: Iterable<string>, next: (path: string) => readonly string[]): Set<string> =>
    closure([...paths].flatMap(next), (path) => (PASSES_ON.test(workspace.textOf(path)) ? next(path) : []));

  const reshaping = edits.filter((edit) => mayChangeExports(edit, workspace));
  const reshaped = [...new Set(reshaping.map(({ path }) => path))];
  const names = [
    ...new Set([...batch.map(({ owner }) => owner), ...reshaping.flatMap((edit) => namesAt(edit, workspace))]),
  ];
  const seeOtherTypes = new Set([
    ...[...neighbours(reshaped, workspace.importersOf)].filter((path) =>
      names.some((name) => workspace.textOf(path).includes(name)),
    ),
    // A default export can be imported under any name.
    ...reshaped.filter((path) => /\bdefault\b/.test(workspace.textOf(path))).flatMap(workspace.importersOf),
  ]);
  const used = neighbours(changed, workspace.importsOf);
  const words = wordsAround(edits, workspace);

  const isConcerned = (outcome: Outcome): boolean => {
    if (isProposal(outcome) && editedPaths(outcome).some((path) => changed.has(path))) return true;
    const places = outcome.kind === "left-alone" ? [] : [...outcome.callers, ...outcome.reasons, ...outcome.notes];
    if (places.some(({ path }) => changed.has(path) || seeOtherTypes.has(path))) return true;
    return used.has(outcome.path) && [outcome.owner, ...outcome.fields].some((name) => words.has(name));
  };
  return new Set([...changed, ...seeOtherTypes, ...outcomes.filter(isConcerned).map(({ path }) => path)]);
}

function statementsAt({ path, start, end }: Edit, workspace: Workspace): ts.Statement[] {
  return workspace.sourceFile(path)?.statements.filter((each) => each.getStart() < end && start < each.end) ?? [];
}

function namesAt(edit: Edit, workspace: Workspace): string[] {
  return statementsAt(edit, workspace).flatMap((statement) => nameOf(declarationIn(statement)) ?? []);
}

function declarationIn(statement: ts.Statement): ts.Node {
  return (ts.isVariableStatement(statement) && statement.declarationList.declarations[0]) || statement;
}

function nameOf(declaration: ts.Node): string | undefined {
  return ts.forEachChild(declaration, (child) => (ts.isIdentifier(child) ? child.text : undefined));
}

/** Imports, new private declarations and what goes on inside a component are a file's own business. */
function mayChangeExports(edit: Edit, workspace: Workspace): boolean {
  if (edit.code.some((part) => typeof part === "string" && /\bexport\b/.test(part))) return true;
  return statementsAt(edit, workspace).some((each) => !ts.isImportDeclaration(each) && !isInComponent(edit, each));
}

function isInComponent(edit: Edit, statement: ts.Statement): boolean {
  const declaration = declarationIn(statement);
  if (!/^\p{Lu}/u.test(nameOf(declaration) ?? "")) return false;
  const holds = (node: ts.Node): boolean => node.pos <= edit.start && edit.end <= node.end;
  const isInBody = (node: ts.Node): boolean =>
    holds(node) &&
    (isFunctionNode(node) ? node.body !== undefined && holds(node.body) : !!ts.forEachChild(node, isInBody));
  return isInBody(declaration);
}

/** A use of an owner can have changed only where the edited declaration names the owner or one of its fields. */
function wordsAround(edits: readonly Edit[], workspace: Workspace): Set<string> {
  const statements = new Set(edits.flatMap((edit) => statementsAt(edit, workspace)));
  const added = edits.flatMap(({ code }) => code.filter((part) => typeof part === "string"));
  const texts = [...Array.from(statements, (statement) => statement.getText()), ...added];
  return new Set(texts.flatMap((text) => text.match(/[\p{ID_Continue}$]+/gu) ?? []));
}
