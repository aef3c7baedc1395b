import { compareText, memoized, once } from "../base/collections.js";
import { isCode, isDeclarations, realPath, slashed } from "../base/paths.js";
import { Dependencies } from "./dependencies.js";
import { publishedEntriesOf } from "./entries.js";
import { type ImportGraph, importGraphs, specifiersIn } from "./imports.js";
import { type Inventory, takeInventory } from "./inventory.js";
import { lazyChecker } from "./lazy-checker.js";
import { locate } from "./location.js";
import { looseLoadFinders } from "./loose-loads.js";
import { isGenerated } from "./read-only.js";
import { readSource, Source } from "./source.js";
import type { OpaqueFile, Project, Workspace } from "./workspace.js";

export interface LoadOptions {
  cwd: string;
  paths?: readonly string[];
  project?: string;
  /** Whether checkers load dependencies' types. */
  typed: boolean;
  /** Text to take in place of what is on disk, by absolute path. */
  overlay?: ReadonlyMap<string, string>;
}

export interface Loaded {
  workspace: Workspace;
  inventory: Inventory;
  dependencies: Dependencies;
  /** No node from before may be used afterwards: it would not be the same as the one that is parsed next. */
  forgetTrees(): void;
}

/** What all moments of one workspace have in common. */
interface Shared extends Pick<Loaded, "inventory" | "dependencies"> {
  typed: boolean;
  paths: readonly string[];
  onDisk(path: string): Source;
  sourceWith(path: string, text: string): Source;
  graphOf(sourceOf: (path: string) => Source): ImportGraph;
  looseLoadsAt(sourceOf: (path: string) => Source): Workspace["looseLoadsOf"];
  /** The sources on disk that are known to be opaque. */
  opaque(): ReadonlySet<Source>;
  filesOf: Workspace["filesOf"];
  publishedEntries: Workspace["publishedEntries"];
}

export function loadWorkspace({ cwd, paths = [], project, typed, overlay = new Map() }: LoadOptions): Loaded {
  const texts = new Map([...overlay].map(([path, text]) => [realPath(path) ?? slashed(path), text]));
  const inventory = takeInventory(locate({ cwd, paths, project }), [...texts.keys()]);
  const { members, own, packages, projects, resolve } = inventory;
  const code = [...members].filter(isCode);
  const dependencies = new Dependencies();
  const opaque = new Set<Source>();
  const sources: WeakRef<Source>[] = [];
  const tracked = (source: Source): Source => {
    sources.push(new WeakRef(source));
    return source;
  };
  const onDisk = memoized((path: string) => tracked(readSource(path, (source) => opaque.add(source))));
  const shared: Shared = {
    inventory,
    dependencies,
    typed,
    paths: code,
    onDisk,
    sourceWith: editedSources(tracked),
    opaque: once(() => {
      for (const path of members) onDisk(path);
      return opaque;
    }),
    looseLoadsAt: looseLoadFinders(inventory),
    graphOf: importGraphs([...members], resolve),
    filesOf: memoized((project) => code.filter((path) => projects.holds(project, path))),
    publishedEntries: once(() =>
      packages.all.flatMap((each) =>
        publishedEntriesOf(each, own).map((path) => ({ path, packageName: each.name ?? "" })),
      ),
    ),
  };
  const forgetTrees = (): void => {
    for (const source of sources) source.deref()?.forgetTree();
    dependencies.forgetTrees();
  };
  return { workspace: workspaceAt(shared, new Map()).withTexts(texts), inventory, dependencies, forgetTrees };
}

/** A rewrite is checked, verified and then taken over, and its text should be parsed once for all three. */
function editedSources(tracked: (source: Source) => Source): Shared["sourceWith"] {
  const latest = new Map<string, Source>();
  return (path, text) => {
    const known = latest.get(path);
    const source = known?.text === text ? known : tracked(new Source(path, text));
    latest.set(path, source);
    return source;
  };
}

function workspaceAt(shared: Shared, edited: ReadonlyMap<string, Source>): Workspace {
  const { inventory, dependencies, typed } = shared;
  const { root } = inventory.location;
  const sourceOf = (path: string): Source => edited.get(path) ?? shared.onDisk(path);
  const checkerOf = memoized((project: Project) => lazyChecker(workspace, project, dependencies));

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
    sourceFile: (path) => sourceOf(path).file,
    whyOpaque: (path) => (sourceOf(path).file ? undefined : sourceOf(path).whyOpaque),
    projectOf: inventory.projects.projectOf,
    filesOf: shared.filesOf,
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
      const sources = [...texts].map(([path, text]) => [path, shared.sourceWith(path, text)] as const);
      return workspaceAt(shared, new Map([...edited, ...sources]));
    },
  };
  return workspace;
}

function opaqueFile({ path, text, whyOpaque }: Source): OpaqueFile[] {
  return whyOpaque === undefined ? [] : [{ path, text, why: whyOpaque }];
}
