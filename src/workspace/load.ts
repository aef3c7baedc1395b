import { compareText, memoized, once } from "../base/collections.js";
import type { Location } from "../base/location.js";
import { isCode, isDeclarations, realPath, slashed } from "../base/paths.js";
import type { Overlay } from "../base/run.js";
import { Dependencies } from "./dependencies.js";
import { publishedEntriesOf } from "./entries.js";
import { type ImportGraph, importGraphs, specifiersIn } from "./imports.js";
import { type Inventory, takeInventory } from "./inventory.js";
import { lazyChecker } from "./lazy-checker.js";
import { locate } from "./location.js";
import { looseLoadFinders } from "./loose-loads.js";
import { type OwnFiles, programSetup } from "./program-setup.js";
import { reactSetups } from "./react-setup.js";
import { isGenerated } from "./read-only.js";
import { Rewrites } from "./rewrites.js";
import { SourceFiles } from "./source-files.js";
import { readContent, Source } from "./source.js";
import { twinFinder } from "./twins.js";
import type { OpaqueFile, ProjectConfig, Workspace } from "./workspace.js";

export interface LoadOptions {
  cwd: string;
  paths?: readonly string[];
  project?: string;
  /** Whether checkers load dependencies' types. */
  typed: boolean;
  overlay?: Overlay;
}

export interface Loaded {
  workspace: Workspace;
  inventory: Inventory;
  dependencies: Dependencies;
  /** What goes before a file's text when it is written. */
  bomOf(path: string): string;
  /** No node from before may be used afterwards: it would not be the same as the one that is parsed next. */
  forgetTrees(): void;
  /** Lets go of the texts that earlier rewrites have given. */
  forgetRewrites(): void;
  /** With these texts in place of the disk's. It is the same object where none differs. */
  overlaid(texts: ReadonlyMap<string, string>): Loaded;
  /** With what the disk now has for these members. */
  reread(paths: readonly string[]): Loaded;
}

/** What all moments of one workspace have in common. */
interface Shared extends Pick<Loaded, "inventory" | "dependencies"> {
  typed: boolean;
  paths: readonly string[];
  files: SourceFiles;
  onDisk(path: string): Source;
  rewrites: Rewrites;
  graphOf(sourceOf: (path: string) => Source): ImportGraph;
  looseLoadsAt(sourceOf: (path: string) => Source): Workspace["looseLoadsOf"];
  /** The sources on disk that are known to be opaque. */
  opaque(): ReadonlySet<Source>;
  filesOf: Workspace["filesOf"];
  twinsOf: Workspace["twinsOf"];
  reactAt: ReturnType<typeof reactSetups>;
  publishedEntries: Workspace["publishedEntries"];
}

export function loadWorkspace({ cwd, paths = [], project, typed, overlay }: LoadOptions): Loaded {
  return loadAt(locate({ cwd, paths, project }), typed, overlay);
}

export function byRealPath(texts: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  return new Map([...texts].map(([path, text]) => [realPath(path) ?? slashed(path), text]));
}

export function loadAt(location: Location, typed: boolean, overlay: Overlay | undefined): Loaded {
  const texts = byRealPath(overlay?.texts);
  const inventory = takeInventory(location, { ...overlay, texts });
  const { members, own, packages, projects, resolve } = inventory;
  const code = [...members].filter(isCode);
  const dependencies = new Dependencies();
  const opaque = new Set<Source>();
  const files = new SourceFiles();
  const onDisk = memoized((path: string) => new Source(path, readContent(path), files, (source) => opaque.add(source)));
  const shared: Shared = {
    inventory,
    dependencies,
    typed,
    paths: code,
    files,
    onDisk,
    rewrites: new Rewrites(files),
    opaque: once(() => {
      for (const path of members) onDisk(path);
      return opaque;
    }),
    looseLoadsAt: looseLoadFinders(inventory),
    twinsOf: twinFinder(inventory),
    reactAt: reactSetups(inventory),
    graphOf: importGraphs([...members], resolve),
    filesOf: memoized((project) => code.filter((path) => projects.holds(project, path))),
    publishedEntries: once(() =>
      packages.all.flatMap((each) =>
        publishedEntriesOf(each, own).map((path) => ({ path, packageName: each.name ?? "" })),
      ),
    ),
  };
  return loadedWith(shared, new Map(), new Map()).overlaid(texts);
}

type Sources = ReadonlyMap<string, Source>;

