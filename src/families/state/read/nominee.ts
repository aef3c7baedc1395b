import type { Nomination } from "../../../finding/plan.js";
import type { StateOwner } from "../../../react/cells.js";
import type { Member, Store } from "./store.js";

export interface StateNominee extends Nomination {
  rule: "async-state" | "state-object" | "mode-state";
  holder: StateOwner;
  store: Store;
  members: readonly Member[];
  /** Whether the owner has other clusters, so that this one cannot be called `state`. */
  hasSiblings: boolean;
}
