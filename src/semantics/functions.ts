import { ts } from "../syntax/compiler.js";
import { calleeName, type FunctionNode, isFunctionNode, memberName, unwrapped } from "../syntax/nodes.js";
import { bindingOf, constantValue } from "../syntax/scopes.js";
import { reactCallOf } from "./react-calls.js";

/** The function that an expression stands for, where its own file shows that. */
export function functionBehind(expression: ts.Expression, depth = 0): FunctionNode | undefined {
  const node = unwrapped(expression);
  if (isFunctionNode(node)) return node;
  if (depth > 4) return undefined;
  const inner = ts.isCallExpression(node) ? functionWrappedBy(node) : undefined;
  if (inner) return functionBehind(inner, depth + 1);
  const declared = ts.isIdentifier(node) ? bindingOf(node)?.parent : classMemberAt(node);
  if (declared && isFunctionNode(declared)) return declared.body ? declared : implementationOf(declared);
  const value = declared && ts.isPropertyDeclaration(declared) ? declared.initializer : undefined;
  const constant = value ?? (ts.isIdentifier(node) ? constantValue(bindingOf(node)) : undefined);
  return constant && functionBehind(constant, depth + 1);
}

function functionWrappedBy(call: ts.CallExpression): ts.Expression | undefined {
  if (reactCallOf(call) === "useCallback") return call.arguments[0];
  const isBound = calleeName(call) === "bind" && call.arguments.length === 1;
  return isBound && ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : undefined;
}

export function implementationOf(overload: FunctionNode): FunctionNode | undefined {
  return ts.forEachChild(overload.parent, (sibling) =>
    isFunctionNode(sibling) && sibling.body && memberName(sibling.name) === memberName(overload.name)
      ? sibling
      : undefined,
  );
}

/** The declaration of `this.name` in the class around it. */
export function classMemberAt(node: ts.Node): ts.ClassElement | undefined {
  if (!ts.isPropertyAccessExpression(node) || node.expression.kind !== ts.SyntaxKind.ThisKeyword) return undefined;
  return ts.findAncestor(node, ts.isClassLike)?.members.find((member) => memberName(member.name) === node.name.text);
}

/** The `const` or property that names a function, through `useCallback` too. */
export function holderOf(fn: FunctionNode): ts.VariableDeclaration | ts.PropertyDeclaration | undefined {
  const holder = ts.findAncestor(fn.parent, (node) => !ts.isExpression(node));
  const isHolder = holder && (ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder));
  if (!isHolder || !holder.initializer || !ts.isIdentifier(holder.name)) return undefined;
  const isFixed = ts.isPropertyDeclaration(holder) || constantValue(holder.name) !== undefined;
  return isFixed && functionBehind(holder.initializer) === fn ? holder : undefined;
}

export function nameOfFunction(fn: FunctionNode): string | undefined {
  return memberName(holderOf(fn)?.name) ?? memberName(fn.name);
}

export function functionOfMember(member: ts.ClassElement): FunctionNode | undefined {
  if (isFunctionNode(member)) return member;
  return ts.isPropertyDeclaration(member) && member.initializer ? functionBehind(member.initializer) : undefined;
}
