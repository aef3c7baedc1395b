import { groupBy } from "../base/collections.js";
import { dirname } from "../base/paths.js";
import type { Diagnostic } from "../finding/diagnostic.js";
import type { RemovedProps } from "../finding/plan.js";
import { commonDiagnostic } from "../finding/reasons.js";
import { ts } from "../syntax/compiler.js";
import { elementOf, isIntrinsic } from "../syntax/elements.js";
import { memberName, rootOf } from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";
import { unaliased } from "../syntax/symbols.js";
import { isDependency } from "../workspace/manifest.js";
import { splitSpecifier } from "../workspace/packages.js";
import { isRelative } from "../workspace/resolver.js";
import { areLinked, attributesNamed, dependentsOf, keysNamed } from "../workspace/search.js";
import type { Workspace } from "../workspace/workspace.js";

interface EditedSpan {
  path: string;
  start: number;
  end: number;
}

/**
 * A second look for callers, which owes nothing to the planner's: each attribute and key in the workspace that keeps the
 * name of a removed prop must be shown to belong to something else.
 */
export function leftoversOf(
  { names, path, spreads }: RemovedProps,
  edits: readonly EditedSpan[],
  workspace: Workspace,
): Diagnostic[] {
  const editsByPath = groupBy(edits, (edit) => edit.path);
  const isEdited = (node: ts.Node): boolean =>
    editsByPath
      .get(node.getSourceFile().fileName)
      ?.some(({ start, end }) => start < node.end && node.getStart() < end) ?? false;
  const attributes = names
    .flatMap((name) => attributesNamed(name, workspace))
    .filter((attribute) => !isEdited(attribute.name) && !belongsElsewhere(attribute, path, isEdited, workspace));
  const keys = (spreads.length > 0 ? names : [])
    .flatMap((name) => keysNamed(name, workspace))
    .filter((key) => !isEdited(key.name) && spreads.some((spread) => canHideIn(key.parent, spread, workspace)));
  return [
    ...attributes.map((node) =>
      commonDiagnostic(
        "leftover-flag",
        node,
        `\`${node.name.getText()}\` would stay on this <${elementOf(node).tagName.getText()}>, which is not shown to be another component.`,
      ),
    ),
    ...keys.map((node) =>
      commonDiagnostic(
        "leftover-flag",
        node,
        `\`${node.name.getText()}\` would stay in this object, which fits a type that is spread into the component.`,
      ),
    ),
  ];
}

function belongsElsewhere(
  attribute: ts.JsxAttribute,
  ownerPath: string,
  isEdited: (node: ts.Node) => boolean,
  workspace: Workspace,
): boolean {
  const element = elementOf(attribute);
  const file = element.getSourceFile();
  if (isIntrinsic(element) || ts.isJsxNamespacedName(element.tagName) || isFromDependency(element.tagName, workspace))
    return true;
  const checker = workspace.checkerFor(file);
  const symbol = checker.getSymbolAtLocation(rootOf(element.tagName));
  const homes = (symbol && unaliased(symbol, checker).declarations?.map((each) => each.getSourceFile())) ?? [];
  if (homes.length === 0 || homes.some((home) => home.isDeclarationFile && workspace.has(home.fileName))) return false;
  if (!dependentsOf(ownerPath, workspace).has(file.fileName)) return true;
  const type = checker.getTypeAtLocation(element.tagName).getNonNullableType();
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
  const members = signatures.flatMap((signature) => {
    const props = signature.parameters.length > 0 ? signature.getTypeParameterAtPosition(0) : undefined;
    const parts = props?.isUnion() ? props.types : props ? [props] : [];
    return parts.flatMap((part) => checker.getApparentType(part).getProperty(attribute.name.getText()) ?? []);
  });
  return members.length > 0 && members.every(({ declarations = [] }) => !declarations.some(isEdited));
}

function isFromDependency(tag: ts.Expression, workspace: Workspace): boolean {
  const root = rootOf(tag);
  const specifier = ts.findAncestor(
    ts.isIdentifier(root) ? bindingOf(root) : undefined,
    ts.isImportDeclaration,
  )?.moduleSpecifier;
  if (!specifier || !ts.isStringLiteral(specifier) || isRelative(specifier.text)) return false;
  const { fileName } = tag.getSourceFile();
  return (
    workspace.resolveImport(specifier.text, fileName) === undefined &&
    isDependency(splitSpecifier(specifier.text).name, dirname(fileName))
  );
}

/** A type allows members that it does not list, and a spread brings those too. */
function canHideIn(
  object: ts.ObjectLiteralExpression | ts.ClassLikeDeclaration,
  spread: ts.Expression,
  workspace: Workspace,
): boolean {
  const file = spread.getSourceFile();
  if (!areLinked(object.getSourceFile().fileName, file.fileName, workspace)) return false;
  const checker = workspace.checkerFor(file);
  const declared = ts.isIdentifier(spread) ? bindingOf(spread)?.parent : undefined;
  const whole = declared && ts.isBindingElement(declared) && declared.dotDotDotToken ? declared.parent : spread;
  const wanted = checker.getTypeAtLocation(whole).getNonNullableType();
  const sharesKey = [...(ts.isClassLike(object) ? object.members : object.properties)].some(
    ({ name }) => !name || wanted.getProperty(memberName(name) ?? "") !== undefined,
  );
  return sharesKey && checker.isTypeAssignableTo(checker.getWidenedType(checker.getTypeAtLocation(object)), wanted);
}
