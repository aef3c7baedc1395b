import { firstFree, pascalCase, wordsOf } from "../base/naming.js";
import { ts } from "../syntax/compiler.js";
import { memberName } from "../syntax/nodes.js";
import { identifiersNamed } from "../syntax/scopes.js";
import { type CodeStyle, codeStyleOf, propertyKey, quoted } from "./code-style.js";
import { commentsOf, commentsWithin, dedented, indented } from "./comments.js";
import { spanOf } from "./edits.js";

/** Texts have `\n` for line ends, and are indented as if they stood at the margin. */
export interface TypeField {
  name: string;
  type: string;
  optional?: boolean;
  readonly?: boolean;
  /** Whole comments, with their `//` or `/*`. They are printed above the field. */
  comments?: readonly string[];
}

export interface UnionMember {
  /** The variant's name, from which `--named-variants` makes its type's. */
  variant: string;
  /** The tag first. */
  fields: readonly TypeField[];
}

/** One operand of an intersection. */
export type TypePart =
  | { kind: "text"; text: string }
  | { kind: "fields"; fields: readonly TypeField[] }
  | { kind: "union"; members: readonly UnionMember[] };

export interface TypeAlias {
  name: string;
  /** Each as it is declared, such as `T extends Item`. */
  typeParameters?: readonly string[];
  exported?: boolean;
  parts: readonly TypePart[];
}

export interface PrintedType {
  /** Whole statements, indented as if at the margin, with no line break at the end. */
  text: string;
  /** The names of the types that it declares. */
  declares: string[];
}

/** A formatter rewraps the result where the project has one; this is for projects that have none. */
const WIDTH = 100;

export function tagField(name: string, variant: string, file: ts.SourceFile, comments?: readonly string[]): TypeField {
  return { name, type: quoted(variant, codeStyleOf(file).quote), comments };
}

/** Lets a payload be destructured, and passed as `undefined`, in a variant that does not have it. */
export function fillerField(name: string): TypeField {
  return { name, type: "undefined", optional: true };
}

/** A member of a type as it is written, with all its comments. */
export function typeFieldOf(member: ts.PropertySignature | ts.MethodSignature): TypeField {
  const file = member.getSourceFile();
  const quotedFrom = ts.isMethodSignature(member) ? (member.questionToken ?? member.name).end : member.type?.getStart();
  const inner = commentsWithin(member).filter(
    ({ start }) => start < (quotedFrom ?? 0) || start >= (member.type?.end ?? 0),
  );
  return {
    name: memberName(member.name) ?? member.name.getText(),
    type: typeTextOf(member),
    optional: member.questionToken !== undefined,
    readonly: (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Readonly) !== 0,
    comments: [...commentsOf(member), ...inner.map((comment) => dedented(file, comment))],
  };
}

function typeTextOf(member: ts.PropertySignature | ts.MethodSignature): string {
  const file = member.getSourceFile();
  const type = member.type ? dedented(file, spanOf(member.type)) : "any";
  if (ts.isPropertySignature(member))
    return type.startsWith("|") ? type.replace(/^\| *(?![^]*\/\/)/, "").replace(/(?<!\/\/.*)\n\| /g, " | ") : type;
  const head = dedented(file, {
    start: (member.questionToken ?? member.name).end,
    end: member.type?.pos ?? member.end,
  });
  return `${head.replace(/\s*[:;,]$/, "")} => ${type}`;
}

/** `type Name = …;`, after a type for each member where `namedVariants` asks for them. */
export function printTypeAlias(alias: TypeAlias, file: ts.SourceFile, namedVariants: boolean): PrintedType {
  const codeStyle = codeStyleOf(file);
  const named = namedVariants ? nameVariants(alias, file) : { text: "", declares: [], parts: alias.parts };
  const head = `${alias.exported ? "export " : ""}type ${alias.name}${angled(alias.typeParameters ?? [])} =`;
  const type = printType(named.parts, codeStyle, head.length + 1);
  return {
    text: `${named.text}${head}${type.startsWith("\n") ? "" : " "}${type}${codeStyle.semicolon}`,
    declares: [...named.declares, alias.name],
  };
}

/**
 * The intersection of the parts, for a line on which `used` columns are taken.
 * A lone union that needs several lines starts with a line break.
 */
