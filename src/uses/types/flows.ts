import { ts } from "../../project/compiler.js";
import { calleeName, descendants, isFunctionNode, memberName, unwrapped } from "../../project/syntax.js";
import { hookDependingOn } from "../prop-reads.js";
import type { Carriers } from "./carriers.js";

/** A place where a value gets the type that is being followed, or loses it. */
export type Flow = { node: ts.Node; carriers: Carriers } & (
  | { kind: "literal"; list: ts.ObjectLiteralExpression | ts.JsxAttributes; target: ts.Type }
  /** From another type that fits. */
  | { kind: "foreign"; source: ts.Type; target: ts.Type }
  /** From `any`, a cast or a type argument, which nothing has checked. */
  | { kind: "unchecked" }
  | { kind: "escape"; target: ts.Type }
);

/** Given a type argument, these only keep or pass on what they are handed. */
const CONTAINER =
  /^(use(State|Ref|Reducer|Memo|Callback|Context|ImperativeHandle)|create(Context|Ref|Element)?|forwardRef|memo|observer|styled|(Weak)?(Map|Set)|Array|Promise|resolve|all|from|map|flatMap|filter|find|reduce|then|freeze|fn|atom|observable)$/;
const DEEPEST = 5;
const UNTYPED = ts.TypeFlags.Any | ts.TypeFlags.Unknown;
const OBJECT = ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.Instantiable | ts.TypeFlags.NonPrimitive;

/** The literals alone are found at a small part of the cost, and show how far the type could tighten at best. */
export type Depth = "literals" | "all";

export function flowsIn(
  file: ts.SourceFile,
  carriers: Carriers,
  members: readonly ts.TypeElement[],
  depth: Depth,
): Flow[] {
  const search = new Search(carriers, members);
  const namesMember = (node: ts.Node): boolean => isList(node) && search.namesMember(node);
  const isWanted = (node: ts.Node): node is ts.Node => (depth === "all" ? !ts.isTypeNode(node) : namesMember(node));
  for (const node of descendants(file, isWanted)) search.visit(node);
  return search.flows;
}

function isList(node: ts.Node): node is ts.ObjectLiteralExpression | ts.JsxAttributes {
  return ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node);
}

