import { constituentsOf } from "../../../../semantics/fields.js";
import { defaultExportReferences, type References, valueReferences } from "../../../../semantics/references.js";
import { outsidePathOf } from "../../../../semantics/referents.js";
import { isTrusted } from "../../../../semantics/trust.js";
import { ts } from "../../../../syntax/compiler.js";
import {
  callOf,
  isAccess,
  keyReadBy,
  keyTakenBy,
  memberName,
  rootOf,
  unwrapped,
  valueOfProperty,
  wrapped,
} from "../../../../syntax/nodes.js";
import { withoutBrackets } from "../../../../syntax/operators.js";
import { bindingOf, referencesTo } from "../../../../syntax/scopes.js";
import { areLinked, identifiersEverywhere } from "../../../../workspace/search.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { objectBehind, propertyOf } from "../../read/state-objects.js";
import type { Obstacle } from "../../read/writes.js";
import { isDeclaredIn } from "../shared/obstacles.js";
import type { StoreReads } from "../shared/reads.js";
import { optionOf } from "./cases.js";
import type { Slice } from "./find.js";
import { RootFlow } from "./root-flow.js";

/** The members of a slice that hold neither its state nor its reducer. */
const HARMLESS = /^(actions|name|reducerPath|selectors)$/;

/** Follows a slice's state from wherever the key of a root state gives it. */
export class RootSearch {
  readonly obstacles: Obstacle[] = [];
  private readonly keys: string[] = [];

  constructor(
    private readonly slice: Slice,
    private readonly fields: readonly string[],
    private readonly reads: StoreReads,
    private readonly workspace: Workspace,
  ) {
    for (const use of this.usesOf(valueReferences(workspace, slice.name))) this.takeSlice(use);
    const { holders, escapes } = new RootFlow(this.keys, (name) => this.named(name), workspace);
    for (const name of this.keys.flatMap((key) => this.named(key))) this.takeKey(name, holders);
    for (const node of new Set(escapes))
      this.refuse("state-escapes", node, "The whole state is used here, or goes to code that cannot be followed.");
    for (const name of this.named("persistReducer")) this.takePersistence(callOf(name));
    for (const name of this.named("preloadedState")) this.takePreloaded(name.parent);
  }

  private refuse(code: Obstacle["code"], node: ts.Node, message: string): void {
    this.obstacles.push({ code, node, message });
  }

  private named(name: string): ts.Identifier[] {
    const home = this.slice.name.getSourceFile().fileName;
    return identifiersEverywhere(name, this.workspace).filter((use) =>
      areLinked(use.getSourceFile().fileName, home, this.workspace),
    );
  }

  private usesOf(found: References): ts.Node[] {
    this.reads.holders.found.push(found);
    this.reads.holders.escapes.push(...found.unfollowed);
    return found.references;
  }

  private typeAt(node: ts.Node): ts.Type {
    return this.workspace.checkerFor(node.getSourceFile()).getTypeAtLocation(node);
  }

  private takeSlice(use: ts.Node): void {
    const { parent } = use;
    const member = ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
    const isCombined =
      ts.isCallExpression(parent) &&
      outsidePathOf(parent.expression, this.workspace) === "@reduxjs/toolkit:combineSlices";
    if (member === "reducer") this.takeReducer(parent);
    else if (isCombined) this.keys.push(...this.ownKey());
    else if (!ts.isTypeQueryNode(parent) && !ts.isQualifiedName(parent) && !HARMLESS.test(member ?? ""))
      this.refuse("state-escapes", use, "The slice is handed to code that cannot be followed.");
  }

  private ownKey(): string[] {
    const name = propertyOf(this.slice.options, "reducerPath") ?? propertyOf(this.slice.options, "name");
    if (name && ts.isStringLiteralLike(name)) return [name.text];
    this.refuse("state-escapes", name ?? this.slice.options, "The slice's key in the root state cannot be told.");
    return [];
  }

