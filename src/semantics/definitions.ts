import { ts } from "../syntax/compiler.js";
import { hasModifier, unwrapped } from "../syntax/nodes.js";
import { bindingOf, lookUp } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { exportedNameOf } from "./references.js";
import { typeBindingOf, typesDeclaredBy } from "./type-names.js";

type Meaning = "value" | "type";

/**
 * The declaration that a name or `ns.Name` means, through imports and barrels, with no checker: the source file for a
 * namespace import, the `export default` for a value with no name, and `undefined` for a global or a dependency's.
 */
export function definitionOf(workspace: Workspace, name: ts.Node, meaning: Meaning): ts.Node | undefined {
  return new Resolver(workspace, meaning).definitionOf(name);
}

export function defaultExportOf(workspace: Workspace, file: ts.SourceFile): ts.Node | undefined {
  return new Resolver(workspace, "value").exportOf(file, "default");
}

/** The module that a name, or the `ns` of `ns.Name`, is imported from. */
export function importSourceOf(name: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(name)) return importSourceOf(name.expression);
  const binding = ts.isIdentifier(name) ? bindingOf(name) : undefined;
  const specifier = binding && ts.findAncestor(binding, ts.isImportDeclaration)?.moduleSpecifier;
  return specifier && ts.isStringLiteral(specifier) ? specifier.text : undefined;
}

class Resolver {
  private readonly asked = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly meaning: Meaning,
  ) {}

  definitionOf(name: ts.Node): ts.Node | undefined {
    if (ts.isIdentifier(name)) {
      const binding = this.meaning === "type" ? typeBindingOf(name) : bindingOf(name);
      return binding && this.throughImport(binding.parent);
    }
    if (ts.isQualifiedName(name)) return this.memberOf(name.left, name.right.text);
    return ts.isPropertyAccessExpression(name) ? this.memberOf(name.expression, name.name.text) : undefined;
  }

  private memberOf(holder: ts.Node, name: string): ts.Node | undefined {
    const module = this.definitionOf(holder);
    return module && ts.isSourceFile(module) ? this.exportOf(module, name) : undefined;
  }

  private throughImport(declaration: ts.Node): ts.Node | undefined {
    const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
    if (!statement) return declaration;
    const module = this.moduleAt(statement.moduleSpecifier);
    if (!module || ts.isNamespaceImport(declaration)) return module;
    const name = ts.isImportSpecifier(declaration) ? (declaration.propertyName ?? declaration.name).text : "default";
    return this.exportOf(module, name);
  }

  private moduleAt(specifier: ts.Expression): ts.SourceFile | undefined {
    if (!ts.isStringLiteral(specifier)) return undefined;
    const path = this.workspace.resolveImport(specifier.text, specifier.getSourceFile().fileName);
    return path === undefined ? undefined : this.workspace.sourceFile(path);
  }

  exportOf(file: ts.SourceFile, name: string): ts.Node | undefined {
    const question = `${file.fileName}#${name}`;
    if (this.asked.has(question)) return undefined;
    this.asked.add(question);
    const own = this.ownExportOf(file, name);
    if (own) return own;
    for (const statement of file.statements.filter(ts.isExportDeclaration)) {
      const found = this.exportBy(statement, name);
      if (found) return found;
    }
    return undefined;
  }

  private ownExportOf(file: ts.SourceFile, name: string): ts.Node | undefined {
    if (name === "default") {
      const assignment = file.statements.find(ts.isExportAssignment);
      if (!assignment) return file.statements.find((each) => hasModifier(each, ts.SyntaxKind.DefaultKeyword));
      const value = unwrapped(assignment.expression);
      return ts.isIdentifier(value) ? this.definitionOf(value) : assignment;
    }
    const binding =
      this.meaning === "type" ? typesDeclaredBy(file).find(({ text }) => text === name) : lookUp(name, file);
    return binding && exportedNameOf(binding) === name ? binding.parent : undefined;
  }

  private exportBy({ exportClause, moduleSpecifier }: ts.ExportDeclaration, name: string): ts.Node | undefined {
    const moduleNamed = (): ts.SourceFile | undefined => moduleSpecifier && this.moduleAt(moduleSpecifier);
    if (exportClause && ts.isNamespaceExport(exportClause)) {
      return exportClause.name.text === name ? moduleNamed() : undefined;
    }
    const element = exportClause?.elements.find((each) => each.name.text === name);
    if (exportClause ? !element : name === "default") return undefined;
    const inner = element && (element.propertyName ?? element.name);
    if (!moduleSpecifier) return inner && this.definitionOf(inner);
    const module = moduleNamed();
    return module && this.exportOf(module, inner?.text ?? name);
  }
}
