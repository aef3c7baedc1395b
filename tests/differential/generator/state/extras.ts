import type { Choices } from "../choices.js";
import { block, type Code } from "../text.js";
import { isSet } from "./fields.js";
import type { Scene } from "./scene.js";

const WATCHER = block(
  "const Watcher = memo(function Watcher({ value }: { value: unknown })",
  ['useEffect(() => track("watcher", value));', "return null;"],
  ");",
);
const BANNER = block("function Banner({ isLoading, isError }: { isLoading?: boolean; isError?: boolean })", [
  "if (isLoading) return <i>Working</i>;",
  "if (isError) return <b>Trouble</b>;",
  "return null;",
]);

const CHART = block("function Chart({ options }: { options: object })", [
  'useEffect(() => track("draw"), [options]);',
  "return null;",
]);
const CARD = block("function Card({ style }: { style: object })", "return <Chart options={style} />;");
const COUNTER = block("function Counter()", [
  "const renders = useRef(0);",
  'useEffect(() => void track("counted", ++renders.current));',
  "return null;",
]);

/** Reads of the fields beside the main ones, many of which show a value and not only its truth. */
export function extrasOf(c: Choices, { cluster, access, parts }: Scene): Code {
  const { fields, controls } = cluster.owner;
  return c.several("extra", [13, 6, 1], (c) => {
    const one = c.oneOf("one", fields);
    const [value, second] = [access.read(one), access.read(c.oneOf("other", fields))];
    const test = isSet(c, one, value);
    const [busy, next] = cluster.flags.map(access.read);
    const handlers = controls.map(({ handler }) => access.handler(handler));
    return c.among<() => Code>("kind", [
      [3, () => `<hr className={${test} ? "on" : "off"} />`],
      [2, () => `<hr aria-busy={${busy}} />`],
      [2, () => `<hr hidden={!${value} && !${second}} />`],
      [2, () => `{(${value} || ${second}) ? <br /> : null}`],
      [1, () => `{!(${value} && !${second}) && <br />}`],
      [1, () => `<hr title={\`is \${${value}}\`} />`],
      [1, () => `<hr title={\`is \${${value} && "on"}\`} />`],
      [1, () => `<hr data-on={${value} && "on"} />`],
      [0.5, () => `<hr data-on={${value} || ${second} || undefined} />`],
      [0.5, () => `<hr data-on={${value} ?? "none"} />`],
      [0.5, () => `<hr title={typeof ${value}} />`],
      [0.5, () => `<hr data-same={!${value} === !${second}} />`],
      [0.5, () => `<hr {...(${test} && { title: "on" })} />`],
      [0.5, () => `<input key={String(${value})} />`],
      [0.5, () => `{${test} && <input />}`],
      [0.5, () => `{!(${test}) && <input />}`],
      [0.5, () => `{[1, 2].map((state) => ${test} ? <br key={state} /> : state)}`],
      [1, () => `<hr title={JSON.stringify({ ${value === one.name ? value : `${one.name}: ${value}`} })} />`],
      [1, () => `<button onClick={() => track("peek", ${value})}>Peek</button>`],
      [0.5, () => `<button onClick={() => setTimeout(() => track("later", ${value}), 50)}>Later</button>`],
      [0.7, () => parts.add(CHART) && "<Chart options={{}} />"],
      [0.7, () => parts.add(CHART).add(CARD) && "<Card style={[]} />"],
      [0.5, () => parts.add(COUNTER) && "<Counter />"],
      [0.5, () => '<hr ref={(node) => void (node && track("measured"))} />'],
      [1.5, () => parts.add(WATCHER) && `<Watcher value={${value}} />`],
      [Math.min(1, handlers.length), () => parts.add(WATCHER) && `<Watcher value={${c.oneOf("handler", handlers)}} />`],
      [1.5, () => parts.add(BANNER) && `<Banner isLoading={${busy}} isError={!!${next ?? second}} />`],
    ])();
  });
}
