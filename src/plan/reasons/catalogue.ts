import { COMMON_REASONS } from "./common.js";
import { PROPS_REASONS } from "./props.js";
import type { ReasonKind } from "./reason.js";
import { TYPES_REASONS } from "./types.js";
import { STATE_REASONS } from "./state.js";

export const CATALOGUE: Readonly<Record<string, ReasonKind>> = {
  ...COMMON_REASONS,
  ...STATE_REASONS,
  ...PROPS_REASONS,
  ...TYPES_REASONS,
};
