import { closure } from "../../../../base/collections.js";
import type { Diagnostic } from "../../../../finding/diagnostic.js";
import { cellAt } from "../../../../react/cells.js";
import { usesOf } from "../../../../react/component-uses.js";
import { componentsOf } from "../../../../react/components.js";
import { entryNamed } from "../../../../react/prop-lists.js";
import { holderOf } from "../../../../semantics/functions.js";
import { ts } from "../../../../syntax/compiler.js";
import { attributeNamed, attributeValue, elementOf } from "../../../../syntax/elements.js";
import { descendants, enclosingFunction, keyTakenBy } from "../../../../syntax/nodes.js";
import { type Binding, bindingOf, constantValue, isValueReference, referencesTo } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { truthOf } from "../../machine/values.js";
import { nameOf } from "../../machine/variants.js";
import type { StoreUses } from "../model.js";
import { stateDiagnostic } from "../reasons.js";
import { sentence } from "../renders.js";

/** A flag that only an element's `onError` writes, and so outlives the `src` that it was about. */
export function staleMediaError({ code, obstacles }: StoreUses): Diagnostic[] {
  if (obstacles.length > 0) return [];
  const writes = [...code.writes.values()].filter((write) => write !== code.initial);
  const raises = writes.every(({ arms }) =>
    arms.flat().every(({ value }) => value.kind === "value" && truthOf(value.value) === true),
  );
  const [first] = writes;
  const elements = writes.map(({ node }) => failingElementOf(node));
  const [element] = elements;
  const source = element && attributeValue(attributeNamed(element, "src"));
  if (!raises || !first || !source || elements.includes(undefined) || code.reads.length === 0) return [];
  const prop = propsBehind(source, code.owner.node).find((each) =>
    canChange(each, code.owner.node, code.types.workspace),
  );
  if (prop === undefined) return [];

  const trace = [`the <${element.tagName.getText()}> fails to load`, `\`${prop}\` changes`];
  const flag = nameOf(code.fields, 0);
  const hint = `Clear ${flag} in an effect on \`${prop}\`, or give ${code.owner.name} a \`key\`.`;
  const message = `${sentence(trace)}: ${flag} stays on, though it was about the last \`${prop}\`.`;
  return [stateDiagnostic("sticky-error", first.node, message, { severity: "blocked", hint, trace })];
}

function failingElementOf(setter: ts.Node): ts.JsxOpeningLikeElement | undefined {
  const handler = enclosingFunction(setter);
  const name = handler && (holderOf(handler)?.name ?? handler.name);
  const [use, another] = name && ts.isIdentifier(name) ? referencesTo(name) : [handler];
  const attribute = use?.parent.parent;
  const isOnError = !another && attribute && ts.isJsxAttribute(attribute) && attribute.name.getText() === "onError";
  return isOnError ? elementOf(attribute) : undefined;
}

function bindingsBehind(source: ts.Expression): Binding[] {
  const bindingsIn = (node: ts.Node | undefined): Binding[] =>
    (node ? [node, ...descendants(node, ts.isIdentifier)] : [])
      .filter(ts.isIdentifier)
      .filter(isValueReference)
      .flatMap((name) => bindingOf(name) ?? []);
  return [...closure(bindingsIn(source), (binding) => bindingsIn(constantValue(binding)))];
}

function propsBehind(source: ts.Expression, owner: ts.Node): string[] {
  return bindingsBehind(source).flatMap(({ parent }) =>
    ts.isBindingElement(parent) && ts.isParameter(parent.parent.parent) && parent.parent.parent.parent === owner
      ? (keyTakenBy(parent) ?? [])
      : [],
  );
}

/** Some caller can give the prop another value, and does not mount the owner anew when it does. */
function canChange(prop: string, owner: ts.Node, workspace: Workspace, below: readonly ts.Node[] = []): boolean {
  const component = componentsOf(owner.getSourceFile()).find(({ node }) => node === owner);
  const callers = component && !below.includes(owner) ? usesOf(workspace, component).callers : [];
  return callers.some((caller) => {
    const value = entryNamed(caller, prop)?.value;
    const home = enclosingFunction(caller.node);
    if (!value || !home || ts.findAncestor(caller.node, hasKey)) return false;
    return (
      bindingsBehind(value).some((binding) => cellAt(binding.parent.parent.parent, "useState")) ||
      propsBehind(value, home).some((each) => canChange(each, home, workspace, [...below, owner]))
    );
  });
}

function hasKey(node: ts.Node): boolean {
  const element = ts.isJsxElement(node) ? node.openingElement : node;
  return ts.isJsxOpeningLikeElement(element) && attributeNamed(element, "key") !== undefined;
}
