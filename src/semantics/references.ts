import { basename } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { isDomHandler } from "../syntax/elements.js";
import { returningFunction } from "../syntax/functions.js";
import { calleeName, callOf, hasModifier, isFunctionNode, memberName, wrapped } from "../syntax/nodes.js";
import { promiseMethodOf } from "../syntax/promises.js";
import { type Binding, referencesTo } from "../syntax/scopes.js";
import { identifiersEverywhere } from "../workspace/search.js";
import type { OpaqueFile, Workspace } from "../workspace/workspace.js";
import { lazyCallGiving, loaderNamed, loadsLazily } from "./lazy-loads.js";
import { hasStandIn, loadsOfExport, type ModuleLoad } from "./module-loads.js";
import { typeUsesOf } from "./type-names.js";

/** Where a declaration is used, in the whole workspace. Imports, exports and closing tags are not uses. */
export interface References {
  /** The identifier or `ns.X` of each use. A `lazy(() => import(…))` call stands for what it loads. */
  references: ts.Node[];
  /** Where something that holds the declaration, such as its module's namespace, is used as a whole. */
  unfollowed: ts.Node[];
  /** `vi.mock(…)` calls that put other code in the place of a module which offers it. */
  mocks: ts.CallExpression[];
  /** Those that import a module which offers it, or that can stand in for such a module. */
  opaqueFiles: OpaqueFile[];
  /** The package whose published entry offers it. */
  publishedBy: string | undefined;
}

/** The members that lead from a value to the declaration: `["Tag"]` from the namespace of Tag's module. */
type Members = readonly string[];

/** With `members`, the uses of `binding.a.b`. */
export function valueReferences(workspace: Workspace, binding: Binding, members: Members = []): References {
  return new ReferenceSearch(workspace, "value").from((trail) => trail.followBinding(binding, members));
}

export function typeReferences(
  workspace: Workspace,
  declaration: ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.EnumDeclaration,
): References {
  return new ReferenceSearch(workspace, "type").from((trail) => trail.followBinding(declaration.name, []));
}

/** The uses of a file's default export, for one that has no name of its own. */
export function defaultExportReferences(workspace: Workspace, file: ts.SourceFile, members: Members = []): References {
  return new ReferenceSearch(workspace, "value").from((trail) =>
    trail.followModule(file.fileName, ["default", ...members]),
  );
}

/** Past this many ways to name a declaration, the rest are not followed, and count as unknown. */
const MOST_OFFERS = 20_000;

