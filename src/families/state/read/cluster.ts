import type { Nomination } from "../../../finding/family.js";
import type { StateOwner } from "../../../react/cells.js";
import type { Member } from "./members.js";

export interface StateCluster extends Nomination {
  rule: "async-state" | "state-object" | "mode-state" | "store-state";
  holder: StateOwner;
  members: readonly Member[];
  /** Whether the owner has other clusters, so that this one cannot be called `state`. */
  hasSiblings: boolean;
  /** Its `declared` states are the planner's own proposal. */
  isProposed?: boolean;
}

/** How a kind of store behaves. The planner asks these, and never which kind it is. */
export interface StoreTraits {
  /** A write sets one field by a setter of its own, replaces the whole state, or is merged into it. */
  update: "one-field" | "replace" | "merge";
  /** A read sees the state as its render did, or as it is now. */
  reads: "snapshot" | "current";
  /** Whether a write that changes no field still renders. */
  rendersOn: "change" | "every-write";
}
