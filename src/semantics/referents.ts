import { memoized } from "../base/collections.js";
import { isAssigned, isReassigned, valueAssignedTo } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { isAsync, returnedBy } from "../syntax/functions.js";
import {
  calleeName,
  descendants,
  type FunctionNode,
  isAccess,
  isFunctionNode,
  isThis,
  keyReadBy,
  keyTakenBy,
  memberName,
  unwrapped,
  valueOfProperty,
  wrapped,
} from "../syntax/nodes.js";
import { bindingOf, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Definition, exportDefinitionOf, valueDefinitionOf } from "./definitions.js";
import { implementationOf } from "./functions.js";

/**
 * What an expression stands for. Code of the workspace is given as the node that makes the value. Anything else is given
 * by the way to it: `setTimeout`, `sonner:toast.error`, `react:useTransition().1`. `call` is the last call on that way.
 */
export type Referent =
  { kind: "own"; node: ts.Node } | { kind: "outside"; path: string; call?: ts.CallExpression } | { kind: "unknown" };

const NO_REFERENT: Referent = { kind: "unknown" };
const GLOBALS = new Map([
  ["window", ""],
  ["globalThis", ""],
  ["self", ""],
  ["React", "react:"],
]);

/** Follows constants, imports, members and the results of plain functions. No checker is asked. */
export function referentOf(expression: ts.Expression, workspace: Workspace): Referent {
  return referentsIn(workspace).of(expression);
}

export function ownFunctionOf(expression: ts.Expression, workspace: Workspace): FunctionNode | undefined {
  const referent = referentOf(expression, workspace);
  return referent.kind === "own" && isFunctionNode(referent.node) ? referent.node : undefined;
}

export function outsidePathOf(expression: ts.Expression, workspace: Workspace): string | undefined {
  const referent = referentOf(expression, workspace);
  return referent.kind === "outside" ? referent.path : undefined;
}

/** The way to the outside code that a node calls; empty for any other node. */
export function outsideCallAt(node: ts.Node, workspace: Workspace): string {
  return (ts.isCallExpression(node) && outsidePathOf(node.expression, workspace)) || "";
}

const referentsIn = memoized((workspace: Workspace) => new Referents(workspace), new WeakMap());

class Referents {
  private readonly known = new Map<ts.Node, Referent>();

  constructor(private readonly workspace: Workspace) {}

  of(expression: ts.Expression): Referent {
    const node = unwrapped(expression);
    const known = this.known.get(node);
    if (known) return known;
    this.known.set(node, NO_REFERENT);
    const referent = this.find(node);
    this.known.set(node, referent);
    return referent;
  }

  private find(node: ts.Expression): Referent {
    if (ts.isIdentifier(node))
      return bindingOf(node)
        ? this.defined(valueDefinitionOf(this.workspace, node))
        : outside(GLOBALS.get(node.text) ?? node.text);
    if (isAccess(node)) return this.memberOf(this.of(node.expression), keyReadBy(node));
    if (ts.isCallExpression(node)) return this.resultOf(node);
    const owner = isThis(node) ? classOfThis(node) : undefined;
    const isMade =
      isFunctionNode(node) ||
      ts.isObjectLiteralExpression(node) ||
      ts.isNewExpression(node) ||
      ts.isClassExpression(node) ||
      ts.isTaggedTemplateExpression(node);
    return owner ? own(owner) : isMade ? own(node) : NO_REFERENT;
  }

  private defined(definition: Definition | undefined): Referent {
    if (typeof definition === "string") return outside(definition);
    if (!definition || definition.getSourceFile().isDeclarationFile) return NO_REFERENT;
    if (ts.isExportAssignment(definition)) return this.of(definition.expression);
    if (isFunctionNode(definition)) return ownOrUnknown(definition.body ? definition : implementationOf(definition));
    if (ts.isSourceFile(definition) || ts.isClassLike(definition) || ts.isEnumDeclaration(definition))
      return own(definition);
    if (!ts.isVariableDeclaration(definition) && !ts.isBindingElement(definition)) return NO_REFERENT;
    if (ts.isIdentifier(definition.name) && isReassigned(definition.name)) return NO_REFERENT;
    if (ts.isVariableDeclaration(definition))
      return definition.initializer ? this.of(definition.initializer) : NO_REFERENT;
    return definition.initializer
      ? NO_REFERENT
      : this.memberOf(this.defined(definition.parent.parent), keyTakenBy(definition));
  }

