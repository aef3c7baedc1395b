import type { OwnerField } from "../base/declared-states.js";
import type { StateTable } from "../base/result.js";
import type { ReasonKind, SourcePlace } from "./diagnostic.js";

const DECLARE = "If they are meant to be one state, declare it with --states.";

export const LEFT_ALONE_REASONS = {
  "set-together": {
    severity: "left-alone",
    explanation: "The fields can be set at the same time, and each then counts, so they are not one state.",
    hint: `${DECLARE} The result names each combination that it drops.`,
  },
  "not-exact": {
    severity: "left-alone",
    explanation: "No union that unflag can infer behaves as the fields do. Often a payload outlives its state.",
    hint: `${DECLARE} A payload can stand in several variants.`,
  },
  "no-gain": {
    severity: "left-alone",
    explanation: "A union would be exact, and would rule out too little, or help no reader.",
    hint: "Nothing needs doing. To have a union all the same, declare it with --states.",
  },
  "reads-worse": {
    severity: "left-alone",
    explanation: "With a union the code would be longer: conditional spreads, long tests, or reads that do not narrow.",
    hint: "To see that for yourself, declare the states with --states.",
  },
  "not-followed": {
    severity: "left-alone",
    explanation:
      "Some use of the fields cannot be followed or rewritten, and too little speaks for a union to call it `blocked`.",
    hint: `${DECLARE} The result names each place that stands in the way.`,
  },
  "not-shown": {
    severity: "left-alone",
    explanation: "Neither the body nor the callers show that the fields are one choice.",
    hint: DECLARE,
  },
  ignored: {
    severity: "left-alone",
    explanation: "An `unflag-ignore` comment stands above the owner. It is listed only where `--only` names it.",
    hint: "Remove the comment.",
  },
  "deprecated-props": {
    severity: "left-alone",
    explanation: "These are the old props that `--keep-old` has kept. They are listed only where `--only` names them.",
    hint: "Name the component with --only, and without --keep-old, to remove them.",
  },
} satisfies Record<string, ReasonKind>;

export type LeftAloneCode = keyof typeof LEFT_ALONE_REASONS;

export interface NoFinding {
  kind: "left-alone";
  code: LeftAloneCode;
  why: string;
  /** The line that stands in the way, where that is not the cluster's own. */
  place?: SourcePlace;
  table?: StateTable;
  /** What a declaration of its states would name. */
  declarable?: readonly OwnerField[];
  /** Nothing but its shape spoke for it, so it is listed only when it is asked for by name. */
  unlisted?: boolean;
}

export function leftAlone(
  code: LeftAloneCode,
  why: string,
  more?: Omit<NoFinding, "kind" | "code" | "why">,
): NoFinding {
  return { kind: "left-alone", code, why, ...more };
}
