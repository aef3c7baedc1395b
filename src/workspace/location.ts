import fs from "node:fs";
import type { Location } from "../base/location.js";
import type { Options } from "../base/options.js";
import { absolute, dirname, isFolder, isWithin, join, realPath, upwardFrom } from "../base/paths.js";
import { UserError } from "../base/user-error.js";
import { isIgnoredFolder, repositoryOf } from "./git.js";
import { readManifest } from "./manifest.js";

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
  const above = upwardFrom(first).filter((each) => !first.slice(each.length).includes("/node_modules/"));

  // A whole project in a folder that its repository ignores is no part of that repository.
  const candidates =
    repository === undefined ? above : takeWhile(above, (each) => each !== repository && isIgnoredFolder(each));
  const top = projectTop(candidates);
  const inGit = repository !== undefined && top === undefined;
  const roots = inGit ? [repository] : [top ?? first, ...(repository === undefined ? [cwd] : [])];
  const [root] = roots.filter(holdsAll).sort((a, b) => a.length - b.length);
  if (root !== undefined) return { root, inGit };
  throw new UserError("The paths lie in different repositories or projects.", "Run unflag once for each of them.");
}

function takeWhile<Item>(items: readonly Item[], test: (item: Item) => boolean): readonly Item[] {
  const end = items.findIndex((item) => !test(item));
  return end === -1 ? items : items.slice(0, end);
}

/** Of folders in upward order: the monorepo, or else the nearest package or tsconfig. */
function projectTop(folders: readonly string[]): string | undefined {
  const has = (name: string) => (folder: string) => fs.existsSync(join(folder, name));
  return (
    folders.find(
      (folder) => has("pnpm-workspace.yaml")(folder) || readManifest(folder)?.["workspaces"] !== undefined,
    ) ??
    folders.find(has("package.json")) ??
    folders.find(has("tsconfig.json"))
  );
}

/** Under Plug'n'Play packages stay in archives, which the type checker's own process cannot read. */
export function assertPackagesOnDisk({ targets }: Location): void {
  const folders = targets.flatMap(upwardFrom);
  const loader = folders
    .flatMap((folder) => [".pnp.cjs", ".pnp.js"].map((name) => join(folder, name)))
    .find((file) => fs.existsSync(file));
  if (loader === undefined || fs.existsSync(join(dirname(loader), "node_modules/.yarn-state.yml"))) return;
  throw new UserError(
    `${loader} shows that Yarn Plug'n'Play holds the packages, so unflag cannot read their types.`,
    "Install with `nodeLinker: node-modules` in .yarnrc.yml for this run. `unflag scan` needs no packages.",
  );
}
