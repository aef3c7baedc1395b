import { closure, memoized } from "../base/collections.js";
import type { Location } from "../base/location.js";
import { basename, dirname, isWithin, upwardFrom } from "../base/paths.js";
import type { Version } from "../base/versions.js";
import { INFERRED_OPTIONS, withDefaultsOf } from "./compiler-options.js";
import { declaredVersions, installedVersion } from "./manifest.js";
import type { Packages } from "./packages.js";
import { readTsconfig, type Tsconfig } from "./tsconfig.js";
import type { ProjectConfig } from "./workspace.js";

/** Where a project does not say, the older syntax and the older defaults are the careful guess. */
const ASSUMED_TYPESCRIPT: Version = [5, 0];

/** The workspace's tsconfigs, and which of them speaks for each file. */
export class Projects {
  readonly #config: (path: string) => Tsconfig;
  readonly #files: (config: Tsconfig) => ReadonlySet<string>;
  readonly #entryPoints = new Map<string, string>();
  /** The config that `--project` names, with its references. */
  readonly named: readonly Tsconfig[];

  constructor(
    private readonly location: Location,
    files: readonly string[],
    private readonly packages: Packages,
    real: (path: string) => string,
  ) {
    this.#config = memoized((path) => readTsconfig(path, packages));
    this.#files = memoized((config) => new Set(config.files.map(real)));
    // Sorted, so a tsconfig.json comes after the jsconfig.json beside it, and wins.
    for (const path of files)
      if (/^[tj]sconfig\.json$/.test(basename(path))) this.#entryPoints.set(dirname(path), path);
    this.named = this.#withReferences(location.configPath);
  }

  /** Every file that some tsconfig lists. */
  listedFiles(): Set<string> {
    const configs = [...this.named, ...[...this.#entryPoints.values()].flatMap((path) => this.#withReferences(path))];
    return new Set([...new Set(configs)].flatMap((config) => [...this.#files(config)]));
  }

  lists(config: Tsconfig, path: string): boolean {
    return this.#files(config).has(path);
  }

  holds(project: ProjectConfig, path: string): boolean {
    if (this.projectOf(path) === project) return true;
    return project.configPath !== undefined && this.lists(this.#config(project.configPath), path);
  }

  readonly projectOf = memoized((path: string): ProjectConfig => {
    const config = this.configOf(path);
    return config ? this.#described(config) : this.#inferred(this.packages.folderOf(path) ?? this.location.root);
  });

  /** The config that lists a file; failing that the nearest, since a test or a story is written like its neighbours. */
  readonly configOf = memoized((path: string): Tsconfig | undefined => {
    const groups = this.#configsAbove(dirname(path));
    const listing = groups.flat().find((config) => this.lists(config, path));
    if (listing) return listing;
    for (const folder of upwardFrom(dirname(path))) {
      const neighbours = groups.map((group) => group.filter((config) => this.#folders(config).has(folder)));
      // Of a solution's configs, the one with the most aliases is likeliest to explain such a file's imports.
      const [neighbour] = neighbours.flatMap((group) => group.toSorted((a, b) => aliasCount(b) - aliasCount(a)));
      if (neighbour) return neighbour;
    }
    return groups.flat()[0];
  });

  /** A broken config among those that the compiler would read for files in this folder. */
  brokenConfigAt(folder: string): Tsconfig | undefined {
    return this.#configsAbove(folder)[0]?.find((config) => config.fault !== undefined);
  }

  readonly #configsAbove = memoized((folder: string): (readonly Tsconfig[])[] => {
    const found = upwardFrom(folder).map((each) => this.#withReferences(this.#entryPoints.get(each)));
    const [named] = this.named;
    const holdsNamed = named !== undefined && this.named.some((config) => this.#folders(config).has(folder));
    return [holdsNamed || found.every((group) => group.length === 0) ? this.named : [], ...found].filter(
      (group) => group.length > 0,
    );
  });

  /** The folders within the root that hold a config's files, at any depth. */
  readonly #folders = memoized((config: Tsconfig): ReadonlySet<string> => {
    const direct = [...this.#files(config)].map(dirname);
    const top = dirname(config.path);
    return closure(direct, (folder) => (folder !== top && isWithin(folder, top) ? [dirname(folder)] : []));
  });

  #withReferences(path: string | undefined): Tsconfig[] {
    return [...closure(path === undefined ? [] : [path], (each) => this.#config(each).references)].map(this.#config);
  }

  readonly #described = memoized((config: Tsconfig): ProjectConfig => {
    const typescriptVersion = typescriptAt(dirname(config.path));
    const compilerOptions = withDefaultsOf(typescriptVersion, config.options);
    const strictNullChecks = compilerOptions.strictNullChecks ?? compilerOptions.strict ?? true;
    const { path, missingBase } = config;
    return {
      configPath: path,
      folder: dirname(path),
      missingBase,
      compilerOptions,
      strictNullChecks,
      typescriptVersion,
    };
  });

  readonly #inferred = memoized((folder: string): ProjectConfig => ({
    configPath: undefined,
    folder,
    compilerOptions: INFERRED_OPTIONS,
    strictNullChecks: true,
    typescriptVersion: typescriptAt(folder),
  }));
}

function aliasCount({ options }: Tsconfig): number {
  return Object.keys(options.paths ?? {}).length;
}

function typescriptAt(folder: string): Version {
  const [declared, installed] = [declaredVersions("typescript", folder)?.[0], installedVersion("typescript", folder)];
  return (declared && declared[0] !== installed?.[0] ? declared : installed) ?? ASSUMED_TYPESCRIPT;
}
