import { closure, memoized } from "../../../base/collections.js";
import {
  defaultExportReferences,
  type References,
  typeReferences,
  valueReferences,
} from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName } from "../../../syntax/nodes.js";
import { unaliased } from "../../../syntax/symbols.js";
import { dependentsOf } from "../../../workspace/search.js";
import type { OpaqueFile, Workspace } from "../../../workspace/workspace.js";

/** Generic types can unfold for ever. Real ones hold a value far less deep than this. */
const DEEPEST = 12;

/** A member of an object type, or of a literal whose type is inferred. */
export type Member = ts.NamedDeclaration & { questionToken?: ts.QuestionToken };

/** Which of one checker's types have to do with some members of an object type. */
export class Carriers {
  private readonly known = new Map<ts.Type, boolean>();
  private readonly names: readonly string[];

  constructor(
    readonly workspace: Workspace,
    readonly checker: ts.TypeChecker,
    private readonly members: readonly [Member, ...Member[]],
    /** The files that can name the member's type. Nothing declared elsewhere has it, but through a type argument. */
    private readonly dependents: ReadonlySet<string>,
  ) {
    this.names = [...new Set(members.flatMap(({ name }) => memberName(name) ?? []))];
  }

  /** Whether values of the type have one of the members itself. */
  holds(type: ts.Type): boolean {
    if (type.isUnion()) return type.types.some((each) => this.holds(each));
    return this.names.some((name) =>
      this.propertyOf(type, name)?.declarations?.some((each) => this.members.includes(each)),
    );
  }

  /** Whether the type, as `Partial` does, lets a value lack what the original requires. */
  isPartial(type: ts.Type): boolean {
    const isNamedSo = (each: ts.Type): boolean =>
      /Partial$/.test(each.aliasSymbol?.name ?? "") || (each.isIntersection() && each.types.some(isNamedSo));
    if (type.isUnion()) return type.types.some((each) => this.isPartial(each));
    const flags = this.propertyOf(type, this.names[0] ?? "")?.flags ?? 0;
    return isNamedSo(type) || ((flags & ts.SymbolFlags.Optional) !== 0 && !this.members[0].questionToken);
  }

  propertyOf(type: ts.Type, name: string): ts.Symbol | undefined {
    const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.Instantiable);
    return isObject ? this.checker.getPropertyOfType(this.checker.getApparentType(type), name) : undefined;
  }

  /** Whether a value that holds the member can be got from, or given to, one of this type. */
  carries(type: ts.Type): boolean {
    const seen = new Set<ts.Type>();
    const search = (each: ts.Type, depth: number): boolean => {
      const known = this.known.get(each);
      if (known !== undefined || seen.has(each) || depth > DEEPEST) return known ?? false;
      seen.add(each);
      const found = this.holds(each) || this.partsOf(each).some((part) => search(part, depth + 1));
      if (found) this.known.set(each, true);
      return found;
    };
    if (search(type, 0)) return true;
    for (const each of seen) this.known.set(each, false);
    return false;
  }

  typeArgumentsOf(type: ts.Type): readonly ts.Type[] {
    return isReference(type)
      ? this.checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0)
      : [];
  }

  private partsOf(type: ts.Type): readonly ts.Type[] {
    const given = [...(type.aliasTypeArguments ?? []), ...this.typeArgumentsOf(type)];
    if (type.isUnionOrIntersection()) return [...given, ...type.types];
    if (!isObjectType(type) || !this.mayMention(type)) return given;
    const { checker } = this;
    const declared = isReference(type) ? type.target : type;
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const symbols = [...type.getProperties(), ...signatures.flatMap(({ parameters }) => parameters)];
    return [
      ...given,
      ...(declared.isClassOrInterface() ? checker.getBaseTypes(declared) : []),
      ...symbols
        .filter((symbol) => isInstance(type) || this.isDeclaredByDependent(symbol))
        .map((symbol) => checker.getTypeOfSymbol(symbol)),
      ...signatures.map((signature) => signature.getReturnType()),
      ...checker.getIndexInfosOfType(type).map((info) => info.type),
    ];
  }

  private mayMention(type: ts.ObjectType): boolean {
    return isInstance(type) || this.isDeclaredByDependent(type.symbol);
  }

  private isDeclaredByDependent(symbol: ts.Symbol | undefined): boolean {
    return symbol?.declarations?.some((node) => this.dependents.has(node.getSourceFile().fileName)) ?? false;
  }
}

