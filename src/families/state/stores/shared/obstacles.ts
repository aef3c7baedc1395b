import { isMerged } from "../../../../edit/derived-types.js";
import { isNullishLiteral } from "../../../../semantics/conditions.js";
import { isPure } from "../../../../semantics/effects.js";
import { constituentsOf } from "../../../../semantics/fields.js";
import { typeReferences, valueReferences } from "../../../../semantics/references.js";
import { ts } from "../../../../syntax/compiler.js";
import { contains, descendants, enclosingFunction, memberName } from "../../../../syntax/nodes.js";
import { isLogical, withoutBrackets } from "../../../../syntax/operators.js";
import { identifiersNamed } from "../../../../syntax/scopes.js";
import { dependentsOf } from "../../../../workspace/search.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { type Field, isPayload } from "../../machine/rows.js";
import { isSnapshotCall, statementStartingWith } from "../../read/snapshots.js";
import type { FieldRead, HolderTracker } from "../../read/state-holders.js";
import { declarationOfType } from "../../read/state-objects.js";
import type { Obstacle } from "../../read/writes.js";
import type { ObjectWrites } from "../object-writes.js";
import type { Findings, SharedStore } from "./store.js";

/** `error` in `error ?? null`: what a test can narrow. */
export function withoutBlankDefault(value: ts.Expression): ts.Expression {
  const node = withoutBrackets(value);
  return (isLogical(node, "??") || isLogical(node, "||")) && isNullishLiteral(node.right) ? node.left : value;
}

/** A value that is tested and then stored is read twice, and the compiler must know it for the same. */
export function unfitWrites({ byNode }: ObjectWrites, reads: readonly FieldRead[], workspace: Workspace): Obstacle[] {
  return [...new Set(byNode.values())].flatMap(({ choice, arms }): Obstacle[] => {
    const isStored = choice && arms.flat().some(({ expression }) => expression === choice.expression);
    const isSteady = (value: ts.Expression): boolean =>
      isPure(value, workspace) &&
      isPath(withoutBlankDefault(value)) &&
      !reads.some(({ node }) => contains(value, node));
    return isStored && !isSteady(choice.expression)
      ? [
          {
            code: "unsupported-write",
            node: choice.expression,
            message: "This may give an error or none, and is worked out in place.",
          },
        ]
      : [];
  });
}

function isPath(node: ts.Expression): boolean {
  return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && isPath(node.expression));
}

export function unfitReads(holders: HolderTracker, writes: ObjectWrites, fields: readonly Field[]): Obstacle[] {
  const escape = (node: ts.Node, message: string): Obstacle => ({ code: "state-escapes", node, message });
  const assignments = [...writes.byNode.keys()].filter(ts.isBinaryExpression);
  const followsAssignment = (read: ts.Node): boolean =>
    assignments.some((each) => {
      const recipe = enclosingFunction(each);
      const loop = ts.findAncestor(each, (node) => ts.isIterationStatement(node, false));
      return recipe && contains(recipe, read) && (each.end <= read.pos || (loop && contains(loop, read)));
    });
  return [
    ...holders.escapes.map((node) => escape(node, "The state is used as a whole here.")),
    ...holders.reads.flatMap(({ node, field, subject }) => {
      if (followsAssignment(node)) return [escape(node, "This reads the draft between two of its writes.")];
      const isFleeting = isSnapshotCall(subject) && isPayload(fields[field]) && !statementStartingWith(node);
      return isFleeting
        ? [escape(node, "The compiler cannot narrow what a call gives. Put the state in a constant first.")]
        : [];
    }),
  ];
}

/** A second look, by name and type, for whatever uses a field and has not been followed. */
export function unseenUses({ type, initial }: SharedStore, { fields, writes, reads, types }: Findings): Obstacle[] {
  const { workspace } = types;
  const shared = (node: ts.Node, message: string): Obstacle => ({ code: "shared-state-type", node, message });
  if (!type) return [shared(initial, "The state has no type of its own to rewrite.")];
  const declaration = declarationOfType(type);
  if (declaration && isMerged(declaration)) return [shared(declaration, "The state's type is declared twice.")];
  if (declaration) reads.holders.found.push(typeReferences(workspace, declaration));

  const seen = new Set<ts.Node>([
    ...reads.holders.reads.map(({ node }) => node),
    ...reads.holders.patterns.flatMap(({ elements }) => [...elements.keys()]),
    ...[...writes.byNode.keys()].map((node) => (ts.isBinaryExpression(node) ? node.left : node)),
  ]);
  const files = [...dependentsOf(type.getSourceFile().fileName, workspace)]
    .filter((path) => fields.some(({ name }) => workspace.textOf(path).includes(name)))
    .flatMap((path) => workspace.sourceFile(path) ?? []);
  const strays = files.flatMap((file) =>
    fields
      .flatMap(({ name }) => identifiersNamed(file, name))
      .filter(({ parent }) => !seen.has(parent) && !seen.has(parent.parent) && parent.parent !== type)
      .filter((name) => holderTypeOf(name, workspace)?.some((holder) => isDeclaredIn(type, holder, name.text))),
  );
  const derived = (declaration ? typeReferences(workspace, declaration).references : [])
    .map(({ parent }) => parent.parent)
    .filter(
      (node) =>
        ts.isTypeNode(node) && descendants(node, ts.isStringLiteralLike).some(({ text }) => writes.isField(text)),
    );
  const constants = [...writes.constants].flatMap((binding) => {
    const { references, unfollowed } = valueReferences(workspace, binding);
    return [
      ...references.filter(
        (use) => !writes.accountsFor(use) && !ts.isTypeQueryNode(use.parent) && !writes.readsOtherKey(use),
      ),
      ...unfollowed,
    ];
  });
  return [
    ...strays.map((name) =>
      shared(name, `\`${name.text}\` is used here on a value that is not seen to come from the store.`),
    ),
    ...derived.map((node) => shared(node, "This type is made of a field that would go.")),
    ...constants.map((use) => shared(use, `\`${use.getText()}\` is also used here.`)),
  ];
}

/** The types of the object that a name is read from, taken out of, or written into. */
function holderTypeOf(name: ts.Identifier, workspace: Workspace): readonly ts.Type[] | undefined {
  const { parent } = name;
  const checker = workspace.checkerFor(name.getSourceFile());
  const isKey = ts.isObjectLiteralElementLike(parent) && parent.name === name;
  const type =
    ts.isPropertyAccessExpression(parent) && parent.name === name
      ? checker.getTypeAtLocation(parent.expression)
      : ts.isBindingElement(parent) && memberName(parent.propertyName ?? parent.name) === name.text
        ? checker.getTypeAtLocation(parent.parent)
        : isKey && ts.isObjectLiteralExpression(parent.parent)
          ? checker.getContextualType(parent.parent)
          : undefined;
  return type && constituentsOf(type);
}

export function isDeclaredIn(type: ts.Node, holder: ts.Type, name: string): boolean {
  return holder.getProperty(name)?.declarations?.some(({ parent }) => parent === type) ?? false;
}
