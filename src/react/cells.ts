import path from "node:path";
import { groupBy, memoized } from "../base/collections.js";
import type { Call } from "../semantics/callees.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { ts } from "../syntax/compiler.js";
import { enclosingFunction, type FunctionNode, isWrapper, memberName } from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";
import { nodesIn } from "../syntax/tree.js";
import { isHookName } from "./hooks.js";

/** `const [value, setter] = useState(initial)`, or the same with `useReducer`. */
export interface Cell {
  statement: ts.VariableStatement;
  declaration: ts.VariableDeclaration;
  call: ts.CallExpression;
  value: ts.BindingName;
  setter: ts.Identifier;
}

/** A component or hook that has state. */
export interface StateOwner {
  name: string;
  /** For a slice of a store, its options. */
  node: FunctionNode | ts.ClassLikeDeclaration | ts.ObjectLiteralExpression;
  /** What an ignore comment stands above. */
  declaration: ts.Node;
}

type Hook = "useState" | "useReducer";
type OwnedCells = readonly (readonly [StateOwner, readonly Cell[]])[];

export function cellsByOwner(file: ts.SourceFile, hook: Hook): OwnedCells {
  return cellsIn(file)(hook);
}

const cellsIn = memoized((file: ts.SourceFile) => memoized((hook: Hook) => findCells(file, hook)), new WeakMap());

function findCells(file: ts.SourceFile, hook: Hook): OwnedCells {
  if (!file.text.includes(hook)) return [];
  const cells = nodesIn(file, ts.isVariableDeclaration).flatMap((declaration) => cellAt(declaration, hook) ?? []);
  return [...groupBy(cells, ({ call }) => enclosingFunction(call))].flatMap(([node, own]): [StateOwner, Cell[]][] => {
    const owner = node && stateOwnerOf(node);
    return owner ? [[owner, own.filter(({ statement }) => statement.parent === node.body)]] : [];
  });
}

export function cellAt(declaration: ts.Node, hook: Hook): Cell | undefined {
  if (!ts.isVariableDeclaration(declaration) || !ts.isArrayBindingPattern(declaration.name)) return undefined;
  const { initializer: call, parent: list } = declaration;
  const [value, setter] = declaration.name.elements.map((element) =>
    ts.isBindingElement(element) && !element.initializer && !element.dotDotDotToken ? element.name : undefined,
  );
  if (!call || !ts.isCallExpression(call) || reactCallOf(call) !== hook) return undefined;
  if (!value || !setter || !ts.isIdentifier(setter) || declaration.type) return undefined;
  const isConstant = ts.isVariableDeclarationList(list) && list.flags & ts.NodeFlags.Const;
  const isAlone = isConstant && list.declarations.length === 1;
  return isAlone && ts.isVariableStatement(list.parent)
    ? { statement: list.parent, declaration, call, value, setter }
    : undefined;
}

/** The name that users know a function or class by: the variable, where `memo` or the like wraps it. */
export function stateOwnerOf(node: FunctionNode | ts.ClassLikeDeclaration): StateOwner | undefined {
  let declaration: ts.Node = node;
  while (isWrapper(declaration.parent) || ts.isCallExpression(declaration.parent)) declaration = declaration.parent;
  const { parent } = declaration;
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) {
    return { name: parent.name.text, node, declaration: parent };
  }
  const ownName = memberName(node.name);
  if (ownName) return { name: ownName, node, declaration: ts.isExportAssignment(parent) ? parent : node };
  if (ts.isPropertyAssignment(parent) && memberName(parent.name)) {
    return { name: memberName(parent.name) ?? "", node, declaration: parent };
  }
  if (ts.isBinaryExpression(parent) && ts.isPropertyAccessExpression(parent.left)) {
    return { name: parent.left.name.text, node, declaration: parent };
  }
  const isDefault = ts.isExportAssignment(parent) || ts.isSourceFile(parent);
  const { name } = path.parse(node.getSourceFile().fileName);
  return isDefault ? { name, node, declaration: ts.isExportAssignment(parent) ? parent : node } : undefined;
}

export function isHook(owner: StateOwner): boolean {
  return isHookName(owner.name);
}

export function isValueOf({ value }: Cell, expression: ts.Expression): boolean {
  return ts.isIdentifier(expression) && bindingOf(expression) === value;
}

export function isSetterCall({ expression }: Call): boolean {
  const binding = ts.isIdentifier(expression) ? bindingOf(expression) : undefined;
  const holder = binding && ts.isBindingElement(binding.parent) ? binding.parent.parent.parent : undefined;
  return holder !== undefined && (cellAt(holder, "useState") ?? cellAt(holder, "useReducer"))?.setter === binding;
}