function isObjectType(type: ts.Type): type is ts.ObjectType {
  return (type.flags & ts.TypeFlags.Object) !== 0;
}

function isReference(type: ts.Type): type is ts.TypeReference {
  return isObjectType(type) && (type.objectFlags & ts.ObjectFlags.Reference) !== 0;
}

/** An unnamed type from inside something generic: it has type arguments, and does not list them. */
function isInstance({ objectFlags, aliasSymbol }: ts.ObjectType): boolean {
  return (
    !aliasSymbol && (objectFlags & ts.ObjectFlags.Anonymous) !== 0 && (objectFlags & ts.ObjectFlags.Instantiated) !== 0
  );
}

/** The files into which values with a member can get. */
export interface Reach {
  files: { file: ts.SourceFile; carriers: Carriers }[];
  opaqueFiles: OpaqueFile[];
  mocks: ts.CallExpression[];
  publishedBy: string | undefined;
}

/** The carriers of some members, for each file by its own checker. */
export function carriersOf(
  workspace: Workspace,
  members: readonly [Member, ...Member[]],
): (file: ts.SourceFile) => Carriers {
  const homes = new Set(members.map((member) => member.getSourceFile().fileName));
  const dependents = new Set([...homes].flatMap((path) => [...dependentsOf(path, workspace)]));
  const byChecker = memoized((checker: ts.TypeChecker) => new Carriers(workspace, checker, members, dependents));
  return (file) => byChecker(workspace.checkerFor(file));
}

/** Starts at the members' files, and follows each export whose type carries it. */
export function carrierReachOf(
  workspace: Workspace,
  homes: readonly ts.SourceFile[],
  carriersIn: (file: ts.SourceFile) => Carriers,
): Reach {
  const reach: Reach = { files: [], opaqueFiles: [], mocks: [], publishedBy: undefined };
  closure(homes, (file) => {
    const carriers = carriersIn(file);
    reach.files.push({ file, carriers });
    const found = carryingExportsOf(file, carriers).flatMap((declaration) => referencesOf(workspace, declaration));
    reach.opaqueFiles.push(...found.flatMap(({ opaqueFiles }) => opaqueFiles));
    reach.mocks.push(...found.flatMap(({ mocks }) => mocks));
    reach.publishedBy ??= found.find(({ publishedBy }) => publishedBy)?.publishedBy;
    return found.flatMap(({ references, unfollowed, mocks }) =>
      [...references, ...unfollowed, ...mocks].map((node) => node.getSourceFile()),
    );
  });
  return reach;
}

function carryingExportsOf(file: ts.SourceFile, carriers: Carriers): ts.Declaration[] {
  const { checker } = carriers;
  const exportsOf = (module: ts.Symbol | undefined): ts.Symbol[] =>
    (module ? checker.getExportsOfModule(module) : [])
      .map((symbol) => unaliased(symbol, checker))
      .filter((symbol) => symbol.declarations?.[0]?.getSourceFile() === file)
      .flatMap((symbol) => [symbol, ...(symbol.declarations?.some(ts.isModuleDeclaration) ? exportsOf(symbol) : [])]);
  const carries = (symbol: ts.Symbol): boolean =>
    ((symbol.flags & ts.SymbolFlags.Type) !== 0 && carriers.carries(checker.getDeclaredTypeOfSymbol(symbol))) ||
    ((symbol.flags & ts.SymbolFlags.Value) !== 0 && carriers.carries(checker.getTypeOfSymbol(symbol)));
  return exportsOf(checker.getSymbolAtLocation(file))
    .filter(carries)
    .flatMap(({ declarations = [] }) => declarations);
}

function referencesOf(workspace: Workspace, declaration: ts.Declaration): References[] {
  if (ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration))
    return [typeReferences(workspace, declaration)];
  const name = ts.getNameOfDeclaration(declaration);
  if (ts.isExportAssignment(declaration) || !name)
    return [defaultExportReferences(workspace, declaration.getSourceFile())];
  return ts.isIdentifier(name) ? [valueReferences(workspace, name)] : [];
}
