import { firstFree, pascalCase, wordsOf } from "../../../base/naming.js";
import { codeStyleOf, quoted } from "../../../edit/code-style.js";
import { declareBefore } from "../../../edit/declarations.js";
import { type Edit, insert, replace } from "../../../edit/edits.js";
import { withImports } from "../../../edit/imports.js";
import type { Rewrite } from "../../../finding/family.js";
import { ts } from "../../../syntax/compiler.js";
import { hasModifier, isFunctionNode, memberName } from "../../../syntax/nodes.js";
import { identifiersNamed } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { ClosedString } from "../plan/design.js";
import type { Holder } from "../plan/string-sources.js";
import { annotate } from "./annotations.js";

/** On their own these say too little, or would hide a global. */
const VAGUE =
  /^(type|kind|mode|status|state|variant|size|name|value|key|position|range|selection|option|location|text|event|permissions?)$/;

/** Declares a union of the values, and puts it in the place of each holder's `string`. */
export function nameStrings(
  { slot, owner, values, holders, annotations }: ClosedString,
  workspace: Workspace,
): Rewrite {
  const home = slot.getSourceFile();
  const files = [...new Set(holders.map((holder) => holder.getSourceFile()))];
  const field = memberName(slot.name) ?? "";
  const qualified = pascalCase([...wordsOf(owner), ...wordsOf(field)]);
  const isFree = (name: string): boolean => files.every((file) => identifiersNamed(file, name).length === 0);
  const name = firstFree(VAGUE.test(field) ? [qualified] : [pascalCase(wordsOf(field)), qualified], isFree);

  const { quote, semicolon } = codeStyleOf(home);
  const statements = home.statements.filter((statement) =>
    holders.some((holder) => ts.findAncestor(holder, (node) => node === statement)),
  );
  const exported =
    files.length > 1 || statements.some((statement) => hasModifier(statement, ts.SyntaxKind.ExportKeyword));
  const alias = `${exported ? "export " : ""}type ${name} = ${values.map((value) => quoted(value, quote)).join(" | ")}${semicolon}`;
  const edits = [declareBefore(statements[0] ?? slot, alias), ...holders.flatMap((holder) => retyped(holder, name))];
  const wanted = files.map(({ fileName }) => ({ path: fileName, name, from: home.fileName }));
  const edited = wanted.filter(({ path }) => edits.some((edit) => edit.path === path));
  const annotated = annotate(annotations);
  return {
    edits: withImports(workspace, [...edits, ...annotated.edits], [...edited, ...annotated.wanted]),
    declares: edited.map(({ path }) => ({ path, name })),
  };
}

function retyped(holder: Holder, name: string): Edit[] {
  const file = holder.getSourceFile();
  const type = ts.isCallExpression(holder) ? holder.typeArguments?.[0] : holder.type;
  if (type) return [replace(ts.isUnionTypeNode(type) ? (type.types[0] ?? type) : type, name)];
  if (ts.isCallExpression(holder)) return [insert(file, holder.expression.end, `<${name}>`)];
  // A function with no annotation infers its result from holders that are narrowed too.
  return isFunctionNode(holder) ? [] : [insert(file, holder.name.end, `: ${name}`)];
}
