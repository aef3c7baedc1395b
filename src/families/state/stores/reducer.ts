import { type Cell, cellsByOwner, isValueOf, type StateOwner } from "../../../react/cells.js";
import { hookDependingOn } from "../../../react/hooks.js";
import { functionBehind, holderOf } from "../../../semantics/functions.js";
import { ts } from "../../../syntax/compiler.js";
import { referencesTo } from "../../../syntax/scopes.js";
import { typesFor } from "../../../workspace/types.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { StoreTraits } from "../read/cluster.js";
import { declarationOf } from "../read/state-objects.js";
import { dispatchedValues, holdsUncheckedAction, type ReducerCell } from "./actions.js";
import type { StoreAdapter } from "./adapter.js";
import { rewriteObjectSetters } from "./object-setters.js";
import type { ObjectStore, ObjectUses } from "./object-store.js";
import { uniteStateType } from "./object-types.js";
import { objectUses } from "./object-uses.js";
import type { ObjectDialect, ObjectWrites } from "./object-writes.js";

type ReducerStore = ObjectStore & ReducerCell;

const TRAITS: StoreTraits = { update: "replace", reads: "snapshot", rendersOn: "every-write" };

/** `useReducer(reducer, { … })`. */
export const reducerAdapter: StoreAdapter<ReducerStore, ObjectUses> = {
  traits: TRAITS,
  find: (file, workspace) =>
    cellsByOwner(file, "useReducer").flatMap(([owner, cells]) =>
      cells.flatMap((cell) => storeIn(owner, cell, workspace) ?? []),
    ),
  read(store, members, workspace) {
    const { cell } = store;
    const types = typesFor(cell.call, workspace);
    const dialect: ObjectDialect = {
      traits: TRAITS,
      // What a reducer stores comes from its dispatches.
      types: {
        ...types,
        sourcesOf: (read) => dispatchedValues(store, read),
        distrusts: (read) => holdsUncheckedAction(store, read, workspace),
      },
      isState: (expression) => isValueOf(cell, expression),
      collect: (writes) => collectDispatches(store, writes),
    };
    return [objectUses(store, members, dialect, (holders) => holders.followName(cell.value))];
  },
  rewrite(_store, design, rewrite) {
    const { type } = design.draft.model.shape;
    rewriteObjectSetters(design, rewrite.changes);
    if (type) uniteStateType(design, type, rewrite);
  },
};

function storeIn(owner: StateOwner, cell: Cell, workspace: Workspace): ReducerStore | undefined {
  const [named, initial, init] = cell.call.arguments;
  const declared = named && ts.isIdentifier(named) ? declarationOf(named, workspace, "value") : named;
  const reducer = declared && functionBehind(declared);
  if (!reducer || !initial || init) return undefined;
  const annotation = (): ts.TypeNode | undefined => reducer.parameters[0]?.type ?? typeArgumentOfHolder(reducer);
  return { owner, cell, reducer, anchor: cell.statement, initial, annotation };
}

/** `const reducer: Reducer<State, Action> = …`. */
function typeArgumentOfHolder({ parent }: ts.Node): ts.TypeNode | undefined {
  const type = ts.isVariableDeclaration(parent) ? parent.type : undefined;
  return type && ts.isTypeReferenceNode(type) ? type.typeArguments?.[0] : undefined;
}

function collectDispatches({ cell, reducer }: ReducerCell, writes: ObjectWrites): void {
  for (const use of referencesTo(cell.setter)) if (!hookDependingOn(use)) writes.dispatches.set(use, reducer);
  const name = holderOf(reducer)?.name ?? reducer.name;
  if (name && ts.isIdentifier(name)) writes.reducerName.push(name);
  if (cell.call.arguments[0]) writes.account(cell.call.arguments[0]);
  writes.addUpdater(reducer);
}
