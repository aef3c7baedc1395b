import type { Nomination } from "../../../finding/plan.js";
import type { OwnedType } from "../read/object-types.js";
import type { Slot } from "../read/slots.js";
import type { Optional, Tag } from "../read/tags.js";

export interface LooseTagNominee extends Nomination {
  rule: "loose-tag";
  type: OwnedType;
  /** The likeliest first. */
  tags: readonly Tag[];
  optionals: readonly Optional[];
}

export interface NamedStatesNominee extends Nomination {
  rule: "named-states";
  slot: Slot;
  holds: "boolean" | "string";
}
