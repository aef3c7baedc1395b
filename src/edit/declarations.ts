import { ts } from "../syntax/compiler.js";
import { hasModifier, type ObjectType } from "../syntax/nodes.js";
import { codeStyleOf, indentAt, lineStartAt } from "./code-style.js";
import { commentsBefore, commentsOf, commentsWithin, indented } from "./comments.js";
import { code, type Code, type Edit, insert, joinCode, replaceSpan, type Span } from "./edits.js";
import { removeElements } from "./removal.js";
import { nameVariants, printType, typeFieldOf, type TypePart, type UnionMember } from "./union-type.js";

export interface Uniting {
  /** The members that move into the unions. Their comments must be on the unions' fields. */
  moved: readonly ts.TypeElement[];
  /** One for each tag. */
  unions: readonly (readonly UnionMember[])[];
  /** The stem of the members' names, under `--named-variants`. */
  namedAfter?: string;
}

/** Turns an interface or an object type into `Base & (A | B)`. The members that stay keep their text. */
export function uniteMembers(type: ObjectType, uniting: Uniting): { edits: Edit[]; declares: string[] } {
  const file = type.getSourceFile();
  const codeStyle = codeStyleOf(file);
  const indent = indentAt(file, type.getStart());
  const unions = uniting.unions.map((members): TypePart => ({ kind: "union", members }));
  const base = baseOf(type, uniting.moved);
  const standsAlone = base?.length === 0 && !hasOtherOperands(type);
  const parts: TypePart[] = [
    ...(base ?? []),
    ...(standsAlone || base?.length ? [] : [{ kind: "text", text: "" } as const]),
    ...unions,
  ];
  const named =
    uniting.namedAfter === undefined
      ? undefined
      : nameVariants({ ...surroundingsOf(type), name: uniting.namedAfter, parts }, file);
  const column = type.getStart() - lineStartAt(file.text, type.getStart());
  const used = column + (ts.isInterfaceDeclaration(type) ? type.members.pos - type.getStart() : 0);
  const printed = indented(printType(named?.parts ?? parts, codeStyle, used), indent);

  const body = bodyOf(type);
  const ending = ts.isInterfaceDeclaration(type) ? codeStyle.semicolon : "";
  const [open, close] = needsBrackets(type) ? ["(", ")"] : ["", ""];
  const text = base ? code`${printed.replace(/^ & /, "")}` : code`${body}${printed}`;
  const start = printed.startsWith("\n") && !open ? file.text.slice(0, body.start).trimEnd().length : body.start;
  const edits = [
    ...(named ? [declareBefore(type, named.text.trimEnd())] : []),
    ...(ts.isInterfaceDeclaration(type) ? aliasHead(type) : []),
    replaceSpan(
      file,
      { start: /\/\/[^\n]*$/.test(file.text.slice(0, start)) ? body.start : start, end: body.end },
      code`${open}${text}${close}${ending}`,
    ),
    ...(base ? [] : removeElements(uniting.moved, { moved: uniting.moved })),
  ];
  return { edits, declares: named?.declares ?? [] };
}

/** What stays of the type where it is short enough to print afresh; `undefined` where it keeps its lines. */
function baseOf(type: ObjectType, moved: readonly ts.TypeElement[]): TypePart[] | undefined {
  const [only, ...more] = type.members.filter((member) => !moved.includes(member));
  const { start } = bodyOf(type);
  const carried = moved.flatMap((member) => [...commentsOf(member), ...commentsWithin(member)]);
  if (commentsWithin(type).filter((comment) => comment.start > start).length > carried.length) return undefined;
  if (!only) return [];
  const isShort =
    more.length === 0 && ts.isPropertySignature(only) && ts.isIdentifier(only.name) && /^.{1,40}$/.test(only.getText());
  return isShort && only.type ? [{ kind: "fields", fields: [typeFieldOf(only)] }] : undefined;
}

function bodyOf(type: ObjectType): Span {
  return { start: type.members.pos - 1, end: type.end };
}

function hasOtherOperands(type: ObjectType): boolean {
  return ts.isInterfaceDeclaration(type) ? type.heritageClauses !== undefined : ts.isIntersectionTypeNode(type.parent);
}

function needsBrackets({ parent }: ObjectType): boolean {
  return ts.isArrayTypeNode(parent) || ts.isTypeOperatorNode(parent) || ts.isIndexedAccessTypeNode(parent);
}

