import { UserError } from "../../base/user-error.js";
import type { Family, Nomination } from "../../finding/family.js";
import type { PropsDesign } from "./plan/design.js";
import { planProps } from "./plan/plan.js";
import { PROPS_REASONS } from "./plan/reasons.js";
import type { PropsCluster } from "./read/candidates.js";
import { declareProps } from "./read/declare.js";
import { propFieldsOf } from "./read/fields.js";
import { rewriteProps } from "./rewrite/rewrite.js";
import { flagProps } from "./rules/flag-props.js";
import { optionalProps } from "./rules/optional-props.js";

/** Finds which of a component's props masks which. */
export const propsFamily: Family<PropsCluster & Nomination, PropsDesign> = {
  rules: [flagProps, optionalProps],
  reasons: PROPS_REASONS,
  fieldsOf: propFieldsOf,
  declare: declareProps,
  assertOptions({ options }) {
    if (options.keepOld && options.style === "nested")
      throw new UserError(
        "--keep-old cannot go with --style nested, whose prop every caller has to pass.",
        "Use the flat style.",
      );
  },
  plan: planProps,
  rewrite: rewriteProps,
};