class Search {
  readonly flows: Flow[] = [];
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly carriers: Carriers,
    private readonly members: readonly ts.TypeElement[],
  ) {
    this.checker = carriers.checker;
  }

  visit(node: ts.Node): void {
    if (this.claimsType(node)) this.flows.push({ kind: "unchecked", node, carriers: this.carriers });
    if (isList(node)) return this.visitList(node);
    if (!ts.isExpression(node) || !isHandedOver(node)) return;
    if (takesItsTypeFromContext(node) || isOnlyTakenApart(node)) return;
    const source = this.checker.getTypeAtLocation(node);
    const target = mayBeObject(source) ? this.checker.getContextualType(node) : undefined;
    if (!target) return;
    const isCast = ts.isAssertionExpression(node.parent) && !this.carriers.carries(source);
    if ((isCast || this.infersItsResult(node)) && this.carriers.carries(target)) this.add({ kind: "unchecked", node });
    else
      this.compare(
        source,
        this.carriers.carries(source) && this.takesAnything(node) ? this.checker.getUnknownType() : target,
        node,
        0,
      );
  }

  /** To `save<T>(value: T)`, an argument is as good as untyped, whatever `T` comes out as. */
  private takesAnything(argument: ts.Expression): boolean {
    const call = argument.parent;
    if (!ts.isCallExpression(call) || isContainer(call)) return false;
    const { typeParameters = [], parameters = [] } = this.checker.getResolvedSignature(call)?.declaration ?? {};
    const type = [...parameters].filter(ts.isParameter)[call.arguments.indexOf(argument)]?.type?.getText();
    return typeParameters.some(
      (each) => ts.isTypeParameterDeclaration(each) && !each.constraint && each.name.text === type,
    );
  }

  private add(flow: { kind: "unchecked"; node: ts.Node } | { kind: "escape"; node: ts.Node; target: ts.Type }): void {
    this.flows.push({ ...flow, carriers: this.carriers });
  }

  private visitList(list: ts.ObjectLiteralExpression | ts.JsxAttributes): void {
    const { carriers, checker } = this;
    const target = this.mayMake(list) ? checker.getContextualType(list) : undefined;
    if (target && carriers.holds(target))
      return void this.flows.push({ kind: "literal", node: list, list, target, carriers });
    if (!target || isOnlyTakenApart(list)) return;
    for (const property of list.properties) {
      if (ts.isSpreadAssignment(property) || ts.isJsxSpreadAttribute(property)) {
        const source = checker.getTypeAtLocation(property.expression);
        // Where a generic function infers its type argument from the literal, the literal is its own target.
        if (target.symbol?.valueDeclaration !== list) this.compare(source, target, property, 0);
      }
    }
  }

  namesMember({ properties }: ts.ObjectLiteralExpression | ts.JsxAttributes): boolean {
    return [...properties].some(({ name }) =>
      this.members.some((member) => memberName(member.name) === memberName(name)),
    );
  }

  /** Asking for a list's context is the dearest step of the search, and most lists plainly make something else. */
  private mayMake(list: ts.ObjectLiteralExpression | ts.JsxAttributes): boolean {
    const needsNoName = this.members[0]?.questionToken !== undefined && ts.isObjectLiteralExpression(list);
    return (
      needsNoName || this.namesMember(list) || [...list.properties].some(({ name }) => memberName(name) === undefined)
    );
  }

  private compare(source: ts.Type, target: ts.Type, node: ts.Node, depth: number): void {
    const { carriers } = this;
    if (source === target || depth > DEEPEST || (!carriers.carries(source) && !carriers.carries(target))) return;
    if (source.flags & UNTYPED) return this.add({ kind: "unchecked", node });
    if (source.isUnion()) return source.types.forEach((each) => this.compare(each, target, node, depth));
    if (!(source.flags & OBJECT) || (target.isUnion() && target.types.includes(source))) return;
    if (carriers.holds(target)) return void this.flows.push({ kind: "foreign", node, source, target, carriers });
    if (carriers.holds(source)) return this.add({ kind: "escape", node, target });

    const options = (target.isUnion() ? target.types : [target]).filter(({ flags }) => flags & (OBJECT | UNTYPED));
    const pairs = options.flatMap((option) => this.partsInCommon(source, option));
    for (const [from, to] of pairs) this.compare(from, to, node, depth + 1);
    if (pairs.length === 0 && carriers.carries(source) && !carriers.carries(target))
      this.add({ kind: "escape", node, target });
  }

  /** The parts of a value and of its place that correspond, each pair in the direction in which values go. */
  private partsInCommon(source: ts.Type, target: ts.Type): [ts.Type, ts.Type][] {
    const { carriers, checker } = this;
    const [call] = source.getCallSignatures();
    const parametersOf = (signature: ts.Signature): ts.Type[] =>
      signature.parameters.map((_, index) => signature.getTypeParameterAtPosition(index));
    if (target.flags & UNTYPED) return call ? parametersOf(call).map((parameter) => [target, parameter]) : [];
    const [wanted] = target.getCallSignatures();
    if (call && wanted) {
      const given = parametersOf(call).map((parameter, index): [ts.Type, ts.Type] => [
        wanted.getTypeParameterAtPosition(index),
        parameter,
      ]);
      const isDropped = wanted.getReturnType().flags & ts.TypeFlags.Void;
      return isDropped ? given : [...given, [call.getReturnType(), wanted.getReturnType()]];
    }
    const [item, place] = [
      source.getNumberIndexType(),
      target.getNumberIndexType() ?? carriers.typeArgumentsOf(target)[0],
    ];
    if (item && place) return [[item, place]];
    const [from, to] = [carriers.typeArgumentsOf(source), carriers.typeArgumentsOf(target)];
    if (from.length > 0 && to.length > 0) return from.flatMap((each, index) => (to[index] ? [[each, to[index]]] : []));
    return source.getProperties().flatMap((property) => {
      const other = carriers.propertyOf(target, property.name);
      const type = other ? checker.getTypeOfSymbol(other) : target.getStringIndexType();
      return type ? [[checker.getTypeOfSymbol(property), type]] : [];
    });
  }

  /** `get<T>(url)`, `value is T` and `declare function f(): T` say what a value is, and do not check it. */
  private claimsType(node: ts.Node): boolean {
    const carries = (type: ts.TypeNode | undefined): boolean =>
      type !== undefined && this.carriers.carries(this.checker.getTypeFromTypeNode(type));
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      return node.typeArguments?.some(carries) === true && !isContainer(node);
    }
    if (isFunctionNode(node) && node.type && ts.isTypePredicateNode(node.type)) {
      const given = node.parameters.some((parameter) =>
        this.carriers.carries(this.checker.getTypeAtLocation(parameter)),
      );
      return !given && carries(node.type.type);
    }
    const isDeclaration = ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node);
    return (
      isDeclaration &&
      (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) !== 0 &&
      this.carriers.carries(this.checker.getTypeAtLocation(node))
    );
  }

  /** `const value: T = get(url)`, where `get` is generic and takes its result type from the annotation. */
  private infersItsResult(node: ts.Expression): boolean {
    const call = ts.isAwaitExpression(node) ? unwrapped(node.expression) : node;
    if (!ts.isCallExpression(call) || call.typeArguments || isContainer(call)) return false;
    const carries = (each: ts.Node): boolean => this.carriers.carries(this.checker.getTypeAtLocation(each));
    return (
      carries(call) &&
      !carries(call.expression) &&
      !call.arguments.some(carries) &&
      !(ts.isPropertyAccessExpression(call.expression) && carries(call.expression.expression))
    );
  }
}

