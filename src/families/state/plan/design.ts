import type { SharedUnion } from "../read/shared-union.js";
import type { Draft } from "./draft.js";
import type { StoreUses } from "./model.js";
import type { StateNames } from "./names.js";

export interface StateDesign<Uses extends StoreUses = StoreUses> {
  draft: Draft<Uses>;
  names: StateNames;
  /** The type that stands in for a union of its own. */
  shared?: SharedUse;
}

export interface SharedUse {
  union: SharedUnion;
  /** With its type arguments. */
  text: string;
}
