import picomatch from "picomatch";
import type { Options } from "../base/options.js";
import {
  dirname,
  isDeclarations,
  isFolder,
  isTypeScript,
  isWithin,
  realPath,
  relative,
  slashed,
} from "../base/paths.js";
import { UserError } from "../base/user-error.js";
import type { Inventory } from "../workspace/inventory.js";
import type { Loaded } from "../workspace/load.js";
import type { Tsconfig } from "../workspace/tsconfig.js";
import { isInShard } from "./ids.js";

export interface ChosenFiles {
  /** The files whose owners are migrated. */
  paths: string[];
  /** Whether a file would be chosen, if it were there. */
  takesIn(path: string): boolean;
  /** Configs further down that cannot be read. Their files are left out. */
  brokenConfigs: Tsconfig[];
}

/** `isForTool`: another tool has picked `options.files`, so it is no mistake that there is nothing to look at. */
export function chooseFiles({ workspace, inventory }: Loaded, options: Options, isForTool: boolean): ChosenFiles {
  const { location, projects } = inventory;
  for (const config of [...projects.named, ...location.targets.map((target) => brokenConfigFor(target, inventory))]) {
    if (config?.fault !== undefined) throw brokenConfigError(config, location.cwd);
  }

  const isSource = (path: string): boolean =>
    isTypeScript(path) &&
    !isDeclarations(path) &&
    isAskedFor(path, inventory, options) &&
    (options.held?.has(path) ?? true);
  const passesGlobs = globFilter(options, realPath(options.globBase ?? location.cwd) ?? location.cwd);
  const isWanted = (path: string): boolean => isSource(path) && passesGlobs(path);
  const isEditable = (path: string): boolean => isWanted(path) && workspace.whyReadOnly(path) === undefined;
  const isSound = (path: string): boolean => projects.configOf(path)?.fault === undefined;
  const brokenAmong = (paths: readonly string[]): Tsconfig[] => [
    ...new Set(paths.filter((path) => !isSound(path)).flatMap((path) => projects.configOf(path) ?? [])),
  ];

  const named = options.files && new Set([...options.files].map((path) => realPath(path) ?? slashed(path)));
  const isInPart = (path: string): boolean =>
    (named?.has(path) ?? true) && isInShard(relative(location.root, path), options.shard);
  const editable = workspace.paths.filter((path) => isInPart(path) && isEditable(path));
  const paths = editable.filter(isSound);
  // A part may be empty, but not the whole.
  if (paths.length === 0 && !isForTool && !workspace.paths.some((path) => isEditable(path) && isSound(path))) {
    const [broken] = brokenAmong(workspace.paths.filter(isEditable));
    if (broken) throw brokenConfigError(broken, location.cwd);
    const sources = workspace.paths.filter(isSource);
    throw noSourceError(options, sources, sources.filter(passesGlobs).map(workspace.whyReadOnly));
  }
  const takesIn = (path: string): boolean =>
    isAskedFor(path, inventory, options) && passesGlobs(path) && isInPart(path);
  return { paths, takesIn, brokenConfigs: brokenAmong(editable) };
}

function brokenConfigFor(target: string, { projects }: Inventory): Tsconfig | undefined {
  return projects.named.length > 0 ? undefined : projects.brokenConfigAt(isFolder(target) ? target : dirname(target));
}

/** `--project` with no paths asks for that project's files. */
function isAskedFor(path: string, { location, projects }: Inventory, options: Options): boolean {
  return options.paths.length === 0 && projects.named.length > 0
    ? projects.named.some((config) => projects.lists(config, path))
    : location.targets.some((target) => isWithin(path, target));
}

/** A glob that names a folder takes in all below it. */
function globFilter({ include, exclude }: Options, base: string): (path: string) => boolean {
  const matcher = (globs: readonly string[]): picomatch.Matcher =>
    picomatch(
      globs.filter(Boolean).flatMap((glob) => [glob, `${glob.replace(/\/$/, "")}/**`]),
      { dot: true },
    );
  const [isIncluded, isExcluded] = [matcher(include), matcher(exclude)];
  return (path) => {
    // `**` does not match `..`, so a file above the base is tried without those steps too.
    const names = [relative(base, path), relative(base, path).replace(/^(\.\.\/)+/, "")];
    return (include.length === 0 || names.some((name) => isIncluded(name))) && !names.some((name) => isExcluded(name));
  };
}

export function brokenConfigError({ path, fault = "" }: Tsconfig, cwd: string): UserError {
  return new UserError(
    `${relative(cwd, path)} is broken: ${fault}.`,
    "Mend it, or name another tsconfig with --project.",
  );
}

function noSourceError(options: Options, sources: readonly string[], whyReadOnly: (string | undefined)[]): UserError {
  const where = options.paths.length > 0 ? options.paths.join(", ") : (options.project ?? options.cwd);
  const [why] = whyReadOnly;
  if (why !== undefined) {
    return new UserError(
      `No source file in ${where} may be edited: ${why}.`,
      "Give the path of files written by hand.",
    );
  }
  if (sources.length > 0) {
    return new UserError(`No source file in ${where} is left by the include and exclude globs.`, "Widen the globs.");
  }
  return new UserError(
    `No TypeScript source file was found in ${where}.`,
    "Run unflag in a project with .ts or .tsx files that git does not ignore, or give their path.",
  );
}
