import { basename, dirname } from "node:path";
import { memoized } from "../base/collections.js";
import { pascalCase, wordsOf } from "../base/naming.js";
import { nameOfFunction } from "../semantics/functions.js";
import { ts } from "../syntax/compiler.js";
import { calleeName, memberName, typeNameOf, unwrapped, wrapped } from "../syntax/nodes.js";
import { nodesIn } from "../syntax/tree.js";
import { type Styled, styledOf } from "./styled.js";

type PlainFunction = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction;

export type Component = {
  /** As users know it: the variable, where `memo` or the like wraps it. */
  name: string;
  /** The function, class or variable that declares it, or its `export default`. */
  declaration: ts.Node;
  /** Each place where the type of its props is written: the parameter's, `FC<Props>`, `forwardRef<…, Props>`. */
  propsTypes: readonly ts.TypeNode[];
} & (
  | { kind: "function"; node: PlainFunction }
  | { kind: "class"; node: ts.ClassLikeDeclaration }
  | { kind: "styled"; node: ts.Expression; styled: Styled }
);

/** A component that has a body to read. */
export type CodeComponent = Component & { kind: "function" | "class" };

const COMPONENT_TYPE = /^(FC|VFC|SFC|(Void)?FunctionComponent|ComponentType)$/;
/** Which type argument of a wrapper is the props. */
const PROPS_ARGUMENT = new Map([
  ["forwardRef", 1],
  ["ForwardRefRenderFunction", 1],
  ["memo", 0],
  ["observer", 0],
]);
/** These take a function and give something other than a component that takes its parameter. */
const NO_WRAPPER = /^(use[A-Z]|lazy$|dynamic$|loadable$|map$)/;

export function isComponentName(name: string): boolean {
  return /^[$_]*\p{Lu}/u.test(name);
}

export const componentsOf = memoized(
  (file: ts.SourceFile): readonly Component[] => nodesIn(file, mayBeComponent).flatMap(componentAt),
  new WeakMap(),
);

/** The component that a declaration, as `definitionOf` gives it, declares. */
export function componentDeclaredBy(declaration: ts.Node | undefined): Component | undefined {
  return declaration && componentsOf(declaration.getSourceFile()).find((each) => each.declaration === declaration);
}

/** A function or class that stands as a tag is a component, also where nothing else about it says so. */
export const componentMadeOf = memoized((node: ts.Node): CodeComponent | undefined => {
  const known = componentsOf(node.getSourceFile()).find((each) => each.node === node);
  if (known) return known.kind === "styled" ? undefined : known;
  if (ts.isClassLike(node) && extendsComponent(node))
    return { kind: "class", name: node.name?.text ?? "it", declaration: node, node, propsTypes: [] };
  return isPlainFunction(node)
    ? { kind: "function", name: nameOfFunction(node) ?? "it", declaration: node, node, propsTypes: [] }
    : undefined;
}, new WeakMap());

function mayBeComponent(node: ts.Node): node is ts.Node {
  return (
    isPlainFunction(node) || ts.isClassLike(node) || ts.isTaggedTemplateExpression(node) || ts.isCallExpression(node)
  );
}

function isPlainFunction(node: ts.Node): node is PlainFunction {
  return ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node) || ts.isArrowFunction(node);
}

function componentAt(node: ts.Node): Component[] {
  const styled = styledOf(node);
  if (!styled && !isPlainFunction(node) && !ts.isClassLike(node)) return [];
  const { declaration, wrappers } = declarationAround(node);
  const name = declaration && nameOf(declaration, node);
  if (!declaration || !name || !isComponentName(name)) return [];
  const common = { name, declaration };

  if (styled) return [{ ...common, kind: "styled", node: styled.node, styled, propsTypes: styled.propsTypes }];
  if (ts.isClassLike(node)) {
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (!base || !/Component$/.test(typeNameOf(base) ?? "")) return [];
    return [{ ...common, kind: "class", node, propsTypes: base.typeArguments?.slice(0, 1) ?? [] }];
  }
  if (!isPlainFunction(node) || !node.body || node.parameters.length > 2 || !rendersElements(node)) return [];
  const propsTypes = [
    node.parameters[0]?.type,
    ...annotationsOf(declaration).map(propsOfComponentType),
    ...wrappers.map(propsArgumentOf),
  ];
  return [{ ...common, kind: "function", node, propsTypes: propsTypes.filter((type) => type !== undefined) }];
}

