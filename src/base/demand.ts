/** What becomes of a value where it is read. */
export interface Demand {
  /** Whether `undefined`, `false` and `0` differ there. Rendered, only `0` does. */
  falsy: "same" | "rendered" | "differs";
  /** Whether one truthy value differs from another. */
  truthy: boolean;
}
