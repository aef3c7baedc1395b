import type { Sources } from "../../oracle/modules.js";
import type { Choices } from "../choices.js";
import { carried } from "../declarations.js";
import { block, type Code, element, lines, mentions, returning, sourceFile } from "../text.js";
import { component } from "./component.js";
import { type Attribute, INPUTS, type Shape } from "./shape.js";

/** What callers need declared, at the top of the file and in `App`. */
interface Needs {
  topLevel: Set<string>;
  locals: string[];
}

const PROPS_TYPE = "ComponentProps<typeof Widget>";

/** A getter and a method that are not as idle as they look. */
const INBOX = block(
  "const inbox =",
  ['get isFull() { return logged("read", true); },', 'enter() { return logged("entered", false); },'],
  ";",
);

const WITH_PROPS = block(
  "function withProps(child: ReactNode, extra: object)",
  "return isValidElement(child) ? cloneElement(child, extra) : child;",
);
const GENERIC = block(
  "function Generic<P extends { topic: string; label: string }>({ topic, label, ...rest }: P)",
  "return <Widget label={topic + label} {...rest} />;",
);

/** A higher-order component, and what it makes of `Widget`. */
function wrapper(name: string, statement: string, attributes: string): string {
  const inner = block(`return function With${name}(props: P)`, [statement, `return <Inner ${attributes} />;`], ";");
  return lines(
    block(`function with${name}<P extends object>(Inner: ComponentType<P>)`, inner),
    `const ${name} = with${name}(Widget);`,
  );
}

export function propsProgram(c: Choices, shape: Shape): Sources {
  const isDeclared = c.chance("declared", 0.3);
  const witnesses = isDeclared && c.chance("wrong", 0.15) ? (shape.rivals ?? []) : [];
  const isWrong = witnesses.length > 0;
  const { declarations, forwardsRest, hasSibling } = component(c.in("component"), shape, witnesses);
  if (isDeclared) declarations.unshift(carried("Widget", shape.states(c.in("states"), isWrong), isWrong));
  const needs: Needs = { topLevel: new Set(), locals: [] };
  const callers = c.several("caller", [0, 1, 3, 4, 3, 1], (c, index) => {
    const inherited: Attribute[] = forwardsRest && c.chance("title", 0.5) ? [["title", '"a title"']] : [];
    return caller(c, c.shuffled("order", [...shape.attributes(c), ...inherited], 0.3), index, needs);
  });
  if (hasSibling) callers.push(`<Sibling${inJsx(shape.attributes(c.in("sibling")))} />`);
  if (isWrong) {
    const others = shape.attributes(c.in("witness")).filter(([name]) => !witnesses.some((prop) => prop.name === name));
    callers.push(`<Widget${inJsx([...others, ...witnesses.map(({ name }): Attribute => [name, "true"])])} />`);
  }
  if (lines(needs.locals, callers).includes("inbox.")) needs.topLevel.add(INBOX);
  const rest = lines(
    needs.locals,
    returning(element("", ["<button onClick={() => setRound(round + 1)}>Again</button>", callers])),
  );
  const inputs = Object.entries(INPUTS).filter(([name]) => mentions(rest, name));
  const app = block("export function App()", [
    "const [round, setRound] = useState(0);",
    inputs.map(([name, value]) => `const ${name} = ${value};`),
    rest,
  ]);

  if (!c.chance("own file", 0.5)) return { "App.tsx": sourceFile([...declarations, ...needs.topLevel, app]) };
  const calling = sourceFile([...needs.topLevel, app], { "./Widget": ["Widget", "Sibling", "Kind"] });
  const renamed = calling
    .replace("{ Widget", "{ Widget as\0")
    .replace(/(?<![/]|\{ )\bWidget\b/g, "Thing")
    .replace("\0", " Thing");
  return { "Widget.tsx": sourceFile(declarations), "App.tsx": c.chance("renamed import", 0.1) ? renamed : calling };
}

function inJsx(attributes: readonly Attribute[]): string {
  const spelled = ([name, value]: Attribute) =>
    value === "true" ? name : /^"[^"]*"$/.test(value) ? `${name}=${value}` : `${name}={${value}}`;
  return attributes.map((attribute) => ` ${spelled(attribute)}`).join("");
}

function inObject(attributes: readonly Attribute[]): string {
  return `{ ${attributes.map(([name, value]) => `${name}: ${value}`).join(", ")} }`;
}

