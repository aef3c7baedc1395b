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

/** Whether a package is installed for a folder, or would be after an install. */
export function isDependency(name: string, folder: string): boolean {
  return upwardFrom(folder).some((above) => {
    if (fs.existsSync(join(above, "node_modules", name))) return true;
    const manifest = readManifest(above);
    return DEPENDENCY_KEYS.map((key) => manifest?.[key]).some((ranges) => isRecord(ranges) && name in ranges);
  });
}

/** The lowest version of a dependency that the package at or above a folder allows. */
export function declaredVersion(name: string, folder: string): Version | undefined {
  for (const above of upwardFrom(folder)) {
    const manifest = readManifest(above);
    const versions = DEPENDENCY_KEYS.flatMap((key) => {
      const ranges = manifest?.[key];
      return isRecord(ranges) ? lowerBounds(ranges[name]) : [];
    });
    if (versions.length > 0) return versions.sort((a, b) => a[0] - b[0] || a[1] - b[1])[0];
  }
  return undefined;
}

export function installedVersion(name: string, folder: string): Version | undefined {
  for (const above of upwardFrom(folder)) {
    const [version] = lowerBounds(readManifest(join(above, "node_modules", name))?.["version"]);
    if (version) return version;
  }
  return undefined;
}

/** `^17.0.2 || ^18` gives 17.0 and 18.0. `*`, `catalog:`, a URL and an experimental `0.0.0-…` give nothing. */
function lowerBounds(range: unknown): Version[] {
  if (typeof range !== "string") return [];
  return range.split("||").flatMap((part): Version[] => {
    const [, major, minor = "0"] = /^[\s^~>=v]*([1-9]\d*)(?:\.(\d+))?/.exec(part) ?? [];
    return major === undefined ? [] : [[Number(major), Number(minor)]];
  });
}
