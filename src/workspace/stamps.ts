import fs from "node:fs";
import { basename, isCode, join, upwardFrom } from "../base/paths.js";
import { EMBEDS_CODE, type Inventory } from "./inventory.js";

/** Manifests, tsconfigs, lock files, data that code imports, and what says which files count. */
const SHAPES_WORKSPACE = /\.(?:jsonc?|ya?ml|lock)$|^\.gitignore$/;
/** A package manager rewrites one of these at each install. */
const INSTALL_MARKS = ["", ".package-lock.json", ".modules.yaml", ".yarn-state.yml", ".yarn-integrity"];

/** What the disk was like when a workspace was loaded. Asking it again is cheap, since no file is read. */
export class Stamps {
  readonly #members: Map<string, string>;
  readonly #configs: ReadonlyMap<string, string>;
  readonly #folders: ReadonlyMap<string, string>;

  constructor({ members, listing, packages, location }: Inventory) {
    const homes = new Set([...packages.all.map(({ folder }) => folder), ...upwardFrom(location.root)]);
    const configs = [
      ...listing.files.filter((path) => SHAPES_WORKSPACE.test(basename(path))),
      ...[...homes].flatMap((home) => INSTALL_MARKS.map((name) => join(home, "node_modules", name))),
    ];
    this.#members = stamped([...members], fileStamp);
    this.#configs = stamped(configs, fileStamp);
    this.#folders = stamped(listing.folders, folderStamp);
  }

  /** The members that were saved since the last call; `undefined` where the workspace has to be loaded anew. */
  savedMembers(): string[] | undefined {
    if (changedIn(this.#configs, fileStamp).length + changedIn(this.#folders, folderStamp).length > 0) return undefined;
    const saved = changedIn(this.#members, fileStamp);
    for (const [path, stamp] of saved) this.#members.set(path, stamp);
    return saved.some(([, stamp]) => stamp === GONE) ? undefined : saved.map(([path]) => path);
  }
}

const GONE = "";

function stamped(paths: readonly string[], stampOf: (path: string) => string): Map<string, string> {
  return new Map(paths.map((path) => [path, stampOf(path)]));
}

function changedIn(stamps: ReadonlyMap<string, string>, stampOf: (path: string) => string): [string, string][] {
  return [...stamped([...stamps.keys()], stampOf)].filter(([path, stamp]) => stamp !== stamps.get(path));
}

function fileStamp(path: string): string {
  return orGone(() => {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : GONE;
  });
}

/** By its names and not its time, which an editor's swap file would change too. */
function folderStamp(path: string): string {
  const matters = (entry: fs.Dirent): boolean =>
    !entry.isFile() || isCode(entry.name) || EMBEDS_CODE.test(entry.name) || SHAPES_WORKSPACE.test(entry.name);
  return orGone(() =>
    fs
      .readdirSync(path, { withFileTypes: true })
      .flatMap((entry) => (matters(entry) ? [entry.name] : []))
      .join("/"),
  );
}

function orGone(stamp: () => string): string {
  try {
    return stamp();
  } catch {
    return GONE;
  }
}
