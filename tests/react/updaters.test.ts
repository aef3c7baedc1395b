import { expect, test } from "vitest";
import { actingUpdatersOf } from "../../src/react/updaters.js";
import { subjectOf } from "../support/workspace.js";

const PARTS = `import { useReducer, useState } from "react";
declare function track(): number;
let total = 0;
const noisy = (count: number) => count + track();
function strict(count: number, by: number) { if (by < 0) throw new Error("no"); console.log(by); return count + by; }
function useCount() { const [count, setCount] = useState(0); return { count, setCount }; }
function useTally() { const [, setTally] = useState(0); return () => setTally(() => total++); }
const Child = ({ set }: { set(next: (count: number) => number): void }) => <p onClick={() => set(() => track())} />;
`;
const CELL = "const [, set] = useState(0);";

test.each([
  ["an updater that calls out", `${CELL} return () => set((n) => n + track());`, ["(n) => n + track()"]],
  ["a named one, as one of two arms", `${CELL} return () => set(total ? noisy : 0);`, ["noisy"]],
  ["one inside a hook", "return useTally();", ["() => total++"]],
  ["one for a hook's setter", "const { setCount } = useCount(); return () => setCount(noisy);", ["noisy"]],
  ["one in a child", `${CELL} return <Child set={set} />;`, ["() => track()"]],
  ["a reducer that calls out", "return useReducer(noisy, 0);", ["noisy"]],
  ["a reducer that only throws and logs", "return useReducer(strict, 0);", []],
  ["a pure updater", `${CELL} return () => set((n) => Math.max(n, 1));`, []],
  ["a value that is worked out before", `${CELL} return () => set(track());`, []],
])("the updaters with effects, given %s", (_, body, expected) => {
  const { subject, workspace } = subjectOf(`${PARTS}const subject = () => { ${body} };`);
  expect(actingUpdatersOf([subject], workspace).map((node) => node.getText())).toEqual(expected);
});