function declarationAround(node: ts.Node): { declaration: ts.Node | undefined; wrappers: ts.CallExpression[] } {
  if (!ts.isExpression(node)) return { declaration: node, wrappers: [] };
  const outer = wrapped(node);
  const { parent } = outer;
  if (ts.isCallExpression(parent) && parent.arguments[0] === outer && !NO_WRAPPER.test(calleeName(parent) ?? "")) {
    const around = styledOf(parent) ? undefined : declarationAround(parent);
    return { declaration: around?.declaration, wrappers: [parent, ...(around?.wrappers ?? [])] };
  }
  const declares = ts.isVariableDeclaration(parent) || ts.isExportAssignment(parent) || isMemberAssignment(parent);
  return { declaration: declares ? parent : undefined, wrappers: [] };
}

/** `Card.Header = …` */
export function isMemberAssignment(node: ts.Node): node is ts.BinaryExpression & { left: ts.PropertyAccessExpression } {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    ts.isPropertyAccessExpression(node.left)
  );
}

function nameOf(declaration: ts.Node, node: ts.Node): string | undefined {
  if (ts.isVariableDeclaration(declaration)) return memberName(declaration.name);
  if (isMemberAssignment(declaration)) return declaration.left.name.text;
  const own = isPlainFunction(node) || ts.isClassLike(node) ? node.name : undefined;
  if (own) return own.text;
  const { fileName } = node.getSourceFile();
  const stem = basename(fileName).replace(/\..*/, "");
  return pascalCase(wordsOf(stem === "index" ? basename(dirname(fileName)) : stem));
}

function rendersElements(node: ts.Node): boolean {
  if (ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node)) return true;
  if (ts.isCallExpression(node) && /^(create|clone)Element$/.test(calleeName(node) ?? "")) return true;
  return ts.forEachChild(node, rendersElements) ?? false;
}

function annotationsOf(declaration: ts.Node): ts.TypeNode[] {
  if (!ts.isVariableDeclaration(declaration)) return [];
  const { type, initializer } = declaration;
  const isCast = initializer && (ts.isAssertionExpression(initializer) || ts.isSatisfiesExpression(initializer));
  return [...(type ? [type] : []), ...(isCast ? [initializer.type] : [])];
}

function propsOfComponentType(type: ts.TypeNode): ts.TypeNode | undefined {
  if (ts.isIntersectionTypeNode(type)) return type.types.map(propsOfComponentType).find(Boolean);
  if (!ts.isTypeReferenceNode(type)) return undefined;
  const name = typeNameOf(type) ?? "";
  return type.typeArguments?.[COMPONENT_TYPE.test(name) ? 0 : (PROPS_ARGUMENT.get(name) ?? -1)];
}

function propsArgumentOf(wrapper: ts.CallExpression): ts.TypeNode | undefined {
  return wrapper.typeArguments?.[PROPS_ARGUMENT.get(calleeName(wrapper) ?? "") ?? -1];
}

/** A class's `static defaultProps = { … }`. */
export function staticDefaultsOf(component: Component): ts.Expression | undefined {
  if (component.kind !== "class") return undefined;
  const member = component.node.members
    .filter(ts.isPropertyDeclaration)
    .find(({ name }) => memberName(name) === "defaultProps");
  return member?.initializer && unwrapped(member.initializer);
}

function extendsComponent({ heritageClauses }: ts.ClassLikeDeclaration): boolean {
  const base = heritageClauses?.[0]?.types[0];
  return base !== undefined && ["Component", "PureComponent"].includes(typeNameOf(base) ?? "");
}
