import { isNullishLiteral } from "../../../../semantics/conditions.js";
import type { References } from "../../../../semantics/references.js";
import { outsideCallAt, ownFunctionOf, referentOf } from "../../../../semantics/referents.js";
import { usesOfValue } from "../../../../semantics/value-uses.js";
import { isAssigned, valueAssignedTo } from "../../../../syntax/assignments.js";
import { ts } from "../../../../syntax/compiler.js";
import { returnedBy, returningFunction } from "../../../../syntax/functions.js";
import { callOf, type FunctionNode, keyTakenBy, memberName, unwrapped, wrapped } from "../../../../syntax/nodes.js";
import { alternativesOf } from "../../../../syntax/operators.js";
import { bindingOf, constantValue, referencesTo } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { declarationOf, objectBehind, propertyOf } from "../../read/state-objects.js";
import type { Obstacle } from "../../read/writes.js";
import type { Slice } from "./find.js";
import { STORE_MAKER } from "./packages.js";

/** The keys that lead from a reducer's state to the slice's. */
type Path = readonly string[];

/** The members of a slice that hold neither its state nor its reducer. */
const HARMLESS = /^(actions|name|reducerPath|selectors)$/;
const COMBINES = /^(@reduxjs\/toolkit|redux):combine(Reducers|Slices)$/;
const PERSISTS = /^redux-persist[\w/]*:persist(Reducer|CombineReducers)$/;

/** Follows a slice's reducer up to the stores that run it. */
export class Mounts {
  /** The keys under which the slice's state stands. */
  readonly keys = new Set<string>();
  /** Those of the states that hold it, below the root. */
  readonly outerKeys = new Set<string>();
  readonly stores = new Set<ts.CallExpression>();
  readonly found: References[] = [];
  readonly obstacles: Obstacle[] = [];
  /** Whether a reducer above it can drop its state, as many do on signing out. */
  isReset = false;

  private readonly seen = new Set<ts.Node>();

  constructor(
    private readonly slice: Slice,
    private readonly workspace: Workspace,
  ) {
    const made = slice.options.parent;
    for (const use of ts.isExpression(made) ? this.usesOf(made) : []) this.takeSlice(use);
  }

  private escapes(node: ts.Node, message = "The reducer is used here, with a state that cannot be followed."): void {
    this.obstacles.push({ code: "state-escapes", node, message });
  }

  private usesOf(value: ts.Expression | FunctionNode): ts.Expression[] {
    if (this.seen.size === this.seen.add(value).size) return [];
    const { uses, unfollowed, found } = usesOfValue(value, this.workspace);
    this.found.push(...found);
    for (const node of unfollowed) this.escapes(node);
    return uses;
  }

