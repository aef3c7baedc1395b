import { shared } from "../../../base/formula.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, enclosingFunction } from "../../../syntax/nodes.js";
import { wordsAlong } from "../machine/explore.js";
import { rowKey } from "../machine/rows.js";
import { writesAlong } from "../machine/setter-plans.js";
import { fieldsAt } from "../read/state-reads.js";
import type { Draft } from "./draft.js";
import { stateDiagnostic } from "./reasons.js";
import { sentence } from "./renders.js";
import { mountsEffects, watchersOf } from "./watchers.js";
import { type Gap, gapsIn } from "./write-events.js";

/**
 * React asks for its render at the first update that changes something, and a new object always does. If the handler
 * then awaits what is there already, the render comes before the code that follows, where it came after.
 */
export function earlierRenders({ exploration, union, layout, transitions, model }: Draft): Diagnostic[] {
  const move = exploration.moves.find((each) => {
    const [first] = layout.hitsOn(each);
    const firstWrites = each.passed.slice(0, first?.fields.length);
    return (
      each.hasYielded &&
      first !== undefined &&
      rowKey(each.from) !== rowKey(each.to) &&
      firstWrites.every(({ row }) => rowKey(row) === rowKey(each.from)) &&
      writesAlong(transitions, union.variantOf(each.from), [first])
    );
  });
  const [watcher] = move ? watchersOf(model) : [];
  if (!move || !watcher) return [];
  const trace = wordsAlong(move.trace);
  return [
    stateDiagnostic(
      "extra-render",
      watcher.hook,
      `${sentence(trace)}: the owner would render earlier, before the code that follows an \`await\`, and this code can tell.`,
      { trace },
    ),
  ];
}

/** After an event React renders in a microtask, and so can show the row that stands at such an `await`. */
export function rendersAtAwait(draft: Draft): Diagnostic[] {
  const { model, exploration } = draft;
  const moves = exploration.moves.filter(
    ({ hasYielded, kind }) => hasYielded && kind !== "success" && kind !== "failure",
  );
  for (const move of moves) {
    const differing = gapsIn(draft, move).flatMap((gap) => (mayHoldAwait(gap) ? gap.differing : []));
    if (differing.length === 0) continue;
    const teller =
      watchersOf(model).find(({ fields }) => !fields || shared(fields, differing).length > 0)?.hook ??
      model.sites.find((site) => shared(fieldsAt(site), differing).length > 0 && mountsEffects(site.node, model))?.node;
    const trace = wordsAlong(move.trace);
    const message = `${sentence(trace)}: the render at an \`await\` between two setters would differ, and this code can tell.`;
    if (teller) return [stateDiagnostic("extra-render", teller, message, { trace })];
  }
  return [];
}

function mayHoldAwait({ after, before }: Gap): boolean {
  const home = enclosingFunction(after);
  return (
    !home ||
    home !== enclosingFunction(before) ||
    before.pos < after.pos ||
    descendants(home, ts.isAwaitExpression).some(({ end }) => end > after.end && end <= before.end)
  );
}
