import { ownFunctionOf, referentOf } from "../../../../semantics/referents.js";
import { isPrimitive } from "../../../../semantics/value-kinds.js";
import { isReassigned } from "../../../../syntax/assignments.js";
import { ts } from "../../../../syntax/compiler.js";
import { returnedBy } from "../../../../syntax/functions.js";
import {
  calleeName,
  enclosingFunction,
  type FunctionNode,
  isAccess,
  unwrapped,
  valueOfProperty,
} from "../../../../syntax/nodes.js";
import { alternativesOf } from "../../../../syntax/operators.js";
import { bindingOf } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { propertyOf } from "../../read/state-objects.js";
import { combinerPartsOf } from "./selectors.js";

/** A hook, or `connect`, with the selector that it is given. */
export interface Selection {
  call: ts.CallExpression;
  selector: ts.Expression;
  /** Whether it compares its results key by key. */
  isShallow: boolean;
}

/** Tells which selectors give another object each time that the state is a new one, though nothing in it differs. */
export class Rebuilding {
  private readonly open = new Set<ts.Node>();

  constructor(
    /** The calls of `createSelector` whose combiner is given the state as a whole. */
    private readonly recomputed: ReadonlySet<ts.Node>,
    private readonly workspace: Workspace,
  ) {}

  rebuilds(selector: ts.Expression, isShallow = false): boolean {
    const fn = ownFunctionOf(selector, this.workspace);
    if (fn) return this.returnsNew(fn, isShallow);
    const referent = referentOf(selector, this.workspace);
    // Where it is a parameter, each caller is a selection of its own.
    if (referent.kind !== "outside") return !ts.isIdentifier(selector) || !isParameter(selector);
    const parts = referent.call && combinerPartsOf(referent.call, this.workspace);
    if (!referent.call || !parts) return !this.isMemoizedByRedux(referent.path, referent.call, isShallow);
    const runsAgain = this.recomputed.has(referent.call) || parts.inputs.some((input) => this.givesAnother(input));
    return runsAgain && parts.combiner !== undefined && this.rebuilds(parts.combiner, isShallow);
  }

  private givesAnother(input: ts.Expression): boolean {
    const fn = ownFunctionOf(input, this.workspace);
    const isState = (value: ts.Expression): boolean =>
      ts.isIdentifier(value) && bindingOf(value)?.parent === fn?.parameters[0];
    return this.rebuilds(input) || (fn !== undefined && returnedBy(fn).map(unwrapped).some(isState));
  }

  /** An entity adapter's and a query's are. A slice's own are those that it lists. */
  private isMemoizedByRedux(path: string, maker: ts.CallExpression | undefined, isShallow: boolean): boolean {
    const [, key] = /:createSlice\(\)\.selectors\.(\w+)$/.exec(path) ?? [];
    if (key === undefined) return /\.(getSelectors\(\)\.\w+|select\(\))$/.test(path);
    const listed = propertyOf(propertyOf(maker?.arguments[0], "selectors"), key);
    return listed !== undefined && !this.rebuilds(listed, isShallow);
  }

  private returnsNew(fn: FunctionNode, isShallow: boolean): boolean {
    if (this.open.has(fn)) return false;
    this.open.add(fn);
    const isNew = returnedBy(fn).some((value) => this.isNew(value, isShallow));
    this.open.delete(fn);
    return isNew;
  }

  private isNew(expression: ts.Expression, isShallow = false): boolean {
    const node = unwrapped(expression);
    const parts = isShallow ? membersOf(node) : undefined;
    if (parts) return parts.some((part) => !part || this.isNew(part));
    const alternatives = alternativesOf(node);
    if (alternatives) return alternatives.some((each) => this.isNew(each, isShallow));
    return this.mayBeMadeAt(node, isShallow) && !isPrimitive(node, this.workspace);
  }

  private isBuiltIn(call: ts.CallExpression): boolean {
    const home = this.workspace
      .checkerFor(call.getSourceFile())
      .getResolvedSignature(call)
      ?.declaration?.getSourceFile();
    return home ? /\/lib\.[\w.]+\.d\.ts$/.test(home.fileName) : !this.workspace.typed;
  }

  private mayBeMadeAt(node: ts.Expression, isShallow: boolean): boolean {
    if (isAccess(node)) return this.isNew(node.expression);
    if (ts.isIdentifier(node)) {
      const binding = bindingOf(node);
      const declared =
        binding && ts.findAncestor(binding, (each) => ts.isVariableDeclaration(each) || ts.isParameter(each));
      if (declared && ts.isParameter(declared))
        return declared.initializer !== undefined && this.isNew(declared.initializer);
      if (!binding || !declared || !ts.isVariableDeclaration(declared)) return false;
      if (enclosingFunction(declared) !== enclosingFunction(node)) return false;
      return isReassigned(binding) || !declared.initializer || this.isNew(declared.initializer, isShallow);
    }
    if (!ts.isCallExpression(node)) return !ts.isBinaryExpression(node) && !ts.isPrefixUnaryExpression(node);
    const picksItem = isAccess(node.expression) && /^(find|findLast|at|get)$/.test(calleeName(node) ?? "");
    return picksItem && this.isBuiltIn(node)
      ? this.isNew(node.expression)
      : this.rebuilds(node.expression, isShallow) || node.arguments.some((each) => this.isNew(each));
  }
}

function isParameter(name: ts.Identifier): boolean {
  const declared = bindingOf(name)?.parent;
  return declared !== undefined && ts.isParameter(declared);
}

function membersOf(node: ts.Expression): (ts.Expression | undefined)[] | undefined {
  if (ts.isArrayLiteralExpression(node)) return [...node.elements];
  return ts.isObjectLiteralExpression(node)
    ? node.properties.map((each) => (ts.isSpreadAssignment(each) ? each.expression : valueOfProperty(each)))
    : undefined;
}
