import { basename, relative, withoutExtension } from "../base/paths.js";
import type { Nomination } from "../finding/plan.js";
import type { Rule, RuleContext } from "../finding/rule.js";
import type { ts } from "../syntax/compiler.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Nominee } from "./families.js";
import { clusterId, numberedId } from "./ids.js";
import { mayHold, type Selectable } from "./selectors.js";
import type { Session } from "./session.js";

/** A nominee with its id; or, where a rule failed on a file, the error in its place. */
export type Candidate = Selectable & { nomination: Nomination } & (
    { kind: "nominated"; nominee: Nominee } | { kind: "failed"; error: unknown }
  );

type Unnumbered = { kind: "nominated"; nominee: Nominee } | { kind: "failed"; error: unknown };

/** The clusters of one file. `spent` holds the ids of those that an earlier round has migrated. */
export function nominate(
  path: string,
  workspace: Workspace,
  session: Session,
  spent: ReadonlySet<string>,
): Candidate[] {
  const text = workspace.textOf(path);
  if (session.only.length > 0 && !session.only.some((selector) => mayHold(selector, path, text))) return [];
  const file = workspace.sourceFile(path);
  if (!file) return [];

  const requests = session.only.flatMap(({ owner, field, inFile }) =>
    field !== undefined && inFile(path) ? [{ owner, field }] : [],
  );
  const taken = new Set<string>();
  return session.rules
    .flatMap((rule) => nominationsOf(rule, file, { workspace, requests }))
    .map(([nomination, found]) => {
      const base = clusterId(nomination, relative(workspace.root, path));
      let occurrence = 1;
      while (taken.has(numberedId(base, occurrence)) || spent.has(numberedId(base, occurrence))) occurrence++;
      const id = numberedId(base, occurrence);
      taken.add(id);
      const { rule, owner, fields } = nomination;
      return { id, rule, owner, fields, path, nomination, ...found };
    });
}

function nominationsOf(rule: Rule, file: ts.SourceFile, context: RuleContext): [Nomination, Unnumbered][] {
  try {
    const nominees = rule.mayMatch(file.text, context) ? rule.nominate(file, context) : [];
    return nominees.map((nominee) => [nominee, { kind: "nominated", nominee }]);
  } catch (error) {
    const owner = basename(withoutExtension(file.fileName));
    const wholeFile = { rule: rule.name, owner, fields: [], declaration: file, anchor: file };
    return [[wholeFile, { kind: "failed", error }]];
  }
}
