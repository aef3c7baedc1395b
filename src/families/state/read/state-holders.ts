import { isHook, stateOwnerOf } from "../../../react/cells.js";
import { hookDependingOn } from "../../../react/hooks.js";
import { isPure } from "../../../semantics/effects.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { exportedNameOf, type References, valueReferences } from "../../../semantics/references.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { attributeNamed, attributeValue, elementOf } from "../../../syntax/elements.js";
import { returnedBy, returningFunction } from "../../../syntax/functions.js";
import {
  enclosingFunction,
  type FunctionNode,
  isFunctionNode,
  memberName,
  unwrapped,
  wrapped,
} from "../../../syntax/nodes.js";
import { coercedBy, isLogical, isNegation, operatorOf } from "../../../syntax/operators.js";
import { type Binding, bindingOf, constantValue, referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { spelledValue } from "./literals.js";
import { declarationOf } from "./state-objects.js";
import { usesOfArgumentsIn, usesOfThisIn } from "./implicit-uses.js";

/** What a read's tag will be read from. The compiler narrows each on its own. */
export type Subject =
  /** The variable that the rewrite declares for the union. */
  | { kind: "new-variable" }
  | { kind: "object"; text: string; root: Binding | undefined }
  | { kind: "pattern"; pattern: ts.ObjectBindingPattern; elements: Map<ts.BindingElement, number> };

export interface FieldRead {
  node: ts.Identifier | ts.PropertyAccessExpression;
  field: number;
  subject: Subject;
}

/** The keys that lead from a value to the object whose properties are the fields. */
type Keys = readonly string[];

/** Follows an object that holds the fields, through variables, hooks and contexts, to every read. */
export class HolderTracker {
  readonly reads: FieldRead[] = [];
  readonly patterns: Extract<Subject, { kind: "pattern" }>[] = [];
  /** Where it goes to code that cannot be followed. */
  readonly escapes: ts.Node[] = [];
  /** The calls of hooks, and of `useContext`, that receive it. */
  readonly consumers: ts.CallExpression[] = [];
  /** The annotations on its way. */
  readonly annotations: ts.TypeNode[] = [];
  /** What `createContext` is given in its stead. */
  readonly defaults: { value: ts.Expression; keys: Keys }[] = [];
  /** The other properties that stand beside the fields. */
  readonly neighbours = new Set<string>();
  readonly found: References[] = [];
  /** Whether its fields are spread into another object on the way. */
  isSpread = false;

  private readonly visited = new Set<ts.Node>();
  private readonly expected: ts.Node[] = [];
  private readonly objects = new Map<Binding | undefined, Map<string, Subject>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly fields: readonly string[],
    /** Uses that the caller has accounted for, such as a spread in a write. */
    private readonly isAccountedFor: (use: ts.Node, keys: Keys) => boolean = () => false,
    /** Whether `get().flag` counts as a read. */
    private readonly takesCalls = false,
  ) {}

  /** Call last: another provider, or another `return`, would hand consumers an object of the old shape. */
  close(): this {
    this.escapes.push(...this.expected.filter((node) => !this.visited.has(node)));
    return this;
  }

  hasFollowed(node: ts.Node): boolean {
    return this.visited.has(node);
  }

  follow(node: ts.Expression, keys: Keys = []): void {
    if (this.visited.has(node)) return;
    this.visited.add(node);
    if (this.isAccountedFor(node, keys)) return;
    if (ts.isObjectLiteralExpression(node)) this.escapes.push(...usesOfThisIn(node, this.workspace));
    const { parent } = node;
    const isConstCast = ts.isAsExpression(parent) && ts.isConstTypeReference(parent.type);
    if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || isConstCast)
      this.follow(parent, keys);
    else if (ts.isPropertyAccessExpression(parent)) this.followAccess(parent, keys);
    else if (ts.isVariableDeclaration(parent)) this.followDeclaration(parent, keys);
    else if (ts.isObjectLiteralElementLike(parent) && ts.isObjectLiteralExpression(parent.parent))
      this.followProperty(parent, parent.parent, keys);
    else if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) this.followAttribute(parent.parent, keys);
    else if (returningFunction(node)) this.followReturn(node, keys);
    else if (!isOnlyChecked(node) && reactCallOf(hookDependingOn(node)) !== "useMemo") this.escapes.push(node);
  }

  followName(name: ts.BindingName, keys: Keys = []): void {
    if (ts.isParameter(name.parent)) this.escapes.push(...usesOfArgumentsIn(name.parent.parent));
    if (ts.isIdentifier(name)) {
      for (const use of referencesTo(name)) this.follow(use, keys);
    } else if (ts.isArrayBindingPattern(name) || name.elements.some((each) => each.dotDotDotToken || !keyOf(each))) {
      this.escapes.push(name);
    } else if (keys.length === 0) {
      this.readPattern(name);
    } else {
      for (const element of name.elements.filter((each) => keyOf(each) === keys[0]))
        this.followName(element.name, keys.slice(1));
    }
  }

  private readPattern(pattern: ts.ObjectBindingPattern): void {
    const subject: Subject = { kind: "pattern", pattern, elements: new Map() };
    for (const element of pattern.elements) {
      const field = this.fields.indexOf(keyOf(element) ?? "");
      if (field === -1) continue;
      const uses = ts.isIdentifier(element.name) && !element.initializer ? referencesTo(element.name) : undefined;
      if (!uses || uses.some(isAssigned) || !ts.findAncestor(pattern, isFunctionNode)) this.escapes.push(element);
      subject.elements.set(element, field);
      this.reads.push(...(uses ?? []).map((node) => ({ node, field, subject })));
    }
    if (subject.elements.size > 0) this.patterns.push(subject);
  }

  private followAccess(access: ts.PropertyAccessExpression, keys: Keys): void {
    const name = access.name.text;
    const field = this.fields.indexOf(name);
    if (keys.length > 0) {
      if (name === keys[0]) this.follow(access, keys.slice(1));
    } else if (field !== -1) {
      const subject = this.subjectOf(access.expression);
      if (!subject || ts.isOptionalChain(access) || isAssigned(access)) this.escapes.push(access);
      else this.reads.push({ node: access, field, subject });
    }
  }

  private subjectOf(object: ts.Expression): Subject | undefined {
    const text = object.getText();
    // Each call gives the state anew, so no test of one narrows another.
    if (this.takesCalls && text.includes("(") && !text.includes("\n") && this.isRepeatable(object))
      return { kind: "object", text, root: undefined };
    if (!/^[\w$]+(\.[\w$]+)*$/.test(text)) return undefined;
    const first = object.getFirstToken() ?? object;
    const root = ts.isIdentifier(first) ? bindingOf(first) : undefined;
    const byText = this.objects.get(root) ?? new Map<string, Subject>();
    const subject = byText.get(text) ?? { kind: "object", text, root };
    this.objects.set(root, byText.set(text, subject));
    return subject;
  }

  /** A test of the tag may have to spell it twice. */
  private isRepeatable(expression: ts.Expression): boolean {
    const node = unwrapped(expression);
    if (ts.isPropertyAccessExpression(node)) return this.isRepeatable(node.expression);
    if (!ts.isCallExpression(node)) return ts.isIdentifier(node);
    return node.arguments.length === 0 ? this.isRepeatable(node.expression) : isPure(node, this.workspace);
  }

  private followDeclaration(declaration: ts.VariableDeclaration, keys: Keys): void {
    if (declaration.type) this.annotations.push(declaration.type);
    const isLocalConstant = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const && enclosingFunction(declaration);
    if (isLocalConstant) this.followName(declaration.name, keys);
    else this.escapes.push(declaration);
  }

  private followProperty(property: ts.ObjectLiteralElementLike, object: ts.ObjectLiteralExpression, keys: Keys): void {
    const others = object.properties.filter((each) => each !== property);
    const names = others.flatMap((each) => keysGivenBy(each, this.workspace));
    const key = memberName(property.name);
    const shadowed = ts.isSpreadAssignment(property) ? (keys[0] === undefined ? this.fields : [keys[0]]) : [key];
    if (names.some((name) => name === undefined || shadowed.includes(name))) return void this.escapes.push(property);
    this.isSpread ||= key === undefined && keys.length === 0;
    if (key === undefined && keys.length === 0) for (const name of names) this.neighbours.add(name ?? "");
    if (key === undefined && !ts.isSpreadAssignment(property)) this.escapes.push(property);
    else this.follow(object, key === undefined ? keys : [key, ...keys]);
  }

  private followReturn(value: ts.Expression, keys: Keys): void {
    const fn = returningFunction(value);
    if (!fn || this.visited.has(fn)) return;
    this.visited.add(fn);
    this.expected.push(...returnedBy(fn));
    if (fn.type) this.annotations.push(fn.type);
    if (ts.isCallExpression(fn.parent) && reactCallOf(fn.parent) === "useMemo") {
      this.annotations.push(...(fn.parent.typeArguments ?? []));
      return this.follow(fn.parent, keys);
    }
    const name = hookNameOf(fn);
    if (!name) return void this.escapes.push(value);
    for (const use of this.usesOf(name)) {
      if (ts.isCallExpression(use.parent) && use.parent.expression === use) this.consume(use.parent, keys);
      else this.escapes.push(use);
    }
  }

  private followAttribute(attribute: ts.JsxAttribute, keys: Keys): void {
    const { tagName } = elementOf(attribute);
    const named =
      ts.isPropertyAccessExpression(tagName) && tagName.name.text === "Provider" ? tagName.expression : tagName;
    const context =
      memberName(attribute.name) === "value" && ts.isIdentifier(named) ? this.contextNamed(named) : undefined;
    const creation = context && constantValue(context);
    if (!context || !creation || !ts.isCallExpression(creation)) return void this.escapes.push(attribute);
    if (this.visited.has(context)) return;
    this.visited.add(context);
    this.annotations.push(...(creation.typeArguments ?? []));
    const [fallback] = creation.arguments;
    if (fallback) this.defaults.push({ value: fallback, keys });
    if (!creation.typeArguments) this.escapes.push(creation);
    for (const use of this.usesOf(context)) this.followContextUse(use, keys);
  }

  private followContextUse(use: ts.Node, keys: Keys): void {
    const { parent } = use;
    const member = ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
    const element = member === "Provider" ? parent.parent : parent;
    if (ts.isCallExpression(parent) && /^use(Context)?$/.test(reactCallOf(parent) ?? "")) this.consume(parent, keys);
    else if (ts.isJsxOpeningLikeElement(element))
      this.expected.push(attributeValue(attributeNamed(element, "value")) ?? element);
    else if (member !== "displayName" && !ts.isJsxClosingElement(element)) this.escapes.push(use);
  }

  private contextNamed(name: ts.Identifier): Binding | undefined {
    const binding = declarationOf(name, this.workspace, "value");
    return reactCallOf(constantValue(binding)) === "createContext" ? binding : undefined;
  }

  private consume(call: ts.CallExpression, keys: Keys): void {
    this.consumers.push(call);
    this.follow(call, keys);
  }

  private usesOf(binding: Binding): ts.Node[] {
    const found = valueReferences(this.workspace, binding);
    this.found.push(found);
    this.escapes.push(...found.unfollowed, ...found.mocks);
    return found.references;
  }
}

