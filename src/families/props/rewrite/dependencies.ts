import { groupBy } from "../../../base/collections.js";
import { capitalized, firstFree, stateNameOf } from "../../../base/naming.js";
import { codeStyleOf, indentAt } from "../../../edit/code-style.js";
import { code, type Edit, insert } from "../../../edit/edits.js";
import { primary, replaceExpression } from "../../../edit/precedence.js";
import { removeElements } from "../../../edit/removal.js";
import { hookWithDependencies } from "../../../react/hooks.js";
import type { PropRead } from "../../../react/prop-reads.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, enclosingFunction } from "../../../syntax/nodes.js";
import { isNameFree } from "../../../syntax/scopes.js";
import { flagsOf, type TaggedDesign } from "../plan/design.js";
import type { TagAccess } from "./access.js";
import type { Conditions } from "./conditions.js";

export interface HookEdits {
  edits: Edit[];
  /** The reads that are dealt with: no other edit may touch them, and they narrow nothing. */
  handled: PropRead[];
}

/**
 * A hook must run when it ran before. It can depend on the tag only if it depended on every flag;
 * otherwise each of its flags becomes a constant that is derived from the tag.
 */
export function rewriteHooks(
  design: TaggedDesign,
  access: TagAccess,
  conditions: Conditions,
  reads: readonly PropRead[],
): HookEdits {
  const flags = flagsOf(design);
  const isOneToOne = new Set(access.variants.map(({ on }) => on.join())).size === access.variants.length;
  const result: HookEdits = { edits: [], handled: [] };
  const derived: PropRead[] = [];
  for (const [hook, listed] of groupBy(reads, ({ node }) => hookWithDependencies(node.parent))) {
    const [first, ...more] = listed.filter(({ prop }) => flags.includes(prop));
    const inside = hook ? reads.filter(({ node }) => contains(hook, node)) : [];
    if (hook && first && isOneToOne && design.selectors.every(({ name }) => listed.some(({ prop }) => prop === name))) {
      result.edits.push(
        replaceExpression(first.node, access.tagAt(first)),
        ...removeElements(more.map(({ node }) => node)),
      );
      result.handled.push(first, ...more);
      continue;
    }
    const isListed = ({ prop }: PropRead): boolean => listed.some((each) => each.prop === prop);
    if (hook && statementOf(hook)) {
      derived.push(...inside.filter((read) => flags.includes(read.prop) && isListed(read)));
    }
    if (design.style === "flat") result.handled.push(...inside.filter(({ prop }) => !flags.includes(prop)));
  }
  for (const ofMoment of groupBy(derived, ({ moment }) => moment).values()) {
    for (const same of groupBy(ofMoment, ({ prop }) => prop).values()) {
      result.edits.push(...deriveFlag(conditions, same, design.old.kind === "kept"));
    }
  }
  return { edits: result.edits, handled: [...result.handled, ...derived] };
}

function deriveFlag(conditions: Conditions, reads: readonly PropRead[], keepsFlags: boolean): Edit[] {
  const listed = reads.find(({ node }) => hookWithDependencies(node.parent));
  const statement = listed && statementOf(listed.node);
  if (!listed || !statement) return [];
  const file = statement.getSourceFile();
  const { through, prop, node } = listed;
  const name =
    ts.isBindingElement(through) && !keepsFlags
      ? node.getText()
      : firstFree([prop, `is${capitalized(stateNameOf(prop))}`, `${prop}Now`], (each) =>
          isNameFree(each, statement.parent),
        );
  const declaration = code`const ${name} = ${conditions.valueOf(listed).code}${codeStyleOf(file).semicolon}`;
  return [
    insert(file, statement.getStart(), code`${declaration}\n${indentAt(file, statement.getStart())}`),
    ...reads.filter((read) => read.node.getText() !== name).map((read) => replaceExpression(read.node, primary(name))),
  ];
}

/** The statement of the component's own block that holds a node of a hook's call. */
function statementOf(node: ts.Node): ts.Node | undefined {
  const body = enclosingFunction(node)?.body;
  return body && ts.isBlock(body) ? ts.findAncestor(node, ({ parent }) => parent === body) : undefined;
}
