import { addTo, memoized } from "../base/collections.js";
import { isAssigned, valueAssignedTo } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { nodesIn } from "../syntax/tree.js";
import type { Workspace } from "../workspace/workspace.js";

const WRITE = /\.([\w$]+)\s*(?:\?\?|\|\||&&)?=(?![=>])/g;

const writesIn = memoized((workspace: Workspace) => {
  const files = new Map<string, string[]>();
  for (const path of workspace.paths) {
    for (const key of new Set(Array.from(workspace.textOf(path).matchAll(WRITE), ([, name = ""]) => name)))
      addTo(files, key, path);
  }
  return memoized((key: string) =>
    (files.get(key) ?? [])
      .flatMap((path) => workspace.sourceFile(path) ?? [])
      .flatMap((file) => nodesIn(file, ts.isPropertyAccessExpression))
      .filter((access) => access.name.text === key && isAssigned(access)),
  );
}, new WeakMap());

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
    .flatMap((access) => valueAssignedTo(access) ?? []);
  return [...fields.flatMap(({ initializer }) => initializer ?? []), ...written];
}