class ReferenceSearch {
  private readonly references = new Set<ts.Node>();
  private readonly unfollowed = new Set<ts.Node>();
  private readonly mocks = new Set<ts.CallExpression>();
  private readonly offers = new Map<string, Set<string>>();
  private offerCount = 0;
  private readonly followed = new Map<Binding, Set<string>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly meaning: "value" | "type",
  ) {}

  from(start: (trail: ReferenceSearch) => void): References {
    start(this);
    return {
      references: [...this.references],
      unfollowed: [...this.unfollowed],
      mocks: [...this.mocks],
      opaqueFiles: [...this.workspace.opaqueFiles.filter((file) => this.mayBeUsedBy(file)), ...this.twins()],
      publishedBy: this.workspace.publishedEntries().find(({ path }) => this.offers.has(path))?.packageName,
    };
  }

  followBinding(binding: Binding, members: Members): void {
    if (!isFirstVisit(this.followed, binding, members)) return;
    const exportedAs = exportedNameOf(binding);
    if (exportedAs) this.followExport(binding, [exportedAs, ...members]);
    const uses = this.meaning === "value" ? referencesTo(binding) : typeUsesOf(binding);
    for (const use of uses) this.followUse(use, members);
  }

  followModule(path: string, members: Members): void {
    const isOffered = [...(this.offers.get(path) ?? [])].some((known) => known.split(".")[0] === members[0]);
    if ((isOffered && !this.canBeSpelled(members)) || !isFirstVisit(this.offers, path, members)) return;
    const whole = ++this.offerCount > MOST_OFFERS ? this.workspace.sourceFile(path) : undefined;
    if (whole) return void this.unfollowed.add(whole);
    if (this.meaning === "value") for (const load of this.workspace.looseLoadsOf(path)) this.unfollowed.add(load);
    for (const load of loadsOfExport(path, members[0] ?? "", this.workspace)) this.followLoad(load, members);
  }

  /** Namespaces that hold each other give a declaration endless names. Code can use only those that it spells out. */
  private canBeSpelled(members: Members): boolean {
    return members.slice(0, -1).every((name, _, holders) => {
      const mentions = identifiersEverywhere(name, this.workspace).filter(
        ({ parent }) => !ts.isNamespaceExport(parent),
      );
      return holders.filter((each) => each === name).length <= mentions.length;
    });
  }

  /** An export of a file, or of a `namespace` in it. */
  private followExport(at: ts.Node, members: Members): void {
    const namespace = ts.findAncestor(at.parent, ts.isModuleBlock)?.parent;
    if (!namespace) this.followModule(at.getSourceFile().fileName, members);
    else if (ts.isIdentifier(namespace.name)) this.followBinding(namespace.name, members);
  }

  private followLoad(load: ModuleLoad, members: Members): void {
    switch (load.kind) {
      case "import":
        return this.followImport(load.node, members);
      case "export":
        return this.followReExport(load.node, members);
      case "import-equals":
        return this.followBinding(load.node.name, members);
      case "import-type":
        return this.followImportType(load.node, members);
      case "require":
        return this.followUse(load.node, members);
      case "promise":
        return this.followPromise(load.node, members);
      case "mock":
        if (hasStandIn(load, this.workspace)) this.mocks.add(load.node);
    }
  }

  private followImport({ importClause }: ts.ImportDeclaration, members: Members): void {
    const [name, ...rest] = members;
    if (importClause?.name && name === "default") this.followBinding(importClause.name, rest);
    const bindings = importClause?.namedBindings;
    if (!bindings) return;
    if (ts.isNamespaceImport(bindings)) return this.followBinding(bindings.name, members);
    for (const element of bindings.elements) {
      if ((element.propertyName ?? element.name).text === name) this.followBinding(element.name, rest);
    }
  }

  private followReExport(node: ts.ExportDeclaration, members: Members): void {
    const [name, ...rest] = members;
    const clause = node.exportClause;
    if (!clause) {
      if (name !== "default" && !exportsOwn(node.getSourceFile(), name)) this.followExport(node, members);
    } else if (ts.isNamespaceExport(clause)) {
      this.followExport(node, [clause.name.text, ...members]);
    } else {
      for (const element of clause.elements) {
        if ((element.propertyName ?? element.name).text === name) this.followExport(node, [element.name.text, ...rest]);
      }
    }
  }

  private followImportType(node: ts.ImportTypeNode, members: Members): void {
    const meansValue = this.meaning === "value";
    if (node.qualifier?.getText() === members.join(".") && node.isTypeOf === meansValue) {
      this.references.add(node.qualifier);
    } else if (meansValue && node.isTypeOf && declaresGlobal(node) && mayName(node, members)) {
      this.unfollowed.add(node);
    }
  }

  private followPromise(promise: ts.CallExpression, members: Members): void {
    if (this.meaning === "type") return;
    const { parent } = wrapped(promise);
    if (ts.isAwaitExpression(parent)) return this.followUse(parent, members);
    const giver = returningFunction(wrapped(promise));
    if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent) || (giver && isDomHandler(giver))) return;
    const lazy = lazyCallGiving(promise, this.workspace);
    if (lazy) return this.followLazy(lazy, members);
    const loader = loaderNamed(promise);
    if (loader) return this.followLoader(loader, members);
    if (promiseMethodOf(parent.parent) === "catch" && ts.isCallExpression(parent.parent))
      return this.followPromise(parent.parent, members);
    const then = parent.parent;
    const callback = ts.isCallExpression(then) && calleeName(then) === "then" ? then.arguments[0] : undefined;
    if (!callback || !isFunctionNode(callback)) this.unfollowed.add(promise);
    else if (callback.parameters[0]) this.followPattern(callback.parameters[0].name, members);
  }

  private followLazy(lazy: ts.CallExpression, [name, ...rest]: Members): void {
    if (name === "default") this.followUse(lazy, rest);
  }

  /** Each call of it stands for the `import()`. A handler of a DOM event gives its result to no one. */
  private followLoader(loader: Binding, members: Members): void {
    if (!isFirstVisit(this.followed, loader, members)) return;
    const { references, unfollowed } = valueReferences(this.workspace, loader);
    for (const node of unfollowed) this.unfollowed.add(node);
    for (const use of references.filter(ts.isExpression)) {
      const [call, { parent }] = [callOf(use), wrapped(use)];
      if (call) this.followPromise(call, members);
      else if (ts.isCallExpression(parent) && loadsLazily(parent, this.workspace)) this.followLazy(parent, members);
      else if (!isDomHandler(use)) this.unfollowed.add(use);
    }
  }

  private followUse(use: ts.Node, members: Members): void {
    const outer = ts.isExpression(use) ? wrapped(use) : use;
    const { parent } = outer;
    if (ts.isJsxClosingElement(parent)) return;
    if (ts.isExportSpecifier(parent)) return this.followExport(parent, [parent.name.text, ...members]);
    if (ts.isExportAssignment(parent) && !parent.isExportEquals) {
      return this.followExport(parent, ["default", ...members]);
    }
    const [wanted, ...rest] = members;
    if (wanted === undefined) return void this.references.add(lazyCallLoading(outer, this.workspace) ?? use);
    const member = memberReadFrom(outer);
    if (member !== undefined) return member === wanted ? this.followUse(parent, rest) : undefined;
    if (ts.isVariableDeclaration(parent)) return this.followPattern(parent.name, members);
    if (this.meaning === "value" && !handsNothingOn(outer)) this.unfollowed.add(use);
  }

  private followPattern(pattern: ts.BindingName, members: Members): void {
    if (ts.isIdentifier(pattern)) return this.followBinding(pattern, members);
    if (ts.isArrayBindingPattern(pattern) || members.length === 0) return void this.unfollowed.add(pattern);
    for (const element of pattern.elements) {
      const key = memberName(element.propertyName ?? element.name);
      if (element.dotDotDotToken) this.followPattern(element.name, members);
      else if (key === undefined) this.unfollowed.add(element);
      else if (key === members[0]) this.followPattern(element.name, members.slice(1));
    }
  }

  /** A twin that offers the very same declaration has been followed like any other file. */
  private twins(): OpaqueFile[] {
    return [...this.offers.keys()].flatMap((path) =>
      this.workspace
        .twinsOf(path)
        .filter((twin) => !this.offers.has(twin))
        .map((twin) => ({
          path: twin,
          text: this.workspace.textOf(twin),
          why: `it takes the place of ${basename(path)} on another platform, or under another condition`,
        })),
    );
  }

  private mayBeUsedBy({ path, text }: OpaqueFile): boolean {
    if (this.offers.size === 0) return false;
    return [...text.matchAll(/(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g)].some(([, specifier = ""]) => {
      const offered = this.offers.get(this.workspace.resolveImport(specifier, path) ?? "") ?? [];
      return [...offered].some((members) =>
        members.split(".").every((name) => name === "default" || text.includes(name)),
      );
    });
  }
}

