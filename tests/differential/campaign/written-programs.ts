import fs from "node:fs";
import path from "node:path";
import type { Sources } from "../oracle/modules.js";

/** The programs in a folder, by name: each is one `.tsx` file, or a folder with an `App.tsx`. */
export function programsIn(folder: string): Map<string, Sources> {
  const text = (...names: string[]) => fs.readFileSync(path.join(folder, ...names), "utf8");
  const sourcesOf = (entry: fs.Dirent): Sources =>
    entry.isDirectory()
      ? Object.fromEntries(fs.readdirSync(path.join(folder, entry.name)).map((name) => [name, text(entry.name, name)]))
      : { "App.tsx": text(entry.name) };
  return new Map(fs.readdirSync(folder, { withFileTypes: true }).map((entry) => [entry.name, sourcesOf(entry)]));
}
