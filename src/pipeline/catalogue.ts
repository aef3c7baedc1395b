import { PROPS_REASONS } from "../families/props/plan/reasons.js";
import { STATE_REASONS } from "../families/state/plan/reasons.js";
import { TYPES_REASONS } from "../families/types/plan/reasons.js";
import type { ReasonKind } from "../finding/diagnostic.js";
import { COMMON_REASONS } from "../finding/reasons.js";

export const CATALOGUE: Readonly<Record<string, ReasonKind>> = {
  ...COMMON_REASONS,
  ...STATE_REASONS,
  ...PROPS_REASONS,
  ...TYPES_REASONS,
};
