import type { ts } from "../../../syntax/compiler.js";
import type { ObjectType } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { StoreUses } from "../plan/model.js";
import { objectTypeNamedBy } from "../read/state-objects.js";
import type { Store } from "./adapter.js";
import type { ObjectWrites } from "./object-writes.js";

/** A store that keeps all its fields in one object. */
export interface ObjectStore extends Store {
  /** Where a finding is reported. */
  anchor: ts.Node;
  /** For a state that starts absent, an object that it is given. */
  initial: ts.Expression;
  /** The `null` or `undefined` that it starts as. No field can be read then, so to the machine that is no row. */
  absence?: ts.Expression;
  /** The state's type as it is written. It may take a checker to find. */
  annotation(): ts.TypeNode | undefined;
  /** The type that declares the fields, where the annotation leads to more than that. */
  type?: ObjectType;
  /** The call that infers the state's type from its first value, for want of a type argument. */
  inferredBy?: ts.CallExpression;
}

export interface ObjectShape {
  type: ObjectType | undefined;
  /** Whether the object has properties that stay outside the union. */
  hasLeftovers: boolean;
  writes: ObjectWrites;
  /** The types, of a context or of a hook's result, that list the fields again because the state is spread into them. */
  restating: readonly ObjectType[];
}

export type ObjectUses = StoreUses & { shape: ObjectShape };

export function stateTypeOf(store: ObjectStore, workspace: Workspace): ObjectType | undefined {
  const annotation = store.annotation();
  return store.type ?? (annotation && objectTypeNamedBy(annotation, workspace));
}
