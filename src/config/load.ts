import fs from "node:fs";
import path from "node:path";
import type { Location } from "../base/location.js";
import { isWithin, upwardFrom } from "../base/paths.js";
import { readJson } from "./json-file.js";
import { type Config, parseConfig } from "./schema.js";

export const CONFIG_FILE = "unflag.config.json";

export interface LoadedConfig {
  /** With its paths made absolute. Its globs stay relative to `folder`. */
  config: Config;
  folder: string;
  /** Absent where there is no configuration. */
  file?: string;
}

/** The named file, or else the nearest configuration from the working folder up to the workspace's root. */
export function loadConfig({ cwd, root, targets }: Location, named: string | false | undefined): LoadedConfig {
  const none = { config: {}, folder: cwd };
  if (named === false) return none;
  if (named !== undefined) return fromFile(path.resolve(cwd, named), cwd) ?? none;
  const start = isWithin(cwd, root) ? cwd : (targets[0] ?? root);
  const folders = upwardFrom(start).filter((folder) => isWithin(folder, root));
  for (const file of folders.flatMap((folder) => [path.join(folder, CONFIG_FILE), path.join(folder, "package.json")])) {
    const loaded = fs.existsSync(file) ? fromFile(file, cwd) : undefined;
    if (loaded) return loaded;
  }
  return none;
}

function fromFile(file: string, cwd: string): LoadedConfig | undefined {
  const name = path.relative(cwd, file);
  const json = readJson(file, name, "Mend that file, and run again.");
  if (path.basename(file) !== "package.json") return anchored(parseConfig(json, name), file);
  const hasKey = typeof json === "object" && json !== null && "unflag" in json;
  return hasKey ? anchored(parseConfig(json.unflag, `${name}, under "unflag"`), file) : undefined;
}

function anchored(config: Config, file: string): LoadedConfig {
  const folder = path.dirname(file);
  const resolve = (name: string): string => path.resolve(folder, name);
  const { paths, project, baseline, sharedType } = config;
  return {
    folder,
    file,
    config: {
      ...config,
      ...(paths && { paths: paths.map(resolve) }),
      ...(project && { project: resolve(project) }),
      ...(sharedType && { sharedType: resolve(sharedType) }),
      ...(baseline && { baseline: resolve(baseline) }),
    },
  };
}
