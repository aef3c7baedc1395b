import { expect, test } from "vitest";
import { ts } from "../../src/syntax/compiler.js";
import { descendants } from "../../src/syntax/nodes.js";
import { interfaceToAlias, uniteMembers } from "../../src/edit/declarations.js";
import { typeFieldOf, printTypeAlias, tagField } from "../../src/edit/union-type.js";
import { edited, find, parse } from "../support/source.js";

function stateAlias(file: ts.SourceFile) {
  const members = [
    { variant: "idle", fields: [tagField("status", "idle", file)] },
    { variant: "loading", fields: [tagField("status", "loading", file)] },
    { variant: "success", fields: [tagField("status", "success", file), { name: "data", type: "T" }] },
  ];
  return { name: "State", typeParameters: ["T"], parts: [{ kind: "union" as const, members }] };
}

test("prints a union in the file's habits", () => {
  const file = parse("if (a) {\n\tf('b')\n}");
  expect(printTypeAlias(stateAlias(file), file, false).text).toBe(
    "type State<T> =\n\t| { status: 'idle' }\n\t| { status: 'loading' }\n\t| { status: 'success'; data: T }",
  );
});

test("named variants avoid taken names and take only the type parameters that they use", () => {
  const file = parse("let IdleState;");
  expect(printTypeAlias(stateAlias(file), file, true)).toEqual({
    declares: ["IdleState2", "LoadingState", "SuccessState", "State"],
    text: `type IdleState2 = { status: "idle" };
type LoadingState = { status: "loading" };
type SuccessState<T> = { status: "success"; data: T };

type State<T> = IdleState2 | LoadingState | SuccessState<T>;`,
  });
});

const isObjectType = (node: ts.Node) => ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node);

/** Moves the member `x` into the variant `on`. */
const united = (text: string, namedAfter?: string) =>
  edited(text, (file) => {
    const moved = descendants(file, ts.isPropertySignature).filter((member) => member.name.getText() === "x");
    const members = [
      { variant: "off", fields: [tagField("is", "off", file)] },
      { variant: "on", fields: [tagField("is", "on", file), ...moved.map(typeFieldOf)] },
    ];
    return uniteMembers(find(file, isObjectType), { moved, unions: [members], namedAfter }).edits;
  });

const UNION = '(\n  | { is: "off" }\n  | { is: "on"; x: 1 }\n)';

test.each([
  ["interface P {\n  x: 1;\n}", 'type P = { is: "off" } | { is: "on"; x: 1 };'],
  ["export interface P<T> {\n  a: T;\n  x: 1;\n}", `export type P<T> = { a: T } & ${UNION};`],
  ["interface P extends A, B<C> {\n  x: 1;\n}", `type P = A & B<C> & ${UNION};`],
  ["interface P {\n  a: 1;\n  x: 1;\n  b:   2;\n}", `type P = {\n  a: 1;\n  b:   2;\n} & ${UNION};`],
  ["interface P {\n  x: 1;\n  // More to come.\n}", `type P = {\n  // More to come.\n} & ${UNION};`],
  ["type P = A & { x: 1 };", `type P = A & ${UNION};`],
  ["let p: { a: 1; x: 1 }[];", `let p: ({ a: 1 } & ${UNION})[];`],
  [
    "export default interface P { x: 1 }",
    'type P = { is: "off" } | { is: "on"; x: 1 };\n\nexport type { P as default };',
  ],
  [
    "interface P {\n  /**\n   * Doc.\n   */\n  x: 1;\n}",
    'type P =\n  | { is: "off" }\n  | {\n      is: "on";\n      /**\n       * Doc.\n       */\n      x: 1;\n    };',
  ],
])("unites %j", (before, after) => {
  expect(united(before)).toBe(after);
});

test("named variants go above the type's doc comment", () => {
  expect(united("/** Doc. */\ninterface P {\n  a: 1;\n  x: 1;\n}", "P")).toBe(
    'type OffP = { is: "off" };\ntype OnP = { is: "on"; x: 1 };\n\n/** Doc. */\ntype P = { a: 1 } & (OffP | OnP);',
  );
});

test.each([
  ["interface B extends A {\n  b: 1;\n}", "type B = A & {\n  b: 1;\n};"],
  ["interface B extends A {}", "type B = A;"],
])("turns %j into an alias", (before, after) => {
  expect(edited(before, (file) => interfaceToAlias(find(file, ts.isInterfaceDeclaration)))).toBe(after);
});
