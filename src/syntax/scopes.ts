import { groupBy, memoized } from "../base/collections.js";
import { ts } from "./compiler.js";
import { nodesIn } from "./tree.js";

/** Name resolution within one file, with no checker. A binding is the identifier that declares it. */
export type Binding = ts.Identifier;

const bindingsByScope = new WeakMap<ts.Node, Map<string, Binding>>();

/** The declaration of the value that an identifier names; `undefined` for a global. */
export function bindingOf(identifier: ts.Identifier): Binding | undefined {
  return lookUp(identifier.text, identifier);
}

/** The value that `name` would mean if it were written at `place`. */
export function lookUp(name: string, place: ts.Node): Binding | undefined {
  for (let scope: ts.Node | undefined = place; scope; scope = scope.parent) {
    const binding = isScope(scope) ? bindingsOf(scope).get(name) : undefined;
    if (binding) return binding;
  }
  return undefined;
}

/** Every use of a binding in its file, `typeof x` and `export { x }` included, in source order. */
export function referencesTo(binding: Binding): ts.Identifier[] {
  return [...references(binding)];
}

const references = memoized(
  (binding: Binding) =>
    identifiersNamed(binding.getSourceFile(), binding.text).filter(
      (identifier) => identifier !== binding && isValueReference(identifier) && bindingOf(identifier) === binding,
    ),
  new WeakMap(),
);

export function identifiersNamed(file: ts.SourceFile, name: string): readonly ts.Identifier[] {
  return identifiersByName(file).get(ts.escapeLeadingUnderscores(name)) ?? [];
}

const identifiersByName = memoized(
  (file: ts.SourceFile) => groupBy(nodesIn(file, ts.isIdentifier), ({ escapedText }) => escapedText),
  new WeakMap(),
);

/** Whether a new local of this name in `scope` would neither clash with, hide, nor be hidden by another. */
export function isNameFree(name: string, scope: ts.Node): boolean {
  return identifiersNamed(scope.getSourceFile(), name).every(
    (identifier) =>
      identifier.pos < scope.pos ||
      identifier.end > scope.end ||
      !(isValueReference(identifier) || bindingOf(identifier) === identifier),
  );
}

/** The initializer of a `const x = …`. */
export function constantValue(binding: Binding | undefined): ts.Expression | undefined {
  const declaration = binding?.parent;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
  return ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const ? declaration.initializer : undefined;
}

export function isValueReference(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === identifier;
  }
  if (ts.isQualifiedName(parent)) return parent.left === identifier && isTypeQueryName(parent);
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return !/^[a-z]/.test(identifier.text);
  if (ts.isTypeReferenceNode(parent) || ts.isImportTypeNode(parent) || ts.isJsxNamespacedName(parent)) return false;
  if (ts.isLabeledStatement(parent) || ts.isBreakOrContinueStatement(parent)) return false;
  if ("propertyName" in parent && parent.propertyName === identifier) return false;
  return !("name" in parent && parent.name === identifier);
}

function isTypeQueryName(name: ts.Node): boolean {
  return ts.isQualifiedName(name.parent) ? isTypeQueryName(name.parent) : ts.isTypeQueryNode(name.parent);
}

/** The answer goes by kind alone, and it is asked of every ancestor of every name. */
const scopeKinds: (boolean | undefined)[] = [];

function isScope(node: ts.Node): boolean {
  return (scopeKinds[node.kind] ??=
    ts.isBlock(node) ||
    ts.isFunctionLike(node) ||
    ts.isSourceFile(node) ||
    ts.isModuleBlock(node) ||
    ts.isCaseBlock(node) ||
    ts.isCatchClause(node) ||
    ts.isClassExpression(node) ||
    ts.isIterationStatement(node, false));
}

function bindingsOf(scope: ts.Node): Map<string, Binding> {
  const known = bindingsByScope.get(scope);
  if (known) return known;
  const bindings = new Map<string, Binding>();
  for (const name of declaredNames(scope)) if (!bindings.has(name.text)) bindings.set(name.text, name);
  bindingsByScope.set(scope, bindings);
  return bindings;
}

function declaredNames(scope: ts.Node): Binding[] {
  if (ts.isSourceFile(scope)) return [...scope.statements.flatMap(namesOfStatement), ...hoistedNames(scope)];
  if (ts.isBlock(scope) || ts.isModuleBlock(scope)) return scope.statements.flatMap(namesOfStatement);
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap((clause) => clause.statements.flatMap(namesOfStatement));
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? boundNames(scope.variableDeclaration.name) : [];
  if (ts.isClassExpression(scope)) return scope.name ? [scope.name] : [];
  if (ts.isFunctionLike(scope)) {
    const ownName = ts.isFunctionExpression(scope) && scope.name ? [scope.name] : [];
    return [...scope.parameters.flatMap((parameter) => boundNames(parameter.name)), ...hoistedNames(scope), ...ownName];
  }
  const hasHead = ts.isForStatement(scope) || ts.isForInStatement(scope) || ts.isForOfStatement(scope);
  return hasHead && scope.initializer && ts.isVariableDeclarationList(scope.initializer)
    ? blockScopedNames(scope.initializer)
    : [];
}

function namesOfStatement(statement: ts.Statement): Binding[] {
  if (ts.isVariableStatement(statement)) return blockScopedNames(statement.declarationList);
  if (ts.isImportDeclaration(statement)) {
    const { name, namedBindings } = statement.importClause ?? {};
    const named = namedBindings && (ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings]);
    return [...(name ? [name] : []), ...(named ?? []).map((element) => element.name)];
  }
  const declaresValue =
    ts.isFunctionDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    ts.isModuleDeclaration(statement) ||
    ts.isImportEqualsDeclaration(statement);
  return declaresValue && statement.name && ts.isIdentifier(statement.name) ? [statement.name] : [];
}

function blockScopedNames(list: ts.VariableDeclarationList): Binding[] {
  return list.flags & ts.NodeFlags.BlockScoped ? list.declarations.flatMap(({ name }) => boundNames(name)) : [];
}

const mayHaveVar = memoized(({ text }: ts.SourceFile) => /\bvar\b/.test(text), new WeakMap());

/** The `var`s of a function or file. */
function hoistedNames(scope: ts.Node): Binding[] {
  const names: Binding[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) {
      names.push(...node.declarations.flatMap(({ name }) => boundNames(name)));
    } else if (!ts.isFunctionLike(node) && !ts.isExpression(node)) {
      ts.forEachChild(node, visit);
    }
  };
  if (mayHaveVar(scope.getSourceFile())) ts.forEachChild(scope, visit);
  return names;
}

export function boundNames(name: ts.BindingName): Binding[] {
  if (ts.isIdentifier(name)) return [name];
  return [...name.elements].flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** Whether this is the global of that name, which nothing in the file hides. */
export function isGlobal(node: ts.Node, name: string): boolean {
  return ts.isIdentifier(node) && node.text === name && !bindingOf(node);
}