function surroundingsOf(type: ObjectType): { typeParameters: string[]; exported: boolean } {
  const typeParameters = typeParametersAround(type).map((parameter) => parameter.getText());
  const statement = statementOf(type);
  const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
  return { typeParameters, exported: isType && hasModifier(statement, ts.SyntaxKind.ExportKeyword) };
}

function typeParametersAround(node: ts.Node): ts.TypeParameterDeclaration[] {
  const isGeneric =
    ts.isFunctionLike(node) ||
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node);
  return [...(node.parent ? typeParametersAround(node.parent) : []), ...((isGeneric && node.typeParameters) || [])];
}

/** `interface B extends A {…}` becomes `type B = A & {…};`. */
export function interfaceToAlias(declaration: ts.InterfaceDeclaration): Edit[] {
  const file = declaration.getSourceFile();
  const { semicolon } = codeStyleOf(file);
  const body = bodyOf(declaration);
  const lastBase = declaration.heritageClauses?.at(-1);
  if (lastBase && /^\s*\{\s*\}$/.test(file.text.slice(lastBase.end, body.end))) {
    return [...aliasHead(declaration, ""), replaceSpan(file, { start: lastBase.end, end: body.end }, semicolon)];
  }
  return [...aliasHead(declaration), replaceSpan(file, body, code`${body}${semicolon}`)];
}

/** Rewrites all that stands before the brace. `export default` cannot precede `type`, so it gets its own statement. */
function aliasHead(declaration: ts.InterfaceDeclaration, joint = " &"): Edit[] {
  const file = declaration.getSourceFile();
  const { name, modifiers, typeParameters, heritageClauses } = declaration;
  const bases = heritageClauses?.flatMap((clause) => clause.types) ?? [];
  const nameEnd = typeParameters ? file.text.indexOf(">", typeParameters.end) + 1 : name.end;
  const isDefault = hasModifier(declaration, ts.SyntaxKind.DefaultKeyword);
  const keywords = isDefault ? [] : (modifiers ?? []).map((modifier) => `${modifier.getText()} `);
  const end = bases.at(-1)?.end ?? nameEnd;
  const comments = commentsWithin(declaration)
    .filter(({ start }) => start < end && !(name.end <= start && start < nameEnd))
    .filter(({ start }) => !bases.some((base) => base.getStart() < start && start < base.end));
  const indent = indentAt(file, declaration.getStart());
  const head: Code = [
    ...comments.flatMap((comment) => [comment, `\n${indent}`]),
    ...code`${keywords}type ${{ start: name.getStart(), end: nameEnd }} =`,
    ...(bases.length > 0 ? code` ${joinCode(bases, " & ")}${joint}` : []),
  ];
  const reexport = `\n\n${indent}export type { ${name.text} as default }${codeStyleOf(file).semicolon}`;
  return [
    replaceSpan(file, { start: declaration.getStart(), end }, head),
    ...(isDefault ? [insert(file, declaration.end, reexport)] : []),
  ];
}

/** Puts new statements, and a blank line, above the statement that holds `node` and above its comments. */
export function declareBefore(node: ts.Node, text: string): Edit {
  const statement = statementOf(node);
  const file = statement.getSourceFile();
  let start = statement.getStart();
  for (const comment of commentsBefore(statement).toReversed()) {
    const isHeader = /^\/\/\/|@(jsx\w*|ts-nocheck|license|file)\b|eslint-disable(?!-)|unflag-ignore-file|copyright|©/i;
    if (
      /\n\s*\n/.test(file.text.slice(comment.end, start)) ||
      isHeader.test(file.text.slice(comment.start, comment.end))
    )
      break;
    start = comment.start;
  }
  const indent = indentAt(file, start);
  return insert(file, start, indented(`${text}\n\n`, indent));
}

/** The outermost statement around a node that is no namespace; or the local type declaration that holds it. */
function statementOf(node: ts.Node): ts.Node {
  const isHome = (each: ts.Node): boolean =>
    ts.isInterfaceDeclaration(each) ||
    ts.isTypeAliasDeclaration(each) ||
    ts.isSourceFile(each.parent) ||
    ts.isModuleBlock(each.parent);
  return ts.findAncestor(node, isHome) ?? node;
}
