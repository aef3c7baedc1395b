import type { Choices } from "../choices.js";
import { block, capitalized, type Code, element, lines } from "../text.js";
import type { Control } from "./owner.js";
import type { Scene } from "./scene.js";

const buttonNamed = (name: string, body: Code) =>
  block(
    `function ${name}({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode })`,
    body,
  );

/** Components that look like a button from outside. Only the first keeps all of a button's promises. */
const BUTTONS = {
  Button: buttonNamed("Button", "return <button disabled={disabled} onClick={onClick}>{children}</button>;"),
  Greyed: buttonNamed(
    "Greyed",
    'return <button className={disabled ? "off" : ""} onClick={onClick}>{children}</button>;',
  ),
  Delayed: buttonNamed(
    "Delayed",
    "return <button disabled={disabled} onClick={() => setTimeout(onClick, 200)}>{children}</button>;",
  ),
};
const AUTOMATIC = block("function Automatic({ onReady }: { onReady: () => void })", [
  "useEffect(() => void onReady(), []);",
  "return null;",
]);

/** In a branch, `isNarrowed`, the compiler knows the flags, and a label need not ask about them. */
export function controlsOf(c: Choices, scene: Scene, isNarrowed: boolean): Code {
  const { cluster, access } = scene;
  const all = cluster.owner.controls.map((control) => {
    const { guard, handler } = control;
    const reads = guard?.fields.map(access.read) ?? [];
    const busy = lines(cluster.flags.slice(0, 1).map(access.read));
    const label =
      capitalized(handler) + (!isNarrowed && c.chance(`label of ${handler}`, 0.15) ? `{${busy} ? "…" : ""}` : "");
    const disabled = guard?.how === "disabled" ? ` disabled={${reads.join(" || ")}}` : "";
    const jsx = spelled(c.in(handler), scene, control, disabled, label);
    return guard?.how === "hidden" ? `{${[...reads.map((read) => `!${read}`), jsx].join(" && ")}}` : jsx;
  });
  // One click then runs two handlers, both from the same render.
  const outer = cluster.owner.controls.findLast(({ argument }) => !argument);
  const bubbles = outer && all.length > 1 && c.chance("bubbles", 0.05);
  return bubbles ? element(`div onClick={() => ${access.handler(outer.handler)}()}`, all) : all;
}

function spelled(c: Choices, { access, parts }: Scene, control: Control, disabled: string, label: string): string {
  const { kind, argument } = control;
  const handler = access.handler(control.handler);
  const call = `${handler}(${argument ?? ""})`;
  const listener = argument ? `() => ${call}` : c.mostly("listener", handler, `() => ${call}`, `() => void ${call}`);
  const button = (tag: string, off = disabled) => `<${tag}${off} onClick={${listener}}>${label}</${tag}>`;
  const own = (name: keyof typeof BUTTONS) => () => parts.add(BUTTONS[name]) && button(name);
  switch (kind) {
    case "button":
      return c.among("button", [
        [80, () => button("button")],
        [8, own("Button")],
        [2, own("Greyed")],
        [2, own("Delayed")],
        [3, () => `<fieldset${disabled}>${button("button", "")}</fieldset>`],
        [1, () => button("a", disabled.replace("disabled", "aria-disabled"))],
        [1, () => `<button${disabled} onClick={() => { ${call}; ${call}; }}>${label}</button>`],
        [1.5, () => parts.add(AUTOMATIC) && `<>${button("button")}<Automatic onReady={${listener}} /></>`],
      ])();
    case "input":
      return `<input${disabled} onChange={${listener}} />`;
    case "form": {
      const onSubmit = `onSubmit={(event) => { event.preventDefault(); ${call}; }}`;
      const second = c.chance("second submit", 0.15) ? "<button>Also</button>" : "";
      return `<form ${onSubmit}><button type="submit"${disabled}>${label}</button>${second}</form>`;
    }
  }
}
