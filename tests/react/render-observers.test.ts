import { expect, test } from "vitest";
import { renderObserversOf } from "../../src/react/render-observers.js";
import { subjectOf } from "../support/workspace.js";

const PARTS = `import { memo, useEffect, useRef } from "react";
import { Fancy } from "some-unknown-kit";
declare function track(): void;
function Watcher({ value }: { value: unknown }) { useEffect(() => track(), [value]); return null; }
const Restless = memo(() => { useEffect(() => track()); return null; });
const Middle = (props: { value: unknown }) => <Watcher {...props} />;
const Slot = ({ as: Part }: { as: (props: { value: unknown }) => null }) => <Part value={{}} />;
const Quiet = (_: { value: unknown }) => null;
const PARTS = { quiet: Quiet, watching: Watcher };
const Elsewhere = () => <Slot as={Watcher} />;
function useTracked() { useEffect(() => track()); }
`;

test.each([
  ["an effect with no list, inside a hook", "useTracked(); return null;", ["useEffect(() => track())"]],
  ["a grandchild's effect on a new object", "return <Middle value={{}} />;", ["useEffect(() => track(), [value])"]],
  ["an inline ref that acts", "return <p ref={() => track()} />;", ["() => track()"]],
  ["a count of renders", "const renders = useRef(0); renders.current++; return null;", ["renders.current++"]],
  ["a new handler for an unknown component", "return <Fancy onClick={() => {}} />;", ["<Fancy onClick={() => {}} />"]],
  ["a component from a lookup", "return <Slot as={PARTS[String(1)]} />;", ["useEffect(() => track(), [value])"]],
  ["an unknown component as a prop", "return <Slot as={Fancy} />;", ["<Part value={{}} />"]],
  ["a component as a prop, and another that only other code gives", "return <Slot as={Quiet} />;", []],
  ["a grandchild's effect on a number", "return <Middle value={1} />;", []],
  ["a memoised child", "return <Restless />;", []],
  ["a ref to the latest value", "const latest = useRef(0); latest.current = 1; return null;", []],
])("what can tell one more render, given %s", (_, body, expected) => {
  const { subject, workspace } = subjectOf(`${PARTS}const subject = () => { ${body} };`);
  expect(renderObserversOf([subject], workspace).map((node) => node.getText())).toEqual(expected);
});
