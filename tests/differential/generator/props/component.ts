import type { Choices } from "../choices.js";
import { block, capitalized, type Code, lines } from "../text.js";
import type { Prop, Scope, Shape } from "./shape.js";

export interface Component {
  declarations: Code[];
  /** Whether it takes a `div`'s attributes too. */
  forwardsRest: boolean;
  /** Whether `Sibling` takes the same props. */
  hasSibling: boolean;
}

/** `Widget`, in one of the ways in which a component and its props are declared. It shows each of `witnesses` for itself. */
export function component(c: Choices, shape: Shape, witnesses: readonly Prop[]): Component {
  const { props } = shape;
  const form = c.pick("form", { function: 10, arrow: 2, typed: 2, statics: 1, memo: 2, forwardRef: 1, class: 1 });
  const access = c.pick("access", { parameter: form === "class" ? 0 : 7, statement: 1.5, property: 1.5 });
  const forwardsRest = access !== "property" && c.chance("rest", 0.15);
  const source = form === "class" ? "this.props" : "props";

  const local = ({ name }: Prop) => (c.chance(`renames ${name}`, 0.04) ? `own${capitalized(name)}` : name);
  const binding = (prop: Prop) =>
    [local(prop) === prop.name ? prop.name : `${prop.name}: ${local(prop)}`, prop.fallback].filter(Boolean).join(" = ");
  const pattern = `{ ${[...props.map(binding), ...(forwardsRest ? ["...rest"] : [])].join(", ")} }`;
  const scope: Scope = {
    read: (prop) => (access === "property" ? `${source}.${prop.name}` : local(prop)),
    attributes: `${form === "forwardRef" ? " ref={ref}" : ""}${forwardsRest ? " {...rest}" : ""}`,
  };
  const { declaration, type } = propsType(c, props, forwardsRest);
  const helped =
    access !== "parameter" && type === "WidgetProps" && c.chance("helper", 0.3) && c.oneOf("helped", props);
  const helper = helped && `const isSet = (all: ${type}) => (all.${helped.name} ? "set" : "unset");`;
  const sibling =
    type === "WidgetProps" &&
    c.chance("shares its type", 0.06) &&
    `export const Sibling = (all: ${type}) => <i>{all.${c.oneOf("sibling reads", props).name} ? 1 : 0}</i>;`;
  scope.attributes += helped ? ` data-helped={isSet(${source})}` : "";
  scope.attributes += witnesses.map((prop, at) => ` data-witness${at}={${scope.read(prop)} ? 1 : 0}`).join("");
  const body = lines(access === "statement" && `const ${pattern} = ${source};`, shape.body(scope));
  const parameter = access === "parameter" ? pattern : "props";

  const defaults = props.filter(({ fallback }) => fallback).map(({ name, fallback }) => `${name}: ${fallback}`);
  const defaultProps =
    access === "property" && defaults.length > 0 && `static defaultProps = { ${defaults.join(", ")} };`;
  const definition = {
    function: () => block(`export function Widget(${parameter}: ${type})`, body),
    arrow: () => block(`export const Widget = (${parameter}: ${type}) =>`, body, ";"),
    typed: () => block(`export const Widget: FC<${type}> = (${parameter}) =>`, body, ";"),
    statics: () => [
      block(`export const Widget: FC<${type}> & { Part: FC } = (${parameter}) =>`, body, ";"),
      "Widget.Part = () => null;",
    ],
    memo: () => block(`export const Widget = memo(function Widget(${parameter}: ${type})`, body, ");"),
    forwardRef: () =>
      block(`export const Widget = forwardRef<HTMLDivElement, ${type}>((${parameter}, ref) =>`, body, ");"),
    class: () => block(`export class Widget extends Component<${type}>`, [defaultProps, block("render()", body)]),
  }[form]();
  return {
    declarations: [shape.topLevel, declaration, helper, definition, sibling],
    forwardsRest,
    hasSibling: !!sibling,
  };
}

function propsType(c: Choices, props: readonly Prop[], forwardsRest: boolean): { declaration: Code; type: string } {
  const members = props.map(({ name, type, required }, index) => [
    c.chance(`documents ${name}`, 0.06) && `/** about member ${index} */`,
    `${name}${required ? "" : "?"}: ${type};`,
  ]);
  const inherited = forwardsRest ? 'Omit<HTMLAttributes<HTMLDivElement>, "onClick">' : "";
  const intersected = inherited && `${inherited} & `;
  const type = "WidgetProps";
  switch (c.pick("type", { interface: 6, alias: 3, inline: 1, extended: 0.5 })) {
    case "interface":
      return { type, declaration: block(`export interface ${type}${inherited && ` extends ${inherited}`}`, members) };
    case "alias":
      return { type, declaration: block(`export type ${type} = ${intersected}`.trim(), members, ";") };
    case "inline":
      return { type: intersected + block("", members), declaration: [] };
    case "extended": {
      const bases = ["BaseProps", inherited].filter(Boolean).join(", ");
      const base = block("interface BaseProps", members.slice(0, 2));
      return { type, declaration: [base, block(`export interface ${type} extends ${bases}`, members.slice(2))] };
    }
  }
}
