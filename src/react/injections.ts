import { definitionOf, importSourceOf } from "../semantics/definitions.js";
import { mentionsOf } from "../semantics/mentions.js";
import { ts } from "../syntax/compiler.js";
import { calleeName, contains, isFunctionNode, unwrapped, wrapped } from "../syntax/nodes.js";
import { constantValue, referencesTo } from "../syntax/scopes.js";
import { nodesIn } from "../syntax/tree.js";
import type { Workspace } from "../workspace/workspace.js";
import { componentDeclaredBy, componentsOf } from "./components.js";
import { demandOn } from "./demand.js";
import { originsOf } from "./origins.js";
import { attributesOf, entryNamed } from "./prop-lists.js";
import { propsUseBy, propsUseOf } from "./prop-reads.js";

/** What libraries' parents put on their children. */
const INJECTED_BY_LIBRARIES = /^(onClick|onPress|href|disabled|selected|active|completed|checked|open)$/;
const CLONING_PARENT = /Trigger$|^(Tooltip|Slot|ClickAwayListener|Tabs|Stepper|ButtonGroup|Dropdown|Popconfirm|Link)$/;
const DEEPEST = 4;

/** Finds code that sets or reads an element's props behind its type's back: `cloneElement`, `child.props.x`. */
export class Injections {
  private readonly suspectsByFile = new Map<ts.SourceFile, ts.Node[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly props: readonly string[],
  ) {}

  /** The first such place that the element can reach. */
  reaching(element: ts.Node, depth = 0): ts.Node | undefined {
    const parents = parentsOf(ts.isJsxOpeningElement(element) ? element.parent : element);
    for (const parent of parents) {
      const found = parent ? this.within(parent, depth) : depth === 0 && this.suspectsIn(element.getSourceFile())[0];
      if (found) return found;
    }
    return undefined;
  }

  private within(parent: ts.JsxOpeningLikeElement, depth: number): ts.Node | undefined {
    const name = parent.tagName.getText();
    if (/^[a-z][^.]*$/.test(name)) return undefined;
    const definition = definitionOf(this.workspace, parent.tagName, "value");
    const isLibrary = !definition && importSourceOf(parent.tagName) !== undefined;
    const clones =
      entryNamed(attributesOf(parent), "asChild") || (isLibrary && CLONING_PARENT.test(name.replace(/.*\./, "")));
    if (clones && this.props.some((prop) => INJECTED_BY_LIBRARIES.test(prop))) return parent;

    const home = definition ?? this.holderOf(parent.tagName);
    const component = componentDeclaredBy(definition);
    const others = component
      ? componentsOf(component.node.getSourceFile()).filter(
          (each) => !contains(each.node, component.node) && !contains(component.node, each.node),
        )
      : [];
    const own =
      home &&
      this.suspectsIn(home.getSourceFile()).find((suspect) => !others.some(({ node }) => contains(node, suspect)));
    if (own || !component || depth >= DEEPEST) return own;
    const { reads, spreads } = propsUseOf(component);
    const handedOn = [
      ...reads.filter(({ prop }) => prop === "children").map(({ node }) => this.reaching(node, depth + 1)),
      ...spreads
        .filter(({ node, without }) => !without.has("children") && ts.isJsxSpreadAttribute(node.parent))
        .map(({ node }) => node.parent.parent.parent)
        .map((inner) => (ts.isJsxOpeningLikeElement(inner) ? this.within(inner, depth + 1) : undefined)),
    ];
    return handedOn.find((suspect) => suspect !== undefined);
  }

  private holderOf(tagName: ts.Node): ts.Node | undefined {
    return ts.isPropertyAccessExpression(tagName)
      ? definitionOf(this.workspace, tagName.expression, "value")
      : undefined;
  }

  private suspectsIn(file: ts.SourceFile): ts.Node[] {
    const suspects =
      this.suspectsByFile.get(file) ?? (/cloneElement|\.props\b/.test(file.text) ? this.search(file) : []);
    this.suspectsByFile.set(file, suspects);
    return suspects;
  }

  /** The literals that make up a clone's props, apart from the element's own; `undefined` where not all are known. */
  private objectsGiving(props: ts.Expression): ts.Node[] | undefined {
    if (/\.props$/.test(unwrapped(props).getText())) return [];
    const objects = originsOf(this.workspace, props)
      ?.filter((origin) => origin !== undefined)
      .filter(ts.isObjectLiteralExpression);
    const spread = objects
      ?.flatMap(({ properties }) => properties.filter(ts.isSpreadAssignment))
      .map(({ expression }) => this.objectsGiving(expression));
    return objects && spread?.every((each) => each !== undefined) ? [...objects, ...spread.flat()] : undefined;
  }

  private search(file: ts.SourceFile): ts.Node[] {
    const mentions = mentionsOf(file, this.props);
    const clones = nodesIn(file, ts.isCallExpression).filter((call) => {
      const given = calleeName(call) === "cloneElement" ? call.arguments[1] : undefined;
      const objects = given && this.objectsGiving(given);
      const isKey = (name: ts.Node): boolean =>
        ts.isObjectLiteralExpression(name.parent.parent) && name.pos === name.parent.pos;
      return (
        given &&
        mentions.some((mention) => isKey(mention) && (objects?.some((object) => contains(object, mention)) ?? true))
      );
    });
    return [...clones, ...nodesIn(file, ts.isPropertyAccessExpression).filter((access) => mayRead(access, this.props))];
  }
}

/** Whether this is an element's `.props`, and more is done with it than to read other props or to copy it into a clone. */
function mayRead(access: ts.PropertyAccessExpression, props: readonly string[]): boolean {
  if (access.name.text !== "props" || access.expression.kind === ts.SyntaxKind.ThisKeyword) return false;
  const call = ts.isSpreadAssignment(wrapped(access).parent) ? ts.findAncestor(access, ts.isCallExpression) : undefined;
  const { reads, bindings, spreads, escapes } = propsUseBy([], [access]);
  const isCopied = call !== undefined && calleeName(call) === "cloneElement";
  const isWhole = [...spreads, ...escapes].some(({ node }) => demandOn(node).truthy);
  return [...reads, ...bindings].some(({ prop }) => props.includes(prop)) || (isWhole && !isCopied);
}

/** The elements that a value is handed to, with `undefined` where it is handed to other code of its file. */
function parentsOf(value: ts.Node, depth = 0): (ts.JsxOpeningLikeElement | undefined)[] {
  const { parent } = value;
  if (ts.isJsxElement(parent)) return [parent.openingElement];
  if (ts.isPropertyAccessExpression(parent)) {
    return parent.name.text === "props" || ts.isCallExpression(parent.parent) ? [undefined] : [];
  }
  if (ts.isJsxAttribute(parent)) return [parent.parent.parent];
  if (
    ts.isVariableDeclaration(parent) &&
    ts.isIdentifier(parent.name) &&
    constantValue(parent.name) &&
    depth < DEEPEST
  ) {
    return isFunctionNode(value) ? [] : referencesTo(parent.name).flatMap((use) => parentsOf(use, depth + 1));
  }
  if (ts.isReturnStatement(parent)) {
    const giver = ts.findAncestor(parent, isFunctionNode);
    return giver && ts.isExpression(giver) ? parentsOf(giver, depth) : [];
  }
  if (ts.isCallExpression(parent) && !isFunctionNode(value) && parent.expression !== value) {
    return [undefined, ...parentsOf(parent, depth)];
  }
  return ts.isExpression(parent) || ts.isObjectLiteralElement(parent) ? parentsOf(parent, depth) : [];
}
