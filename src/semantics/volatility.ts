import { isAsset } from "../base/paths.js";
import { isAssigned, isReassigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { callOf, chainFrom, contains, enclosingFunction, type FunctionNode, isThis, wrapped } from "../syntax/nodes.js";
import { type Binding, bindingOf, isValueReference, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { isCall, traitsOfCallee } from "./callees.js";
import { definitionOf } from "./definitions.js";
import { knownCall } from "./known-calls.js";
import { ownFunctionOf, referentOf } from "./referents.js";

/** Whether other code could change what it gives. Props, state and a function's constants do not change during a render. */
export function isVolatile(node: ts.Node, workspace: Workspace): boolean {
  return new VolatilitySearch(workspace).finds(node);
}

class VolatilitySearch {
  private readonly entered = new Set<ts.Node>();

  constructor(private readonly workspace: Workspace) {}

  finds(node: ts.Node): boolean {
    if (ts.isFunctionLike(node) || ts.isTypeNode(node)) return false;
    if (ts.isIdentifier(node)) return isValueReference(node) && this.canChange(node);
    if (ts.isPropertyAccessExpression(node) && isMutableSlot(node)) return true;
    const called = isCall(node)
      ? [node.expression, ...(node.arguments ?? [])].flatMap((each) => ownFunctionOf(each, this.workspace) ?? [])
      : [];
    return called.some((fn) => this.findsIn(fn)) || (ts.forEachChild(node, (child) => this.finds(child)) ?? false);
  }

  private findsIn(fn: FunctionNode): boolean {
    return !this.entered.has(fn) && this.entered.add(fn) && fn.body !== undefined && this.finds(fn.body);
  }

  private canChange(name: ts.Identifier): boolean {
    const binding = bindingOf(name);
    const chain = chainFrom(name);
    const readsMember = chain !== name && !(callOf(chain) && this.isFixedCallee(chain));
    if (!binding) return readsMember;
    const declared = definitionOf(this.workspace, name, "value");
    if (declared && [...this.entered].some((fn) => fn !== declared && contains(fn, declared))) return false;
    if (declared && ts.isVariableDeclaration(declared) && ts.isIdentifier(declared.name) && isReassigned(declared.name))
      return true;
    if (enclosingFunction(binding))
      return isReassigned(binding) || (chain !== name && referencesTo(binding).some((use) => this.changesIn(use)));
    return readsMember && !isConstantData(declared, binding);
  }

  /** `Math.max` and `helpers.format` are called, and not read. */
  private isFixedCallee(callee: ts.Expression): boolean {
    const referent = referentOf(callee, this.workspace);
    return referent.kind === "own" || (referent.kind === "outside" && knownCall(referent.path) !== undefined);
  }

  /** A component's props are frozen, so a call of one of them changes none. */
  private changesIn(use: ts.Identifier): boolean {
    const chain = chainFrom(use);
    if (chain === use || !callOf(chain)) return isAssigned(chain);
    const isProp = chain === wrapped(use).parent && ts.isParameter(bindingOf(use)?.parent ?? use);
    const { pure, role } = traitsOfCallee(chain, this.workspace);
    return role === "mutates" || (!pure && !isProp);
  }
}

/** A ref, or a field of an instance. */
export function isMutableSlot({ expression, name }: ts.PropertyAccessExpression): boolean {
  return isThis(expression) ? name.text !== "props" : name.text === "current";
}

/** An enum, an object that is `as const`, or what a bundler makes of a style sheet. */
function isConstantData(declared: ts.Node | undefined, binding: Binding): boolean {
  if (!declared) {
    const source = ts.findAncestor(binding, ts.isImportDeclaration)?.moduleSpecifier;
    return source !== undefined && ts.isStringLiteral(source) && isAsset(source.text);
  }
  const value = ts.isVariableDeclaration(declared) ? declared.initializer : undefined;
  return (
    ts.isEnumDeclaration(declared) ||
    (value !== undefined && ts.isAsExpression(value) && ts.isConstTypeReference(value.type))
  );
}
