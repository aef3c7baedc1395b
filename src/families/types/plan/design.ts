import type { DerivedTypes } from "../../../edit/derived-types.js";
import type { SwitchableTag } from "../../../edit/exhaustive/switches.js";
import type { NullGuard } from "../../../edit/narrowing.js";
import type { ts } from "../../../syntax/compiler.js";
import type { OwnedType } from "../read/object-types.js";
import type { Annotation, Slot, SlotUses } from "../read/slots.js";
import type { Tag, TagValue } from "../read/tags.js";
import type { Construction } from "../read/type-uses.js";
import type { TaggedFields } from "./fields/plan.js";
import type { Holder } from "./string-sources.js";
import type { MovedPayload } from "./union-members.js";

/** A type whose tag becomes the discriminant of a union. */
export interface TightenedType {
  kind: "tightened-type";
  type: OwnedType;
  tag: Tag;
  /** The tag's values, one group for each member of the union. */
  groups: readonly (readonly TagValue[])[];
  moved: readonly MovedPayload[];
  derived: DerivedTypes;
  needlessGuards: readonly NullGuard[];
  /** The entries that go, since their variants never read them. */
  fillers: readonly ts.Node[];
  /** The tag's destructuring defaults that go. */
  idleDefaults: readonly ts.BindingElement[];
  constructions: readonly Construction[];
  neverChecks: readonly ts.PropertyAccessExpression[];
  switchable: readonly SwitchableTag[];
}

/** A boolean that becomes a tag with two values. */
export interface TwoStates {
  kind: "two-states";
  slot: Slot;
  uses: SlotUses;
  names: { tag: string; on: string; off: string };
  /** The strings that name it as a key of `Pick` or `Omit`. */
  keys: readonly ts.StringLiteralLike[];
  /** Whether some read sees a difference between `undefined` and `false`. */
  keepsUndefined: boolean;
  mayBeUndefined(expression: ts.Expression): boolean;
}

/** A `string` that becomes a union of the values that it is given. */
export interface ClosedString {
  kind: "closed-string";
  slot: Slot;
  owner: string;
  values: readonly string[];
  holders: readonly Holder[];
  annotations: readonly Annotation[];
}

export type TypesDesign = TightenedType | TaggedFields | TwoStates | ClosedString;
