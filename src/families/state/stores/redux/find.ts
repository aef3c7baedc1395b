import { outsidePathOf } from "../../../../semantics/referents.js";
import { ts } from "../../../../syntax/compiler.js";
import { enclosingFunction, memberName } from "../../../../syntax/nodes.js";
import { type Binding, constantValue } from "../../../../syntax/scopes.js";
import { nodesIn } from "../../../../syntax/tree.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { objectBehind, objectTypeNamedBy, propertyOf } from "../../read/state-objects.js";
import type { SharedStore } from "../shared/store.js";
import { entityStateBehind } from "./entities.js";

export interface Slice extends SharedStore {
  name: Binding;
  options: ts.ObjectLiteralExpression;
}

export function slicesIn(file: ts.SourceFile, workspace: Workspace): Slice[] {
  return nodesIn(file, ts.isVariableDeclaration).flatMap((declaration) => {
    const { name } = declaration;
    const call = ts.isIdentifier(name) && !enclosingFunction(name) ? constantValue(name) : undefined;
    if (!ts.isIdentifier(name) || !call || !ts.isCallExpression(call)) return [];
    const [options] =
      outsidePathOf(call.expression, workspace) === "@reduxjs/toolkit:createSlice" ? call.arguments : [];
    const given = propertyOf(options, "initialState");
    const entities = given && entityStateBehind(given, workspace);
    const initial = entities ? entities.arguments[0] : given;
    const first = initial && objectBehind(initial, workspace);
    if (!options || !ts.isObjectLiteralExpression(options) || !initial || !first) return [];
    const annotation = entities?.typeArguments?.[0] ?? annotationOf(entities ?? first.literal);
    const type = annotation && objectTypeNamedBy(annotation, workspace);
    const keys = [...first.literal.properties, ...(type?.members ?? [])].flatMap(
      (member) => memberName(member.name) ?? [],
    );
    return [
      {
        owner: { name: name.text, node: options, declaration },
        anchor: declaration,
        initial,
        annotation: () => annotation,
        type,
        keys,
        name,
        options,
      },
    ];
  });
}

/** `const initialState: State = {…}`, or `{…} as State`. */
function annotationOf({ parent }: ts.Node): ts.TypeNode | undefined {
  if (ts.isSatisfiesExpression(parent)) return annotationOf(parent);
  return ts.isVariableDeclaration(parent) || ts.isAsExpression(parent) ? parent.type : undefined;
}
