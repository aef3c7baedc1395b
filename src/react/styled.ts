import { ts } from "../syntax/compiler.js";
import { calleeName, descendants, isFunctionNode, memberName, unwrapped } from "../syntax/nodes.js";

/** `` styled.div<Props>`…` `` or `styled(Target, options)<Props>(…)`, with any `.attrs(…)` and `.withConfig(…)`. */
export interface Styled {
  node: ts.CallExpression | ts.TaggedTemplateExpression;
  /** The `styled` itself, whose import tells the library. */
  factory: ts.Identifier;
  /** The component that is styled; `undefined` for an element of the DOM. */
  target: ts.Expression | undefined;
  /** That element's name, unless `attrs` may change it. */
  tag: string | undefined;
  propsTypes: readonly ts.TypeNode[];
  /** The value of `shouldForwardProp`. */
  filter: ts.Node | undefined;
  /** What is interpolated or passed as styles and attributes. */
  parts: readonly ts.Expression[];
  /** The objects given to `attrs`, which override what a caller passes. */
  fixedProps: readonly ts.ObjectLiteralExpression[];
}

export function styledOf(node: ts.Node): Styled | undefined {
  const isTagged = ts.isTaggedTemplateExpression(node);
  if (!isTagged && !(ts.isCallExpression(node) && !isSetUp(node))) return undefined;
  const setUps: ts.CallExpression[] = [];
  let head = unwrapped(isTagged ? node.tag : node.expression);
  while (ts.isCallExpression(head) && isSetUp(head) && ts.isPropertyAccessExpression(head.expression)) {
    setUps.push(head);
    head = head.expression.expression;
  }
  if (!ts.isCallExpression(head) && !ts.isPropertyAccessExpression(head)) return undefined;
  const factory = head.expression;
  if (!ts.isIdentifier(factory) || factory.text !== "styled") return undefined;

  const [target, ...options] = ts.isCallExpression(head) ? head.arguments : [];
  const argumentsOf = (name: string): ts.Expression[] =>
    setUps.filter((call) => calleeName(call) === name).flatMap((call) => call.arguments);
  return {
    node,
    factory,
    target: target && !ts.isStringLiteralLike(target) ? target : undefined,
    tag: argumentsOf("attrs").length > 0 ? undefined : memberName(ts.isCallExpression(head) ? target : head.name),
    propsTypes: [node, ...setUps].flatMap(({ typeArguments }) => typeArguments?.slice(0, 1) ?? []),
    filter: [...options, ...argumentsOf("withConfig")].flatMap(filtersIn)[0],
    parts: [...(isTagged ? interpolationsOf(node) : node.arguments), ...argumentsOf("attrs")],
    fixedProps: argumentsOf("attrs").filter(ts.isObjectLiteralExpression),
  };
}

/** The functions that the library calls with the props, those of nested `css` blocks too. */
export function styleFunctionsOf({ parts }: Styled): ts.SignatureDeclaration[] {
  const nested = parts
    .flatMap((part) => [part, ...descendants(part, ts.isTaggedTemplateExpression)])
    .filter(ts.isTaggedTemplateExpression)
    .flatMap(interpolationsOf);
  return [...parts, ...nested]
    .map(unwrapped)
    .filter((part) => ts.isArrowFunction(part) || ts.isFunctionExpression(part));
}

function isSetUp(call: ts.CallExpression): boolean {
  return /^(attrs|withConfig)$/.test(calleeName(call) ?? "");
}

function interpolationsOf({ template }: ts.TaggedTemplateExpression): ts.Expression[] {
  return ts.isTemplateExpression(template) ? template.templateSpans.map((span) => span.expression) : [];
}

function filtersIn(options: ts.Expression): ts.Node[] {
  if (!ts.isObjectLiteralExpression(options)) return [options];
  return options.properties
    .filter(({ name }) => memberName(name) === "shouldForwardProp")
    .map((property) => (ts.isPropertyAssignment(property) ? property.initializer : property))
    .map((filter) => (isFunctionNode(filter) || !ts.isExpression(filter) ? filter : unwrapped(filter)));
}
