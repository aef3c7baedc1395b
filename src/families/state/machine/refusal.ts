import type { Row } from "./rows.js";

type RefusalCode = "set-together" | "not-exact" | "no-gain" | "reads-worse" | "not-followed";

/** Why these fields make no union that is exact and reads well. */
export interface Refusal {
  kind: "refusal";
  code: RefusalCode;
  why: string;
  /** A row that shows it. */
  row?: Row;
  /** The line that stands in the way. */
  place?: { path: string; line: number };
}

export function refusal(code: RefusalCode, why: string, place?: Refusal["place"]): Refusal {
  return { kind: "refusal", code, why, place };
}

export function isRefusal(value: object): value is Refusal {
  return "kind" in value && value.kind === "refusal";
}
