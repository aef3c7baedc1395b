import { CallReach } from "../../../../semantics/call-reach.js";
import type { Call } from "../../../../semantics/callees.js";
import { ownFunctionOf } from "../../../../semantics/referents.js";
import { ts } from "../../../../syntax/compiler.js";
import { contains, type FunctionNode, isFunctionNode, unwrapped } from "../../../../syntax/nodes.js";
import { bindingOf } from "../../../../syntax/scopes.js";
import { nodesIn } from "../../../../syntax/tree.js";
import type { Workspace } from "../../../../workspace/workspace.js";

type Body = FunctionNode | ts.AccessorDeclaration;

/** Tells which calls can use a store before they return: an action, a callback, or a function that leads to either. */
export class Reentry {
  private readonly reach: CallReach;

  constructor(
    private readonly mentions: readonly ts.Node[],
    /** The store's own `set` and `get`, which are followed. */
    private readonly followed: ReadonlySet<ts.Node>,
    private readonly setterCalls: readonly Call[],
    private readonly workspace: Workspace,
  ) {
    this.reach = new CallReach(workspace, followed);
  }

  mayReenter(call: Call): boolean {
    const namesStore = (fn: FunctionNode): boolean =>
      !contains(call, fn) && this.mentions.some((mention) => contains(fn, mention));
    return (
      !this.followed.has(call) && (this.reach.functionsOf(call).some(namesStore) || this.reach.mayRunCallback(call))
    );
  }

  /** The calls in a listener or an updater that may set the store in the middle of a write. */
  callsWithin(fn: Body): Call[] {
    const isAction = ({ expression }: Call): boolean => {
      const holder = ts.isPropertyAccessExpression(expression) ? unwrapped(expression.expression) : undefined;
      const isState = holder && ts.isIdentifier(holder) && bindingOf(holder)?.parent === fn.parameters[0];
      return holder !== undefined && (isState || this.followed.has(holder));
    };
    // With no library's types, every method of the state's members would count.
    const others = this.reach
      .callsIn(fn)
      .filter((call) => (this.workspace.typed ? this.mayReenter(call) : isAction(call)));
    return [...this.setterCalls.filter((call) => contains(fn, call)), ...others];
  }

  /** An accessor, a generator and a template's tag run where no call shows. */
  hiddenCalls(): Call[] {
    const tags = [...new Set(this.setterCalls.map((call) => call.getSourceFile()))]
      .flatMap((file) => nodesIn(file, ts.isTaggedTemplateExpression))
      .map(({ tag }) => ownFunctionOf(tag, this.workspace));
    const runsUnseen = (node: ts.Node): node is Body =>
      ts.isAccessor(node) || (isFunctionNode(node) && (node.asteriskToken !== undefined || tags.includes(node)));
    const bodies = new Set(this.mentions.flatMap((mention) => ts.findAncestor(mention, runsUnseen) ?? []));
    return [...bodies].flatMap((body) => this.callsWithin(body));
  }
}
