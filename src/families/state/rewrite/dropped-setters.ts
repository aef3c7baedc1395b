import { indentAt } from "../../../edit/code-style.js";
import { commentsWithin, dedented, indented } from "../../../edit/comments.js";
import { type Edit, insert, replaceSpan } from "../../../edit/edits.js";
import { ts } from "../../../syntax/compiler.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { Removals } from "../plan/removals.js";

/** What goes with setters that are no longer needed: their statements, or the `finally` that held nothing else. */
export interface Dropping {
  statements: ts.Statement[];
  edits: Edit[];
}

export function dropSetters(
  calls: readonly ts.Node[],
  workspace: Workspace,
  keepsBlock: (block: ts.Node) => boolean,
): Dropping {
  const removals = new Removals(calls, workspace, keepsBlock);
  const dropping: Dropping = { statements: [], edits: [] };
  for (const top of new Set(calls.map((call) => removals.widestAround(call)))) {
    const removal = removals.of(top);
    const own = calls
      .filter((call) => call.pos >= top.pos && call.end <= top.end)
      .flatMap((call) => ts.findAncestor(call, ts.isStatement) ?? []);
    if (!removal) dropping.statements.push(...own);
    else if (removal.kind === "tail") dropping.edits.push(...cutAfter(removal.kept, removal.end));
    else dropping.statements.push(removal.statement);
  }
  return dropping;
}

/** Cuts off a clause or a link. Its comments stay, above the statement. */
function cutAfter(kept: ts.Node, end: number): Edit[] {
  const file = kept.getSourceFile();
  const statement = ts.findAncestor(kept.parent, (node) => ts.isStatement(node) && "statements" in node.parent) ?? kept;
  const comments = commentsWithin(statement).filter(({ start }) => start >= kept.end && start < end);
  const margin = indentAt(file, statement.getStart());
  const above = comments.map((comment) => indented(`${dedented(file, comment)}\n`, margin)).join("");
  return [
    replaceSpan(file, { start: kept.end, end }, ""),
    ...(comments.length > 0 ? [insert(file, statement.getStart(), above)] : []),
  ];
}
