import { createHash } from "node:crypto";
import type { Options } from "../base/options.js";
import type { Nomination } from "../finding/family.js";

function digest(...parts: readonly string[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
}

export const ID_FORM = /^[0-9a-f]{10}(?:-\d+)?$/;

/** What an id is made of. `file` starts at the workspace's root. */
export interface Identity extends Pick<Nomination, "rule" | "owner" | "fields"> {
  file: string;
}

/** No line is in it, so the id outlives edits above the owner. */
export function clusterId({ rule, file, owner, fields }: Identity): string {
  return digest(rule, file, owner, ...fields.toSorted()).slice(0, 10);
}

/** Every part of a cluster of up to 16 fields. Of a larger one, the largest parts. */
const MOST_PARTS = 2 ** 16;

/** The ids that a cluster had with fewer fields, which baselines and scripts may still hold. */
export class FormerIds {
  #ids: ReadonlySet<string> | undefined;

  /** An id that is `taken` is another cluster's now. */
  constructor(
    private readonly identity: Identity,
    private readonly taken: ReadonlySet<string>,
  ) {}

  has(id: string): boolean {
    if (!ID_FORM.test(id) || this.taken.has(id)) return false;
    this.#ids ??= new Set(partsOf(this.identity.fields).map((fields) => clusterId({ ...this.identity, fields })));
    return this.#ids.has(id);
  }
}

function partsOf(fields: readonly string[]): (readonly string[])[] {
  const parts = [{ fields, from: 0 }];
  for (const part of parts) {
    for (let at = part.from; at < part.fields.length && parts.length < MOST_PARTS; at++)
      parts.push({ fields: part.fields.toSpliced(at, 1), from: at });
  }
  return parts.map((part) => part.fields);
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