  private takeReducer(reducer: ts.Node): void {
    const { parent } = reducer;
    const { workspace } = this;
    const key = ts.isObjectLiteralElementLike(parent) ? parent.name : undefined;
    const further = ts.isExportAssignment(parent)
      ? defaultExportReferences(workspace, parent.getSourceFile())
      : ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)
        ? valueReferences(workspace, parent.name)
        : undefined;
    const name = memberName(key);
    if (further) for (const use of this.usesOf(further)) this.takeReducer(use);
    else if (
      key &&
      ts.isComputedPropertyName(key) &&
      rootOf(key.expression).getText() === rootOf(ts.isExpression(reducer) ? reducer : key.expression).getText()
    )
      this.keys.push(...this.ownKey());
    else if (name !== undefined && name !== "reducer") this.keys.push(name);
    else if (!ts.isTypeQueryNode(parent))
      this.refuse("state-escapes", reducer, "The reducer is used here, with a state that cannot be followed.");
  }

  private takeKey(name: ts.Identifier, roots: ReadonlySet<ts.Node>): void {
    const { parent } = name;
    const { type } = this.slice;
    const value = ts.isPropertyAssignment(parent) ? unwrapped(parent.initializer) : undefined;
    if (value && ts.isObjectLiteralExpression(value) && this.fields.some((field) => optionOf(value, field)))
      return this.refuse(
        "shared-state-type",
        parent,
        "This may be a state for the slice, and would keep the old fields.",
      );
    const access = ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : undefined;
    const element = ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name ? parent : undefined;
    const holder = access?.expression ?? element?.parent;
    if (!holder || !type) return;
    const given = this.typeAt(access ?? element?.name ?? name);
    const isAny = (given.flags & ts.TypeFlags.Any) !== 0;
    const isSlice = constituentsOf(given).some((each) => this.fields.some((field) => isDeclaredIn(type, each, field)));
    // The root state's type comes from Redux, and `scan` loads no library's types.
    const isUnloaded = isAny && !this.workspace.typed && !isDeclaredAny(holder);
    if (isSlice || (isUnloaded && roots.has(holder))) {
      if (access) this.reads.holders.follow(access);
      if (element) this.reads.holders.followName(element.name);
    } else if (roots.has(holder) || (isAny && !isUnloaded && this.givesField(access ?? element?.name)))
      this.refuse("state-escapes", parent, "This may read the slice from a state that is not typed as the store's.");
  }

  /** Libraries that are not known hand out the root state too. */
  private givesField(taken: ts.Expression | ts.BindingName | undefined): boolean {
    if (!taken || ts.isArrayBindingPattern(taken)) return false;
    if (ts.isObjectBindingPattern(taken))
      return taken.elements.some((each) => this.fields.includes(keyTakenBy(each) ?? ""));
    if (ts.isIdentifier(taken) && bindingOf(taken) === taken)
      return referencesTo(taken).some((use) => this.givesField(use));
    const { parent } = wrapped(taken);
    if (ts.isVariableDeclaration(parent)) return this.givesField(parent.name);
    return isAccess(parent) && this.fields.includes(keyReadBy(parent) ?? "");
  }

  private takePersistence(call: ts.CallExpression | undefined): void {
    const config = call?.arguments[0] && objectBehind(call.arguments[0], this.workspace)?.literal;
    const listed = (option: string): (string | undefined)[] | undefined => {
      const list = propertyOf(config, option);
      return list && ts.isArrayLiteralExpression(list)
        ? list.elements.map((each) => (ts.isStringLiteralLike(each) ? each.text : undefined))
        : undefined;
    };
    const isLeftOut = (key: string): boolean =>
      listed("blacklist")?.includes(key) === true ||
      listed("whitelist")?.every((each) => each !== undefined && each !== key) === true;
    if (call && !this.keys.every(isLeftOut))
      this.refuse("persisted-state", call, "The slice may be stored, and read again on the next visit.");
  }

  /** One that a test gives, by a parameter or as a literal, is found by the slice's key. */
  private takePreloaded(property: ts.Node): void {
    const given =
      ts.isObjectLiteralElementLike(property) && ts.isObjectLiteralExpression(property.parent)
        ? valueOfProperty(property)
        : undefined;
    if (given && this.mayComeFromOutside(given))
      this.refuse("persisted-state", property, "The first state comes from outside, and may hold the slice.");
  }

  private mayComeFromOutside(state: ts.Expression): boolean {
    const literal = objectBehind(state, this.workspace)?.literal;
    if (!literal) return !isTrusted(state, this.workspace);
    return literal.properties.some((property) => {
      if (ts.isSpreadAssignment(property)) return this.mayComeFromOutside(property.expression);
      const [key, value] = [memberName(property.name), valueOfProperty(property)];
      const wanted = value && this.workspace.checkerFor(value.getSourceFile()).getContextualType(value);
      const leadsToSlice = (own: string): boolean =>
        (key ?? own) === own || wanted?.getNonNullableType().getProperty(own) !== undefined;
      return value !== undefined && this.keys.some(leadsToSlice) && this.mayComeFromOutside(value);
    });
  }
}

/** `any` is written down for it, so that no library's types would tell more. */
function isDeclaredAny(holder: ts.Node): boolean {
  const node = ts.isExpression(holder) ? withoutBrackets(holder) : holder;
  if (ts.isAsExpression(node)) return node.type.kind === ts.SyntaxKind.AnyKeyword;
  const declared = ts.isIdentifier(node) ? bindingOf(node)?.parent : ts.isExpression(node) ? undefined : node.parent;
  if (!declared || !(ts.isParameter(declared) || ts.isVariableDeclaration(declared))) return false;
  const { type, initializer } = declared;
  if (type || !initializer) return type?.kind === ts.SyntaxKind.AnyKeyword;
  return !ts.isIdentifier(withoutBrackets(initializer)) && isDeclaredAny(initializer);
}
