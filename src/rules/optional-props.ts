import { mayHoldComponent, propsClustersIn } from "../uses/prop-candidates.js";
import type { Rule } from "./rule.js";

/** Optionals that exclude each other, or that come together or not at all. */
export const optionalProps: Rule = {
  name: "optional-props",
  mayMatch: mayHoldComponent,
  nominate: (file, { workspace }) =>
    propsClustersIn(workspace, file)
      .filter(({ ladder }) => ladder.kind !== "flags")
      .map((cluster) => ({ ...cluster, rule: "optional-props" })),
};
