import type { DeclaredStates } from "../../../base/declared-states.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { contains } from "../../../syntax/nodes.js";
import { functionsOf, routineOf, type StateCode } from "../lower/context.js";
import { isBusy, isFailure } from "../machine/rows.js";
import { truthOf } from "../machine/values.js";
import { nameWithin } from "../machine/variants.js";
import type { Assignment } from "../read/writes.js";
import type { StoreUses } from "./model.js";
import { stateDiagnostic } from "./reasons.js";

/** For operations that share an error and can overlap: one variant for each, of which the last to be written wins. */
export function statesOfOperations({ code }: StoreUses): DeclaredStates | undefined {
  const { fields } = code;
  const flags = fields.filter(isBusy);
  const [error, ...others] = fields.filter((field) => !isBusy(field));
  if (flags.length === 0 || !error || !isFailure(error) || others.length > 0) return undefined;

  const raises = ({ value }: Assignment): boolean => value.kind !== "value" || truthOf(value.value) !== false;
  const failing = routinesThat(code, (each) => fields[each.field] === error && raises(each));
  // Where each phase of an operation is an action of its own, the one that fails only lowers the flag.
  const busy = routinesThat(code, (each) => fields[each.field] !== error && (raises(each) || code.store !== undefined));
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

/** The actions, handlers and effects that make such an assignment. Several actions can share one reducer. */
function routinesThat(code: StateCode, test: (assignment: Assignment) => boolean): (object | undefined)[] {
  return [...code.writes.values()]
    .filter(({ arms }) => arms.flat().some(test))
    .flatMap(({ node }): (object | undefined)[] => {
      const entries = code.store?.entries.filter((entry) => functionsOf(entry).some((fn) => contains(fn, node))) ?? [];
      return entries.length > 0 ? entries : [routineOf(node, code)];
    });
}

/** No user has declared these states, so what they leave out is told as an overlap. */
export function asOverlap(reason: Diagnostic): Diagnostic {
  return reason.code === "undeclared-state"
    ? stateDiagnostic("overlapping-operations", { path: reason.path, line: reason.line }, reason.message, {
        trace: reason.trace,
      })
    : reason;
}
