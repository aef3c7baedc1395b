import fs from "node:fs";
import path from "node:path";
import { DEFAULT_OPTIONS, type Options, type SharedType } from "../base/options.js";
import { absolute, realPath } from "../base/paths.js";
import type { Progress } from "../base/run.js";
import { UserError } from "../base/user-error.js";
import { loadConfig } from "../config/load.js";
import { type Config, parseConfig } from "../config/schema.js";
import { locate } from "../workspace/location.js";
import { filesChangedSince, stagedFiles } from "./git.js";

/** The keys of the configuration file, which they override, and what only a call can say. */
export interface CommonOptions extends Omit<Config, "$schema"> {
  /** The working folder; that of the process by default. */
  cwd?: string;
  /** A configuration file, or `false` for none. By default the nearest one. */
  config?: string | false;
  /** Only owners in files that have changed since the branch left this ref. */
  since?: string;
  /** Only owners in staged files. */
  staged?: boolean;
  /** One part of the owners. `index` starts at 1. */
  shard?: { index: number; count: number };
  /** Fill in each cluster's `declarable`. */
  listFields?: boolean;
  onProgress?: (progress: Progress) => void;
  /** Called where an earlier write was killed half way, and has been undone. */
  onRecovery?: (files: { restored: string[]; edited: string[] }) => void;
}

export interface Settings {
  /** The folder that holds the whole workspace. */
  root: string;
  /** The repository's root; outside git, the working folder. */
  patchRoot: string;
  /** The configuration file's folder; without one, the working folder. */
  home: string;
  configFile: string | undefined;
  config: Config;
  options: Options;
}

export function resolveSettings(given: CommonOptions): Settings {
  const {
    cwd: folder,
    config: file,
    since,
    staged,
    shard,
    listFields: _fields,
    onProgress: _progress,
    onRecovery: _recovery,
    ...keys
  } = given;
  const cwd = workingFolder(folder);
  const overrides = parseConfig(withoutUndefined(keys), "Options");
  const location = locate({ cwd, paths: [], ...overrides });
  const loaded = loadConfig(location, file);
  const config = { ...loaded.config, ...overrides };
  const { root, inGit } =
    (loaded.config.paths ?? loaded.config.project) ? locate({ cwd, paths: [], ...config }) : location;
  assertShard(shard);
  const files = since === undefined && !staged ? undefined : changedFiles(root, since, staged);
  return {
    root,
    patchRoot: inGit ? root : cwd,
    home: loaded.folder,
    configFile: loaded.file,
    config,
    options: {
      ...DEFAULT_OPTIONS,
      ...config,
      cwd,
      globBase: loaded.folder,
      shard,
      files,
      states: Object.fromEntries(Object.entries(config.states ?? {}).map(([owner, own]) => [owner, [own].flat()])),
      onlyDeclared: overrides.states !== undefined && overrides.only !== undefined,
      sharedType: config.sharedType === undefined ? undefined : sharedTypeAt(config.sharedType, cwd),
    },
  };
}

/** What `--states` and `--only` say together, as the config would. */
export function statesFor(only: readonly string[] | undefined, declarations: readonly string[]): Config["states"] {
  const [owner, ...others] = only ?? [];
  if (owner !== undefined && others.length === 0) return { [owner]: [...declarations] };
  throw new UserError(
    "--states needs one --only, which names the owner.",
    owner === undefined
      ? "Add --only Owner. `unflag explain Owner` lists its fields."
      : "For several owners, use `states` in the configuration.",
  );
}

function sharedTypeAt(text: string, cwd: string): SharedType {
  const hash = text.lastIndexOf("#");
  const file = absolute(cwd, text.slice(0, hash));
  return { path: realPath(file) ?? file, name: text.slice(hash + 1) };
}

function workingFolder(folder = "."): string {
  if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return fs.realpathSync(folder);
  throw new UserError(`There is no folder ${path.resolve(folder)}.`, "Check `cwd`.");
}

function withoutUndefined(object: object): object {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
}

function assertShard(shard: CommonOptions["shard"]): void {
  if (!shard || ([shard.index, shard.count].every(Number.isInteger) && 1 <= shard.index && shard.index <= shard.count))
    return;
  throw new UserError(`There is no shard ${shard.index}/${shard.count}.`, "Shards count from 1/N to N/N.");
}

function changedFiles(root: string, since: string | undefined, staged = false): Set<string> {
  if (since === undefined) return new Set(stagedFiles(root));
  if (staged) throw new UserError("--since and --staged exclude each other.", "--since takes in staged files too.");
  return new Set(filesChangedSince(root, since));
}
