import { ts } from "../syntax/compiler.js";
import { hasModifier, unwrapped } from "../syntax/nodes.js";
import { bindingOf, lookUp } from "../syntax/scopes.js";
import { isRelative } from "../workspace/resolver.js";
import type { Workspace } from "../workspace/workspace.js";
import { exportedNameOf } from "./references.js";
import { typeBindingOf, typesDeclaredBy } from "./type-names.js";

type Meaning = "value" | "type";

/**
 * The declaration that a name or `ns.Name` means, through imports and barrels, with no checker: the source file for a
 * namespace import, the `export default` for a value with no name, and `undefined` for a global or a dependency's.
 */
export function definitionOf(workspace: Workspace, name: ts.Node, meaning: Meaning): ts.Node | undefined {
  return ownOf(new Resolver(workspace, meaning).definitionOf(name));
}

/** A declaration of the workspace; or, as text, the export of a package: `react-dom:flushSync`, and `clsx:` for a whole one. */
export type Definition = ts.Node | string;

export function valueDefinitionOf(workspace: Workspace, name: ts.Identifier): Definition | undefined {
  return new Resolver(workspace, "value").definitionOf(name);
}

export function exportDefinitionOf(workspace: Workspace, file: ts.SourceFile, name: string): Definition | undefined {
  return new Resolver(workspace, "value").exportOf(file, name);
}

function ownOf(definition: Definition | undefined): ts.Node | undefined {
  return typeof definition === "string" ? undefined : definition;
}

export function defaultExportOf(workspace: Workspace, file: ts.SourceFile): ts.Node | undefined {
  return ownOf(exportDefinitionOf(workspace, file, "default"));
}

class Resolver {
  private readonly asked = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly meaning: Meaning,
  ) {}

  definitionOf(name: ts.Node): Definition | undefined {
    if (ts.isIdentifier(name)) {
      const binding = this.meaning === "type" ? typeBindingOf(name) : bindingOf(name);
      return binding && this.throughImport(binding.parent);
    }
    if (ts.isQualifiedName(name)) return this.memberOf(name.left, name.right.text);
    return ts.isPropertyAccessExpression(name) ? this.memberOf(name.expression, name.name.text) : undefined;
  }

  private memberOf(holder: ts.Node, name: string): Definition | undefined {
    const module = this.definitionOf(holder);
    return module && typeof module !== "string" && ts.isSourceFile(module) ? this.exportOf(module, name) : undefined;
  }

  private throughImport(declaration: ts.Node): Definition | undefined {
    const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
    if (!statement) return declaration;
    const module = this.moduleAt(statement.moduleSpecifier);
    if (!module || ts.isNamespaceImport(declaration)) return module;
    const name = ts.isImportSpecifier(declaration) ? (declaration.propertyName ?? declaration.name).text : "default";
    return this.exportOf(module, name);
  }

  private moduleAt(specifier: ts.Expression): ts.SourceFile | string | undefined {
    if (!ts.isStringLiteral(specifier)) return undefined;
    const path = this.workspace.resolveImport(specifier.text, specifier.getSourceFile().fileName);
    if (path !== undefined) return this.workspace.sourceFile(path);
    return isRelative(specifier.text) ? undefined : `${specifier.text}:`;
  }

  exportOf(file: ts.SourceFile | string, name: string): Definition | undefined {
    if (typeof file === "string") return name === "default" ? file : file + name;
    const question = `${file.fileName}#${name}`;
    if (this.asked.has(question)) return undefined;
    this.asked.add(question);
    const own = this.ownExportOf(file, name);
    if (own) return own;
    // `export * from "package"` would answer to any name, so it counts only where nothing else does.
    const guesses = new Set<string>();
    for (const statement of file.statements.filter(ts.isExportDeclaration)) {
      const found = this.exportBy(statement, name);
      if (typeof found === "string" && !statement.exportClause) guesses.add(found);
      else if (found) return found;
    }
    return guesses.size === 1 ? [...guesses][0] : undefined;
  }

  private ownExportOf(file: ts.SourceFile, name: string): Definition | undefined {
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

  private exportBy({ exportClause, moduleSpecifier }: ts.ExportDeclaration, name: string): Definition | undefined {
    const moduleNamed = (): ts.SourceFile | string | undefined => moduleSpecifier && this.moduleAt(moduleSpecifier);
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

export type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

export function isVariable(node: ts.Node): node is Variable {
  return ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
}
