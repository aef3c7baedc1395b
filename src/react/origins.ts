import { literalKindOf } from "../semantics/conditions.js";
import { definitionOf } from "../semantics/definitions.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { ts } from "../syntax/compiler.js";
import { calleeName, descendants, enclosingFunction, hasModifier, isFunctionNode, unwrapped } from "../syntax/nodes.js";
import { isLogical } from "../syntax/operators.js";
import { constantValue } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { usesOf } from "./component-uses.js";
import { componentsOf } from "./components.js";
import { entryNamed, propertiesOf } from "./prop-lists.js";
import { propsUseOf } from "./prop-reads.js";
import { storyArgsNamed } from "./stories.js";

/** Each `undefined` stands for no object at all. */
type Values = readonly (ts.Expression | undefined)[];

const DEEPEST = 10;

/**
 * The object and array literals that an expression can evaluate to, through constants, members, branches, calls and
 * props. `undefined` where they are not all known.
 */
export function originsOf(workspace: Workspace, expression: ts.Expression, depth = 0): Values | undefined {
  const node = unwrapped(expression);
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return [node];
  if (literalKindOf(node)) return [undefined];
  const sources = depth < DEEPEST ? sourcesOf(workspace, node, depth + 1) : undefined;
  const origins = flattened(sources?.map((source) => (source ? originsOf(workspace, source, depth + 1) : [undefined])));
  return origins && [...new Set(origins)];
}

function flattened(lists: readonly (Values | undefined)[] | undefined): Values | undefined {
  return lists?.every((list) => list !== undefined) ? lists.flat() : undefined;
}

/** The expressions that a value is taken from, one step back. */
function sourcesOf(workspace: Workspace, node: ts.Expression, depth: number): Values | undefined {
  const membersOf = (holder: ts.Expression, key: string | undefined): Values | undefined =>
    flattened(originsOf(workspace, holder, depth)?.map((literal) => (literal ? partsOf(literal, key) : [undefined])));
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (isLogical(node, "&&")) return [undefined, node.right];
  if (ts.isCallExpression(node)) {
    return resultsOf(
      reactCallOf(node) === "useMemo" ? node.arguments[0] : definitionOf(workspace, node.expression, "value"),
    );
  }
  if (ts.isElementAccessExpression(node)) {
    const { argumentExpression: key } = node;
    return ts.isStringLiteralLike(key)
      ? membersOf(node.expression, key.text)
      : flattened([membersOf(node.expression, undefined), [undefined]]);
  }

  const definition = definitionOf(workspace, node, "value");
  const constant = definition && constantOf(definition);
  const assigned = ts.isPropertyAccessExpression(node) ? storyArgsNamed(node) : undefined;
  if (constant ?? assigned) return [constant ?? assigned];
  if (ts.isPropertyAccessExpression(node)) return membersOf(node.expression, node.name.text);
  if (definition && ts.isBindingElement(definition)) return valuesPassedTo(workspace, definition);
  const list = definition && listMappedBy(definition);
  return list && membersOf(list, undefined);
}

function constantOf(definition: ts.Node): ts.Expression | undefined {
  return ts.isVariableDeclaration(definition) && ts.isIdentifier(definition.name)
    ? constantValue(definition.name)
    : undefined;
}

function resultsOf(definition: ts.Node | undefined): Values | undefined {
  const callee = definition && (constantOf(definition) ?? definition);
  if (
    !callee ||
    !isFunctionNode(callee) ||
    !callee.body ||
    callee.asteriskToken ||
    hasModifier(callee, ts.SyntaxKind.AsyncKeyword)
  ) {
    return undefined;
  }
  if (!ts.isBlock(callee.body)) return [callee.body];
  const returns = descendants(callee.body, ts.isReturnStatement).filter((each) => enclosingFunction(each) === callee);
  const last = callee.body.statements.at(-1);
  return [...returns.map(({ expression }) => expression), ...(last && ts.isReturnStatement(last) ? [] : [undefined])];
}

/** The values in a literal: that of one key, or all of them. */
export function partsOf(literal: ts.Expression, key: string | undefined): Values | undefined {
  if (ts.isArrayLiteralExpression(literal)) return literal.elements;
  const entries = ts.isObjectLiteralExpression(literal) ? propertiesOf(literal).entries : [];
  if (entries.some(({ kind, value }) => kind === "spread" || !value)) return undefined;
  const values = entries
    .filter((entry) => entry.kind === "prop" && (key ?? entry.name) === entry.name)
    .map(({ value }) => value);
  return values.length > 0 ? values : [undefined];
}

function listMappedBy(parameter: ts.Node): ts.Expression | undefined {
  if (!ts.isParameter(parameter) || parameter.parent.parameters[0] !== parameter) return undefined;
  const call = parameter.parent.parent;
  const isMap = ts.isCallExpression(call) && calleeName(call) === "map";
  return isMap && ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : undefined;
}

/** What a component's callers give for one of its props, if they can all be seen. */
function valuesPassedTo(workspace: Workspace, element: ts.BindingElement): Values | undefined {
  for (const component of componentsOf(element.getSourceFile())) {
    const { bindings, entangled } = propsUseOf(component);
    const prop = bindings.find((binding) => binding.element === element)?.prop;
    if (prop === undefined || entangled.has(prop)) continue;
    const { callers, escapes, stories, defaults, opaqueFiles, publishedBy } = usesOf(workspace, component);
    const isSeen =
      escapes.length + stories.length + defaults.length + opaqueFiles.length === 0 && publishedBy === undefined;
    if (
      !isSeen ||
      callers.length === 0 ||
      callers.some(({ entries }) => entries.some(({ kind }) => kind === "spread"))
    ) {
      return undefined;
    }
    return [
      ...callers.map((caller) => entryNamed(caller, prop)?.value),
      ...(element.initializer ? [element.initializer] : []),
    ];
  }
  return undefined;
}
