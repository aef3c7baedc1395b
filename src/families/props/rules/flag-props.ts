import type { Nomination, Rule } from "../../../finding/family.js";
import { mayHoldComponent, type PropsCluster, propsClustersIn } from "../read/candidates.js";

/** Boolean props that exclude each other, with the optionals that depend on them. */
export const flagProps: Rule<PropsCluster & Nomination> = {
  name: "flag-props",
  mayMatch: mayHoldComponent,
  nominate: (file, { workspace }) =>
    propsClustersIn(workspace, file)
      .filter((cluster) => cluster.kind !== "ladder" || cluster.ladder.kind === "flags")
      .map((cluster) => ({ ...cluster, rule: "flag-props" })),
};