export function printType(parts: readonly TypePart[], codeStyle: CodeStyle, used = 0): string {
  const present = parts.filter((part) => part.kind !== "fields" || part.fields.length > 0);
  const [only] = present;
  if (only?.kind === "union" && present.length === 1) return printUnion(only.members, codeStyle, used);
  const printed = present.map((part) => {
    if (part.kind === "text") return part.text;
    if (part.kind === "fields") return printFields(part.fields, codeStyle, used + 4);
    const union = printUnion(part.members, codeStyle, WIDTH);
    return union.startsWith("\n") ? `(${union}\n)` : union;
  });
  return printed.join(" & ") || "{}";
}

function printUnion(members: readonly UnionMember[], codeStyle: CodeStyle, used: number): string {
  const printed = members.map(({ fields }) => printFields(fields, codeStyle, 2 * codeStyle.indent.length));
  const line = printed.join(" | ");
  if (printed.length === 1 || (printed.length === 2 && used + line.length < WIDTH && !line.includes("\n"))) return line;
  const aligned = codeStyle.indent === "\t" ? "\t\t" : `${codeStyle.indent}  `;
  return printed.map((member) => `\n${codeStyle.indent}| ${indented(member, aligned)}`).join("");
}

function printFields(fields: readonly TypeField[], codeStyle: CodeStyle, used: number): string {
  if (fields.length === 0) return "{}";
  const printed = fields.map((field) => printField(field, codeStyle));
  const line = `{ ${printed.join("; ")} }`;
  if (used + line.length <= WIDTH && !line.includes("\n")) return line;
  return `{${printed.map((field) => indented(`\n${field}${codeStyle.semicolon}`, codeStyle.indent)).join("")}\n}`;
}

/** Without a separator. */
function printField({ name, type, optional, readonly, comments = [] }: TypeField, codeStyle: CodeStyle): string {
  const key = `${readonly ? "readonly " : ""}${propertyKey(name, codeStyle)}${optional ? "?" : ""}`;
  return [...comments, `${key}: ${type}`].join("\n");
}

/** Declares a type for each member, and gives the parts that refer to those types. */
export function nameVariants(alias: TypeAlias, file: ts.SourceFile): PrintedType & { parts: TypePart[] } {
  const codeStyle = codeStyleOf(file);
  const declares: string[] = [];
  const statements: string[] = [];
  const declare = ({ variant, fields }: UnionMember): string => {
    const wanted = `${pascalCase(wordsOf(variant))}${alias.name}`.replace(/^(?=\d)/, "_");
    const name = firstFree([wanted], (each) => !declares.includes(each) && identifiersNamed(file, each).length === 0);
    const parameters = parametersUsedBy(fields, alias.typeParameters ?? []);
    const head = `${alias.exported ? "export " : ""}type ${name}${angled(parameters)} = `;
    declares.push(name);
    statements.push(`${head}${printFields(fields, codeStyle, head.length)}${codeStyle.semicolon}\n`);
    return `${name}${angled(parameters.map(nameOfParameter))}`;
  };
  const parts = alias.parts.map((part): TypePart => {
    if (part.kind !== "union") return part;
    const text = part.members.map(declare).join(" | ");
    const standsAlone = alias.parts.every(
      (other) => other === part || (other.kind === "fields" && other.fields.length === 0),
    );
    return { kind: "text", text: standsAlone ? text : `(${text})` };
  });
  const gap = statements.some((statement) => statement.trimEnd().includes("\n")) ? "\n" : "";
  return { text: statements.length > 0 ? `${statements.join(gap)}\n` : "", declares, parts };
}

/** Those that the fields mention, and those that these depend on. */
function parametersUsedBy(fields: readonly TypeField[], parameters: readonly string[]): string[] {
  const wordsIn = (text: string): string[] => text.match(/[\p{ID_Continue}$]+/gu) ?? [];
  const mentioned = new Set(fields.flatMap(({ type }) => wordsIn(type)));
  for (const parameter of parameters.toReversed()) {
    if (mentioned.has(nameOfParameter(parameter))) wordsIn(parameter).forEach((word) => mentioned.add(word));
  }
  return parameters.filter((parameter) => mentioned.has(nameOfParameter(parameter)));
}

function nameOfParameter(parameter: string): string {
  return parameter.replace(/^((const|in|out)\s+)+/, "").split(/[\s=]/)[0] ?? parameter;
}

function angled(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(", ")}>` : "";
}
