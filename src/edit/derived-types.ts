import { groupBy } from "../base/collections.js";
import { typeReferences } from "../semantics/references.js";
import { ts } from "../syntax/compiler.js";
import { identifiersNamed } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { codeStyleOf } from "./code-style.js";
import { declareBefore, interfaceToAlias } from "./declarations.js";
import { type Edit, replace } from "./edits.js";

export type TypeDeclaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

/** What must change because a type becomes a union. */
export interface DerivedTypes {
  /** The interfaces and aliases that become unions in their turn. */
  unions: TypeDeclaration[];
  /** Each `Omit` and `Pick` that would flatten the union. */
  flatteners: Map<ts.Identifier, keyof typeof HELPERS>;
  /** Uses that cannot take a union. */
  obstacles: { node: ts.Node; why: string }[];
}

/** Mapped over a type parameter, these go through a union member by member as they are. */
const DISTRIBUTIVE = new Set([
  "Partial",
  "Required",
  "Readonly",
  "NonNullable",
  "PropsWithChildren",
  "PropsWithoutRef",
]);

const HELPERS = {
  Omit: "type DistributiveOmit<T, K extends PropertyKey> = T extends unknown ? Omit<T, K> : never",
  Pick: "type DistributivePick<T, K extends PropertyKey> = T extends unknown ? Pick<T, Extract<keyof T, K>> : never",
};

/**
 * Follows the types that are built on one which becomes a union with these tags. `uses` are its references, as
 * `typeReferences` gives them, or whole types such as `ComponentProps<typeof Owner>`.
 */
export function derivedTypesOf(workspace: Workspace, uses: readonly ts.Node[], tags: readonly string[]): DerivedTypes {
  const derived: DerivedTypes = { unions: [], flatteners: new Map(), obstacles: [] };

  const becomesUnion = (declaration: TypeDeclaration): void => {
    if (derived.unions.includes(declaration)) return;
    derived.unions.push(declaration);
    if (isMerged(declaration))
      derived.obstacles.push({
        node: declaration,
        why: `${declaration.name.text} is declared twice, and a union cannot merge`,
      });

    typeReferences(workspace, declaration).references.map(typeNamedBy).forEach(follow);
  };
  const follow = (type: ts.Node): void => {
    const { parent } = type;
    if (ts.isParenthesizedTypeNode(parent) || ts.isIntersectionTypeNode(parent)) return follow(parent);
    if (ts.isTypeAliasDeclaration(parent)) return becomesUnion(parent);
    if (ts.isHeritageClause(parent)) {
      if (ts.isInterfaceDeclaration(parent.parent)) return becomesUnion(parent.parent);
      return void derived.obstacles.push({ node: type, why: "a class cannot implement a union" });
    }
    const { name, typeArguments: [first, keys] = [] } = genericOf(parent) ?? {};
    if (!name || first !== type) return;
    if (DISTRIBUTIVE.has(name.text) || name.text.startsWith("Distributive")) return follow(parent);
    if ((name.text === "Omit" || name.text === "Pick") && keepsTag(name.text, keys, tags)) {
      derived.flatteners.set(name, name.text);
      follow(parent);
    }
  };
  uses.map(typeNamedBy).forEach(follow);
  return derived;
}

/** Whether another declaration in the file adds members to an interface. */
export function isMerged(declaration: TypeDeclaration): boolean {
  return identifiersNamed(declaration.getSourceFile(), declaration.name.text).some(
    ({ parent }) =>
      parent !== declaration &&
      (ts.isInterfaceDeclaration(parent) || ts.isClassDeclaration(parent)) &&
      parent.parent === declaration.parent,
  );
}

/** `A<B>` for the name `A` in it. */
function typeNamedBy(use: ts.Node): ts.Node {
  return ts.isTypeNode(use) && !ts.isIdentifier(use) ? use : use.parent;
}

export function genericOf(node: ts.Node): { name: ts.Identifier; typeArguments: readonly ts.TypeNode[] } | undefined {
  if (!ts.isTypeReferenceNode(node) && !ts.isExpressionWithTypeArguments(node)) return undefined;
  const name = ts.isTypeReferenceNode(node) ? node.typeName : node.expression;
  const last = ts.isQualifiedName(name) ? name.right : ts.isPropertyAccessExpression(name) ? name.name : name;
  return ts.isIdentifier(last) ? { name: last, typeArguments: node.typeArguments ?? [] } : undefined;
}

/** The strings of `"a" | "b"`; `undefined` for any other type. */
function literalKeys(keys: ts.TypeNode | undefined): string[] | undefined {
  const members = keys && ts.isUnionTypeNode(keys) ? keys.types : [keys];
  const names = members.flatMap((each) =>
    each && ts.isLiteralTypeNode(each) && ts.isStringLiteralLike(each.literal) ? [each.literal.text] : [],
  );
  return names.length === members.length ? names : undefined;
}

/** Without a tag, there is nothing left to tell the members apart by. */
function keepsTag(helper: keyof typeof HELPERS, keys: ts.TypeNode | undefined, tags: readonly string[]): boolean {
  const names = literalKeys(keys);
  return !names || tags.some((tag) => names.includes(tag) === (helper === "Pick"));
}

export function rewriteDerivedTypes({ unions, flatteners }: DerivedTypes): {
  edits: Edit[];
  declares: { path: string; name: string }[];
} {
  const edits = unions.filter(ts.isInterfaceDeclaration).flatMap(interfaceToAlias);
  const declares: { path: string; name: string }[] = [];
  for (const [file, inFile] of groupBy([...flatteners], ([name]) => name.getSourceFile())) {
    for (const [helper, uses] of groupBy(inFile, ([, each]) => each)) {
      const name = `Distributive${helper}`;
      const names = uses.map(([use]) => use).sort((a, b) => a.pos - b.pos);
      edits.push(...names.map((use) => replace(use, name)));
      if (!names[0] || identifiersNamed(file, name).length > 0) continue;
      const statement = ts.findAncestor(names[0], ({ parent }) => parent === file) ?? names[0];
      edits.unshift(declareBefore(statement, `${HELPERS[helper]}${codeStyleOf(file).semicolon}`));
      declares.push({ path: file.fileName, name });
    }
  }
  return { edits, declares };
}
