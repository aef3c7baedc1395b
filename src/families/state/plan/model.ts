import type { ts } from "../../../syntax/compiler.js";
import type { StateCode } from "../lower/context.js";
import { homesOf } from "../read/callers.js";
import type { StateCluster } from "../read/cluster.js";
import type { ExposedObject } from "../read/exposed-objects.js";
import type { Member } from "../read/members.js";
import type { HolderTracker } from "../read/state-holders.js";
import type { ReadSite } from "../read/state-reads.js";
import type { Obstacle, Write } from "../read/writes.js";

/** Where the fields go once they leave the owner's own variables. */
type Holders = Pick<HolderTracker, "reads" | "patterns" | "consumers" | "neighbours" | "found">;

/** Every use of some fields of a store, as its adapter has classified them. */
export interface StoreUses {
  members: readonly Member[];
  code: StateCode;
  /** Each field's declared type, where it has one. */
  declaredTypes: readonly (ts.TypeNode | undefined)[];
  /** The names that the type of the whole state declares, where it has one. */
  declaredNames: readonly string[];
  sites: readonly ReadSite[];
  /** The places where a user meets the fields, if those are not the sites that are rewritten. */
  shownSites?: readonly ReadSite[];
  obstacles: readonly Obstacle[];
  holders: Holders;
  /** Whether the union takes the fields' place in an object that the owner builds for its consumers. */
  exposure: { kind: "local" } | { kind: "exposed"; object: ExposedObject };
  /** The calls of a hook, or of `useContext`: each caller renders whenever the state changes. */
  callers: readonly ts.Node[];
  /** Those of them that give a new object on each such change. */
  rebuilt?: readonly ts.Node[];
  /** Whether these writes, which stand side by side, can become one that depends on the previous state. */
  canUpdate(writes: readonly Write[]): boolean;
  /** Whether the fields can be taken out of this write, which then still sets other keys. */
  canOmit?(write: Write): boolean;
}

export type Model<Uses extends StoreUses = StoreUses> = Uses & { cluster: StateCluster };

/** Where writes are merged, an old variant's payload would linger. Under one key the union is replaced as a whole. */
export function isKeptUnderKey({ code }: StoreUses): boolean {
  return code.traits.update === "merge";
}

export function homesOfCallers({ callers, code }: Model): ts.Node[] {
  return homesOf(callers, code.types.workspace);
}
