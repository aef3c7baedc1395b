import { anyOf, negated } from "../../../base/formula.js";
import { mayThrow } from "../../../semantics/throws.js";
import type { FunctionNode } from "../../../syntax/nodes.js";
import type { Atom, RowFormula } from "../machine/formula.js";
import { type Field, indicesOf, isBusy } from "../machine/rows.js";
import { callFunction, inline } from "./calls.js";
import type { Context, StoreEntry } from "./context.js";
import { lowerWrite } from "./setters.js";

export function lowerStoreEntry(entry: StoreEntry, context: Context): void {
  const { builder } = context;
  const reduce = (reducers: readonly FunctionNode[]): void => lowerAtomically(reducers, context);
  if (entry.kind === "function") return void callFunction(entry.fn, [], context);
  if (entry.kind === "reset") return void lowerWrite(context.code.initial, context);
  reduce(entry.reducers);
  if (entry.kind === "action") return;
  const [failed, origin] = [builder.label(), builder.numberOf(entry, "origin")];
  const name = { text: entry.name, isUntracked: false };
  builder.emit({ op: "await", onFailure: failed, request: { name, text: entry.name, origin, isReplyIgnored: false } });
  reduce(entry.fulfilled);
  builder.jump(context.exits.return);
  builder.place(failed);
  builder.emit({ op: "caught", origin });
  reduce(entry.rejected);
}

/** When a bug's trace may take this entry. A thunk's condition is not read, and most refuse while a request is under way. */
export function storeOffers(entry: StoreEntry, fields: readonly Field[]): RowFormula {
  if (entry.kind !== "thunk" || !entry.hasCondition) return entry.kind !== "action" || !entry.isLonePhase;
  return negated(anyOf(...indicesOf(fields, isBusy).map((field): Atom => ({ kind: "atom", field, test: "truthy" }))));
}

/** Immer keeps all that a recipe has written to its draft or, where the recipe throws, nothing. */
export function lowerAtomically(recipes: readonly FunctionNode[], context: Context): void {
  const { builder, code, exits } = context;
  if (recipes.some(({ body }) => body && mayThrow(body, code.types.workspace)))
    builder.emit({ op: "may-throw", onThrow: exits.throw, about: { text: "the update", isUntracked: true } });
  const [thrown, done] = [builder.label(), builder.label()];
  const inner = { ...context, inTry: false, exits: { ...exits, throw: thrown } };
  for (const recipe of recipes) inline(recipe, undefined, inner, { kind: "state" });
  builder.jump(done);
  builder.place(thrown);
  builder.emit({ op: "crash" });
  builder.place(done);
}
