import { callsOfFunction, positionOf } from "../../../../react/function-calls.js";
import { mentionsOf } from "../../../../semantics/mentions.js";
import { exportedNameOf, type References } from "../../../../semantics/references.js";
import { isVolatile } from "../../../../semantics/volatility.js";
import { isAssigned, isReassigned } from "../../../../syntax/assignments.js";
import { ts } from "../../../../syntax/compiler.js";
import { enclosingFunction, type FunctionNode, isThis, unwrapped } from "../../../../syntax/nodes.js";
import { bindingOf, referencesTo } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { FieldSlot } from "./holders.js";

/** The value that a field is read from. Two reads see the same fields where their keys are equal. */
export interface ReadSubject {
  /** By what is true at run time. */
  value: string;
  /** By what the compiler narrows together. */
  narrowed: string;
  /** The expression, the pattern, or the function whose parameters the fields are. */
  node: ts.Node;
  /** Whether the compiler's narrowing of it lasts into a callback. */
  isFixed: boolean;
}

/** A local that holds a field. */
export type FieldLocal = ts.BindingElement | ts.ParameterDeclaration;

export interface FieldRead {
  field: string;
  node: ts.Expression;
  subject: ReadSubject;
  local?: FieldLocal;
  /** Whether there may be no value to read from, as in `options?.wide`. */
  mayLackSubject: boolean;
}

export interface MakerEntry {
  /** The property, or the argument. */
  node: ts.Node;
  value: ts.Expression;
}

/** An object literal or a call that gives the fields. */
export interface FieldMaker {
  node: ts.ObjectLiteralExpression | ts.CallExpression;
  entries: ReadonlyMap<string, MakerEntry>;
  /** Another value of the type, which gives the fields that have no entry. */
  spread?: ts.SpreadAssignment;
  /** Whether no type says what it must be, so that a string in it would widen. */
  isInferred: boolean;
}

export interface FieldObstacle {
  code: "wire-format" | "unfollowed-value" | "changed-in-place" | "cannot-declare";
  node: ts.Node;
  message: string;
}

/** All that makes some fields, and all that reads them. */
export interface FieldUses extends Pick<References, "opaqueFiles" | "publishedBy" | "unfollowed"> {
  makers: FieldMaker[];
  reads: FieldRead[];
  locals: { field: string; local: FieldLocal }[];
  obstacles: FieldObstacle[];
  /** Keys in test doubles that are named like a flag, and have no type. */
  mocked: ts.Node[];
  /** The other names that a value with the fields may have. */
  neighbours: ReadonlySet<string>;
  /** Whether React keeps such a value as state. */
  isState: boolean;
}

export function readSubjectOf(node: ts.Expression | ts.BindingPattern, workspace: Workspace): ReadSubject {
  const own = identityOf(node);
  if (isPatternNode(node)) {
    const source = sourceOfPattern(node);
    return { node, narrowed: own, value: (source && stablePathOf(source, workspace)) ?? own, isFixed: true };
  }
  const path = stablePathOf(node, workspace) ?? own;
  return { node, value: path, narrowed: path, isFixed: ts.isIdentifier(unwrapped(node)) };
}

function isPatternNode(node: ts.Node): node is ts.BindingPattern {
  return ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
}

export function sourceOfPattern({ parent }: ts.BindingPattern): ts.Expression | undefined {
  return ts.isVariableDeclaration(parent) ? parent.initializer : undefined;
}

/** A key for a name or a chain of members that gives the same value wherever it is written. */
export function stablePathOf(expression: ts.Expression, workspace: Workspace): string | undefined {
  const pathOf = (each: ts.Expression): string | undefined => {
    const node = unwrapped(each);
    if (isThis(node)) return identityOf(enclosingFunction(node) ?? node);
    const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
    if (binding) return isReassigned(binding) ? undefined : identityOf(binding);
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const holder = pathOf(node.expression);
    return holder && `${holder}.${node.name.text}`;
  };
  const path = pathOf(expression);
  const isName = ts.isIdentifier(unwrapped(expression));
  return path !== undefined && (isName || !isVolatile(expression, workspace)) ? path : undefined;
}

function identityOf(node: ts.Node): string {
  return `${node.getSourceFile().fileName}:${node.pos}:${node.end}`;
}

/** The reads of a local, and what keeps it from being rewritten. */
export function addLocal(
  uses: FieldUses,
  slot: FieldSlot,
  read: Omit<FieldRead, "node" | "field"> & { local: FieldLocal },
): void {
  const { local } = read;
  const refuse = (node: ts.Node, why: string, code: FieldObstacle["code"] = "cannot-declare"): void =>
    void uses.obstacles.push({ code, node, message: `\`${slot.name}\` ${why}.` });
  uses.locals.push({ field: slot.name, local });
  if (!ts.isIdentifier(local.name)) return refuse(local, "is taken apart in place here");
  if (slot.isFlag && local.initializer && local.initializer.kind !== ts.SyntaxKind.FalseKeyword)
    refuse(local, "has a default other than `false` here, so to leave it out is not to say no");
  if (exportedNameOf(local.name) !== undefined)
    refuse(local, "is exported under its own name here", "unfollowed-value");
  for (const node of referencesTo(local.name)) {
    if (isAssigned(node)) refuse(node, "is assigned here", "changed-in-place");
    else if (ts.isTypeQueryNode(node.parent)) refuse(node, "is named in a type here");
    else uses.reads.push({ ...read, field: slot.name, node });
  }
}

export function noUses(): FieldUses {
  return {
    makers: [],
    reads: [],
    locals: [],
    obstacles: [],
    mocked: [],
    neighbours: new Set(),
    isState: false,
    opaqueFiles: [],
    publishedBy: undefined,
    unfollowed: [],
  };
}

export function parameterFieldUses(fn: FunctionNode, slots: readonly FieldSlot[], workspace: Workspace): FieldUses {
  const { calls, ...found } = callsOfFunction(workspace, fn, fn.parameters.length);
  const uses = { ...noUses(), ...found };
  const key = identityOf(fn);
  const subject = { node: fn, value: key, narrowed: key, isFixed: true };
  for (const slot of slots) {
    if (ts.isParameter(slot.node)) addLocal(uses, slot, { subject, local: slot.node, mayLackSubject: false });
  }
  uses.unfollowed.push(...mentionsOf(fn, ["arguments"]).filter(ts.isIdentifier));
  uses.makers = calls.map((node) => {
    const entries = slots.flatMap(({ name, node: parameter }): [string, MakerEntry][] => {
      const value = ts.isParameter(parameter) ? node.arguments[positionOf(parameter)] : undefined;
      return value ? [[name, { node: value, value }]] : [];
    });
    return { node, entries: new Map(entries), isInferred: false };
  });
  return uses;
}
