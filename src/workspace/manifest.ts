import { parse as parseYaml } from "yaml";
import fs from "node:fs";
import { join, upwardFrom } from "../base/paths.js";
import type { Version } from "../base/versions.js";

/** A `package.json`. Nothing in it is trusted to have the right type. */
export type Manifest = Readonly<Record<string, unknown>>;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function readManifest(folder: string): Manifest | undefined {
  try {
    const parsed: unknown = JSON.parse(fs.readFileSync(join(folder, "package.json"), "utf8").replace(/^\uFEFF/, ""));
    return isRecord(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

const DEPENDENCY_KEYS = ["peerDependencies", "dependencies", "devDependencies", "optionalDependencies"];

export function rangesIn(manifest: Manifest | undefined, name: string): string[] {
  return DEPENDENCY_KEYS.map((key) => manifest?.[key])
    .filter(isRecord)
    .map((ranges) => ranges[name])
    .filter((range) => typeof range === "string");
}

/** Whether a package is installed for a folder, or would be after an install. */
export function isDependency(name: string, folder: string): boolean {
  return upwardFrom(folder).some((above) => {
    if (fs.existsSync(join(above, "node_modules", name))) return true;
    return rangesIn(readManifest(above), name).length > 0;
  });
}

/** How the nearest package that depends on another names it, under each kind of dependency. */
export function declaredRanges(name: string, folder: string): { folder: string; ranges: string[] } | undefined {
  for (const above of upwardFrom(folder)) {
    const ranges = rangesIn(readManifest(above), name);
    if (ranges.length > 0) return { folder: above, ranges };
  }
  return undefined;
}

/** The start of each range that the package allows, lowest first; `undefined` where one has none, or there is none. */
export function declaredVersions(name: string, folder: string): Version[] | undefined {
  const declared = declaredRanges(name, folder);
  const bounds = declared?.ranges.map((range) => lowerBounds(catalogRange(name, range, declared.folder))) ?? [[]];
  return bounds.some((each) => each.length === 0)
    ? undefined
    : bounds.flat().sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/** What `catalog:` stands for with pnpm, Yarn or Bun. Any other range is itself. */
function catalogRange(name: string, range: string, folder: string): unknown {
  const [, catalog] = /^catalog:(.*)$/.exec(range) ?? [];
  if (catalog === undefined) return range;
  const at = (value: unknown, ...keys: string[]): unknown =>
    keys.reduce((holder, key) => (isRecord(holder) ? holder[key] : undefined), value);
  const homes = upwardFrom(folder).flatMap((above) => {
    const manifest = readManifest(above);
    return [
      readYaml(join(above, "pnpm-workspace.yaml")),
      readYaml(join(above, ".yarnrc.yml")),
      manifest,
      manifest?.["workspaces"],
    ];
  });
  const isDefault = catalog === "" || catalog === "default";
  return homes
    .map((home) => (isDefault && at(home, "catalog", name)) || at(home, "catalogs", catalog || "default", name))
    .find(Boolean);
}

function readYaml(file: string): unknown {
  try {
    return parseYaml(fs.readFileSync(file, "utf8"), { schema: "failsafe" });
  } catch {
    return undefined;
  }
}

export function installedVersion(name: string, folder: string): Version | undefined {
  for (const above of upwardFrom(folder)) {
    const [version] = lowerBounds(readManifest(join(above, "node_modules", name))?.["version"]);
    if (version) return version;
  }
  return undefined;
}

/** `^17.0.2 || ^18` gives 17.0 and 18.0. `*`, a URL and an experimental `0.0.0-…` give nothing. */
function lowerBounds(range: unknown): Version[] {
  if (typeof range !== "string") return [];
  return range
    .replace(/^npm:.[^@]*@/, "")
    .split("||")
    .flatMap((part): Version[] => {
      const [, major, minor = "0"] = /^[\s^~>=v]*([1-9]\d*)(?:\.(\d+))?/.exec(part) ?? [];
      return major === undefined ? [] : [[Number(major), Number(minor)]];
    });
}
