import type { Cell } from "../../../react/cells.js";
import type { ts } from "../../../syntax/compiler.js";
import type { FunctionNode } from "../../../syntax/nodes.js";
import type { FlagMeaning } from "../machine/rows.js";

/** Where a cluster of state is kept. */
export type Store =
  | { kind: "cells" }
  | { kind: "object"; cell: Cell; initial: ts.Expression }
  | { kind: "reducer"; cell: Cell; initial: ts.Expression; reducer: FunctionNode }
  | { kind: "class"; initial: ts.Expression };

export type ObjectStore = Exclude<Store, { kind: "cells" }>;

export type Role = { role: "flag"; meaning: FlagMeaning } | { role: "error" } | { role: "data" };

/** A field as it is declared. */
export type Member = Role & {
  name: string;
  /** Its own `useState`, unless it is part of an object. */
  cell: Cell | undefined;
  initial: ts.Expression | undefined;
  /** Whether the rest may be united without it. */
  optional: boolean;
};
