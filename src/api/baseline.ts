import fs from "node:fs";
import path from "node:path";
import * as z from "zod";
import { replaceFile } from "../base/disk.js";
import { isWithin, upwardFrom } from "../base/paths.js";
import type { BaselineEntry } from "../base/result.js";
import { RULE_NAMES } from "../base/rules.js";
import { UserError } from "../base/user-error.js";
import { readJson } from "../config/json-file.js";
import type { Settings } from "./settings.js";

const BASELINE_FILE = "unflag-baseline.json";

const baselineSchema = z.object({
  version: z.literal(1),
  findings: z.record(z.string(), z.object({ file: z.string(), owner: z.string(), rule: z.enum(RULE_NAMES) })),
});

/** The one that is named; or else the nearest one up to the workspace's root. A first one goes beside the configuration. */
export function baselineFile({ options, config, root, home }: Settings): string {
  if (config.baseline !== undefined) return path.resolve(options.cwd, config.baseline);
  const folders = upwardFrom(options.cwd).filter((folder) => isWithin(folder, root));
  const nearest = folders.map((folder) => path.join(folder, BASELINE_FILE)).find((file) => fs.existsSync(file));
  return nearest ?? path.join(home, BASELINE_FILE);
}

export function readBaseline(file: string, cwd: string): BaselineEntry[] {
  if (!fs.existsSync(file)) return [];
  const name = path.relative(cwd, file);
  const hint = "Restore it from git, or delete it and run `unflag check --update-baseline`.";
  const parsed = baselineSchema.safeParse(readJson(file, name, hint));
  if (!parsed.success) throw new UserError(`${name} is not a baseline of version 1.`, hint);
  return Object.entries(parsed.data.findings).map(([id, entry]) => ({
    id,
    ...entry,
    file: rebased(entry.file, path.dirname(file), cwd),
  }));
}

export async function writeBaseline(file: string, cwd: string, entries: readonly BaselineEntry[]): Promise<void> {
  const findings = entries
    .toSorted((a, b) => (a.id < b.id ? -1 : 1))
    .map(({ id, owner, rule, file: source }) => [id, { file: rebased(source, cwd, path.dirname(file)), owner, rule }]);
  await replaceFile(file, `${JSON.stringify({ version: 1, findings: Object.fromEntries(findings) }, null, 2)}\n`);
}

function rebased(file: string, from: string, to: string): string {
  return path.relative(to, path.resolve(from, file)).replaceAll(path.sep, "/");
}