  private memberOf(holder: Referent, key: string | undefined): Referent {
    if (key === undefined || holder.kind === "unknown") return NO_REFERENT;
    if (holder.kind === "outside")
      return { ...holder, path: /(^|:)$/.test(holder.path) ? holder.path + key : `${holder.path}.${key}` };
    const { node } = holder;
    if (ts.isSourceFile(node)) return this.defined(exportDefinitionOf(this.workspace, node, key));
    const assigned = assignmentsTo(node, key);
    const member = this.declaredIn(node, key);
    const [only, another] = member ? [member, ...assigned] : assigned;
    if (!only || another) return NO_REFERENT;
    return isFunctionNode(only) ? ownOrUnknown(only.body && only) : ts.isExpression(only) ? this.of(only) : NO_REFERENT;
  }

  private declaredIn(holder: ts.Node, key: string): ts.Node | undefined {
    if (ts.isObjectLiteralExpression(holder)) {
      const property = holder.properties.findLast(({ name }) => (memberName(name) ?? key) === key);
      return (
        property &&
        (memberName(property.name) === key ? (valueOfProperty(property) ?? property) : property.parent.parent)
      );
    }
    if (ts.isCallExpression(holder) && this.isObjectAssign(holder)) {
      return holder.arguments
        .map(unwrapped)
        .flatMap((part) => this.declaredIn(part, key) ?? [])
        .at(-1);
    }
    const made = ts.isNewExpression(holder) ? this.of(holder.expression) : own(holder);
    const members = made.kind === "own" && ts.isClassLike(made.node) ? made.node.members : [];
    const member = members.findLast(({ name }) => memberName(name) === key);
    return member && ts.isPropertyDeclaration(member) ? (member.initializer ?? member) : member;
  }

  private isObjectAssign({ expression }: ts.CallExpression): boolean {
    return outsidePathOf(expression, this.workspace) === "Object.assign";
  }

  private resultOf(call: ts.CallExpression): Referent {
    const [first] = call.arguments;
    const target = unwrapped(call.expression);
    if (ts.isPropertyAccessExpression(target) && target.name.text === "bind" && call.arguments.length === 1)
      return this.of(target.expression);
    const callee = this.of(target);
    if (callee.kind === "unknown") return callee;
    if (callee.kind === "own") return this.returnedBy(callee);
    if (first && (callee.path === "react:useCallback" || callee.path === "Object.freeze")) return this.of(first);
    if (first && callee.path === "react:useMemo") return this.returnedBy(this.of(first));
    return callee.path === "Object.assign" ? own(call) : { kind: "outside", path: `${callee.path}()`, call };
  }

  private returnedBy(callee: Referent): Referent {
    const fn = callee.kind === "own" && isFunctionNode(callee.node) ? callee.node : undefined;
    const [only, another] = fn && !isAsync(fn) && !fn.asteriskToken ? returnedBy(fn) : [];
    return only && !another ? this.of(only) : NO_REFERENT;
  }
}

function own(node: ts.Node): Referent {
  return { kind: "own", node };
}

function ownOrUnknown(node: ts.Node | undefined): Referent {
  return node ? own(node) : NO_REFERENT;
}

function outside(path: string): Referent {
  return { kind: "outside", path };
}

function classOfThis(node: ts.Node): ts.Node | undefined {
  const home = ts.findAncestor(
    node,
    (each) => ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)),
  );
  return home && ts.isClassLike(home.parent) ? home.parent : undefined;
}

/** What `holder.key = …` gives the member, under the holder's own name or as `this`. Binding a method changes nothing. */
function assignmentsTo(holder: ts.Node, key: string): ts.Node[] {
  const named = ts.isExpression(holder) ? wrapped(holder).parent : holder;
  const name = ts.isVariableDeclaration(named) || ts.isFunctionDeclaration(named) ? named.name : undefined;
  const uses = ts.isClassLike(holder)
    ? descendants(holder, isThis)
    : name && ts.isIdentifier(name)
      ? referencesTo(name)
      : [];
  return uses
    .map((use) => wrapped(use).parent)
    .filter(isAccess)
    .filter((access) => keyReadBy(access) === key && isAssigned(access))
    .map((access) => valueAssignedTo(access) ?? access.parent)
    .filter((value) => !(ts.isClassLike(holder) && ts.isCallExpression(value) && calleeName(value) === "bind"));
}
