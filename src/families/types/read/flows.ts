import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode, memberName, unwrapped } from "../../../syntax/nodes.js";
import { nodesIn } from "../../../syntax/tree.js";
import type { Carriers, Member } from "./carriers.js";
import { isHandedOver, isOnlyTakenApart, mayBeWanted } from "./contexts.js";
import { isContainer, mayReshape } from "./generic-calls.js";

/** A place where a value gets the type that is being followed, or loses it. */
export type Flow = { node: ts.Node; carriers: Carriers } & (
  | { kind: "literal"; list: ts.ObjectLiteralExpression | ts.JsxAttributes; target: ts.Type }
  /** From another type that fits. */
  | { kind: "foreign"; source: ts.Type; target: ts.Type }
  /** From `any`, a cast or a type argument, which nothing has checked. */
  | { kind: "unchecked" }
  | { kind: "escape"; target: ts.Type }
);

const DEEPEST = 5;
const UNTYPED = ts.TypeFlags.Any | ts.TypeFlags.Unknown;
const OBJECT = ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.Instantiable | ts.TypeFlags.NonPrimitive;

/**
 * How much to look for, cheapest first. The literals and casts show how far a type could tighten at best. The inflows are all
 * other ways in. With `all`, every way out is found too.
 */
export type Depth = "literals" | "inflows" | "all";

export function flowsIn(file: ts.SourceFile, carriers: Carriers, members: readonly Member[], depth: Depth): Flow[] {
  const search = new Search(carriers, members, depth);
  const nodes =
    depth === "literals"
      ? listsAndCastsIn(file).filter((node) => isList(node) || isCastAway(node) || isCastTo(node, carriers))
      : nodesIn(file, (node): node is ts.Node => !ts.isTypeNode(node));
  for (const node of nodes) search.visit(node);
  return search.flows;
}

type List = ts.ObjectLiteralExpression | ts.JsxAttributes;

function isList(node: ts.Node): node is List {
  return ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node);
}

/** In source order, each cast with the value that it casts. */
function listsAndCastsIn(file: ts.SourceFile): ts.Node[] {
  const found = nodesIn(file, (node) => isList(node) || ts.isAssertionExpression(node));
  return [...new Set(found.flatMap((node): ts.Node[] => (isList(node) ? [node] : [node, node.expression])))];
}

function isCastAway(node: ts.Node): boolean {
  return ts.isAssertionExpression(node) && /^(any|never)$/.test(node.type.getText());
}

function isCastTo(node: ts.Node, carriers: Carriers): boolean {
  const { parent } = node;
  const isCast =
    ts.isAssertionExpression(parent) && parent.expression === node && !ts.isConstTypeReference(parent.type);
  return isCast && carriers.carries(carriers.checker.getTypeFromTypeNode(parent.type));
}

class Search {
  readonly flows: Flow[] = [];
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly carriers: Carriers,
    private readonly members: readonly Member[],
    private readonly depth: Depth,
  ) {
    this.checker = carriers.checker;
  }

  visit(node: ts.Node): void {
    if (this.claimsType(node)) this.add({ kind: "unchecked", node });
    if (isList(node)) this.visitList(node);
    else if (ts.isExpression(node) && isHandedOver(node)) this.visitValue(node);
  }

  private visitValue(node: ts.Expression): void {
    const { carriers, checker } = this;
    const isWanted = mayBeWanted(node, carriers);
    // A function that takes the type is a way in, wherever it is handed.
    const mayLeave =
      this.depth === "all" || isFunctionNode(node) || ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
    const source = isWanted || mayLeave ? checker.getTypeAtLocation(node) : undefined;
    const target =
      source && mayBeObject(source) && (isWanted || carriers.carries(source)) && checker.getContextualType(node);
    if (!source || !target) return;
    const isCast = ts.isAssertionExpression(node.parent) && !carriers.carries(source);
    if ((isCast || this.infersItsResult(node)) && carriers.carries(target))
      return this.add({ kind: "unchecked", node });
    if (carriers.carries(source) && ts.isCallExpression(node.parent) && mayReshape(node.parent, node, carriers))
      return this.add({ kind: "unchecked", node: node.parent });
    const isLost = carriers.carries(source) && this.takesAnything(node);
    this.compare(source, isLost ? checker.getUnknownType() : target, node, 0);
  }

  /** To `save<T>(value: T)`, an argument is as good as untyped, whatever `T` comes out as. */
  private takesAnything(argument: ts.Expression): boolean {
    const call = argument.parent;
    if (!ts.isCallExpression(call) || isContainer(call, this.carriers.workspace)) return false;
    const { typeParameters = [], parameters = [] } = this.checker.getResolvedSignature(call)?.declaration ?? {};
    const type = [...parameters].filter(ts.isParameter)[call.arguments.indexOf(argument)]?.type?.getText();
    return typeParameters.some(
      (each) => ts.isTypeParameterDeclaration(each) && !each.constraint && each.name.text === type,
    );
  }

  private add(flow: { kind: "unchecked"; node: ts.Node } | { kind: "escape"; node: ts.Node; target: ts.Type }): void {
    this.flows.push({ ...flow, carriers: this.carriers });
  }

  private visitList(list: List): void {
    const { carriers, checker } = this;
    const spreads = [...list.properties].filter((each) => ts.isSpreadAssignment(each) || ts.isJsxSpreadAttribute(each));
    const isWanted = this.mayMake(list) && mayBeWanted(list, carriers);
    const leaving =
      this.depth === "literals"
        ? []
        : spreads.filter(({ expression }) => carriers.carries(checker.getTypeAtLocation(expression)));
    const target = (isWanted || leaving.length > 0) && checker.getContextualType(list);
    if (!target) return;
    if (carriers.holds(target)) return void this.flows.push({ kind: "literal", node: list, list, target, carriers });
    // Where a generic function infers its type argument from the literal, the literal is its own target.
    if (isOnlyTakenApart(list) || target.symbol?.valueDeclaration === list) return;
    for (const spread of isWanted ? spreads : leaving)
      this.compare(checker.getTypeAtLocation(spread.expression), target, spread, 0);
  }

  private mayMake({ properties }: List): boolean {
    const names = [...properties].map(({ name }) => memberName(name));
    if (this.members.some((member) => names.includes(memberName(member.name)))) return true;
    return this.depth !== "literals" && (this.members[0]?.questionToken !== undefined || names.includes(undefined));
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
      return node.typeArguments?.some(carries) === true && !isContainer(node, this.carriers.workspace);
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
    if (!ts.isCallExpression(call) || call.typeArguments || isContainer(call, this.carriers.workspace)) return false;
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
