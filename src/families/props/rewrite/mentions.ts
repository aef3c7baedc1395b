import { codeStyleOf, quoted } from "../../../edit/code-style.js";
import { code, type Edit, replace } from "../../../edit/edits.js";
import { and, compare, expressionOf, or, primary, replaceExpression } from "../../../edit/precedence.js";
import { removeElements, removeStatements } from "../../../edit/removal.js";
import { propertiesOf } from "../../../react/prop-lists.js";
import { storyValues } from "../../../react/stories.js";
import { equalityOf } from "../../../semantics/conditions.js";
import { ts } from "../../../syntax/compiler.js";
import { wrapped } from "../../../syntax/nodes.js";
import { newPropOf, removedPropsOf, type TaggedDesign } from "../plan/design.js";
import { filterTermsOf } from "../plan/styled.js";
import { ownEntries } from "../read/sites.js";

/** The places that name the props without passing or reading them. */
export function rewriteMentions(design: TaggedDesign): Edit[] {
  const { typeUses, defaults, stories } = design.survey;
  const prop = newPropOf(design);

  const going = removedPropsOf(design);
  const styles = [...typeUses.components.keys()].flatMap((member) => (member.kind === "styled" ? [member.styled] : []));
  if (design.old.kind === "kept") {
    const [term] = styles.flatMap((styled) => filterTermsOf(styled, going) ?? []);
    return [
      ...typeUses.keyLists.flatMap((keys) => rewriteKeys(keys, [], prop)),
      ...(term ? [alsoHeldBack(term, prop)] : []),
    ];
  }
  return [
    ...typeUses.keyLists.flatMap((keys) => rewriteKeys(keys, [...going, prop], prop)),
    ...defaults.flatMap((object) => dropDefaults(object, going)),
    ...stories
      .flatMap((file) => storyValues(file, "argTypes"))
      .flatMap((object) => removeElements(entriesIn(object, going))),
    ...styles.flatMap((styled) => rewriteFilter(filterTermsOf(styled, going) ?? [], prop)),
  ];
}

function stringFor(name: string, near: ts.Node): string {
  return quoted(name, codeStyleOf(near.getSourceFile()).quote);
}

/** `Omit<Props, "isA" | "isB">` becomes `Omit<Props, "variant">`. */
function rewriteKeys(keys: ts.TypeNode, going: readonly string[], prop: string): Edit[] {
  const parts = ts.isUnionTypeNode(keys) ? keys.types : [keys];
  const isGoing = (part: ts.TypeNode): boolean => going.includes(part.getText().slice(1, -1));
  const texts = parts.filter((part) => !isGoing(part)).map((part) => part.getText());
  return [
    replace(
      keys,
      code`${texts.toSpliced(Math.max(parts.findIndex(isGoing), 0), 0, stringFor(prop, keys)).join(" | ")}`,
    ),
  ];
}

function entriesIn(object: ts.Expression, names: readonly string[]): ts.Node[] {
  return ts.isObjectLiteralExpression(object) ? ownEntries(propertiesOf(object), names).map(({ node }) => node) : [];
}

function dropDefaults(object: ts.Expression, going: readonly string[]): Edit[] {
  const entries = entriesIn(object, going);
  const isEmptied =
    entries.length > 0 && ts.isObjectLiteralExpression(object) && entries.length === object.properties.length;
  const { parent } = wrapped(object);
  if (isEmptied && ts.isPropertyDeclaration(parent)) return removeElements([parent]);
  return isEmptied && ts.isExpressionStatement(parent.parent)
    ? removeStatements([parent.parent])
    : removeElements(entries);
}

function alsoHeldBack(term: ts.StringLiteralLike, prop: string): Edit {
  const { parent } = term;
  const equality = equalityOf(parent);
  if (!equality || !ts.isExpression(parent)) return replace(term, code`${stringFor(prop, term)}, ${term}`);
  const test = compare(expressionOf(equality.operand), equality.holds ? "===" : "!==", primary(stringFor(prop, term)));
  return replaceExpression(parent, (equality.holds ? or : and)(test, expressionOf(parent)));
}

function rewriteFilter([first, ...others]: readonly ts.StringLiteralLike[], prop: string): Edit[] {
  if (!first) return [];
  const dropComparison = ({ parent: comparison }: ts.Node): Edit[] => {
    const run = comparison.parent;
    return ts.isBinaryExpression(run)
      ? [replaceExpression(run, expressionOf(run.left === comparison ? run.right : run.left))]
      : [];
  };
  return [
    replace(first, stringFor(prop, first)),
    ...(ts.isArrayLiteralExpression(first.parent) ? removeElements(others) : others.flatMap(dropComparison)),
  ];
}
