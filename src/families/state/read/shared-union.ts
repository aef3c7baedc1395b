import type { SharedType } from "../../../base/options.js";
import { relative } from "../../../base/paths.js";
import { UserError } from "../../../base/user-error.js";
import { constituentsOf, discriminantOf, typesOfMember } from "../../../semantics/fields.js";
import { typeBindingOf } from "../../../semantics/type-names.js";
import { ts } from "../../../syntax/compiler.js";
import { bindingOf, identifiersNamed } from "../../../syntax/scopes.js";
import { unaliased } from "../../../syntax/symbols.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { FlagMeaning } from "../machine/rows.js";
import { meaningOfName } from "./roles.js";

export type VariantRole = "idle" | "loading" | "success" | "error";

export interface SharedVariant {
  value: string;
  role: VariantRole | undefined;
  /** The members that it requires, beside the tag. */
  payloads: readonly { name: string; type: string }[];
}

/** The generic union that `--shared-type` names. */
export interface SharedUnion extends SharedType {
  exists: boolean;
  tag: string;
  parameters: readonly { name: string; fallback: string | undefined }[];
  variants: readonly SharedVariant[];
}

const USUAL: Pick<SharedUnion, "tag" | "parameters" | "variants"> = {
  tag: "status",
  parameters: [
    { name: "T", fallback: undefined },
    { name: "E", fallback: "string" },
  ],
  variants: [
    { value: "idle", role: "idle", payloads: [] },
    { value: "loading", role: "loading", payloads: [] },
    { value: "success", role: "success", payloads: [{ name: "data", type: "T" }] },
    { value: "error", role: "error", payloads: [{ name: "error", type: "E" }] },
  ],
};

/** Throws a `UserError` where the name is taken by something else. */
export function sharedUnionOf(wanted: SharedType, workspace: Workspace): SharedUnion {
  const file = workspace.sourceFile(wanted.path);
  const declared =
    file &&
    identifiersNamed(file, wanted.name).find(
      (name) => ts.isExportSpecifier(name.parent) || typeBindingOf(name) === name || bindingOf(name) === name,
    );
  if (!file || !declared) return { ...wanted, ...USUAL, exists: false };

  const misfit = (what: string): UserError =>
    new UserError(
      `The shared type ${wanted.name}, in ${relative(workspace.root, wanted.path)}, is ${what}.`,
      "Name an exported generic union whose members have a string tag, or a type that does not exist yet.",
    );
  const checker = workspace.checkerFor(file);
  const module = checker.getSymbolAtLocation(file);
  const exported = module && checker.getExportsOfModule(module).find(({ name }) => name === wanted.name);
  if (!exported) throw misfit("not exported");
  const symbol = unaliased(exported, checker);
  const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
  if (!alias) throw misfit(kindOf(symbol));
  const parts = constituentsOf(checker.getDeclaredTypeOfSymbol(symbol));
  if (parts.length < 2) throw misfit("no union");
  if (!alias.typeParameters) throw misfit("a union with no type parameter");
  const tag = discriminantOf(parts, checker);
  const isEnum =
    tag &&
    parts.some((part) => typesOfMember(part, tag.name, checker).some(({ flags }) => flags & ts.TypeFlags.EnumLiteral));
  if (!tag || isEnum) throw misfit("a union whose members no string tells apart");

  const parameters = alias.typeParameters.map(({ name, default: fallback }) => ({
    name: name.text,
    fallback: fallback?.getText(),
  }));
  const variants = parts.map((part, index) => ({
    value: tag.values[index] ?? "",
    payloads: part
      .getProperties()
      .filter(({ name, flags }) => name !== tag.name && !(flags & ts.SymbolFlags.Optional))
      .map((member) => ({ name: member.name, type: checker.typeToString(checker.getTypeOfSymbol(member)) })),
  }));
  return {
    ...wanted,
    exists: true,
    tag: tag.name,
    parameters,
    variants: withRoles(
      variants,
      parameters.map(({ name }) => name),
    ),
  };
}

function kindOf({ flags }: ts.Symbol): string {
  if (flags & ts.SymbolFlags.Class) return "a class";
  if (flags & ts.SymbolFlags.Interface) return "an interface";
  return flags & ts.SymbolFlags.Enum ? "an enum" : "a value";
}

/** Names tell the roles where they can. Otherwise the payloads do, and then the order. */
function withRoles(variants: readonly Omit<SharedVariant, "role">[], parameters: readonly string[]): SharedVariant[] {
  type Plain = (typeof variants)[number];
  const means = ({ value }: Plain, meaning: FlagMeaning): boolean => meaningOfName(value) === meaning;
  const error =
    variants.find((each) => means(each, "failed")) ??
    variants.find(
      ({ payloads }) => payloads.length === 1 && payloads.every(({ type }) => !parameters.slice(0, 1).includes(type)),
    );
  const holding = variants.filter(
    (each) => each !== error && each.payloads.some(({ type }) => parameters.includes(type)),
  );
  const success = holding.find((each) => !means(each, "busy")) ?? holding[0];
  const bare = variants.filter((each) => each !== error && each.payloads.length === 0);
  const loading = bare.find((each) => means(each, "busy")) ?? (bare.length > 1 ? bare[1] : undefined);
  const idle = bare.find((each) => each !== loading);
  const roles = new Map<Plain | undefined, VariantRole>([
    [idle, "idle"],
    [loading, "loading"],
    [success, "success"],
    [error, "error"],
  ]);
  return variants.map((variant) => ({ ...variant, role: roles.get(variant) }));
}
