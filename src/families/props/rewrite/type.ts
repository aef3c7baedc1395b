import { groupBy } from "../../../base/collections.js";
import { firstFree, pascalCase, wordsOf } from "../../../base/naming.js";
import { declareBefore, uniteMembers } from "../../../edit/declarations.js";
import { derivedTypesOf, rewriteDerivedTypes } from "../../../edit/derived-types.js";
import { removeElements } from "../../../edit/removal.js";
import {
  fillerField,
  printTypeAlias,
  tagField,
  type TypeField,
  typeFieldOf,
  type UnionMember,
} from "../../../edit/union-type.js";
import type { Rewrite } from "../../../finding/family.js";
import type { PropMember } from "../../../react/declared-props.js";
import { isGlobalName } from "../../../semantics/globals.js";
import { ts } from "../../../syntax/compiler.js";
import { hasModifier } from "../../../syntax/nodes.js";
import { identifiersNamed } from "../../../syntax/scopes.js";
import { flagsOf, type Payload, payloadsOf, type PropsDesign, type Variant, variantFor } from "../plan/design.js";
import { retireFlags } from "./keep-old.js";
import { replaceMember, tagMember } from "./tag-member.js";

/** Rewrites the type that declares the cluster, and those that are built on it. */
export function rewriteType(design: PropsDesign): Rewrite {
  const { workspace, home, typeUses } = design.survey;
  const path = home.getSourceFile().fileName;
  if (design.style === "nested") return nestedType(design, design.holder);
  if (design.style === "flat" && design.old.kind === "retired")
    return {
      edits: retireFlags(design, design.old.fallbacks),
      declares: [],
    };
  if (design.style === "flat" && payloadsOf(design).length === 0) {
    const copies = [...groupBy(design.survey.copies, ({ parent }) => parent).values()];
    return { edits: [movedMembers(design), ...copies].flatMap((members) => tagMember(design, members)), declares: [] };
  }

  const namedAfter = design.namedVariants ? `${design.survey.owner.component.name}Props` : undefined;
  const united = uniteMembers(home, {
    moved: movedMembers(design),
    unions: [design.variants.map((each) => memberOf(design, each))],
    namedAfter,
  });
  const keys = design.style === "presence" ? design.survey.selectors : [design.tag, ...design.survey.selectors];
  const derived = rewriteDerivedTypes(derivedTypesOf(workspace, typeUses.references, keys));
  return {
    edits: [...derived.edits, ...united.edits],
    declares: [...united.declares.map((name) => ({ path, name })), ...derived.declares],
  };
}

function declarationOf({ survey }: PropsDesign, name: string): PropMember {
  const member = survey.owner.members.get(name);
  if (!member) throw new Error(`${name} is not a declared prop`);
  return member;
}

function movedMembers(design: PropsDesign): PropMember[] {
  return [...flagsOf(design), ...payloadsOf(design)]
    .map((name) => declarationOf(design, name))
    .sort((a, b) => a.pos - b.pos);
}

/** A required payload loses its `| undefined`, and one that is certain its `| null` too. */
export function payloadTypeOf(design: PropsDesign, { name, required, certain }: Payload): string {
  const member = declarationOf(design, name);
  const { type } = typeFieldOf(member);
  if (
    !required ||
    !member.type ||
    !ts.isUnionTypeNode(member.type) ||
    ts.isMethodSignature(member) ||
    /\/[/*]/.test(type)
  ) {
    return type;
  }
  const kept = member.type.types.filter(
    (part) => part.getText() !== "undefined" && !(certain && part.getText() === "null"),
  );
  const [only] = kept;
  if (kept.length === member.type.types.length) return type;
  return only && kept.length === 1 && ts.isParenthesizedTypeNode(only)
    ? only.type.getText()
    : kept.map((part) => part.getText()).join(" | ");
}

function memberOf(design: PropsDesign, variant: Variant): UnionMember {
  const { survey } = design;
  const tag = design.style === "presence" ? undefined : design.tag;
  const { name, value, on, payloads } = variant;
  const comments = flagsOf(design)
    .filter((flag) => variantFor(design, flag) === variant)
    .flatMap((flag) => typeFieldOf(declarationOf(design, flag)).comments ?? []);
  const tags =
    tag === undefined
      ? []
      : [value === undefined ? fillerField(tag) : tagField(tag, value, survey.home.getSourceFile(), comments)];
  const own = payloads.map((payload): TypeField => {
    const field = typeFieldOf(declarationOf(design, payload.name));
    const optional = !payload.required && (field.optional || !/\bundefined\b/.test(field.type));
    return { ...field, type: payloadTypeOf(design, payload), optional };
  });
  const absent =
    design.style !== "nested"
      ? payloadsOf(design).filter((each) => !payloads.some((payload) => payload.name === each))
      : [];
  return {
    variant: value === undefined && on.length > 0 && tag ? `implicit ${name}` : name,
    fields: [...tags, ...own, ...absent.map(fillerField)],
  };
}

function nestedType(design: PropsDesign, holder: string): Rewrite {
  const { home, owner } = design.survey;
  const file = home.getSourceFile();
  const [first, ...others] = movedMembers(design);
  const members = design.variants.map((variant) => memberOf(design, variant));
  const name = firstFree(
    [wordsOf(holder), ["props", ...wordsOf(holder)]].map((words) => pascalCase([owner.component.name, ...words])),
    (each) => identifiersNamed(file, each).length === 0 && !isGlobalName(each),
  );
  const generic = ts.findAncestor(
    home,
    (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isFunctionLike(node),
  );
  const words = members.flatMap(({ fields }) => fields.flatMap(({ type }) => type.split(/\W+/)));
  const declared =
    generic && (ts.isInterfaceDeclaration(generic) || ts.isTypeAliasDeclaration(generic) || ts.isFunctionLike(generic))
      ? generic.typeParameters
      : [];
  const parameters = (declared ?? []).filter((parameter) => words.includes(parameter.name.text));
  const exported =
    generic !== undefined && !ts.isFunctionLike(generic) && hasModifier(generic, ts.SyntaxKind.ExportKeyword);
  const typeParameters = parameters.map((parameter) => parameter.getText());
  const alias = printTypeAlias(
    { name, exported, typeParameters, parts: [{ kind: "union", members }] },
    file,
    design.namedVariants,
  );
  const reference =
    parameters.length > 0 ? `${name}<${parameters.map((parameter) => parameter.name.text).join(", ")}>` : name;
  const field = first ? [replaceMember(first, `${holder}: ${reference}`, true)] : [];
  return {
    edits: [declareBefore(home, alias.text), ...field, ...removeElements(others, { moved: others })],
    declares: alias.declares.map((each) => ({ path: file.fileName, name: each })),
  };
}
