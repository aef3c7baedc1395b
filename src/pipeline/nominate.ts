import { basename, relative, withoutExtension } from "../base/paths.js";
import type { Family, Nomination, RuleContext } from "../finding/family.js";
import type { ts } from "../syntax/compiler.js";
import type { Workspace } from "../workspace/workspace.js";
import type { FamilyRule } from "./families.js";
import { clusterId, numberedId } from "./ids.js";
import { mayContain, type Selectable } from "./selectors.js";
import type { Session } from "./session.js";

/** A nominated cluster with its id; or, where a rule failed on a file, the error in its place. */
export type Candidate = Selectable & Unnumbered;

type Unnumbered = { nomination: Nomination } & (
  { kind: "nominated"; family: Family } | { kind: "failed"; error: unknown }
);

/** The clusters of one file. `spent` holds the ids of those that an earlier round has migrated. */
export function nominate(
  path: string,
  workspace: Workspace,
  session: Session,
  spent: ReadonlySet<string>,
): Candidate[] {
  const text = workspace.textOf(path);
  if (session.only.length > 0 && !session.only.some((selector) => mayContain(selector, path, text))) return [];
  const file = workspace.sourceFile(path);
  if (!file) return [];

  const requests = session.only.flatMap(({ owner, field, inFile }) =>
    field !== undefined && inFile(path) ? [{ owner, field }] : [],
  );
  const taken = new Set<string>();
  return session.rules
    .flatMap((rule) => nominationsOf(rule, file, { workspace, requests }))
    .map((found) => {
      const { nomination } = found;
      const base = clusterId(nomination, relative(workspace.root, path));
      let occurrence = 1;
      while (taken.has(numberedId(base, occurrence)) || spent.has(numberedId(base, occurrence))) occurrence++;
      const id = numberedId(base, occurrence);
      taken.add(id);
      const { rule, owner, fields } = nomination;
      return { id, rule, owner, fields, path, ...found };
    });
}

function nominationsOf({ rule, family }: FamilyRule, file: ts.SourceFile, context: RuleContext): Unnumbered[] {
  try {
    const nominations = rule.mayMatch(file.text, context) ? rule.nominate(file, context) : [];
    return nominations.map((nomination) => ({ kind: "nominated", nomination, family }));
  } catch (error) {
    const owner = basename(withoutExtension(file.fileName));
    const wholeFile = { rule: rule.name, owner, fields: [], declaration: file, anchor: file };
    return [{ kind: "failed", nomination: wholeFile, error }];
  }
}
