import type { Rule } from "../../../finding/family.js";
import { componentsOf } from "../../../react/components.js";
import { declaredPropsOf, propsOfType } from "../../../react/declared-props.js";
import { functionDeclarationOf } from "../../../react/function-calls.js";
import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode, memberName } from "../../../syntax/nodes.js";
import { nodesIn } from "../../../syntax/tree.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { NamedStatesCluster } from "../read/clusters.js";
import type { Slot } from "../read/slots.js";

export const namedStates: Rule<NamedStatesCluster> = {
  name: "named-states",
  mayMatch: (_text, { requests }) => requests.length > 0,
  nominate: (file, { workspace, requests }) =>
    requests.flatMap(({ owner, field }) =>
      ownersNamed(owner, file, workspace).flatMap(({ declaration, slots }): NamedStatesCluster[] => {
        const slot = slots.find(({ name }) => memberName(name) === field);
        const holds = slot && heldBy(slot);
        if (!slot || !holds) return [];
        const anchor = slot.getSourceFile() === file ? slot : declaration;
        return [{ rule: "named-states", owner, declaration, anchor, fields: [field], slot, holds }];
      }),
    ),
};

function ownersNamed(
  name: string,
  file: ts.SourceFile,
  workspace: Workspace,
): { declaration: ts.Node; slots: Slot[] }[] {
  const slotsOf = (members: ReadonlyMap<string, readonly ts.Node[]>): Slot[] =>
    [...members.values()].flat().filter(ts.isPropertySignature);
  const membersOf = (type: ts.Node | undefined): Slot[] => (type ? slotsOf(propsOfType(workspace, type).members) : []);
  const components = componentsOf(file).filter((component) => component.name === name);
  if (components.length > 0) {
    return components.map((component) => ({
      declaration: component.declaration,
      slots: slotsOf(declaredPropsOf(workspace, component).members),
    }));
  }
  const isType = (node: ts.Node): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration =>
    ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  const types = nodesIn(file, isType).filter((type) => type.name.text === name);
  const functions = nodesIn(file, isFunctionNode).flatMap((node) => {
    const declaration = node.body && functionDeclarationOf(node);
    if (!declaration || memberName(declaration.name) !== name) return [];
    return [{ declaration, slots: [...node.parameters, ...node.parameters.flatMap(({ type }) => membersOf(type))] }];
  });
  return [...types.map((declaration) => ({ declaration, slots: membersOf(declaration) })), ...functions];
}

function heldBy(slot: Slot): NamedStatesCluster["holds"] | undefined {
  const initializer = ts.isParameter(slot) ? slot.initializer : undefined;
  const written = slot.type?.getText().replace(/\s*\|\s*undefined$/, "");
  if (written === "boolean" || (!slot.type && /^(true|false)$/.test(initializer?.getText() ?? ""))) return "boolean";
  const isString = slot.type
    ? /^string(\s*\|\s*null)?$/.test(written ?? "")
    : initializer && ts.isStringLiteralLike(initializer);
  return isString ? "string" : undefined;
}
