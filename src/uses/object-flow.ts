import { ts } from "../project/compiler.js";
import { constantValue } from "../project/scopes.js";
import { calleeName, isFunctionNode, memberName, unwrapped, wrapped } from "../project/syntax.js";
import type { Workspace } from "../project/workspace.js";
import { isLogical, literalKindOf } from "./conditions.js";
import { definitionOf } from "./definitions.js";
import { propertiesOf } from "./prop-lists.js";
import { isWritten } from "./prop-reads.js";
import { valueReferences } from "./references.js";
import { storyArgsNamed } from "./stories.js";

const DEEPEST = 8;

/**
 * The literals that an expression can evaluate to, through constants, members, branches and `map`. An `undefined`
 * among them stands for no object at all. The result is `undefined` where they are not all known.
 */
export function originsOf(
  workspace: Workspace,
  expression: ts.Expression,
  depth = 0,
): (ts.Expression | undefined)[] | undefined {
  const node = unwrapped(expression);
  const all = (
    parts: readonly (ts.Expression | undefined)[] | undefined,
  ): (ts.Expression | undefined)[] | undefined => {
    const found = parts?.map((part) => (part ? originsOf(workspace, part, depth + 1) : [undefined]));
    return found?.every((each) => each !== undefined) ? found.flat() : undefined;
  };
  const membersOf = (holder: ts.Expression, key: string | undefined): (ts.Expression | undefined)[] | undefined => {
    const found = all([holder])?.map((literal) => (literal ? partsOf(literal, key) : [undefined]));
    return found?.every((each) => each !== undefined) ? all(found.flat()) : undefined;
  };
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return [node];
  if (literalKindOf(node)) return [undefined];
  if (depth > DEEPEST) return undefined;
  if (ts.isConditionalExpression(node)) return all([node.whenTrue, node.whenFalse]);
  if (isLogical(node, "&&")) return all([undefined, node.right]);
  if (ts.isElementAccessExpression(node)) {
    const { argumentExpression: key } = node;
    const found = membersOf(node.expression, ts.isStringLiteralLike(key) ? key.text : undefined);
    return found && !ts.isStringLiteralLike(key) ? [...found, undefined] : found;
  }
  const definition = definitionOf(workspace, node, "value");
  const constant =
    definition &&
    ts.isVariableDeclaration(definition) &&
    ts.isIdentifier(definition.name) &&
    constantValue(definition.name);
  if (constant) return all([constant]);
  if (ts.isPropertyAccessExpression(node)) {
    const assigned = storyArgsNamed(node);
    return assigned ? all([assigned]) : membersOf(node.expression, node.name.text);
  }
  const list = definition && listMappedBy(definition);
  return list && membersOf(list, undefined);
}

/** The values in a literal: that of one key, or all of them. */
function partsOf(literal: ts.Expression, key: string | undefined): (ts.Expression | undefined)[] | undefined {
  if (ts.isArrayLiteralExpression(literal)) return [...literal.elements];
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

export interface Containment {
  /** The expressions that are known to be spread where they should be. */
  spreads: ReadonlySet<ts.Node>;
  /** The members that must not be read, and that nothing may write. */
  props: readonly string[];
}

/** The first place where an object goes anywhere but into a known spread. `depth` counts the literals around it. */
export function strayUseOf(workspace: Workspace, value: ts.Node, known: Containment, depth = 0): ts.Node | undefined {
  const node = ts.isExpression(value) ? wrapped(value) : value;
  const { parent } = node;
  const onward = (next: ts.Node, change = 0): ts.Node | undefined => strayUseOf(workspace, next, known, depth + change);
  const named = (name: ts.BindingName | undefined, change: number): ts.Node | undefined => {
    if (!name || !ts.isIdentifier(name)) return node;
    const { references, unfollowed, opaqueFiles, publishedBy } = valueReferences(workspace, name);
    if (opaqueFiles.length > 0 || publishedBy !== undefined) return name;
    return unfollowed[0] ?? references.map((use) => onward(use, change)).find((stray) => stray !== undefined);
  };
  if (known.spreads.has(node) || known.spreads.has(value)) return undefined;
  if (ts.isConditionalExpression(parent) || isLogical(parent, "&&")) return onward(parent);
  if (ts.isArrayLiteralExpression(parent)) return onward(parent, 1);
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) return onward(parent.parent, 1);
  if (ts.isVariableDeclaration(parent)) return named(parent.name, 0);
  if (!ts.isPropertyAccessExpression(parent) && !ts.isElementAccessExpression(parent)) return node;

  const key = ts.isPropertyAccessExpression(parent) ? parent.name.text : memberName(parent.argumentExpression);
  if (isWritten(parent)) return node;
  if (depth === 0) return ts.isPropertyAccessExpression(parent) && !known.props.includes(key ?? "") ? undefined : node;
  const callback = key === "map" && ts.isCallExpression(parent.parent) ? parent.parent.arguments[0] : undefined;
  if (callback && isFunctionNode(callback)) return named(callback.parameters[0]?.name, -1);
  return key === "length" ? undefined : onward(parent, -1);
}
