import type { DeclaredStates } from "../../../base/declared-states.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { ts } from "../../../syntax/compiler.js";
import { contains } from "../../../syntax/nodes.js";
import { functionsOf, routineOf } from "../lower/context.js";
import { type Field, isBusy, isFailure } from "../machine/rows.js";
import { truthOf } from "../machine/values.js";
import { nameWithin } from "../machine/variants.js";
import type { StoreUses } from "./model.js";
import { stateDiagnostic } from "./reasons.js";

/** For operations that share an error and can overlap: one variant for each, of which the last to be written wins. */
export function statesOfOperations({ code }: StoreUses): DeclaredStates | undefined {
  const { fields, writes } = code;
  const flags = fields.filter(isBusy);
  const [error, ...others] = fields.filter((field) => !isBusy(field));
  if (flags.length === 0 || !error || !isFailure(error) || others.length > 0) return undefined;

  const operationOf = (node: ts.Node): object | undefined =>
    code.store?.entries.find((entry) => functionsOf(entry).some((fn) => contains(fn, node))) ?? routineOf(node, code);
  const routinesRaising = (raised: readonly Field[]): (object | undefined)[] =>
    [...writes.values()]
      .filter(({ arms }) =>
        arms
          .flat()
          .some(
            ({ field, value }) =>
              raised.some((each) => each === fields[field]) &&
              (value.kind !== "value" || truthOf(value.value) !== false),
          ),
      )
      .map(({ node }) => operationOf(node));
  const [busy, failing] = [routinesRaising(flags), routinesRaising([error])];
  const isShared = failing.some((routine) => busy.includes(routine)) && new Set(failing).size > 1;
  if (!isShared) return undefined;

  const payloads = error.role === "error" ? [{ field: error.name, optional: false }] : [];
  const variants = [
    { name: "idle", selectors: [], payloads: [] },
    ...flags.map((flag) => ({ name: nameWithin(fields, flag), selectors: [flag.name], payloads: [] })),
    { name: "error", selectors: [error.name], payloads },
  ];
  const names = new Set(variants.map(({ name }) => name));
  return names.size === variants.length
    ? { text: [...names].join(" | "), tag: undefined, variants, fields: fields.map(({ name }) => name) }
    : undefined;
}

/** No user has declared these states, so what they leave out is told as an overlap. */
export function asOverlap(reason: Diagnostic): Diagnostic {
  return reason.code === "undeclared-state"
    ? stateDiagnostic("overlapping-operations", { path: reason.path, line: reason.line }, reason.message, {
        trace: reason.trace,
      })
    : reason;
}
