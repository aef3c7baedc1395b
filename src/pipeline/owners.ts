import { groupBy } from "../base/collections.js";
import type { OwnerField } from "../base/declared-states.js";
import { isTypeScript, relative } from "../base/paths.js";
import type { Cluster, OwnerFields, Result } from "../base/result.js";
import { suggestStates } from "../base/states/suggest.js";
import type { Family, Owner } from "../finding/family.js";
import { lineOf } from "../syntax/nodes.js";
import { identifiersNamed } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Declaration } from "./declarations.js";
import { ID_FORM } from "./ids.js";
import { mayContain, namesAnOwner, type OwnerSelector, parseSelector, type Selectable } from "./selectors.js";
import type { Session } from "./session.js";

/** An owner, with what each family sees in it. Families that see nothing are left out. */
export interface KnownOwner extends Owner {
  views: readonly { family: Family; fields: readonly OwnerField[] }[];
}

export function knownOwner(owner: Owner, workspace: Workspace, families: readonly Family[]): KnownOwner {
  const views = families.map((family) => ({ family, fields: family.fieldsOf(owner, workspace) ?? [] }));
  return { ...owner, views: views.filter(({ fields }) => fields.length > 0) };
}

/** Two families can see one field, and the first speaks for it. */
export function allFieldsOf({ views }: KnownOwner): OwnerField[] {
  const fields = views.flatMap((view) => view.fields);
  return fields.filter((field) => fields.find(({ name }) => name === field.name) === field);
}

export function declarableIn({ owner, path, fields }: Selectable, { original, families }: Session): OwnerField[] {
  const file = original.sourceFile(path);
  const all = file ? allFieldsOf(knownOwner({ name: owner, file }, original, families)) : [];
  return fields.flatMap((field) => all.find(({ name }) => name === field) ?? []);
}

/** The owners in these files that a selector names, and that have fields. */
export function ownersNamed(
  selector: OwnerSelector,
  paths: readonly string[],
  { original, families }: Pick<Session, "original" | "families">,
): KnownOwner[] {
  return paths
    .filter((path) => isTypeScript(path) && mayContain(selector, path, original.textOf(path)))
    .flatMap((path) => original.sourceFile(path) ?? [])
    .map((file) => knownOwner({ name: selector.owner, file }, original, families))
    .filter(({ views }) => views.length > 0);
}

/** What `--only` has named, for a user who may want to declare its states: all for `explain`, else what has no finding. */
export function describedOwners(result: Pick<Result, "findings" | "leftAlone">, session: Session): OwnerFields[] {
  const { location, settings } = session;
  const clusters = [...result.findings, ...result.leftAlone];
  const selectors = session.only.flatMap((selector) => {
    const cluster = clusters.find(({ id }) => id === selector.text);
    if (cluster) return [parseSelector(`${cluster.file}:${cluster.owner}`, location)];
    return ID_FORM.test(selector.text) ? [] : [selector];
  });
  const owners = selectors
    .flatMap((selector) => ownersNamed(selector, session.chosen, session))
    .flatMap((owner) => {
      const file = relative(location.cwd, owner.file.fileName);
      const isItsOwn = (cluster: Cluster): boolean => cluster.owner === owner.name && cluster.file === file;
      if (!settings.explains && result.findings.some(isItsOwn)) return [];
      return [described(owner, file, clusters.filter(isItsOwn), session)];
    });
  return [...new Map(owners.map((each) => [`${each.file}:${each.owner}`, each])).values()];
}

function described(owner: KnownOwner, file: string, clusters: readonly Cluster[], session: Session): OwnerFields {
  const fields = allFieldsOf(owner);
  const suggested = (groups: readonly (readonly OwnerField[])[]): string[] => [
    ...new Set(groups.flatMap((some) => suggestStates(some, fields) ?? [])),
  ];
  const ofClusters = suggested(clusters.map((cluster) => fields.filter(({ name }) => cluster.fields.includes(name))));
  const declared = declarationsOf(owner, session).map(({ text }) => text);
  const declaration = identifiersNamed(owner.file, owner.name).find(namesAnOwner);
  return {
    owner: owner.name,
    file,
    line: declaration ? lineOf(declaration) : 1,
    fields,
    declared,
    suggestions: ofClusters.length > 0 ? ofClusters : suggested([...groupBy(fields, ({ holder }) => holder).values()]),
  };
}

function declarationsOf({ name, file }: Owner, { declarations }: Session): Declaration[] {
  return declarations.filter(({ path, owner }) => path === file.fileName && owner === name);
}
