import { insert } from "../../../edit/edits.js";
import { type Cell, cellsByOwner, isValueOf, type StateOwner } from "../../../react/cells.js";
import { usesOfSetter } from "../../../react/setter-uses.js";
import { isNullishLiteral } from "../../../semantics/conditions.js";
import { ts } from "../../../syntax/compiler.js";
import { valueOfProperty } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import { typesFor } from "../../../workspace/types.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { StoreTraits } from "../read/cluster.js";
import { spelledValue } from "../read/literals.js";
import { declarationOfType, objectBehind } from "../read/state-objects.js";
import type { Changes } from "../rewrite/changes.js";
import type { StoreAdapter } from "./adapter.js";
import { rewriteObjectSetters } from "./object-setters.js";
import type { ObjectStore, ObjectUses } from "./object-store.js";
import { declareStateType, uniteStateType } from "./object-types.js";
import { objectUses } from "./object-uses.js";
import type { ObjectDialect, ObjectWrites } from "./object-writes.js";

interface ObjectCell extends ObjectStore {
  cell: Cell;
}

const TRAITS: StoreTraits = { update: "replace", reads: "snapshot", rendersOn: "every-write" };

/** `useState({ … })`. */
export const objectAdapter: StoreAdapter<ObjectCell, ObjectUses> = {
  traits: TRAITS,
  find: (file, workspace) =>
    cellsByOwner(file, "useState").flatMap(([owner, cells]) =>
      cells.flatMap((cell) => storeIn(owner, cell, workspace) ?? []),
    ),
  read(store, members, workspace) {
    const { cell } = store;
    const dialect: ObjectDialect = {
      traits: TRAITS,
      types: typesFor(cell.call, workspace),
      isState: (expression) => isValueOf(cell, expression),
      collect: (writes) => collectSetters(cell, writes),
    };
    return [objectUses(store, members, dialect, (holders) => holders.followName(cell.value))];
  },
  rewrite(store, design, rewrite) {
    const { changes } = rewrite;
    const { type } = design.draft.model.shape;
    rewriteObjectSetters(design, changes);
    if (!type) return annotate(store, declareStateType(design, store.cell.statement, rewrite), changes);
    uniteStateType(design, type, rewrite);
    // A constant of a union type is narrowed to its own member, from which `useState` would infer too little.
    const annotation = store.inferredBy && store.annotation();
    if (!annotation) return;
    annotate(store, annotation.getText(), changes);
    const [path, from] = [store.cell.call.getSourceFile().fileName, type.getSourceFile().fileName];
    const name = declarationOfType(type)?.name.text;
    if (name !== undefined && annotation.getSourceFile().fileName !== path) changes.imports.push({ path, name, from });
  },
};

function storeIn(owner: StateOwner, cell: Cell, workspace: Workspace): ObjectCell | undefined {
  const { call, statement } = cell;
  const [initial] = call.arguments;
  if (!initial || isNullishLiteral(initial)) return absentAtFirst(owner, cell, workspace);
  // Following an import takes a checker, which most cells are not worth.
  const isImported = ts.isIdentifier(initial) && ts.findAncestor(bindingOf(initial), ts.isImportDeclaration);
  if (isImported && !/state|initial|idle/i.test(initial.text)) return undefined;
  const typeOfConstant = (): ts.TypeNode | undefined => {
    const declaration = objectBehind(initial, workspace)?.constant?.parent;
    return declaration && ts.isVariableDeclaration(declaration) ? declaration.type : undefined;
  };
  const annotation = (): ts.TypeNode | undefined => call.typeArguments?.[0] ?? typeOfConstant();
  return { owner, cell, anchor: statement, initial, annotation, inferredBy: call.typeArguments ? undefined : call };
}

function absentAtFirst(owner: StateOwner, cell: Cell, workspace: Workspace): ObjectCell | undefined {
  const { call, statement, setter } = cell;
  const [type] = call.typeArguments ?? [];
  const objects = usesOfSetter(setter)
    .flatMap((use) => (use.kind === "call" && use.argument ? [use.argument] : []))
    .filter(ts.isObjectLiteralExpression)
    .filter(({ properties }) => !properties.some(ts.isSpreadAssignment));
  const blanksIn = ({ properties }: ts.ObjectLiteralExpression): number =>
    properties.map(valueOfProperty).filter((value) => value && spelledValue(value)).length - properties.length;
  const [initial] = objects.toSorted((a, b) => blanksIn(b) - blanksIn(a));
  if (!type || !initial || !workspace.projectOf(call.getSourceFile().fileName).strictNullChecks) return undefined;
  return { owner, cell, anchor: statement, initial, absence: call.arguments[0] ?? call, annotation: () => type };
}

function collectSetters({ setter }: Cell, writes: ObjectWrites): void {
  for (const use of usesOfSetter(setter)) {
    if (use.kind === "call") writes.addCall(use.node);
    else if (use.kind !== "dependency")
      writes.refuse("setter-escapes", use.node, `\`${setter.text}\` is handed to other code.`);
  }
}

function annotate({ inferredBy: call }: ObjectCell, type: string, changes: Changes): void {
  if (call) changes.edits.push(insert(call.getSourceFile(), call.expression.end, `<${type}>`));
}
