import type { Rule } from "../../../finding/rule.js";
import { cellsByOwner, type StateOwner, stateOwnerOf } from "../../../react/cells.js";
import { functionBehind } from "../../../react/functions.js";
import { isClearing } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import { nodesIn } from "../../../syntax/tree.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { StateNominee } from "../read/nominee.js";
import { roleOf, withErrorsAsPayloads } from "../read/roles.js";
import { stateNominee } from "../read/state-nominees.js";
import { declarationOf, initialStateOf, objectBehind, stateTypeOf, valueOfProperty } from "../read/state-objects.js";
import type { Member, ObjectStore } from "../read/store.js";

/** Loading, error and data inside one object: `useState({…})`, `useReducer`, class state. */
export const stateObject: Rule = {
  name: "state-object",
  mayMatch: (text) => /\b(useState|useReducer|Component|PureComponent)\b/.test(text),
  nominate: (file, { workspace }) =>
    storesIn(file, workspace).flatMap(([owner, store]) => nominee(owner, store, workspace) ?? []),
};

function storesIn(file: ts.SourceFile, workspace: Workspace): [StateOwner, ObjectStore][] {
  const objects = cellsByOwner(file, "useState").flatMap(([owner, cells]) =>
    cells.flatMap((cell): [StateOwner, ObjectStore][] =>
      cell.call.arguments[0] ? [[owner, { kind: "object", cell, initial: cell.call.arguments[0] }]] : [],
    ),
  );
  const reducers = cellsByOwner(file, "useReducer").flatMap(([owner, cells]) =>
    cells.flatMap((cell): [StateOwner, ObjectStore][] => {
      const [named, initial, init] = cell.call.arguments;
      const declared = named && ts.isIdentifier(named) ? declarationOf(named, workspace) : named;
      const reducer = declared && functionBehind(declared);
      return reducer && initial && !init ? [[owner, { kind: "reducer", cell, initial, reducer }]] : [];
    }),
  );
  const classes = nodesIn(file, ts.isClassLike).flatMap((node): [StateOwner, ObjectStore][] => {
    const isComponent = /\b(Pure)?Component$/.test(node.heritageClauses?.[0]?.types[0]?.expression.getText() ?? "");
    const [owner, initial] = [stateOwnerOf(node), initialStateOf(node)];
    return isComponent && owner && initial ? [[owner, { kind: "class", initial }]] : [];
  });
  return [...objects, ...reducers, ...classes];
}

function nominee(owner: StateOwner, store: ObjectStore, workspace: Workspace): StateNominee | undefined {
  // Following an import takes a checker, which most cells are not worth.
  const isImported =
    ts.isIdentifier(store.initial) && ts.findAncestor(bindingOf(store.initial), ts.isImportDeclaration);
  if (isImported && store.kind === "object" && !/state|initial|idle/i.test(store.initial.getText())) return undefined;
  const properties = objectBehind(store.initial, workspace)?.literal.properties ?? [];
  const first = new Map(properties.map((property) => [memberName(property.name), valueOfProperty(property)]));
  const isTelling = [...first].some(([name, value]) => name !== undefined && isCore(roleOf(name, value, undefined)));
  if (!isTelling) return undefined;

  const declared = stateTypeOf(store, owner, workspace)?.members.filter(ts.isPropertySignature) ?? [];
  const types = new Map(declared.map(({ name, type }) => [memberName(name), type]));
  const members = [...new Set([...types.keys(), ...first.keys()])].flatMap((name): Member[] => {
    const initial = first.get(name);
    const role = name === undefined ? undefined : roleOf(name, initial, types.get(name));
    const isBlank = isClearing(initial) && !/^0$/.test(initial?.getText() ?? "");
    return name !== undefined && role && (role.role === "flag" || isBlank)
      ? [{ ...role, name, cell: undefined, initial, optional: !isCore(role) }]
      : [];
  });
  const hasFlag = members.some(({ role, optional }) => role === "flag" && !optional);
  const isCluster = members.length > 1 && (hasFlag || members.some(({ name }) => /^(data|result)$/.test(name)));
  return isCluster
    ? stateNominee(
        "state-object",
        owner,
        store,
        withErrorsAsPayloads(members),
        store.kind === "class" ? store.initial : store.cell.statement,
        false,
      )
    : undefined;
}

function isCore(role: ReturnType<typeof roleOf>): boolean {
  return role?.role === "error" || (role?.role === "flag" && role.meaning !== "done");
}
