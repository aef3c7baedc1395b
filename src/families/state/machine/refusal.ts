import type { Row } from "./rows.js";

/** Why these fields make no union that is exact and reads well. */
export interface Refusal {
  kind: "refusal";
  why: string;
  /** A row that shows it. */
  row?: Row;
}

export function refusal(why: string): Refusal {
  return { kind: "refusal", why };
}

export function isRefusal(value: object): value is Refusal {
  return "kind" in value && value.kind === "refusal";
}
