import { groupBy, once } from "../base/collections.js";
import { shared } from "../base/formula.js";
import { spellVariant } from "../base/naming.js";
import { basename, relative, withoutExtension } from "../base/paths.js";
import { onOneLine } from "../base/states/syntax.js";
import { UserError } from "../base/user-error.js";
import type { Diagnostic } from "../finding/diagnostic.js";
import type { Family, Nomination } from "../finding/family.js";
import type { ts } from "../syntax/compiler.js";
import type { Workspace } from "../workspace/workspace.js";
import { namesFor } from "./chosen-names.js";
import { type Declaration, openDeclarations } from "./declarations.js";
import { clusterId, FormerIds, numberedId } from "./ids.js";
import type { Proposal } from "./outcome.js";
import { knownOwner } from "./owners.js";
import { mayContain, type Selectable } from "./selectors.js";
import type { Session } from "./session.js";

/** A cluster with its id; or, where a rule failed on a file, the error in its place. */
export type Candidate = Selectable & Unnumbered;

type Unnumbered = { nomination: Nomination } & (
  { kind: "nominated"; family: Family } | { kind: "refused"; reason: Diagnostic } | { kind: "failed"; error: unknown }
);

/** The clusters of one file, declared ones first. `applied` is what earlier rounds have migrated. */
export function nominate(
  path: string,
  workspace: Workspace,
  session: Session,
  applied: readonly Proposal[],
): Candidate[] {
  const text = workspace.textOf(path);
  if (session.only.length > 0 && !session.only.some((selector) => mayContain(selector, path, text))) return [];
  const file = workspace.sourceFile(path);
  if (!file) return [];

  const declared = declaredIn(file, workspace, session, applied);
  const nominated = session.options.onlyDeclared ? [] : nominatedIn(file, workspace, session);
  const rivals = once(() =>
    [...declared, ...declaredNear(path, workspace, session, applied)].map(({ nomination }) => nomination),
  );
  const yields = ({ nomination: { owner, fields, sharedMembers = [] } }: Unnumbered): boolean =>
    declared.some(({ nomination }) => nomination.owner === owner && shared(nomination.fields, fields).length > 0) ||
    (sharedMembers.length > 0 && rivals().some((rival) => shared(rival.sharedMembers ?? [], sharedMembers).length > 0));
  const taken = new Set(applied.filter((each) => each.path === path).map(({ id }) => id));
  const fromRoot = relative(workspace.root, path);
  return [...declared, ...nominated.filter((found) => !yields(found))].map((found) => {
    const { rule, owner, fields } = found.nomination;
    const identity = { rule, owner, fields, file: fromRoot };
    const base = clusterId(identity);
    let occurrence = 1;
    while (taken.has(numberedId(base, occurrence))) occurrence++;
    const id = numberedId(base, occurrence);
    taken.add(id);
    return { id, formerIds: new FormerIds(identity, taken), rule, owner, fields, path, ...found };
  });
}

function nominatedIn(file: ts.SourceFile, workspace: Workspace, { only, rules }: Session): Unnumbered[] {
  const requests = only.flatMap(({ owner, field, inFile }) =>
    field !== undefined && inFile(file.fileName) ? [{ owner, field }] : [],
  );
  const context = { workspace, requests };
  return rules.flatMap(({ rule, family }) =>
    guarded({ rule: rule.name, owner: basename(withoutExtension(file.fileName)) }, file, () => {
      const nominations = rule.mayMatch(file.text, context) ? rule.nominate(file, context) : [];
      return nominations.map((nomination) => ({ kind: "nominated", nomination, family }));
    }),
  );
}

function declaredIn(
  file: ts.SourceFile,
  workspace: Workspace,
  session: Session,
  applied: readonly Proposal[],
): Unnumbered[] {
  const { options, families, declarations } = session;
  const path = file.fileName;
  const isApplied = ({ owner, text }: Declaration): boolean =>
    applied.some((each) => each.path === path && each.owner === owner && each.declaration === onOneLine(text));
  const open = declarations.filter((declaration) => declaration.path === path && !isApplied(declaration));
  return [...groupBy(open, ({ owner }) => owner)].flatMap(([name, own]) => {
    const standIn = { rule: "flag-fields", owner: name } as const;
    const names = namesFor({ ...standIn, id: "", path, fields: [] }, session);
    const spelt = (variant: string): string => spellVariant(variant, options.tagCase, names);
    const texts = own.map(({ text }) => text);
    return guarded(standIn, file, () =>
      openDeclarations(knownOwner({ name, file }, workspace, families), texts, { workspace, options }, spelt)
        .map((declared): Unnumbered =>
          declared.kind === "refused"
            ? declared
            : { kind: "nominated", nomination: declared.cluster, family: declared.family },
        )
        .filter(({ nomination }) => options.rules.length === 0 || options.rules.includes(nomination.rule)),
    );
  });
}

/** A declaration in a neighbouring file can be about the same type. */
function declaredNear(
  path: string,
  workspace: Workspace,
  session: Session,
  applied: readonly Proposal[],
): Unnumbered[] {
  const isNear = (other: string): boolean =>
    other !== path && (workspace.importsOf(other).includes(path) || workspace.importsOf(path).includes(other));
  return [...new Set(session.declarations.map((each) => each.path))]
    .filter(isNear)
    .flatMap((other) => workspace.sourceFile(other) ?? [])
    .flatMap((file) => declaredIn(file, workspace, session, applied));
}

/** A crash costs the clusters of one file, and is reported in their place. */
function guarded(
  standIn: Pick<Nomination, "rule" | "owner">,
  file: ts.SourceFile,
  find: () => Unnumbered[],
): Unnumbered[] {
  try {
    return find();
  } catch (error) {
    if (error instanceof UserError) throw error;
    return [{ kind: "failed", nomination: { ...standIn, fields: [], declaration: file, anchor: file }, error }];
  }
}
