import { isPure } from "../semantics/effects.js";
import { exportedNameOf } from "../semantics/references.js";
import { ts } from "../syntax/compiler.js";
import { contains, descendants } from "../syntax/nodes.js";
import { type Binding, bindingOf, isValueReference, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Edit } from "./edits.js";
import { removeElements, removeStatements } from "./removal.js";

/** What goes with some expressions that are dropped: the locals that nothing else reads, and what only those read. */
export function removeOrphans(dropped: readonly ts.Node[], workspace: Workspace): Edit[] {
  const gone = [...dropped];
  const orphans = new Set<ts.VariableStatement | ts.FunctionDeclaration | ts.BindingElement>();
  for (const node of gone) {
    for (const name of [node, ...descendants(node, ts.isIdentifier)].filter(ts.isIdentifier).filter(isValueReference)) {
      const binding = bindingOf(name);
      const orphan = binding && isLeftUnread(binding, gone) ? removableWith(binding, workspace) : undefined;
      if (!orphan || orphans.has(orphan) || gone.some((each) => contains(each, orphan))) continue;
      orphans.add(orphan);
      gone.push(orphan);
    }
  }
  const elements = [...orphans].filter(ts.isBindingElement);
  const emptiesPattern = ({ parent }: ts.BindingElement): boolean =>
    parent.elements.every((each) => elements.some((element) => element === each));
  return [
    ...removeStatements([...orphans].filter((each) => !ts.isBindingElement(each))),
    ...removeElements(elements.filter((element) => !emptiesPattern(element))),
  ];
}

function isLeftUnread(binding: Binding, gone: readonly ts.Node[]): boolean {
  return (
    exportedNameOf(binding) === undefined &&
    referencesTo(binding).every((use) => gone.some((each) => contains(each, use)))
  );
}

function removableWith(
  { parent }: Binding,
  workspace: Workspace,
): ts.VariableStatement | ts.FunctionDeclaration | ts.BindingElement | undefined {
  if (ts.isFunctionDeclaration(parent)) return parent;
  if (ts.isBindingElement(parent)) {
    const isFree =
      ts.isObjectBindingPattern(parent.parent) && !parent.parent.elements.some((each) => each.dotDotDotToken);
    return isFree && isPure(parent, workspace) ? parent : undefined;
  }
  if (!ts.isVariableDeclaration(parent) || !parent.initializer || !isPure(parent.initializer, workspace))
    return undefined;
  const statement = parent.parent.parent;
  return ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1
    ? statement
    : undefined;
}
