import { type Cell, cellsByOwner } from "../../../react/cells.js";
import { batchesUpdates } from "../../../react/roots.js";
import { usesOfSetter } from "../../../react/setter-uses.js";
import { isReference } from "../../../semantics/evaluation.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, memberName } from "../../../syntax/nodes.js";
import { referencesTo } from "../../../syntax/scopes.js";
import { type Types, typesFor } from "../../../workspace/types.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { type Field, isPayload } from "../machine/rows.js";
import { literal } from "../machine/values.js";
import type { StoreUses } from "../plan/model.js";
import { callersOf } from "../read/callers.js";
import type { StoreTraits } from "../read/cluster.js";
import { exposedObjectOf } from "../read/exposed-objects.js";
import { spelledValue } from "../read/literals.js";
import { fieldOf, type Member, traitsOf } from "../read/members.js";
import { type FieldRead, HolderTracker, type Subject } from "../read/state-holders.js";
import { isNamed, readSitesOf } from "../read/state-reads.js";
import { cellWrite, fixed, isObstacle, type Obstacle, storing, together, type Write } from "../read/writes.js";
import type { Store, StoreAdapter } from "./adapter.js";
import { cellToKeep, computedPartOf, rewriteCells } from "./cell-declaration.js";
import { canBecomeUpdater, rewriteCellSetters } from "./cell-setters.js";
import { blindlyLentWrite, lentWrite } from "./lent-setters.js";

/** All the `useState` cells of one owner. */
export interface CellStore extends Store {
  cells: readonly Cell[];
}

const TRAITS: StoreTraits = { update: "one-field", reads: "snapshot", rendersOn: "change" };

/** Each field in a `useState` of its own. */
export const cellsAdapter: StoreAdapter<CellStore> = {
  traits: TRAITS,
  find: (file) => cellsByOwner(file, "useState").map(([owner, cells]) => ({ owner, cells })),
  *read(store, members, workspace) {
    for (const exposed of [true, false]) {
      const uses = cellUses(store, members, exposed, workspace);
      if (uses) yield uses;
    }
  },
  rewrite(store, design, rewrite) {
    const cells = cellsOf(store, design.draft.model.members);
    rewriteCellSetters(design, cells, rewrite.changes);
    rewriteCells(design, cells, rewrite);
  },
};

export function cellsOf({ cells }: CellStore, members: readonly Member[]): Cell[] {
  return members.flatMap(({ name }) => cells.find(({ value }) => memberName(value) === name) ?? []);
}

/** With `exposed`, consumers are rewritten too; that gives `undefined` where there are none, or one cannot be. */
function cellUses(
  store: CellStore,
  members: readonly Member[],
  exposed: boolean,
  workspace: Workspace,
): StoreUses | undefined {
  const { owner } = store;
  const cells = cellsOf(store, members);
  const subject: Subject = { kind: "new-variable" };
  const own = cells.flatMap(({ value }, field): FieldRead[] =>
    (ts.isIdentifier(value) ? referencesTo(value) : []).map((node) => ({ node, field, subject })),
  );
  const exposedObject = exposed ? exposedObjectOf(own, members, owner, workspace) : undefined;
  const [first] = cells;
  if (!first || (exposed && !exposedObject)) return undefined;

  const types = typesFor(first.call, workspace);
  const fields = members.map(fieldOf);
  const isDeclared = members.some((member) => member.isDeclared);
  const found = cells.flatMap((cell, index) => writesOf(cell, index, fields[index], types, isDeclared));
  const initial = together(
    first.call,
    cells.map((cell, index) => initialOf(cell, index, fields[index], types, isDeclared)),
  );
  const inTypes = own.filter(({ node }) => ts.findAncestor(node, ts.isTypeQueryNode));
  const reads = [
    ...own.filter(
      (read) => !inTypes.includes(read) && !exposedObject?.replaced.some((node) => contains(node, read.node)),
    ),
    ...(exposedObject?.holders.reads ?? []),
  ];
  const declaredTypes = cells.map(({ call }) => call.typeArguments?.[0]);
  const traits = members.map((member, index) => traitsOf(member, declaredTypes[index], types));
  return {
    members,
    declaredTypes,
    declaredNames: [],
    code: {
      owner,
      traits: TRAITS,
      fields,
      types,
      initial: isObstacle(initial)
        ? { node: first.call, choice: undefined, arms: [fields.map(({ cleared }, index) => fixed(index, cleared))] }
        : initial,
      writes: new Map(found.flatMap((write) => (isObstacle(write) ? [] : [[write.node, write]]))),
      setterCalls: new Set(),
      dispatches: new Map(),
      reads: own,
      sees: () => "captured",
      unbatched: !batchesUpdates(first.call, workspace),
    },
    sites: readSitesOf(reads, traits, (each) => isNamed(each, false), workspace),
    obstacles: [
      ...[initial, ...found].filter(isObstacle),
      ...(isObstacle(initial) || cellToKeep(cells, computedPartOf(initial), workspace)
        ? []
        : [usedTooEarly(computedPartOf(initial) ?? first.call)]),
      ...inTypes.map(({ node }): Obstacle => ({
        code: "state-escapes",
        node,
        message: `A type is taken from \`${node.getText()}\`.`,
      })),
    ],
    holders: exposedObject?.holders ?? new HolderTracker(workspace, []),
    exposure: exposedObject ? { kind: "exposed", object: exposedObject } : { kind: "local" },
    canUpdate: canBecomeUpdater,
    callers: callersOf(owner, own, workspace),
  };
}

function writesOf(
  { setter }: Cell,
  index: number,
  field: Field | undefined,
  types: Types,
  isDeclared: boolean,
): (Write | Obstacle)[] {
  return usesOfSetter(setter).flatMap((use) => {
    if (!field || use.kind === "dependency") return [];
    if (use.kind !== "escape") return [cellWrite(use, index, field, types)];
    const message = `\`${setter.text}\` is handed to other code.`;
    const lent =
      lentWrite(use.node, index, field, types) ??
      (isDeclared ? blindlyLentWrite(use.node, index, field, types) : undefined);
    return [lent ?? { code: "setter-escapes", node: use.node, message }];
  });
}

function initialOf(
  { call }: Cell,
  index: number,
  field: Field | undefined,
  types: Types,
  isDeclared: boolean,
): Omit<Write, "node"> | Obstacle {
  const [first] = call.arguments;
  if (!first || !field) return { choice: undefined, arms: [[fixed(index, literal(undefined))]] };
  const isComputed = !spelledValue(first) || ts.isFunctionLike(first);
  const stored = storing(first, index, field, types);

  const isPlain =
    !isComputed ||
    field.role === "tag" ||
    (isDeclared && isPayload(field) && isReference(first)) ||
    (field.role === "flag" && !isObstacle(stored) && stored.choice !== undefined);
  return isPlain
    ? stored
    : { code: "unsupported-write", node: first, message: `\`${field.name}\` starts with a computed value.` };
}

function usedTooEarly(node: ts.Node): Obstacle {
  return {
    code: "unsupported-write",
    node,
    message: "Another of the cells is used before this first value can be worked out.",
  };
}
