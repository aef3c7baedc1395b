import { memoized } from "../base/collections.js";
import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { isAccess, keyReadBy, wrapped } from "../syntax/nodes.js";
import { operatorOf } from "../syntax/operators.js";
import { nodesIn } from "../syntax/tree.js";
import { filesByMatch } from "../workspace/search.js";
import type { Workspace } from "../workspace/workspace.js";

const filesAssigning = filesByMatch(/[."']([\w$]+)(?:["']\])?!?\s*(?:\?\?|\|\||&&)?=(?![=>])/g);

const writesIn = memoized(
  (workspace: Workspace) =>
    memoized((key: string) =>
      filesAssigning(key, workspace)
        .flatMap((file) => nodesIn(file, isAccess))
        .filter((access) => keyReadBy(access) === key && isAssigned(access)),
    ),
  new WeakMap(),
);

/** The value that an assignment may leave there. `+=` and its like make their own. */
function valueLeftIn(target: ts.Expression): ts.Expression | undefined {
  const { parent } = wrapped(target);
  return ts.isBinaryExpression(parent) && ["=", "??=", "||=", "&&="].includes(operatorOf(parent) ?? "")
    ? parent.right
    : undefined;
}

/**
 * What any code may have put into a member that the workspace declares: the object can have been handed to it.
 * `undefined` where the member may never have been given a value.
 */
export function valuesWrittenTo(holder: ts.Node, key: string, workspace: Workspace): ts.Expression[] | undefined {
  const checker = workspace.checkerFor(holder.getSourceFile());
  const type = checker.getTypeAtLocation(holder).getNonNullableType();
  const own = (type.getProperty(key)?.declarations ?? []).filter((each) =>
    workspace.has(each.getSourceFile().fileName),
  );
  const fields = own.filter(ts.isPropertyDeclaration);
  if (fields.some(({ exclamationToken }) => exclamationToken)) return undefined;
  const writes = own.length > 0 ? writesIn(workspace)(key) : [];
  const written = writes
    .filter(({ expression }) =>
      checker.isTypeAssignableTo(type, checker.getTypeAtLocation(expression).getNonNullableType()),
    )
    .flatMap((access) => valueLeftIn(access) ?? []);
  return [...fields.flatMap(({ initializer }) => initializer ?? []), ...written];
}
