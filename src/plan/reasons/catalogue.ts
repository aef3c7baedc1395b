import { COMMON_REASONS } from "./common.js";
import type { ReasonKind } from "./reason.js";

export const CATALOGUE: Readonly<Record<string, ReasonKind>> = {
  ...COMMON_REASONS,
};
