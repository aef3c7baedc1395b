import type { OwnedType } from "../../uses/types/object-types.js";
import type { Slot } from "../../uses/types/slots.js";
import type { Optional, Tag } from "../../uses/types/tags.js";
import type { Nomination } from "../plan.js";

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
