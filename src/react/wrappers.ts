import { definitionOf } from "../semantics/definitions.js";
import { ts } from "../syntax/compiler.js";
import { calleeName, isFunctionNode, unwrapped } from "../syntax/nodes.js";
import type { Workspace } from "../workspace/workspace.js";

/** A call that makes a component which gives its own props to the one that it wraps. */
export interface Wrapper {
  memoises: boolean;
  /** Its code and its options, which may name a prop. */
  code: readonly ts.Node[];
  /** The parameters of a `memo` comparison. */
  comparedBy: readonly ts.ParameterDeclaration[];
}

/** Wrappers from libraries that give their component every prop that they are given. */
const PASS_THROUGH =
  /^(memo|forwardRef|observer|withRouter|withTheme|withTranslation|withStyles|injectIntl|withProfiler|withErrorBoundary)$/;

export function wrapperOf(workspace: Workspace, call: ts.CallExpression): Wrapper | undefined {
  const name = calleeName(call);
  const [, comparison] = call.arguments;
  if (name === "memo" && comparison) return comparingWrapper(workspace, comparison);

  const callee = unwrapped(call.expression);
  const factory = ts.isCallExpression(callee) ? callee : call;
  const definition = definitionOf(workspace, unwrapped(factory.expression), "value");
  if (definition ? !isGenericWrapper(definition) : !PASS_THROUGH.test(calleeName(factory) ?? "")) return undefined;
  const options = [...call.arguments.slice(1), ...(factory === call ? [] : factory.arguments)];
  return {
    memoises: name === "memo" || name === "observer",
    code: definition ? [definition, ...options] : options,
    comparedBy: [],
  };
}

/** A library's comparison, which has no definition here, treats all props alike. */
function comparingWrapper(workspace: Workspace, comparison: ts.Expression): Wrapper | undefined {
  const definition = ts.isIdentifier(comparison) ? definitionOf(workspace, comparison, "value") : comparison;
  const body = definition && ts.isVariableDeclaration(definition) ? definition.initializer : definition;
  if (body && !isFunctionNode(body)) return undefined;
  return { memoises: true, code: [], comparedBy: body?.parameters ?? [] };
}

/** A function of the workspace that is generic in the props, and so cannot depend on those that it does not name. */
function isGenericWrapper(definition: ts.Node): boolean {
  const value =
    ts.isVariableDeclaration(definition) && definition.initializer ? unwrapped(definition.initializer) : definition;
  const isGeneric = (node: ts.Node): boolean =>
    (isFunctionNode(node) && node.typeParameters !== undefined) || (ts.forEachChild(node, isGeneric) ?? false);
  const spreads = (node: ts.Node): boolean =>
    ts.isJsxSpreadAttribute(node) ||
    (ts.isCallExpression(node) && calleeName(node) === "createElement") ||
    (ts.forEachChild(node, spreads) ?? false);
  return isFunctionNode(value) && isGeneric(value) && spreads(value);
}
