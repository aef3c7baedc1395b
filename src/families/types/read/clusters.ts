import type { Nomination } from "../../../finding/family.js";
import type { FieldHolder, FieldSlot } from "./fields/holders.js";
import type { OwnedType } from "./object-types.js";
import type { Slot } from "./slots.js";
import type { Optional, Tag } from "./tags.js";

export interface LooseTagCluster extends Nomination {
  rule: "loose-tag";
  type: OwnedType;
  /** The likeliest first. */
  tags: readonly Tag[];
  optionals: readonly Optional[];
  /** The required members that some place gives a filler. */
  filled: readonly Optional[];
}

export interface FlagFieldsCluster extends Nomination {
  rule: "flag-fields";
  holder: FieldHolder;
  slots: readonly FieldSlot[];
}

export interface NamedStatesCluster extends Nomination {
  rule: "named-states";
  slot: Slot;
  holds: "boolean" | "string";
}

export type TypesCluster = LooseTagCluster | FlagFieldsCluster | NamedStatesCluster;
