import { groupBy, memoized, once } from "../base/collections.js";
import { dirname, isCode, isDeclarations, withoutExtension } from "../base/paths.js";
import { alternativeEntriesOf } from "./entries.js";
import type { Inventory } from "./inventory.js";

const PLATFORMS = [
  "ios",
  "android",
  "native",
  "web",
  "windows",
  "macos",
  "tv",
  "tvos",
  "visionos",
  "electron",
  "desktop",
  "mobile",
  "browser",
  "node",
];

/** For each file, those that a bundler can take in its place: by a platform's suffix, or by a condition of its package. */
export function twinFinder({ own, packages, projects }: Inventory): (path: string) => string[] {
  const byCondition = once(() => packages.all.flatMap((each) => alternativeEntriesOf(each, own)));
  const byFolder = once(() =>
    groupBy(
      [...own].filter((path) => isCode(path) && !isDeclarations(path)),
      dirname,
    ),
  );
  return memoized((path) => {
    const suffixes = [
      ...PLATFORMS.map((platform) => `.${platform}`),
      ...(projects.projectOf(path).compilerOptions.moduleSuffixes ?? []),
    ].filter(Boolean);
    const plainStemOf = (file: string): string => {
      const stem = withoutExtension(file);
      return stem.slice(0, stem.length - (suffixes.find((suffix) => stem.endsWith(suffix))?.length ?? 0));
    };
    const siblings = byFolder().get(dirname(path)) ?? [];
    const platforms = siblings.filter(
      (other) => withoutExtension(other) !== withoutExtension(path) && plainStemOf(other) === plainStemOf(path),
    );
    const conditions = byCondition()
      .filter((files) => files.includes(path))
      .flat();
    return [...new Set([...platforms, ...conditions])].filter((other) => other !== path);
  });
}