  private takeSlice(use: ts.Expression): void {
    const { parent } = use;
    const handedOn = (node: ts.Node): void =>
      this.escapes(node, "The slice is handed to code that cannot be followed.");
    if (ts.isPropertyAccessExpression(parent)) {
      if (parent.name.text === "reducer") this.takeReducer(parent, []);
      else if (!HARMLESS.test(parent.name.text)) handedOn(use);
    } else if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) {
      for (const element of parent.name.elements) {
        const key = keyTakenBy(element) ?? "";
        if (key === "reducer" && ts.isIdentifier(element.name)) this.takeReducer(element.name, []);
        else if (!HARMLESS.test(key)) handedOn(element);
      }
    } else if (ts.isCallExpression(parent) && COMBINES.test(outsideCallAt(parent, this.workspace))) {
      const key = this.textOf(propertyOf(this.slice.options, "reducerPath") ?? propertyOf(this.slice.options, "name"));
      if (key === undefined) this.escapes(use, "The slice's key in the root state cannot be told.");
      else this.takeReducer(parent, this.under(key, []));
    } else handedOn(use);
  }

  /** A reducer, or an object of reducers. */
  private takeReducer(reducer: ts.Expression | FunctionNode, path: Path): void {
    for (const use of this.usesOf(reducer)) {
      const { parent } = use;
      if (ts.isObjectLiteralElementLike(parent) && ts.isObjectLiteralExpression(parent.parent))
        this.takeProperty(parent, parent.parent, path);
      else if (path.length === 0) this.escapes(use);
      else if (ts.isCallExpression(parent)) this.takeCall(parent, use, path);
      else if (ts.isPropertyAccessExpression(parent) && /^(inject|withLazyLoadedSlices)$/.test(parent.name.text))
        this.takeReducer(callOf(parent) ?? parent, path);
      else this.escapes(use);
    }
  }

  private takeProperty(property: ts.ObjectLiteralElementLike, object: ts.ObjectLiteralExpression, path: Path): void {
    if (ts.isSpreadAssignment(property)) return this.takeReducer(object, path);
    const { name } = property;
    const key = ts.isComputedPropertyName(name) ? this.textOf(name.expression) : memberName(name);
    const { parent } = wrapped(object);
    const isOption =
      key === "reducer" && ts.isCallExpression(parent) && STORE_MAKER.test(outsideCallAt(parent, this.workspace));
    if (isOption && path.length > 0) this.stores.add(parent);
    else if (isOption || key === undefined) this.escapes(property);
    else this.takeReducer(object, this.under(key, path));
  }

  private takeCall(call: ts.CallExpression, reducer: ts.Expression, path: Path): void {
    const callee = outsideCallAt(call, this.workspace);
    const wrapper = call.expression === reducer ? this.wrapperAround(call) : undefined;
    const method = ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : undefined;
    if (wrapper) this.takeReducer(wrapper, path);
    else if (call.expression === reducer) this.escapes(reducer);
    else if (STORE_MAKER.test(callee)) this.stores.add(call);
    else if (COMBINES.test(callee)) this.takeReducer(call, path);
    else if (PERSISTS.test(callee)) this.takePersisted(call, path);
    else if (method !== "replaceReducer" || ownFunctionOf(call.expression, this.workspace)) this.escapes(reducer);
  }

  /** A reducer that only hands its state on to this call, or nothing in its place, and returns what that gives. */
  private wrapperAround(call: ts.CallExpression): FunctionNode | undefined {
    const fn = returningFunction(wrapped(call));
    const own = fn?.parameters[0];
    const state = own && !own.initializer && ts.isIdentifier(own.name) ? own.name : undefined;
    if (!fn || !state) return undefined;
    const handedOn = new Set<ts.Node>();
    const isStateOrNothing = (given: ts.Expression | undefined): boolean => {
      const node = given && unwrapped(given);
      if (!node) return false;
      if (ts.isIdentifier(node) && bindingOf(node) === state) return handedOn.add(node).has(node);
      this.isReset ||= isNullishLiteral(node);
      return isNullishLiteral(node) || (alternativesOf(node)?.every(isStateOrNothing) ?? false);
    };
    const isSameCall = (result: ts.Expression): boolean =>
      ts.isCallExpression(result) &&
      result.expression.getText() === call.expression.getText() &&
      isStateOrNothing(result.arguments[0]);
    const isPlain =
      returnedBy(fn).map(unwrapped).every(isSameCall) &&
      referencesTo(state).every(
        (use) => handedOn.has(use) || (isAssigned(use) && isStateOrNothing(valueAssignedTo(use))),
      );
    return isPlain ? fn : undefined;
  }

  private takePersisted(call: ts.CallExpression, path: Path): void {
    const config = call.arguments[0] && objectBehind(call.arguments[0], this.workspace)?.literal;
    const listed = (option: string): (string | undefined)[] | undefined => {
      const list = propertyOf(config, option);
      return list && ts.isArrayLiteralExpression(list) ? list.elements.map((each) => this.textOf(each)) : undefined;
    };
    const isLeftOut =
      listed("blacklist")?.includes(path[0]) === true ||
      listed("whitelist")?.every((each) => each !== undefined && each !== path[0]) === true;
    const message = "The slice may be stored, and read again on the next visit.";
    if (!isLeftOut) this.obstacles.push({ code: "persisted-state", node: call, message });
    this.takeReducer(call, path);
  }

  private under(key: string, path: Path): Path {
    (path.length === 0 ? this.keys : this.outerKeys).add(key);
    return [key, ...path];
  }

  /** A string, a constant that holds one, or a slice's name. */
  private textOf(expression: ts.Expression | undefined): string | undefined {
    const node = expression && unwrapped(expression);
    if (!node || ts.isStringLiteralLike(node)) return node?.text;
    if (ts.isIdentifier(node)) {
      const value = constantValue(declarationOf(node, this.workspace, "value"));
      if (value && !ts.isIdentifier(unwrapped(value))) return this.textOf(value);
    }
    const referent = referentOf(node, this.workspace);
    const [, member] =
      (referent.kind === "outside" && /:createSlice\(\)\.(name|reducerPath)$/.exec(referent.path)) || [];
    const options = referent.kind === "outside" ? referent.call?.arguments[0] : undefined;
    return member === undefined ? undefined : this.textOf(propertyOf(options, member) ?? propertyOf(options, "name"));
  }
}
