import { closure } from "../base/collections.js";
import { ownFunctionOf } from "../semantics/referents.js";
import { ts } from "../syntax/compiler.js";
import { elementOf } from "../syntax/elements.js";
import { calleeName, descendants, isFunctionNode, isMarkup, memberName } from "../syntax/nodes.js";
import { boundNames, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { hookDependingOn, isEffect, isHookName, isMemo } from "./hooks.js";
import { propsUseOf } from "./prop-reads.js";
import { renderObserversOf } from "./render-observers.js";
import { ownComponentsAt } from "./targets.js";

/** The effects that run when a component mounts: its own, its hooks', and those of all that it renders. */
export function effectsWithin(component: ts.Node, workspace: Workspace): ts.Node[] {
  const partsOf = (home: ts.Node): ts.Node[] => [
    ...descendants(home, ts.isCallExpression)
      .filter((call) => isHookName(calleeName(call)))
      .flatMap(({ expression }) => ownFunctionOf(expression, workspace) ?? []),
    ...descendants(home, ts.isJsxOpeningLikeElement)
      .flatMap((element) => ownComponentsAt(element, workspace))
      .map(({ node }) => node),
  ];
  return [...closure([component], partsOf)].flatMap((home) => [
    ...descendants(home, ts.isCallExpression).filter(isEffect),
    ...lifecycleOf(home),
  ]);
}

function lifecycleOf(home: ts.Node): ts.Node[] {
  return ts.isClassLike(home)
    ? home.members.filter(({ name }) => /^component(Did|Will)/.test(memberName(name) ?? ""))
    : [];
}

/** The effects whose dependencies may be computed from a value: through constants, the arguments of hooks, and props. */
export function effectsFedBy(value: ts.Node, workspace: Workspace): ts.Node[] {
  const effects = new Set<ts.Node>();
  const usesOfName = (name: ts.BindingName | undefined): ts.Node[] =>
    name ? boundNames(name).flatMap(referencesTo) : [];
  const next = (node: ts.Node): ts.Node[] => {
    const listing = hookDependingOn(node);
    if (listing && !isMemo(listing)) effects.add(listing);
    const { parent } = node;
    if (ts.isVariableDeclaration(parent)) return usesOfName(parent.name);
    if (ts.isJsxAttribute(parent)) {
      return ownComponentsAt(elementOf(parent), workspace).flatMap((child) => {
        for (const member of [...lifecycleOf(child.node), ...renderObserversOf([child.node], workspace)])
          effects.add(member);
        const { reads, spreads } = propsUseOf(child);
        const name = parent.name.getText();
        return [
          ...reads.filter(({ prop }) => prop === name),
          ...spreads.filter(({ without }) => !without.has(name)),
        ].map((use) => use.node);
      });
    }
    if (ts.isJsxSpreadAttribute(parent)) {
      return ownComponentsAt(parent.parent.parent, workspace).flatMap((child) =>
        propsUseOf(child).reads.map((read) => read.node),
      );
    }
    const hook =
      ts.isCallExpression(parent) && isHookName(calleeName(parent))
        ? ownFunctionOf(parent.expression, workspace)
        : undefined;
    const inside =
      hook && ts.isCallExpression(parent)
        ? usesOfName(hook.parameters[parent.arguments.findIndex((each) => each === node)]?.name)
        : [];
    const isPart =
      (ts.isExpression(parent) ||
        ts.isJsxExpression(parent) ||
        ts.isObjectLiteralElement(parent) ||
        ts.isTemplateSpan(parent)) &&
      !isMarkup(parent) &&
      !isFunctionNode(parent);
    return isPart ? [...inside, parent] : [];
  };
  closure([value], next);
  return [...effects];
}
