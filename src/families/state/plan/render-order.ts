import type { Diagnostic } from "../../../finding/diagnostic.js";
import { wordsAlong } from "../machine/explore.js";
import { rowKey } from "../machine/rows.js";
import { writesAlong } from "../machine/setter-plans.js";
import type { Draft } from "./draft.js";
import { stateDiagnostic } from "./reasons.js";
import { sentence } from "./renders.js";
import { watchersOf } from "./watchers.js";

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
