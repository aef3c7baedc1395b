import type { Choices } from "../choices.js";
import { block, capitalized, type Code, element, lines } from "../text.js";
import type { Control } from "./owner.js";
import type { Scene } from "./scene.js";

const buttonNamed = (name: string, body: Code) =>
  block(
    `function ${name}({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode })`,
    body,
  );

/** Components that look like a button from outside. Few keep all of a button's promises. */
const BUTTONS = {
  Button: buttonNamed("Button", "return <button disabled={disabled} onClick={onClick}>{children}</button>;"),
  Greyed: buttonNamed(
    "Greyed",
    'return <button className={disabled ? "off" : ""} onClick={onClick}>{children}</button>;',
  ),
  Untabbable: buttonNamed(
    "Untabbable",
    "return <button tabIndex={disabled ? -1 : 0} onClick={onClick}>{children}</button>;",
  ),
  Guarded: buttonNamed("Guarded", [
    "const click = () => { if (!disabled) onClick(); };",
    "return <button onClick={click}>{children}</button>;",
  ]),
  Twice: buttonNamed(
    "Twice",
    "return <span onClick={() => !disabled && onClick()}><button disabled={disabled} onClick={onClick}>{children}</button></span>;",
  ),
  Confirming: buttonNamed("Confirming", [
    'const click = async () => { await send("confirm"); onClick(); };',
    "return <button disabled={disabled} onClick={click}>{children}</button>;",
  ]),
  Forgetful: buttonNamed("Forgetful", [
    "const click = useCallback(() => onClick(), []);",
    "return <button disabled={disabled} onClick={click}>{children}</button>;",
  ]),
  Frozen: block(
    "const Frozen = memo(function Frozen({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode })",
    "return <button disabled={disabled} onClick={onClick}>{children}</button>;",
    ", (before, after) => before.disabled === after.disabled);",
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

/** Hands its props on to one of those, under their own names or under others. */
const passingOn = (name: string, renames: boolean) =>
  renames
    ? block(
        `function Renaming${name}({ onClick, disabled: off, children }: ComponentProps<typeof ${name}>)`,
        `return <${name} disabled={off} onClick={() => onClick()}>{children}</${name}>;`,
      )
    : block(`function Spreading${name}(props: ComponentProps<typeof ${name}>)`, `return <${name} {...props} />;`);

const PAIR = block(
  "function Pair({ onPick, onClick }: { onPick: () => void; onClick: () => void })",
  "return <button onClick={() => { onPick(); onClick(); }}>Both</button>;",
);

const UNTYPED_BUTTON = block('function Plain(props: ComponentProps<"button">)', "return <button {...props} />;");

/** Parents that do more with their children than show them. */
const PARENTS = {
  Keeper: block("function Keeper({ children }: { children: ReactNode })", [
    "const [first] = useState(children);",
    "return <>{first}</>;",
  ]),
  Enabler: block(
    "function Enabler({ children }: { children: ReactNode })",
    "return <>{Children.map(children, (child) => (isValidElement<{ disabled?: boolean }>(child) ? cloneElement(child, { disabled: false }) : child))}</>;",
  ),
  Frame: block("function Frame({ children }: { children: ReactNode })", "return <section>{children}</section>;"),
};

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
  const [one, other] = cluster.owner.controls
    .filter(({ argument }) => !argument)
    .map(({ handler }) => access.handler(handler));
  if (one && other && c.chance("a child calls two", 0.03) && scene.parts.add(PAIR))
    all.push(`<Pair onPick={${other}} onClick={${one}} />`);
  const parent = c.chance("has a parent", 0.06) && c.oneOf("parent", ["Frame", "Keeper", "Enabler"] as const);
  if (parent && scene.parts.add(PARENTS[parent])) return element(parent, all);
  return bubbles ? element(`div onClick={() => ${access.handler(outer.handler)}()}`, all) : all;
}

function spelled(c: Choices, { access, parts }: Scene, control: Control, disabled: string, label: string): string {
  const { kind, argument } = control;
  const handler = access.handler(control.handler);
  const call = `${handler}(${argument ?? ""})`;
  const listener = argument ? `() => ${call}` : c.mostly("listener", handler, `() => ${call}`, `() => void ${call}`);
  const button = (tag: string, off = disabled) => `<${tag}${off} onClick={${listener}}>${label}</${tag}>`;
  const own = (name: keyof typeof BUTTONS) => () => {
    parts.add(BUTTONS[name]);
    const through = c.mostly("through", "", "Spreading", "Renaming");
    if (through) parts.add(passingOn(name, through === "Renaming"));
    return button(through + name);
  };
  switch (kind) {
    case "button":
      return c.among("button", [
        [80, () => button("button")],
        [8, own("Button")],
        [2, own("Greyed")],
        [2, own("Delayed")],
        [1.5, own("Untabbable")],
        [2, own("Guarded")],
        [1, own("Twice")],
        [1.5, own("Confirming")],
        [1, own("Forgetful")],
        [1.5, own("Frozen")],
        [3, () => `<fieldset${disabled}>${button("button", "")}</fieldset>`],
        [1, () => button("a", disabled.replace("disabled", "aria-disabled"))],
        [1, () => `<button${disabled} onClick={() => { ${call}; ${call}; }}>${label}</button>`],
        [1.5, () => parts.add(AUTOMATIC) && `<>${button("button")}<Automatic onReady={${listener}} /></>`],
      ])();
    case "input":
      return `<input${disabled} onChange={${listener}} />`;
    case "form": {
      const onSubmit = `onSubmit={(event) => { event.preventDefault(); ${call}; }}`;
      const second = c.chance("second submit", 0.25)
        ? c.oneOf("second", ["<button>Also</button>", "<Plain>Also</Plain>", '<Plain type="button">Also</Plain>'])
        : "";
      if (second.includes("Plain")) parts.add(UNTYPED_BUTTON);
      return `<form ${onSubmit}><button type="submit"${disabled}>${label}</button>${second}</form>`;
    }
  }
}