function mayBeObject(type: ts.Type): boolean {
  return type.isUnion() ? type.types.some(mayBeObject) : (type.flags & (OBJECT | UNTYPED)) !== 0;
}

/** An element, or a callback with no annotation, whose results are asked on their own. */
function takesItsTypeFromContext(node: ts.Expression): boolean {
  if (isFunctionNode(node)) return !node.type && node.parameters.every(({ type }) => !type);
  return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
}

function isContainer(call: ts.CallExpression | ts.NewExpression): boolean {
  const callee = unwrapped(call.expression);
  return ts.isCallExpression(callee) ? isContainer(callee) : CONTAINER.test(calleeName(call) ?? "");
}

/** Whether an expression's value goes somewhere as it is. The parts of a literal or a conditional are asked on their own. */
function isHandedOver(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(node) || ts.isConditionalExpression(node) || ts.isArrayLiteralExpression(node))
    return false;
  if (isChoice(node) || ts.isSpreadElement(node) || ts.isJsxExpression(node) || ts.isLiteralExpression(node))
    return false;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression !== node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isBinaryExpression(parent)) {
    return (
      parent.right === node || (isChoice(parent) && parent.operatorToken.kind !== ts.SyntaxKind.AmpersandAmpersandToken)
    );
  }
  if (ts.isArrowFunction(parent)) return parent.body === node;
  return (
    ("initializer" in parent && parent.initializer === node) ||
    ts.isReturnStatement(parent) ||
    ts.isYieldExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isJsxExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isAssertionExpression(parent)
  );
}

function isChoice(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && /^(&&|\|\||\?\?)$/.test(ts.tokenToString(node.operatorToken.kind) ?? "");
}

/** A pattern and a dependency array give a context too, but no value leaves through them. */
function isOnlyTakenApart({ parent }: ts.Node): boolean {
  if (ts.isVariableDeclaration(parent)) return !parent.type;
  return hookDependingOn(parent) !== undefined;
}