/** `saved` holds the files that have changed on disk since it was first read, and `laidOver` what is not on disk. */
function loadedWith(shared: Shared, saved: Sources, laidOver: Sources): Loaded {
  const { inventory, dependencies, files } = shared;
  const onDisk = (path: string): Source => saved.get(path) ?? shared.onDisk(path);
  const withSources = (old: Sources, sources: readonly Source[]): Sources =>
    new Map([...old, ...sources.map((source) => [source.path, source] as const)]);
  const loaded: Loaded = {
    workspace: workspaceAt(shared, new Map([...saved, ...laidOver])),
    inventory,
    dependencies,
    bomOf: (path) => laidOver.get(path)?.bom || onDisk(path).bom,
    forgetTrees: () => {
      files.forgetTrees();
      dependencies.forgetTrees();
    },
    forgetRewrites: () => shared.rewrites.forget(),
    overlaid: (texts) => {
      const differing = [...texts]
        .map(([path, text]) => new Source(path, { text }, files))
        .filter(({ path, text }) => text !== (laidOver.get(path) ?? onDisk(path)).text || !realPath(path));
      return differing.length > 0 ? loadedWith(shared, saved, withSources(laidOver, differing)) : loaded;
    },
    reread: (paths) => {
      const sources = paths.map((path) => new Source(path, readContent(path), files));
      return loadedWith(shared, withSources(saved, sources), laidOver);
    },
  };
  return loaded;
}

function workspaceAt(shared: Shared, edited: ReadonlyMap<string, Source>): Workspace {
  const { inventory, dependencies, typed } = shared;
  const { root } = inventory.location;
  const sourceOf = (path: string): Source => edited.get(path) ?? shared.onDisk(path);
  const checkerOf = memoized((project: ProjectConfig) =>
    lazyChecker(workspace, programSetup(ownFilesAt(shared, edited), project, dependencies), dependencies),
  );

  const workspace: Workspace = {
    root,
    typed,
    paths: shared.paths,
    get opaqueFiles() {
      const onDisk = [...shared.opaque()].filter(({ path }) => !edited.has(path));
      return [...onDisk, ...edited.values()].flatMap(opaqueFile).sort((a, b) => compareText(a.path, b.path));
    },
    texts: new Map([...edited].map(([path, { text }]) => [path, text])),
    has: (path) => inventory.members.has(path),
    textOf: (path) => sourceOf(path).text,
    fileText: sourceOf,
    sourceFile: (path) => sourceOf(path).file,
    whyOpaque: (path) => (sourceOf(path).file ? undefined : sourceOf(path).whyOpaque),
    projectOf: inventory.projects.projectOf,
    filesOf: shared.filesOf,
    twinsOf: shared.twinsOf,
    reactOf: shared.reactAt(
      (path) => sourceOf(path).text,
      (path) => workspace.importersOf(path),
    ),
    isPastLimits: (path) => sourceOf(path).isPastLimits,
    specifiersIn: (path) => specifiersIn(sourceOf(path)),
    resolveImport: inventory.resolve,
    hidesItsCode: (specifier, from) => {
      if (!workspace.has(from) || inventory.resolve(specifier, from) !== undefined) return false;
      const found = typed ? dependencies.resolveQuickly(specifier, from, workspace.projectOf(from)) : undefined;
      return !found || isDeclarations(found.resolvedFileName);
    },
    ...shared.graphOf(sourceOf),
    looseLoadsOf: shared.looseLoadsAt(sourceOf),
    checkerFor: (file) => checkerOf(workspace.projectOf(file.fileName)),
    whyReadOnly: (path) =>
      inventory.whyForeign(path) ??
      (isGenerated(path.slice(root.length), sourceOf(path).text) ? "it is generated" : undefined),
    publishedEntries: shared.publishedEntries,
    withTexts: (texts) => {
      const sources = [...texts].map(([path, text]) => [path, shared.rewrites.sourceWith(path, text)] as const);
      return workspaceAt(shared, new Map([...edited, ...sources]));
    },
  };
  return workspace;
}

function ownFilesAt({ inventory, typed, onDisk }: Shared, edited: Sources): OwnFiles {
  return {
    typed,
    has: (path) => inventory.members.has(path),
    resolveImport: inventory.resolve,
    treeOf: (path) => (edited.get(path) ?? onDisk(path)).fileForTypes,
  };
}

function opaqueFile({ path, text, whyOpaque }: Source): OpaqueFile[] {
  return whyOpaque === undefined ? [] : [{ path, text, why: whyOpaque }];
}
