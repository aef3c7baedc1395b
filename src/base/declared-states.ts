/** Something of an owner's that a declaration can name. */
export type OwnerField = { name: string; holder: "prop" | "cell" | "member" | "parameter" } & (
  | { kind: "flag" }
  /** A closed set of strings or an enum; or a union that a tag tells apart. The values are spelt as in the code. */
  | { kind: "tag"; values: readonly string[] }
  | { kind: "value"; mayBeAbsent: boolean }
);

export interface DeclaredPayload {
  field: string;
  optional: boolean;
}

export interface DeclaredVariant {
  /** As the user typed it. It can stand twice. */
  name: string;
  /**
   * The fields that select it, where all are set. One that is no flag is among the payloads too.
   * There are none for the resting variant, and for a value of an existing tag.
   */
  selectors: readonly string[];
  payloads: readonly DeclaredPayload[];
}

/** A `--states` declaration, with every name matched to a field of the owner. */
export interface DeclaredStates {
  text: string;
  /** The tag that exists. The variants are then all of its values, those that `*` stood for included. */
  tag: string | undefined;
  /** Where two are selected at once, the earlier wins. */
  variants: readonly DeclaredVariant[];
  /** Every field that it names, the tag first. */
  fields: readonly string[];
}
