import { hookDependingOn } from "../../../../react/hooks.js";
import { type References, valueReferences } from "../../../../semantics/references.js";
import { usesOfValue } from "../../../../semantics/value-uses.js";
import { ts } from "../../../../syntax/compiler.js";
import { callOf, type FunctionNode, isFunctionNode, memberName, wrapped } from "../../../../syntax/nodes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { HolderTracker } from "../../read/state-holders.js";
import { isShallowCall } from "./selectors.js";

/** The selectors, listeners and helpers that take a store's state. Their reads are rewritten for all of their callers. */
export class StateTakers {
  /** The expressions by which one is given the state. */
  readonly handovers = new Set<ts.Node>();
  private readonly parameters = new Set<ts.ParameterDeclaration>();

  constructor(
    private readonly holders: HolderTracker,
    private readonly workspace: Workspace,
  ) {}

  follow(parameter: ts.ParameterDeclaration, keys: readonly string[] = []): void {
    this.parameters.add(parameter);
    this.holders.followName(parameter.name, keys);
  }

  /** Call last: any other caller would go on giving an object with the old fields. */
  close(mayReadField: (fn: ts.Node) => boolean): void {
    for (const parameter of this.parameters) {
      const fn = parameter.parent;
      if (isFunctionNode(fn) && mayReadField(fn)) this.expectOnlyState(fn, fn.parameters.indexOf(parameter));
    }
  }

  private expectOnlyState(value: ts.Expression | FunctionNode, position: number): void {
    const { holders, workspace } = this;
    if (this.handovers.has(value)) return;
    const { uses, unfollowed, found } = usesOfValue(value, workspace);
    holders.found.push(...found);
    holders.escapes.push(...unfollowed);
    for (const use of uses.filter((each) => !this.handovers.has(each))) {
      const { parent } = use;
      const given = callOf(use)?.arguments[position];
      const members = ts.isObjectLiteralElementLike(parent) ? referencesToMember(parent, workspace) : undefined;
      if (isShallowCall(parent, workspace)) this.expectOnlyState(parent, position);
      else if (members) {
        holders.escapes.push(...members.unfollowed);
        for (const member of members.references.filter(ts.isExpression)) this.expectOnlyState(member, position);
      } else if (!(given && holders.hasFollowed(given)) && !hookDependingOn(use)) holders.escapes.push(use);
    }
  }
}

/** For a member of an object that a constant holds. */
function referencesToMember(
  { name, parent }: ts.ObjectLiteralElementLike,
  workspace: Workspace,
): References | undefined {
  const [key, holder] = [memberName(name), ts.isExpression(parent) ? wrapped(parent).parent : parent];
  return key !== undefined && ts.isVariableDeclaration(holder) && ts.isIdentifier(holder.name)
    ? valueReferences(workspace, holder.name, [key])
    : undefined;
}
