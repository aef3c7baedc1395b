import type { Nomination } from "../../../finding/family.js";
import type { OwnedType } from "./object-types.js";
import type { Slot } from "./slots.js";
import type { Optional, Tag } from "./tags.js";

export interface LooseTagCluster extends Nomination {
  rule: "loose-tag";
  type: OwnedType;
  /** The likeliest first. */
  tags: readonly Tag[];
  optionals: readonly Optional[];
}

export interface NamedStatesCluster extends Nomination {
  rule: "named-states";
  slot: Slot;
  holds: "boolean" | "string";
}
