import fs from "node:fs";
import type { Options } from "../options.js";
import { UserError } from "../user-error.js";
import { repositoryOf } from "./git.js";
import { readManifest } from "./manifest.js";
import { absolute, dirname, isFolder, isWithin, join, realPath, upwardFrom } from "./paths.js";

/** Where a run takes place. All paths are absolute and real. */
export interface Location {
  cwd: string;
  /** The folder that holds the whole workspace. */
  root: string;
  inGit: boolean;
  /** The files and folders whose owners are migrated. */
  targets: readonly string[];
  /** The tsconfig that `--project` names. */
  configPath: string | undefined;
}

export function locate(options: Pick<Options, "cwd" | "paths" | "project">): Location {
  const cwd = existing(options.cwd, options.cwd);
  const configPath = options.project === undefined ? undefined : configAt(existing(cwd, options.project));
  const given = options.paths.map((path) => existing(cwd, path));
  const home = configPath === undefined || isWithin(configPath, cwd) ? cwd : dirname(configPath);
  const targets = given.length > 0 ? given : [home];
  return { cwd, targets, configPath, ...rootOf(targets, cwd) };
}

function existing(cwd: string, path: string): string {
  const real = realPath(absolute(cwd, path));
  if (real === undefined) throw new UserError(`${path} does not exist.`, `Check its spelling. Paths start at ${cwd}.`);
  return real;
}

function configAt(path: string): string {
  if (!isFolder(path)) return path;
  const config = join(path, "tsconfig.json");
  if (fs.existsSync(config)) return config;
  throw new UserError(`${path} has no tsconfig.json.`, "Give --project the path of a tsconfig file.");
}

function rootOf(targets: readonly string[], cwd: string): Pick<Location, "root" | "inGit"> {
  const folders = targets.map((target) => (isFolder(target) ? target : dirname(target)));
  const [first = cwd] = folders;
  const holdsAll = (folder: string): boolean => folders.every((each) => isWithin(each, folder));
  const repository = repositoryOf(first);
  if (repository !== undefined && holdsAll(repository)) return { root: repository, inGit: true };

  const root = [projectTop(first), cwd].filter(holdsAll).sort((a, b) => a.length - b.length)[0];
  if (repository === undefined && root !== undefined) return { root, inGit: false };
  throw new UserError("The paths lie in different repositories or projects.", "Run unflag once for each of them.");
}

/** Outside git: the nearest package or tsconfig, or the monorepo that it is part of. */
function projectTop(folder: string): string {
  const reachable = upwardFrom(folder).filter((each) => !folder.slice(each.length).includes("/node_modules/"));
  const has = (name: string) => (each: string) => fs.existsSync(join(each, name));
  return (
    reachable.find((each) => has("pnpm-workspace.yaml")(each) || readManifest(each)?.["workspaces"] !== undefined) ??
    reachable.find(has("package.json")) ??
    reachable.find(has("tsconfig.json")) ??
    folder
  );
}
