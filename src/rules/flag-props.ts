import { mayHoldComponent, propsClustersIn } from "../uses/prop-candidates.js";
import type { Rule } from "./rule.js";

/** Boolean props that exclude each other, with the optionals that depend on them. */
export const flagProps: Rule = {
  name: "flag-props",
  mayMatch: mayHoldComponent,
  nominate: (file, { workspace }) =>
    propsClustersIn(workspace, file)
      .filter(({ ladder }) => ladder.kind === "flags")
      .map((cluster) => ({ ...cluster, rule: "flag-props" })),
};
