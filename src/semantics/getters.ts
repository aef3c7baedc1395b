import { addTo, memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { type Access, keyReadBy, memberName } from "../syntax/nodes.js";
import { nodesIn } from "../syntax/tree.js";
import type { Workspace } from "../workspace/workspace.js";

const GETTER = /\bget\s+([\w$]+)\s*\(/g;

function namesIn(text: string): Set<string> {
  return new Set(Array.from(text.matchAll(GETTER), ([, name = ""]) => name));
}

const filesByGetter = memoized((workspace: Workspace) => {
  const files = new Map<string, string[]>();
  for (const path of workspace.paths) for (const name of namesIn(workspace.textOf(path))) addTo(files, name, path);
  return files;
}, new WeakMap());

/** The workspace's getters that reading a member may run. Behind an interface, that is each one of its name. */
export function gettersBehind(access: Access, workspace: Workspace): ts.GetAccessorDeclaration[] {
  const key = keyReadBy(access);
  const paths = key === undefined ? undefined : filesByGetter(workspace).get(key);
  if (!paths) return [];
  const checker = workspace.checkerFor(access.getSourceFile());
  const holder = checker.getApparentType(checker.getTypeAtLocation(access.expression).getNonNullableType());
  const declarations = holder.getProperty(key ?? "")?.declarations ?? [];
  const isExact = (declaration: ts.Declaration): boolean =>
    ts.isClassLike(declaration.parent) ||
    ts.isObjectLiteralExpression(declaration.parent) ||
    !workspace.has(declaration.getSourceFile().fileName);
  if (declarations.length > 0 && declarations.every(isExact)) {
    return declarations.filter(ts.isGetAccessorDeclaration).filter(({ body }) => body);
  }
  return paths
    .flatMap((path) => workspace.sourceFile(path) ?? [])
    .flatMap((file) => nodesIn(file, ts.isGetAccessorDeclaration))
    .filter(({ name }) => memberName(name) === key)
    .filter(
      ({ parent }) =>
        holder.flags & ts.TypeFlags.Any || checker.isTypeAssignableTo(instanceTypeOf(parent, checker), holder),
    );
}

function instanceTypeOf(holder: ts.Node, checker: ts.TypeChecker): ts.Type {
  const type = checker.getTypeAtLocation(holder);
  return type.getConstructSignatures()[0]?.getReturnType() ?? type;
}
