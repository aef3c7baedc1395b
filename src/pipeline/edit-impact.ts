import type { Edit } from "../edit/edits.js";
import { ts } from "../syntax/compiler.js";
import { isFunctionNode } from "../syntax/nodes.js";
import type { Workspace } from "../workspace/workspace.js";

/** What one edit can mean to the clusters that are not its own. */
export class EditImpact {
  readonly path: string;
  /** A use of an owner can have changed only where these name the owner or its fields. */
  readonly words: ReadonlySet<string>;
  /** The top-level names whose declarations it touches. */
  readonly declared: readonly string[];
  /** Imports, new private declarations and what goes on inside a component are a file's own business. */
  readonly mayChangeExports: boolean;
  /** It swaps an element's literal attributes for others, which only that element's component can notice. */
  readonly onlySetsLiterals: boolean;

  constructor(edit: Edit, workspace: Workspace) {
    const file = workspace.sourceFile(edit.path);
    const statements = file?.statements.filter((each) => each.getStart() < edit.end && edit.start < each.end) ?? [];
    const added = edit.code.filter((part) => typeof part === "string");
    const place = file && smallestPlaceOf(edit, file);
    const element = place && ts.isJsxOpeningLikeElement(place) ? place : undefined;
    const touched = element?.attributes.properties.filter(({ pos, end }) => pos < edit.end && edit.start < end) ?? [];

    this.path = edit.path;
    this.onlySetsLiterals = element !== undefined && touched.every(isLiteral) && !added.join("").includes("{");
    this.declared = statements.flatMap((statement) => nameOf(declarationIn(statement)) ?? []);
    this.mayChangeExports =
      added.some((part) => /\bexport\b/.test(part)) ||
      (!element && statements.some((each) => !ts.isImportDeclaration(each) && !isInComponent(edit, each)));
    const texts =
      element && this.onlySetsLiterals
        ? [element.tagName.getText()]
        : [...(place ? [place] : statements).map((each) => each.getText()), ...added];
    this.words = new Set(texts.flatMap((text) => text.match(/[\p{ID_Continue}$]+/gu) ?? []));
  }
}

function holds(node: ts.Node, edit: Edit): boolean {
  return node.pos <= edit.start && edit.end <= node.end;
}

/** The innermost statement or opening tag that holds all of an edit. */
function smallestPlaceOf(edit: Edit, outer: ts.Node): ts.Node | undefined {
  const inner = ts.forEachChild(outer, (child) => (holds(child, edit) ? child : undefined));
  const isPlace = ts.isStatement(outer) || ts.isJsxOpeningLikeElement(outer);
  return (inner && smallestPlaceOf(edit, inner)) ?? (isPlace ? outer : undefined);
}

function isLiteral(attribute: ts.JsxAttributeLike): boolean {
  return ts.isJsxAttribute(attribute) && (!attribute.initializer || ts.isStringLiteral(attribute.initializer));
}

function declarationIn(statement: ts.Statement): ts.Node {
  return (ts.isVariableStatement(statement) && statement.declarationList.declarations[0]) || statement;
}

function nameOf(declaration: ts.Node): string | undefined {
  return ts.forEachChild(declaration, (child) => (ts.isIdentifier(child) ? child.text : undefined));
}

function isInComponent(edit: Edit, statement: ts.Statement): boolean {
  const declaration = declarationIn(statement);
  if (!/^\p{Lu}/u.test(nameOf(declaration) ?? "")) return false;
  const isInBody = (node: ts.Node): boolean =>
    holds(node, edit) &&
    (isFunctionNode(node) ? node.body !== undefined && holds(node.body, edit) : !!ts.forEachChild(node, isInBody));
  return isInBody(declaration);
}
