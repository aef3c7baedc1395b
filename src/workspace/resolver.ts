import { closure, memoized } from "../base/collections.js";
import { dirname, join } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { entryOf } from "./entries.js";
import { type Packages, splitSpecifier } from "./packages.js";
import type { ProjectConfig } from "./workspace.js";

export interface ResolverInput {
  /** All that an import may lead to. */
  members: ReadonlySet<string>;
  /** The members that are not build output. */
  own: ReadonlySet<string>;
  packages: Packages;
  projectOf(path: string): ProjectConfig;
  real(path: string): string;
}

export type Resolver = (specifier: string, fromPath: string) => string | undefined;

/**
 * Resolves imports among the workspace's own files, without touching `node_modules`. It is as lenient as a bundler,
 * whatever the tsconfig says: an import that is missed here would be a caller that is missed.
 */
export function createResolver({ members, own, packages, projectOf, real }: ResolverInput): Resolver {
  const manifests = new Set(packages.all.map(({ folder }) => join(folder, "package.json")));
  const folders = closure([...members].map(dirname), (folder) => [dirname(folder)]);
  const host: ts.ModuleResolutionHost = {
    fileExists: (path) => members.has(real(path)) || manifests.has(path),
    directoryExists: (path) => folders.has(real(path.replace(/(?<=.)\/$/, ""))) || !path.includes("node_modules"),
    readFile: memoized((path) => ts.sys.readFile(path)),
  };

  const resolversOf = memoized((project: ProjectConfig) => {
    const options = lenient(project.compilerOptions);
    const cache = ts.createModuleResolutionCache(project.folder, (name) => name, options);
    const known = new Map<string, string | undefined>();
    const resolve: Resolver = (specifier, fromPath) => {
      const isMapped = options.paths !== undefined || options.baseUrl !== undefined || /^[.#/]/.test(specifier);
      if (!isMapped) return inPackage(specifier, fromPath);
      const found = ts.resolveModuleName(specifier, fromPath, options, host, cache).resolvedModule?.resolvedFileName;
      const path = found === undefined ? undefined : real(found);
      if (path !== undefined && own.has(path)) return path;
      return inPackage(specifier, fromPath) ?? (path !== undefined && members.has(path) ? path : undefined);
    };
    return memoized((folder: string) =>
      memoized((specifier: string): string | undefined => {
        const target = isRelative(specifier) ? join(folder, specifier.replace(/(^|\/)\.\.?$/, "$&/")) : undefined;
        const plain = target === undefined || options.moduleSuffixes ? undefined : plainSourceAt(target);
        if (plain !== undefined) return plain;
        const key = target ?? `${packageFolder(folder) ?? ""}\0${specifier}`;
        if (!known.has(key)) known.set(key, resolve(specifier, join(folder, "importer.ts")));
        return known.get(key);
      }),
    );
  });

  /** Most imports are of this kind, and they need none of the compiler's search. */
  const plainSourceAt = (stem: string): string | undefined =>
    [`${stem}.ts`, `${stem}.tsx`].find((path) => own.has(path));

  const packageFolder = memoized((folder: string) => packages.folderOf(join(folder, "package.json")));

  const inPackage: Resolver = (specifier, fromPath) => {
    const { name, subpath } = splitSpecifier(specifier);
    const target = packages.named(name, dirname(fromPath));
    return target && entryOf(target, subpath, own);
  };

  const resolverFor = memoized((path: string) => resolversOf(projectOf(path))(dirname(path)));
  return (specifier, fromPath) => resolverFor(fromPath)(specifier);
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

function lenient(options: ts.CompilerOptions): ts.CompilerOptions {
  return {
    ...options,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    allowJs: true,
    resolveJsonModule: false,
    traceResolution: false,
    typeRoots: [],
  };
}
