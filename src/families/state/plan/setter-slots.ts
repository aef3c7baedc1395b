import { groupBy } from "../../../base/collections.js";
import { isSetterCall } from "../../../react/cells.js";
import { isPure } from "../../../semantics/effects.js";
import { ts } from "../../../syntax/compiler.js";
import { unwrapped } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { SparePlace, WriteSite } from "../lower/builder.js";
import { standsAlone } from "../lower/context.js";
import type { Move } from "../machine/explore.js";
import type { SetterSlot, SlotHit } from "../machine/setter-plans.js";
import { truthOf } from "../machine/values.js";
import { spelledValue } from "../read/literals.js";
import { type Assignment, isGiven, type Write, type WriteCondition } from "../read/writes.js";
import { holdsLastUse } from "./folds.js";
import type { Model } from "./model.js";
import { Removals } from "./removals.js";

/** A slot, with the code that it stands for. */
export type LocatedSlot = SetterSlot &
  (
    | {
        kind: "written";
        writes: readonly Write[];
        /** Where it would never change the state, the fields go from it and the rest stays. */
        isOmissible: boolean;
      }
    | { kind: "spare"; node: SparePlace }
  );

export interface Layout {
  slots: readonly LocatedSlot[];
  hitsOn(move: Move): SlotHit[];
}

export function assignmentsAt(writes: readonly Write[], arm: number): Assignment[] {
  return writes.flatMap(({ arms }) => arms[arm] ?? arms[0] ?? []);
}

export function choiceAt(writes: readonly Write[]): WriteCondition | undefined {
  return writes.find(({ choice }) => choice)?.choice;
}

/** Setters that stand side by side, and always run together, become one. */
export function layOut(model: Model, sites: readonly WriteSite[], moves: readonly Move[]): Layout {
  const writeAt = (site: number): Write | undefined => (sites[site]?.kind === "write" ? sites[site].write : undefined);
  const runs = moves.map(({ passed }) => passed.flatMap(({ site }) => writeAt(site) ?? []));
  const alwaysFollows = (first: Write, second: Write): boolean =>
    runs.every((run) => run.every((write, index) => write !== first || run[index + 1] === second));

  const groups: Write[][] = [];
  const writes = [...new Set(model.code.writes.values())].sort((a, b) => a.node.pos - b.node.pos);
  for (const siblings of groupBy(writes, (write) => statementOf(write)?.parent ?? write).values()) {
    siblings.forEach((write, index) => {
      const [group, before] = [groups.at(-1), siblings[index - 1]];
      if (group && before && alwaysFollows(before, write) && canJoin(model, group, write)) group.push(write);
      else groups.push([write]);
    });
  }
  const spares = sites.flatMap((site) => (site.kind === "spare" ? [site.node] : []));
  const reached = runs.flat();
  const slots = [
    ...groups.map((group) => writtenSlot(model, group, reached)),
    ...spares.map((node): LocatedSlot => ({ kind: "spare", node, removable: true, clears: true, canUpdate: true })),
  ];
  const slotOf = sites.map((site) => {
    if (site.kind === "write") return groups.findIndex((group) => group.includes(site.write));
    return site.kind === "spare" ? groups.length + spares.indexOf(site.node) : -1;
  });

  const hitsOn = ({ passed }: Move): SlotHit[] => {
    const hits: SlotHit[] = [];
    for (const { site: number, fields } of passed) {
      const [site, slot = -1] = [sites[number], slotOf[number]];
      if (slot === -1) continue;
      const continues = site?.kind === "write" && groups[slot]?.[0] !== site.write;
      const earlier = continues ? hits.pop() : undefined;
      hits.push({
        slot,
        arm: (earlier?.arm ?? 0) + (site?.kind === "write" ? site.arm : 0),
        fields: [...(earlier?.fields ?? []), ...fields],
      });
    }
    return hits;
  };
  return { slots, hitsOn };
}

function statementOf({ node }: Write): ts.ExpressionStatement | undefined {
  const { parent } = node;
  return ts.isExpressionStatement(parent) && "statements" in parent.parent ? parent : undefined;
}

function canJoin({ code }: Model, group: readonly Write[], write: Write): boolean {
  const [last, next] = [group.at(-1), statementOf(write)];
  const previous = last && statementOf(last);
  if (!previous || !next) return false;
  const between: ts.Node[] = [];
  ts.forEachChild(
    next.parent,
    (sibling) => void (sibling.pos >= previous.end && sibling.end <= next.pos && between.push(sibling)),
  );
  const all = [...group, write];
  const { workspace } = code.types;
  const arePure = (writes: readonly Write[]): boolean =>
    writes.every(({ node }) => ts.isCallExpression(node) && node.arguments.every((each) => isPure(each, workspace)));
  const written = assignmentsAt([write], 0).map(({ field }) => field);
  const isOverwritten = [0, 1].some((arm) =>
    assignmentsAt(group, arm).some(
      (each) => written.includes(each.field) && (each.value.kind !== "value" || isGiven(each, code.fields[each.field])),
    ),
  );
  const choices = all.filter(({ choice }) => choice);
  const choiceFits =
    choices.length === 0 ||
    (choices.length === 1 &&
      all.every(({ choice, node }) => choice ?? (ts.isCallExpression(node) && !node.arguments.some(needsRepeating))));
  return (
    !isOverwritten &&
    choiceFits &&
    between.every((each) => isNeighbourSetter(each, workspace)) &&
    (between.length === 0 || (!code.unbatched && arePure(group)))
  );
}

/** Both arms of a choice would have to spell it out. */
function needsRepeating(argument: ts.Expression): boolean {
  return !ts.isIdentifier(argument) && (spelledValue(argument)?.kind !== "literal" || unwrapped(argument) !== argument);
}

function isNeighbourSetter(statement: ts.Node, workspace: Workspace): boolean {
  const call = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  return (
    call !== undefined &&
    ts.isCallExpression(call) &&
    isSetterCall(call) &&
    call.arguments.every((each) => isPure(each, workspace))
  );
}

function writtenSlot(model: Model, writes: readonly Write[], reached: readonly Write[]): LocatedSlot {
  const assignments = [0, 1].flatMap((arm) => assignmentsAt(writes, arm));
  const gives = assignments.some((each) => isGiven(each, model.code.fields[each.field]));
  const choice = choiceAt(writes);
  const { workspace } = model.code.types;
  const argumentsArePure = [...assignments, choice].every(
    (each) => !each?.expression || isPure(each.expression, workspace),
  );
  const nodes = writes.map(({ node }) => node);
  const clears = assignments.every(({ value }) => value.kind === "value" && truthOf(value.value) === false);

  return {
    kind: "written",
    writes,
    removable:
      nodes.every((node) => standsAlone(node, model.code)) &&
      !gives &&
      argumentsArePure &&
      !(choice && holdsLastUse(choice.expression, [choice.expression])) &&
      new Removals(nodes, workspace).arePossible,
    clears,
    isOmissible:
      clears &&
      assignments.every(({ expression }) => !expression || spelledValue(expression)?.kind === "literal") &&
      writes.every((write) => reached.includes(write) && model.canOmit?.(write)),
    canUpdate: model.canUpdate(writes),
  };
}
