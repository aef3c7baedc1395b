import { constituentsOf } from "../../../../semantics/fields.js";
import { defaultExportReferences, type References, valueReferences } from "../../../../semantics/references.js";
import { outsidePathOf, ownFunctionOf } from "../../../../semantics/referents.js";
import { isTrusted } from "../../../../semantics/trust.js";
import { ts } from "../../../../syntax/compiler.js";
import {
  calleeName,
  callOf,
  memberName,
  rootOf,
  unwrapped,
  valueOfProperty,
  wrapped,
} from "../../../../syntax/nodes.js";
import { bindingOf, referencesTo } from "../../../../syntax/scopes.js";
import { areLinked, identifiersEverywhere } from "../../../../workspace/search.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { objectBehind, propertyOf } from "../../read/state-objects.js";
import type { Obstacle } from "../../read/writes.js";
import { isDeclaredIn } from "../shared/obstacles.js";
import type { StoreReads } from "../shared/reads.js";
import { optionOf } from "./cases.js";
import type { Slice } from "./find.js";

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
    for (const name of this.keys.flatMap((key) => this.named(key))) this.takeKey(name);
    for (const name of this.named("getState"))
      this.takeRoot(callOf(ts.isPropertyAccessExpression(name.parent) ? name.parent : name));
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

  private takeKey(name: ts.Identifier): void {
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
    if (constituentsOf(given).some((each) => this.fields.some((field) => isDeclaredIn(type, each, field)))) {
      if (access) this.reads.holders.follow(access);
      if (element) this.reads.holders.followName(element.name);
    } else if (
      mayBeRoot(holder) &&
      (given.flags & ts.TypeFlags.Any || this.fields.some((field) => given.getProperty(field)))
    )
      this.refuse("state-escapes", parent, "This may read the slice from a state that is not typed as the store's.");
  }

  private takeRoot(call: ts.CallExpression | undefined): void {
    if (call && this.leavesWhole(call) && this.keys.some((key) => this.typeAt(call).getProperty(key)))
      this.refuse("state-escapes", call, "The whole state leaves here, and may be stored or sent.");
  }

  /** A selector reads it by key, and so is found by that. */
  private leavesWhole(root: ts.Expression): boolean {
    const { parent } = wrapped(root);
    if (ts.isVariableDeclaration(parent))
      return ts.isIdentifier(parent.name) && referencesTo(parent.name).some((use) => this.leavesWhole(use));
    if (!ts.isCallExpression(parent)) return !ts.isPropertyAccessExpression(parent);
    const fn = ownFunctionOf(parent.expression, this.workspace);
    const name = fn?.parameters[parent.arguments.indexOf(wrapped(root))]?.name;
    if (!fn) return !/createSelector|createSlice/.test(outsidePathOf(parent.expression, this.workspace) ?? "");
    return (
      name !== undefined &&
      ts.isIdentifier(name) &&
      referencesTo(name).some((use) => !ts.isPropertyAccessExpression(use.parent))
    );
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

/** The first parameter of a function, or what a call gives. */
function mayBeRoot(holder: ts.Node): boolean {
  const node = ts.isExpression(holder) ? unwrapped(holder) : holder;
  const declared = ts.isIdentifier(node) ? bindingOf(node)?.parent : node.parent;
  const source =
    declared && ts.isVariableDeclaration(declared) && declared.initializer ? unwrapped(declared.initializer) : node;
  return (
    (ts.isCallExpression(source) && calleeName(source) === "getState") ||
    (declared !== undefined &&
      ts.isParameter(declared) &&
      declared.parent.parameters[0] === declared &&
      /state|root|store|^s$|^\{/i.test(declared.name.getText()))
  );
}