function caller(c: Choices, attributes: Attribute[], index: number, { topLevel, locals }: Needs): Code {
  const cut = () => (attributes.length > 0 ? c.oneOf("cut", [...attributes.keys()].reverse()) : 0);
  const [head, tail] = [() => attributes.slice(0, cut()), () => attributes.slice(cut())];
  const tag = (name: string, text = inJsx(attributes)) => `<${name}${text} />`;
  const through = (name: string, declaration: string) => topLevel.add(declaration) && tag(name);
  const local = (declaration: string) => locals.push(`const passed${index}${declaration};`) > 0 && `passed${index}`;
  const optional = attributes.filter(([name]) => !/^(label|kind|mode|variant)$/.test(name));
  const needed = attributes.filter((attribute) => !optional.includes(attribute));
  const flipped = attributes.filter(([, value]) => value === "true").map(([name]): Attribute => [name, "false"]);

  const flags = attributes.filter(([, value]) => value === "true");
  const unflagged = attributes.filter((attribute) => !flags.includes(attribute));
  const parent = (name: string, content: string, text?: string) => {
    if (content.includes("withProps")) topLevel.add(WITH_PROPS);
    topLevel.add(block(`function ${name}({ children }: { children: ReactNode })`, `return <div>${content}</div>;`));
    return `<${name}>${tag("Widget", text)}</${name}>`;
  };
  return c.among<() => Code>("form", [
    [60, () => tag("Widget")],
    [4, () => `{b && ${tag("Widget")}}`],
    [2, () => `{person ? ${tag("Widget")} : null}`],
    [3, () => `{[0, 1].map((amount) => ${tag("Widget key={amount}")})}`],
    [2, () => tag("Widget", `${inJsx(head())} {...${inObject(tail())}}`)],
    [
      2,
      () =>
        tag(
          "Widget",
          ` {...${local(` = ${inObject(head())} as const`.replace(/(?<=\?.*) as const/, ""))}}${inJsx(tail())}`,
        ),
    ],
    [1, () => tag("Widget", ` {...${local(`: ${PROPS_TYPE} = ${inObject(attributes)}`)}}`)],
    [1.5, () => tag("Widget", `${inJsx(needed)} {...(b ? ${inObject(optional)} : {})}`)],
    [1, () => tag("Widget", `${inJsx(needed)} {...(b && ${inObject(optional)})}`)],
    [1, () => tag("Widget", `${inJsx(attributes)} {...(b ? ${inObject(flipped)} : {})}`)],
    [1.5, () => `{createElement(Widget, ${inObject(attributes)})}`],
    [0.5, () => `{cloneElement(${tag("Widget", inJsx(needed))}, ${inObject(optional)})}`],
    [1.5, () => through("Forward", `const Forward = (props: ${PROPS_TYPE}) => <Widget {...props} />;`)],
    [
      flags.length > 0 ? 2 : 0,
      () => {
        const forced = inJsx(flags.slice(0, 1));
        const given = c.mostly("forced", `{...props}${forced}`, `${forced.trim()} {...props}`);
        const type = `Omit<${PROPS_TYPE}, "${flags[0]?.[0]}">`;
        topLevel.add(
          `const Forcing${index} = (props: ${c.mostly("its type", type, PROPS_TYPE)}) => <Widget ${given} />;`,
        );
        return tag(`Forcing${index}`, inJsx(attributes.filter((attribute) => attribute !== flags[0])));
      },
    ],
    [
      1.5,
      () => {
        const defaults = local(`: ${PROPS_TYPE} = ${inObject(attributes)}`);
        const overrides = c.oneOf("overrides", [flipped, flags, []]);
        if (!c.chance("through a helper", 0.5)) return tag("Widget", ` {...${defaults}}${inJsx(overrides)}`);
        locals.push(`const story${index} = (more: Partial<${PROPS_TYPE}>) => <Widget {...${defaults}} {...more} />;`);
        return `{story${index}(${inObject(overrides)})}`;
      },
    ],
    [1, () => through("Logged", wrapper("Logged", "", "{...props}"))],
    [0.4, () => through("Reported", wrapper("Reported", 'useEffect(() => track("shown", props), []);', "{...props}"))],
    [
      0.4,
      () =>
        topLevel.add(wrapper(`Supplied${index}`, `const supplied = ${inObject(flags)};`, "{...supplied} {...props}")) &&
        tag(`Supplied${index}`, inJsx(unflagged)),
    ],
    [0.4, () => topLevel.add(GENERIC) && tag("Generic", ` topic="topic"${inJsx(attributes)}`)],
    [
      0.4,
      () =>
        parent(
          `Giver${index}`,
          `{Children.map(children, (child) => withProps(child, ${inObject(flags)}))}`,
          inJsx(unflagged),
        ),
    ],
    [
      0.4,
      () =>
        parent(
          `Finder${index}`,
          `{Children.toArray(children).findIndex((child) => isValidElement<any>(child) && child.props.${optional[0]?.[0] ?? "label"})}{children}`,
        ),
    ],
    [1, () => parent("Box", "{children}")],
    [0.7, () => through("Alias", "const Alias = Widget;")],
    [0.7, () => through("Cached", "const Cached = memo(Widget);")],
  ])();
}
