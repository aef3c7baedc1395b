import type { Location } from "../base/location.js";
import { pascalCase, wordsOf } from "../base/naming.js";
import { absolute, basename, dirname, realPath, withoutExtension } from "../base/paths.js";
import type { RuleName } from "../base/rules.js";
import { UserError } from "../base/user-error.js";
import { ts } from "../syntax/compiler.js";
import { identifiersNamed } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { type FormerIds, ID_FORM } from "./ids.js";

/** An argument of `--only`, or a key of `names`: a finding's id, or `[file:]Owner[#field]`. */
export interface OwnerSelector {
  text: string;
  owner: string;
  field: string | undefined;
  inFile(path: string): boolean;
}

export interface Selectable {
  id: string;
  /** Ids that no cluster has now, and that this one answers to. */
  formerIds?: FormerIds;
  rule: RuleName;
  owner: string;
  path: string;
  fields: readonly string[];
}

/** The file starts at the working folder or at the root; or it is the end of a path, such as `Button.tsx`. */
export function parseSelector(text: string, { cwd, root }: Location): OwnerSelector {
  const [, file, owner = "", field] = /^(?:(.+):)?([^:#]*)(?:#(.+))?$/s.exec(text) ?? [];
  if (file === undefined) return { text, owner, field, inFile: () => true };
  const exact = realPath(absolute(cwd, file)) ?? realPath(absolute(root, file));
  return { text, owner, field, inFile: (path) => (exact === undefined ? path.endsWith(`/${file}`) : path === exact) };
}

export function selects({ text, owner, field, inFile }: OwnerSelector, cluster: Selectable): boolean {
  if (text === cluster.id || cluster.formerIds?.has(text)) return true;
  if (owner !== cluster.owner || !inFile(cluster.path)) return false;
  return field === undefined || (cluster.rule === "named-states" && cluster.fields.includes(field));
}

/** Whether a file can hold what the selector names. An anonymous default export takes its file's name. */
export function mayContain({ text, owner, inFile }: OwnerSelector, path: string, source: string): boolean {
  const lastName = owner.slice(owner.lastIndexOf(".") + 1);
  return ID_FORM.test(text) || (inFile(path) && (source.includes(lastName) || isNamedAfter(owner, path)));
}

function isNamedAfter(owner: string, path: string): boolean {
  const names = [basename(withoutExtension(path)), basename(dirname(path))];
  return names.some((name) => pascalCase(wordsOf(name)) === pascalCase(wordsOf(owner)));
}

/** For a selector that no cluster answers to. An owner that is there and has no cluster is no mistake. */
export function assertOwnerExists(selector: OwnerSelector, paths: readonly string[], workspace: Workspace): void {
  const { text, owner, field } = selector;
  const scanHint = "`unflag scan` lists the owners and ids that there are.";
  if (ID_FORM.test(text)) throw new UserError(`No finding has the id ${text}.`, scanHint);
  const files = paths.filter((path) => mayContain(selector, path, workspace.textOf(path)));
  if (!files.some((path) => declares(workspace.sourceFile(path), owner))) {
    throw new UserError(`No such owner: ${text}.`, `Check its spelling and the paths. ${scanHint}`);
  }
  if (field !== undefined) {
    throw new UserError(
      `${owner} has no boolean or string field or parameter named ${field}.`,
      "Check its spelling: `Owner#field` asks for named states in place of that field.",
    );
  }
}

function declares(file: ts.SourceFile | undefined, owner: string): boolean {
  if (!file) return false;
  if (basename(withoutExtension(file.fileName)) === owner && /\bexport\s+default\b/.test(file.text)) return true;
  return identifiersNamed(file, owner).some(namesAnOwner);
}

export function namesAnOwner(name: ts.Identifier): boolean {
  return isOwnerDeclaration(name.parent) && name.parent.name === name;
}

function isOwnerDeclaration(node: ts.Node): node is ts.NamedDeclaration {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isFunctionExpression(node) ||
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node)
  );
}
