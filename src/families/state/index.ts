import type { Family } from "../../finding/family.js";
import type { StateDesign } from "./plan/design.js";
import type { StoreUses } from "./plan/model.js";
import { planState, type StoreView } from "./plan/plan-state.js";
import { STATE_REASONS } from "./plan/reasons.js";
import { sharedUnionOf } from "./read/shared-union.js";
import { rewriteState } from "./rewrite/rewrite-state.js";
import { asyncState } from "./rules/async-state.js";
import { declareState, stateFieldsOf } from "./rules/declared.js";
import { modeState } from "./rules/mode-state.js";
import { stateObject } from "./rules/state-object.js";
import { storeState } from "./rules/store-state.js";
import type { StoredCluster } from "./stores/adapter.js";

type StoredDesign = StateDesign & Pick<StoredCluster, "adapter" | "store">;

/** Model-checks an owner's handlers and effects. */
export const stateFamily: Family<StoredCluster, StoredDesign> = {
  rules: [storeState, stateObject, asyncState, modeState],
  reasons: STATE_REASONS,
  assertOptions: ({ workspace, options }) => void (options.sharedType && sharedUnionOf(options.sharedType, workspace)),
  fieldsOf: stateFieldsOf,
  declare: declareState,
  plan({ adapter, store, ...cluster }, context) {
    const view: StoreView<StoreUses> = {
      traits: adapter.traits,
      read: (members) => adapter.read(store, members, context.workspace),
    };
    const plan = planState(cluster, view, context);
    return plan.kind === "migration" ? { ...plan, design: { ...plan.design, adapter, store } } : plan;
  },
  rewrite: ({ adapter, store, ...design }, context) =>
    rewriteState(design, context, (rewrite) => adapter.rewrite(store, design, rewrite)),
};
