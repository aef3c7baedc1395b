import { componentDeclaredBy } from "../../../react/components.js";
import { declaredPropsOf, type PropMember, propsOfType } from "../../../react/declared-props.js";
import { hookWithDependencies } from "../../../react/hooks.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { definitionOf } from "../../../semantics/definitions.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { valueReferences } from "../../../semantics/references.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import {
  descendants,
  enclosingFunction,
  type FunctionNode,
  isFunctionNode,
  memberName,
  wrapped,
} from "../../../syntax/nodes.js";
import { isLogical } from "../../../syntax/operators.js";
import type { Workspace } from "../../../workspace/workspace.js";

/** Keys, with `undefined` for an index. */
type Path = readonly (string | undefined)[];

/** An object that is put into itself would otherwise lead on for ever. */
const LONGEST_PATH = 12;

/** Follows object literals to wherever they go, to learn whether some of their keys can change. */
export class ObjectFlow {
  /** The places where one goes anywhere but into a known spread. */
  readonly strays: ts.Node[] = [];
  /** The types that are written along the way. */
  readonly annotations = new Set<ts.TypeNode>();
  private readonly seen = new Map<ts.Node, Set<string>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly keys: readonly string[],
    private readonly isKnownSpread: (value: ts.Node) => boolean,
  ) {}

  /** `path` leads from the value to the object, where that has been put into other literals. */
  follow(value: ts.Node, path: Path = []): void {
    const node = ts.isExpression(value) ? wrapped(value) : value;
    const paths = this.seen.get(node) ?? new Set<string>();
    if (
      paths.has(path.join("/")) ||
      path.length > LONGEST_PATH ||
      this.isKnownSpread(node) ||
      this.isKnownSpread(value)
    ) {
      return;
    }
    this.seen.set(node, paths.add(path.join("/")));
    for (let inner = value; inner !== node; inner = inner.parent) {
      if (ts.isSatisfiesExpression(inner.parent) || ts.isAssertionExpression(inner.parent)) {
        this.note(inner.parent.type);
      }
    }
    const { parent } = node;
    const giver = ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? enclosingFunction(node) : undefined;
    if (ts.isConditionalExpression(parent) || isLogical(parent, "&&")) this.follow(parent, path);
    else if (ts.isArrayLiteralExpression(parent)) {
      if (!hookWithDependencies(parent)) this.follow(parent, [undefined, ...path]);
    } else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      this.follow(parent.parent, [memberName(parent.name), ...path]);
    } else if (ts.isVariableDeclaration(parent)) for (const use of this.usesOf(parent)) this.follow(use, path);
    else if (giver) this.followResult(giver, path);
    else if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) this.followProp(parent.parent, path);
    else if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) {
      this.followMember(parent, path);
    } else this.strays.push(node);
  }

  /** The declarations of the keys in the annotations. */
  declarations(): PropMember[] {
    const types = [...this.annotations].flatMap((type) => [type, ...descendants(type, ts.isTypeNode)]);
    const members = types.flatMap((type) =>
      this.keys.flatMap((key) => propsOfType(this.workspace, type).members.get(key) ?? []),
    );
    return [...new Set(members)];
  }

  private note(type: ts.TypeNode | undefined): void {
    if (type) this.annotations.add(type);
  }

  private usesOf(declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.FunctionDeclaration): ts.Node[] {
    const { name, type } = declaration;
    const found = name && ts.isIdentifier(name) ? valueReferences(this.workspace, name) : undefined;
    this.note(type);
    if (!found || found.opaqueFiles.length > 0 || found.publishedBy !== undefined) {
      this.strays.push(name ?? declaration);
    }
    this.strays.push(...(found?.unfollowed ?? []));
    return found?.references ?? [];
  }

  private followResult(giver: FunctionNode, path: Path): void {
    const { parent } = giver;
    this.note(giver.type);
    if (ts.isCallExpression(parent) && reactCallOf(parent) === "useMemo") {
      this.note(parent.typeArguments?.[0]);
      return this.follow(parent, path);
    }
    const declaration = ts.isFunctionDeclaration(giver) ? giver : parent;
    if (!ts.isFunctionDeclaration(declaration) && !ts.isVariableDeclaration(declaration)) {
      return void this.strays.push(giver);
    }
    for (const use of this.usesOf(declaration)) {
      if (ts.isCallExpression(use.parent) && use.parent.expression === use) this.follow(use.parent, path);
      else this.strays.push(use);
    }
  }

  private followProp(attribute: ts.JsxAttribute, path: Path): void {
    const name = attribute.name.getText();
    const child = componentDeclaredBy(definitionOf(this.workspace, attribute.parent.parent.tagName, "value"));
    const use = child && propsUseOf(child);
    if (
      !child ||
      !use ||
      use.entangled.has(name) ||
      [...use.spreads, ...use.escapes].some(({ without }) => !without.has(name))
    ) {
      return void this.strays.push(attribute.name);
    }
    for (const member of declaredPropsOf(this.workspace, child).members.get(name) ?? []) this.note(member.type);
    for (const read of use.reads) if (read.prop === name) this.follow(read.node, path);
  }

  private followMember(access: ts.PropertyAccessExpression | ts.ElementAccessExpression, path: Path): void {
    const key = ts.isPropertyAccessExpression(access) ? access.name.text : undefined;
    const callback = key === "map" && ts.isCallExpression(access.parent) ? access.parent.arguments[0] : undefined;
    const item = callback && isFunctionNode(callback) ? callback.parameters[0] : undefined;
    const named =
      key ??
      (ts.isElementAccessExpression(access) && ts.isStringLiteralLike(access.argumentExpression)
        ? memberName(access.argumentExpression)
        : undefined);
    const [step, ...rest] = path;
    if (isAssigned(access) || (path.length === 0 && (named === undefined || this.keys.includes(named)))) {
      this.strays.push(access.expression);
    } else if (path.length === 0 || key === "length") return;
    else if (item && callback && isFunctionNode(callback) && callback.parameters.length < 3)
      for (const use of this.usesOf(item)) this.follow(use, rest);
    else if (ts.isCallExpression(access.parent) && access.parent.expression === access) {
      this.strays.push(access.expression);
    } else if (step === undefined || named === undefined || step === named) this.follow(access, rest);
  }
}
