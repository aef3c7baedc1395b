import { createHash } from "node:crypto";
import type { Options } from "../base/options.js";
import type { Nomination } from "../finding/family.js";

function digest(...parts: readonly string[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
}

export const ID_FORM = /^[0-9a-f]{10}(?:-\d+)?$/;

/** `file` starts at the workspace's root. No line is in it, so the id outlives edits above the owner. */
export function clusterId({ rule, owner, fields }: Nomination, file: string): string {
  return digest(rule, file, owner, ...fields.toSorted()).slice(0, 10);
}

const MOST_FIELDS_GAINED = 3;

/** The ids that the cluster had with fewer fields, which baselines and scripts may still hold. */
export function narrowerIds(nomination: Nomination, file: string): string[] {
  const parts = (fields: readonly string[], from: number, spare: number): (readonly string[])[] =>
    spare === 0
      ? []
      : fields.flatMap((_, at) => {
          if (at < from) return [];
          const fewer = fields.toSpliced(at, 1);
          return [fewer, ...parts(fewer, at, spare - 1)];
        });
  return parts(nomination.fields, 0, MOST_FIELDS_GAINED).map((fields) => clusterId({ ...nomination, fields }, file));
}

/** Owners of one name in one file, as tests have them, are numbered in source order. */
export function numberedId(id: string, occurrence: number): string {
  return occurrence === 1 ? id : `${id}-${occurrence}`;
}

export function isNumbered(id: string): boolean {
  return id.includes("-");
}

export function areNamesakes(id: string, other: string): boolean {
  return id.split("-")[0] === other.split("-")[0];
}

/** By file, so that a shard need not parse the others' files, and the owners of one file stay together. */
export function isInShard(file: string, shard: Options["shard"]): boolean {
  return !shard || Number.parseInt(digest(file).slice(0, 8), 16) % shard.count === shard.index - 1;
}
