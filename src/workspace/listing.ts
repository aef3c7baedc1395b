import fs from "node:fs";
import ignore, { type Ignore } from "ignore";
import { errorCode } from "../base/disk.js";
import type { Location } from "../base/location.js";
import { isFolder, isWithin, join, realPath } from "../base/paths.js";
import { ignoredByGit } from "./git.js";

export interface Listing {
  /** Every file below the root but those in ignored folders, sorted. */
  files: string[];
  /** Those that were listed. */
  folders: string[];
  /** From each symbolic link to what it really is. */
  links: Map<string, string>;
  /** Files and folders that are not the repository's own, each with the reason. */
  foreign: Map<string, string>;
  /** Folders that could not be listed, each with the reason. */
  unlisted: Map<string, string>;
}

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

const NEVER_ENTERED = new Set(["node_modules", ".git", ".hg", ".svn", ".yarn"]);

export function listFiles({ root, inGit }: Location): Listing {
  const listing: Listing = { files: [], folders: [], links: new Map(), foreign: new Map(), unlisted: new Map() };
  const ignored = inGit ? ignoredByGit(root) : undefined;

  const visit = (folder: string, inherited: readonly IgnoreFile[]): void => {
    const entries = entriesOf(folder, listing).filter((entry) => entry.name !== "node_modules");
    if (inGit && folder !== root && entries.some((entry) => entry.name === ".git")) {
      listing.foreign.set(folder, "it belongs to another git repository");
      return;
    }
    listing.folders.push(folder);
    const ignoreFiles = ignored ? [] : [...inherited, ...ignoreFileIn(folder, entries)];
    for (const entry of entries.filter(({ name }) => !NEVER_ENTERED.has(name))) {
      const path = join(folder, entry.name);
      const isIgnored = ignored?.has(path) ?? matches(ignoreFiles, entry.isDirectory() ? `${path}/` : path);
      if (isIgnored) listing.foreign.set(path, "git ignores it");
      if (entry.isSymbolicLink()) addLink(path, root, listing);
      else if (entry.isFile()) listing.files.push(path);
      else if (entry.isDirectory() && !isIgnored) visit(path, ignoreFiles);
    }
  };
  visit(root, []);
  listing.files.sort();
  return listing;
}

function entriesOf(folder: string, listing: Listing): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    listing.unlisted.set(folder, `it cannot be read (${errorCode(error) ?? String(error)})`);
    return [];
  }
}

/** What a link leads to inside the root is met under its real name anyway. */
function addLink(link: string, root: string, listing: Listing): void {
  const real = realPath(link);
  if (real === undefined) return;
  listing.links.set(link, real);
  if (!isWithin(real, root) && !isFolder(real)) listing.files.push(real);
}

function ignoreFileIn(folder: string, entries: readonly fs.Dirent[]): IgnoreFile[] {
  if (!entries.some((entry) => entry.name === ".gitignore" && entry.isFile())) return [];
  const rules = ignore({ ignorecase: false, allowRelativePaths: true });
  return [{ folder, rules: rules.add(fs.readFileSync(join(folder, ".gitignore"), "utf8")) }];
}

/** The deepest file that has a rule for the path decides. */
function matches(ignoreFiles: readonly IgnoreFile[], path: string): boolean {
  return ignoreFiles.reduce((isIgnored, { folder, rules }) => {
    const { ignored, unignored } = rules.test(path.slice(folder.length).replace(/^\//, ""));
    return ignored || (isIgnored && !unignored);
  }, false);
}
