import type { Nomination, Rule } from "../../../finding/family.js";
import { mayHoldComponent, type PropsCluster, propsClustersIn } from "../read/candidates.js";

/** Optionals that exclude each other, or that come together or not at all. */
export const optionalProps: Rule<PropsCluster & Nomination> = {
  name: "optional-props",
  mayMatch: mayHoldComponent,
  nominate: (file, { workspace }) =>
    propsClustersIn(workspace, file)
      .filter((cluster) => cluster.kind === "ladder" && cluster.ladder.kind !== "flags")
      .map((cluster) => ({ ...cluster, rule: "optional-props" })),
};
