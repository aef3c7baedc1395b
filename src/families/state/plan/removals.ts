import { isPure } from "../../../semantics/effects.js";
import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode } from "../../../syntax/nodes.js";
import { isLogical } from "../../../syntax/operators.js";
import { promiseMethodOf, receiverOf } from "../../../syntax/promises.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { holdsLastUse } from "./folds.js";

/** What goes with setters that are not needed: a statement, or a clause or a link after the part that is `kept`. */
export type Removal = { kind: "statement"; statement: ts.Statement } | { kind: "tail"; kept: ts.Node; end: number };

/** The code that is left with nothing to do once some setters are gone. */
export class Removals {
  constructor(
    private readonly calls: readonly ts.Node[],
    private readonly workspace: Workspace,
    /** The blocks that get a new setter, and so stay. */
    private readonly keepsBlock: (block: ts.Node) => boolean = () => false,
  ) {}

  /** Whether they can go and leave no empty block or callback behind. */
  get arePossible(): boolean {
    return this.calls.every((call) => !ts.isIdentifier(call) && this.of(this.widestAround(call)) !== undefined);
  }

  widestAround(node: ts.Node): ts.Node {
    return this.vanishes(node.parent) ? this.widestAround(node.parent) : node;
  }

  of(top: ts.Node): Removal | undefined {
    const { parent } = top;
    if (ts.isStatement(top) && (ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent))) {
      const stays = this.keepsBlock(parent) || parent.statements.some((sibling) => !this.vanishes(sibling));
      return stays ? { kind: "statement", statement: top } : undefined;
    }
    if (ts.isTryStatement(parent) && parent.finallyBlock === top && parent.catchClause)
      return { kind: "tail", kept: parent.catchClause, end: top.end };
    if (ts.isIfStatement(parent) && parent.elseStatement === top)
      return { kind: "tail", kept: parent.thenStatement, end: top.end };
    const link = isFunctionNode(parent) && ts.isCallExpression(parent.parent) ? parent.parent : undefined;
    const isLastThen =
      link && promiseMethodOf(link) === "then" && link.arguments.length === 1 && ts.isExpressionStatement(link.parent);
    return link && (promiseMethodOf(link) === "finally" || isLastThen)
      ? { kind: "tail", kept: receiverOf(link), end: link.end }
      : undefined;
  }

  private vanishes(node: ts.Node): boolean {
    if (this.calls.includes(node)) return true;
    if (this.keepsBlock(node)) return false;
    if (ts.isExpressionStatement(node) || ts.isParenthesizedExpression(node)) return this.vanishes(node.expression);
    if (isLogical(node, "&&") || isLogical(node, "||")) return this.vanishes(node.right) && this.canDrop(node.left);
    if (ts.isBlock(node)) {
      const last = node.statements.at(-1);
      const goes = (each: ts.Statement): boolean =>
        this.vanishes(each) || (each !== last && this.isGuardOfFinally(each));
      return last !== undefined && node.statements.every(goes);
    }
    if (!ts.isIfStatement(node)) return false;
    return (
      this.vanishes(node.thenStatement) &&
      (!node.elseStatement || this.vanishes(node.elseStatement)) &&
      this.canDrop(node.expression)
    );
  }

  /** `if (cancelled) return;`, at the top of a `.finally` callback. */
  private isGuardOfFinally(statement: ts.Statement): boolean {
    const link = statement.parent.parent.parent;
    if (!ts.isIfStatement(statement) || statement.elseStatement || !isFunctionNode(statement.parent.parent))
      return false;
    const [exit, more] = ts.isBlock(statement.thenStatement)
      ? statement.thenStatement.statements
      : [statement.thenStatement];
    const onlyReturns = exit !== undefined && !more && ts.isReturnStatement(exit) && !exit.expression;
    return onlyReturns && promiseMethodOf(link) === "finally" && this.canDrop(statement.expression);
  }

  private canDrop(guard: ts.Expression): boolean {
    return isPure(guard, this.workspace) && !holdsLastUse(guard, [guard]);
  }
}
