import { groupBy } from "../base/collections.js";
import { isCode, isDeclarations, isWithin, join, withoutExtension } from "../base/paths.js";
import { isRecord } from "./manifest.js";
import type { Package } from "./packages.js";

const ENTRY_KEYS = ["source", "types", "typings", "module", "main", "browser"];
const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".d.ts"];

/** The workspace's own files: build output that git ignores is not among them. */
type Sources = ReadonlySet<string>;

/** The source file behind `package/subpath`, also where the manifest points at what a build would make of it. */
export function entryOf(owner: Package, subpath: string, sources: Sources): string | undefined {
  const declared = exportsOf(owner).flatMap(([pattern, target]) => {
    const wildcard = matchWildcard(pattern, subpath);
    return wildcard === undefined ? [] : [target.replaceAll("*", wildcard)];
  });
  const candidates = [...declared, subpath].flatMap((target) => sourceStems(owner.folder, target));
  const found = candidates.flatMap(spellings).filter((path) => sources.has(path));
  return found.find((path) => !isDeclarations(path)) ?? found[0];
}

/** The source files that a package offers to those who install it. */
export function publishedEntriesOf(owner: Package, sources: Sources): string[] {
  const { private: isPrivate } = owner.manifest;
  if (isPrivate === true || isPrivate === "true" || owner.name === undefined) return [];
  const entries = exportsOf(owner).flatMap(([pattern, target]) =>
    pattern.includes("*") ? sourcesMatching(owner, target, sources) : (entryOf(owner, pattern, sources) ?? []),
  );
  return [...new Set(entries)];
}

/** For each name that a package maps, the source files that it can lead to: one for each condition. */
export function alternativeEntriesOf(owner: Package, sources: Sources): string[][] {
  const { imports, browser } = owner.manifest;
  const mapped: [string, string][] = [
    ...exportsOf(owner),
    ...Object.entries(isRecord(imports) ? imports : {}).flatMap(([name, value]) =>
      textsIn(value).map((text): [string, string] => [name, text]),
    ),
    ...Object.entries(isRecord(browser) ? browser : {}).flatMap(([name, value]) =>
      textsIn([name, value]).map((text): [string, string] => [`browser ${name}`, text]),
    ),
  ];
  const filesFor = (target: string): [wildcard: string, path: string][] => {
    const stems = sourceStems(owner.folder, target);
    if (!target.includes("*"))
      return stems
        .flatMap(spellings)
        .filter((path) => sources.has(path))
        .slice(0, 1)
        .map((path) => ["", path]);
    return sourcesMatching(owner, target, sources).map((path) => [
      stems.map((stem) => matchWildcard(stem, withoutExtension(path))).find(Boolean) ?? "",
      path,
    ]);
  };
  const entries = mapped.flatMap(([name, target]) =>
    filesFor(target).map(([wildcard, path]) => ({ key: `${name} ${wildcard}`, path })),
  );
  return [...groupBy(entries, ({ key }) => key).values()]
    .map((group) => [...new Set(group.map(({ path }) => path))])
    .filter((paths) => paths.length > 1);
}

/** Pairs of a subpath and a file, from `exports` under every condition, or else from `main` and its kin. */
function exportsOf({ manifest }: Package): [pattern: string, target: string][] {
  const published = isRecord(manifest["publishConfig"]) ? [manifest["publishConfig"]] : [];
  return [manifest, ...published].flatMap((fields) => {
    const { exports } = fields;
    const bySubpath = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith("."));
    const declared: [string, unknown][] = [
      ...Object.entries(bySubpath ? exports : { ".": exports }),
      [".", ENTRY_KEYS.map((key) => fields[key]).filter((value) => typeof value === "string")],
    ];
    return declared.flatMap(([pattern, value]) => textsIn(value).map((text): [string, string] => [pattern, text]));
  });
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** What `*` stands for, and `""` for a match with no `*`. */
function matchWildcard(pattern: string, text: string): string | undefined {
  const [start = "", end] = pattern.split("*");
  if (end === undefined) return pattern === text ? "" : undefined;
  const fits = text.length >= start.length + end.length && text.startsWith(start) && text.endsWith(end);
  return fits ? text.slice(start.length, text.length - end.length) : undefined;
}

/** `dist/esm/button.js` may be built from `src/esm/button`, `src/button`, `esm/button` or `button`. */
function sourceStems(folder: string, target: string): string[] {
  const segments = join(".", withoutExtension(target).replace(/\.(es|esm|cjs|umd|module|modern|min)$/, "")).split("/");
  const isBuilt = /^(dist|build|lib|out|es|esm|cjs|types)\b/.test(segments[0] ?? "");
  const cuts = isBuilt ? [1, 2, 3].filter((cut) => cut <= segments.length) : [];
  const tails = cuts
    .filter((cut) => cut < segments.length || !isCode(target))
    .map((cut) => segments.slice(cut).join("/"));
  const written = segments.join("/");
  const stems = [...tails.map((tail) => `src/${tail}`), ...tails, written, `src/${written}`];
  return stems.map((stem) => join(folder, stem).replace(/\/$/, ""));
}

function spellings(stem: string): string[] {
  return [stem, `${stem}/index`].flatMap((each) => SOURCE_EXTENSIONS.map((extension) => each + extension));
}

function sourcesMatching({ folder }: Package, target: string, sources: Sources): string[] {
  const own = [...sources].filter((path) => isWithin(path, folder));
  const matching = sourceStems(folder, target)
    .filter((stem) => stem.includes("*"))
    .map((stem) => own.filter((path) => matchWildcard(stem, withoutExtension(path)) !== undefined));
  return matching.find((paths) => paths.length > 0) ?? [];
}
