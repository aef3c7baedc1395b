import type { Cell } from "../../../react/cells.js";
import { usesOfSetter } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { contains } from "../../../syntax/nodes.js";
import { referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Field } from "../machine/rows.js";
import { literal } from "../machine/values.js";
import { callersOf } from "../plan/callers.js";
import { fieldOf, isNamed, isUnbatched, type Model, traitsOf, typesFor } from "../plan/model.js";
import { outletOf } from "../plan/outlets.js";
import type { Types } from "../read/appraise.js";
import { spelledValue } from "../read/literals.js";
import type { StateNominee } from "../read/nominee.js";
import type { FieldRead, Subject } from "../read/state-holders.js";
import { readSitesOf } from "../read/state-reads.js";
import type { Member } from "../read/store.js";
import { cellWrite, fixed, isObstacle, type Obstacle, storing, together, type Write } from "../read/writes.js";
import { lentWrite } from "./lent-setters.js";

/** With `exposed`, consumers are rewritten too; that gives `undefined` where there are none, or one cannot be. */
export function cellModel(
  nominee: StateNominee,
  members: readonly Member[],
  exposed: boolean,
  workspace: Workspace,
): Model | undefined {
  const cells = members.flatMap(({ cell }) => cell ?? []);
  const subject: Subject = { kind: "cells" };
  const own = cells.flatMap(({ value }, field): FieldRead[] =>
    (ts.isIdentifier(value) ? referencesTo(value) : []).map((node) => ({ node, field, subject })),
  );
  const outlet = exposed ? outletOf(own, members, nominee.holder, workspace) : undefined;
  const [first] = cells;
  if (!first || (exposed && !outlet)) return undefined;

  const types = typesFor(first.call, workspace);
  const fields = members.map(fieldOf);
  const found = cells.flatMap((cell, index) => writesOf(cell, index, fields[index], types));
  const initial = together(
    first.call,
    cells.map((cell, index) => initialOf(cell, index, fields[index], types)),
  );
  const inTypes = own.filter(({ node }) => ts.findAncestor(node, ts.isTypeQueryNode));
  const reads = [
    ...own.filter((read) => !inTypes.includes(read) && !outlet?.replaced.some((node) => contains(node, read.node))),
    ...(outlet?.trail.reads ?? []),
  ];
  const declaredTypes = cells.map(({ call }) => call.typeArguments?.[0]);
  const traits = members.map((member, index) => traitsOf(member, declaredTypes[index], types));
  return {
    nominee,
    members,
    declaredTypes,
    code: {
      owner: nominee.holder,
      store: "cells",
      fields,
      types,
      initial: isObstacle(initial)
        ? { node: first.call, choice: undefined, arms: [fields.map(({ cleared }, index) => fixed(index, cleared))] }
        : initial,
      writes: new Map(found.flatMap((write) => (isObstacle(write) ? [] : [[write.node, write]]))),
      setterCalls: new Set(),
      reducer: undefined,
      reads: own,
      sees: () => "captured",
      unbatched: isUnbatched(first.call, workspace),
    },
    sites: readSitesOf(reads, traits, (each) => isNamed(each, false)),
    obstacles: [
      ...[initial, ...found].filter(isObstacle),
      ...inTypes.map(({ node }): Obstacle => ({
        code: "state-escapes",
        node,
        message: `A type is taken from \`${node.getText()}\`.`,
      })),
    ],
    trail: outlet?.trail,
    outlet,
    shape: undefined,
    callers: callersOf(nominee.holder, own, workspace),
  };
}

function writesOf({ setter }: Cell, index: number, field: Field | undefined, types: Types): (Write | Obstacle)[] {
  return usesOfSetter(setter).flatMap((use) => {
    if (!field || use.kind === "dependency") return [];
    if (use.kind !== "escape") return [cellWrite(use, index, field, types)];
    const message = `\`${setter.text}\` is handed to other code.`;
    return [lentWrite(use.node, index, field, types) ?? { code: "setter-escapes", node: use.node, message }];
  });
}

function initialOf(
  { call }: Cell,
  index: number,
  field: Field | undefined,
  types: Types,
): Omit<Write, "node"> | Obstacle {
  const [first] = call.arguments;
  if (!first || !field) return { choice: undefined, arms: [[fixed(index, literal(undefined))]] };
  const isComputed = !spelledValue(first) || ts.isFunctionLike(first);
  const stored = storing(first, index, field, types);
  const isPlain = !isComputed || (field.role === "flag" && !isObstacle(stored) && stored.choice !== undefined);
  return isPlain
    ? stored
    : { code: "unsupported-write", node: first, message: `\`${field.name}\` starts with a computed value.` };
}