function hookNameOf(fn: FunctionNode): Binding | undefined {
  const owner = stateOwnerOf(fn);
  const { declaration } = owner ?? {};
  const isDirect =
    declaration && ts.isVariableDeclaration(declaration) && declaration.initializer === fn && !declaration.type;
  const name = isDirect ? declaration.name : ts.isFunctionDeclaration(fn) ? fn.name : undefined;
  return owner && isHook(owner) && name && ts.isIdentifier(name) ? name : undefined;
}

/** `undefined` stands for a key that cannot be told. A spread's are known where it is a literal that nothing else sees. */
function keysGivenBy(property: ts.ObjectLiteralElementLike, workspace: Workspace): (string | undefined)[] {
  if (!ts.isSpreadAssignment(property)) return [memberName(property.name)];
  const source = unwrapped(property.expression);
  const binding = ts.isIdentifier(source) ? bindingOf(source) : undefined;
  const isPrivate =
    binding &&
    !exportedNameOf(binding) &&
    referencesTo(binding).every((use) => ts.isSpreadAssignment(use.parent) || hookDependingOn(use));
  const value = isPrivate ? constantValue(binding) : undefined;
  const memo = value && ts.isCallExpression(value) && reactCallOf(value) === "useMemo" ? value.arguments[0] : undefined;
  const literals = memo && isFunctionNode(memo) ? returnedBy(memo) : value ? [value] : [];
  if (literals.length === 0) return [undefined];
  return literals
    .map(unwrapped)
    .flatMap((literal) =>
      ts.isObjectLiteralExpression(literal) && usesOfThisIn(literal, workspace).length === 0
        ? literal.properties.map(({ name }) => memberName(name))
        : [undefined],
    );
}

function keyOf(element: ts.BindingElement): string | undefined {
  return memberName(element.propertyName ?? element.name);
}

/** `if (!context)`, `preview && …`, `context === undefined`, or a result that nobody takes. */
export function isOnlyChecked(node: ts.Expression): boolean {
  const { parent } = node;
  if (isNegation(parent) || ts.isIfStatement(parent) || ts.isExpressionStatement(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isCallExpression(parent)) return coercedBy(parent) === node;
  if (isLogical(parent, "&&")) return parent.left === node || isOnlyChecked(wrapped(parent));
  if (!ts.isBinaryExpression(parent) || !/^[!=]==?$/.test(operatorOf(parent) ?? "")) return false;
  return spelledValue(unwrapped(parent.left === node ? parent.right : parent.left))?.kind === "literal";
}
