import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { ownNodes } from "../../../syntax/functions.js";
import { contains, enclosingFunction, type FunctionNode, unwrapped, wrapped } from "../../../syntax/nodes.js";
import { operatorOf } from "../../../syntax/operators.js";
import { type Binding, bindingOf, constantValue, isGlobal, referencesTo } from "../../../syntax/scopes.js";
import type { Term } from "../machine/machine.js";
import { literal } from "../machine/values.js";
import { ANY, constant, variable } from "./builder.js";
import type { Context } from "./context.js";

/**
 * A `plain` variable belongs to one thread. A `shared` one is assigned, and seen by a closure, so it lives in a box.
 * Nothing is known of an `untracked` one.
 */
type Storage = "plain" | "shared" | "untracked";

function storageOf(binding: Binding, { code, relevance }: Context): Storage {
  const home = enclosingFunction(binding);
  const uses = referencesTo(binding);
  const assignments = uses.filter(isAssigned);
  if (assignments.length === 0) return home ? "plain" : "untracked";
  const isSimple =
    ts.isVariableDeclaration(binding.parent) && assignments.every((use) => operatorOf(wrapped(use).parent));
  if (!home || home === code.owner.node || !isSimple || ts.isCatchClause(binding.parent.parent)) return "untracked";
  if (uses.every((use) => enclosingFunction(use) === home)) return "plain";
  return relevance.guards.has(binding) ? "shared" : "untracked";
}

export function readVariable(binding: Binding, context: Context): Term {
  const slot = variable(context.builder.numberOf(binding));
  const storage = storageOf(binding, context);
  return storage === "plain" ? slot : storage === "shared" ? { kind: "content", box: slot } : ANY;
}

export function writeVariable(binding: Binding, value: Term, context: Context): void {
  const { builder } = context;
  const storage = storageOf(binding, context);
  if (storage === "shared") builder.emit({ op: "store", box: variable(builder.numberOf(binding)), value });
  if (storage !== "plain") return;
  builder.assign(builder.numberOf(binding), value);
  for (const path of replyPathsOf(binding)) builder.assign(builder.numberOf(binding, path), ANY);
}

/** Closures may be made before the variables that they share are declared. */
export function allocateShared(fn: FunctionNode, context: Context): void {
  for (const { name } of ownNodes(fn, ts.isVariableDeclaration)) {
    if (!ts.isIdentifier(name) || storageOf(name, context) !== "shared") continue;
    const site = context.builder.numberOf(name);
    context.builder.emit({ op: "allocate", variable: site, site, content: constant(literal(undefined)) });
  }
}

/** A test of `reply.ok` comes out the same each time, so it gets a variable. */
export function replyPathAt(access: ts.PropertyAccessExpression, context: Context): Term | undefined {
  const binding = ts.isIdentifier(access.expression) ? bindingOf(access.expression) : undefined;
  const isKnown = binding && replyPathsOf(binding).includes(access.name.text);
  return isKnown ? variable(context.builder.numberOf(binding, access.name.text)) : undefined;
}

function replyPathsOf(binding: Binding): string[] {
  const value = constantValue(binding);
  if (!value || !ts.isAwaitExpression(unwrapped(value))) return [];
  const accesses = referencesTo(binding)
    .map(({ parent }) => parent)
    .filter(ts.isPropertyAccessExpression);
  return accesses.some(isAssigned) ? [] : [...new Set(accesses.map(({ name }) => name.text))];
}

/** Whether every `abort()` of this controller is seen. */
export function isFollowedController(creation: ts.NewExpression, context: Context): boolean {
  const isKept = (node: ts.Node): boolean => {
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent) || /^[!=]==?$/.test(operatorOf(parent) ?? "")) return true;
    if (ts.isVariableDeclaration(parent)) {
      const isLocal =
        enclosingFunction(parent) !== context.code.owner.node && contains(context.code.owner.node, parent);
      return isLocal && (!ts.isIdentifier(parent.name) || referencesTo(parent.name).every(isKept));
    }
    return (
      ts.isBinaryExpression(parent) && operatorOf(parent) === "=" && context.relevance.refAt(parent.left) !== undefined
    );
  };
  return isGlobal(creation.expression, "AbortController") && isKept(creation);
}