function isFirstVisit<Key>(visits: Map<Key, Set<string>>, key: Key, members: Members): boolean {
  const seen = visits.get(key) ?? new Set();
  if (seen.has(members.join("."))) return false;
  visits.set(key, seen.add(members.join(".")));
  return true;
}

export function exportedNameOf(binding: Binding): string | undefined {
  const declaration = binding.parent;
  const variable = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  const statement = ts.isVariableDeclaration(variable) ? variable.parent.parent : variable;
  if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return undefined;
  return hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? "default" : binding.text;
}

/** A file's own export hides one of the same name from an `export *`. */
function exportsOwn(file: ts.SourceFile, name: string | undefined): boolean {
  return file.statements.some((statement) => {
    if (ts.isVariableStatement(statement)) {
      return statement.declarationList.declarations.some((it) => ts.isIdentifier(it.name) && isOwn(it.name));
    }
    return (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) && isOwn(statement.name);
  });

  function isOwn(binding: Binding | undefined): boolean {
    return binding !== undefined && exportedNameOf(binding) === name;
  }
}

function memberReadFrom(holder: ts.Node): string | undefined {
  const { parent } = holder;
  if (ts.isQualifiedName(parent)) return parent.right.text;
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text;
  const isIndexed = ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(parent.argumentExpression);
  return isIndexed ? memberName(parent.argumentExpression) : undefined;
}

/** `lazy(() => import(…).then((module) => ({ default: module.X })))`, and the same without the object. */
function lazyCallLoading(value: ts.Node, workspace: Workspace): ts.CallExpression | undefined {
  const { parent } = value;
  if (ts.isPropertyAssignment(parent) && memberName(parent.name) === "default")
    return lazyCallGiving(parent.parent, workspace);
  return ts.isExpression(value) ? lazyCallGiving(value, workspace) : undefined;
}

/** Rendering a holder, naming its type, or passing a real module's members on from its mock. */
function handsNothingOn(holder: ts.Node): boolean {
  const { parent } = holder;
  if (ts.isJsxOpeningLikeElement(parent) || ts.isTypeQueryNode(parent) || ts.isExpressionStatement(parent)) return true;
  const isMock = (node: ts.Node): boolean => ts.isCallExpression(node) && /mock/i.test(calleeName(node) ?? "");
  return ts.isSpreadAssignment(parent) && ts.findAncestor(parent, isMock) !== undefined;
}

/** A bundler's plug-in imports such a global wherever it is named, in files that then show no import. */
function declaresGlobal(type: ts.Node): boolean {
  const declaration = ts.findAncestor(type, (node) => !ts.isTypeNode(node));
  return (
    declaration !== undefined &&
    !ts.isCallExpression(declaration) &&
    (declaration.getSourceFile().isDeclarationFile ||
      ts.findAncestor(declaration, ts.isModuleDeclaration) !== undefined)
  );
}

function mayName({ qualifier, parent }: ts.ImportTypeNode, [first]: Members): boolean {
  const key =
    ts.isIndexedAccessTypeNode(parent) && ts.isLiteralTypeNode(parent.indexType) ? parent.indexType.literal : qualifier;
  return (memberName(key) ?? first) === first;
}
