import type { Choices } from "../choices.js";
import { statesOver } from "../declarations.js";
import { block, type Code, element, returning, when } from "../text.js";
import { type Attribute, type Prop, type Shape, shownPayload, valueFor } from "./shape.js";

const LABEL: Prop = { name: "label", type: "string", required: true };

const given = (c: Choices, props: readonly Prop[]): Attribute[] => props.map((prop) => [prop.name, valueFor(c, prop)]);

const isPresent = (c: Choices, { name }: Prop, value: string) =>
  c.mostly(`test of ${name}`, value, `${value} !== undefined`, `${value} != null`);

/** A link or a button: optionals that exclude each other. */
export function exclusiveOptionals(c: Choices): Shape {
  const href: Prop = { name: c.oneOf("link", ["href", "to"]), type: "string" };
  const onClick: Prop = { name: "onClick", type: "() => void" };
  const extras: Prop[] = c.chance("target", 0.4) ? [{ name: "target", type: "string" }] : [];
  return {
    props: [LABEL, href, ...extras, onClick],
    body: ({ read, attributes }) => {
      const target = extras.map((prop) => ` target={${read(prop)}}`).join("");
      const both = c.chance("link clicks too", 0.1) ? ` onClick={${read(onClick)}}` : "";
      const wrapped = (inner: string) => `<div${attributes}>${inner}</div>`;
      const link = wrapped(`<a href={${read(href)}}${target}${both}>{${read(LABEL)}}</a>`);
      const button = wrapped(`${shownPayload(c, onClick, read(onClick))}{${read(LABEL)}}`);
      const arms = [
        { test: isPresent(c, href, read(href)), jsx: link },
        { test: isPresent(c, onClick, read(onClick)), jsx: button },
      ];
      const ordered = c.shuffled("order", arms, 0.3);
      const last = c.chance("plain arm", 0.5) ? wrapped(`{${read(LABEL)}}`) : ordered.pop()?.jsx;
      return c.chance("ternary", 0.3)
        ? `return ${ordered.map(({ test, jsx }) => `${test} ? ${jsx} : `).join("")}${last};`
        : [ordered.map(({ test, jsx }) => when(test, `return ${jsx};`)), `return ${last};`];
    },
    states: (c) =>
      statesOver(c, [
        { selector: href.name, payloads: [href, ...extras].map(({ name }) => name) },
        { selector: onClick.name, payloads: [onClick.name] },
      ]),
    attributes: (c) => {
      const link = [href, ...extras.filter(() => c.chance("target", 0.6))];
      const props = c.among("manner", [
        [6, link],
        [6, [onClick]],
        [1, []],
        [0.6, [...link, onClick]],
        [0.3, [...extras, onClick]],
      ]);
      return given(c, [LABEL, ...props]);
    },
  };
}

/** Optionals that come together or not at all. */
export function pairedOptionals(c: Choices): Shape {
  const text: Prop = { name: "actionLabel", type: c.mostly("type", "string", "number", "ReactNode") };
  const action: Prop = { name: "onAction", type: "() => void" };
  return {
    props: [LABEL, text, action],
    body: ({ read, attributes }) => {
      const [hasText, hasAction] = [isPresent(c, text, read(text)), isPresent(c, action, read(action))];
      const test = c.oneOf("test", [`${hasText} && ${hasAction}`, hasText, hasAction, `${hasAction} && ${hasText}`]);
      const shown = `<span>${shownPayload(c, text, read(text))}${shownPayload(c, action, read(action))}</span>`;
      return returning(element(`div${attributes}`, [`{${read(LABEL)}}`, `{${test} && ${shown}}`]));
    },
    states: () => `acting(${text.name}, ${action.name}) | resting`,
    attributes: (c) => {
      const props = c.among("manner", [
        [8, [text, action]],
        [6, []],
        [0.4, [text]],
        [0.4, [action]],
      ]);
      return given(c, [LABEL, ...props]);
    },
  };
}

/** A tag beside optionals that only some of its values use. */
export function looseTag(c: Choices): Shape {
  const handler: Prop = { name: "onPick", type: "() => void", required: c.chance("required handler", 0.5) };
  const cases: { value: string; payload?: Prop }[] = [
    { value: "text", payload: { name: "body", type: "string" } },
    { value: "meter", payload: { name: "level", type: "number" } },
    { value: "rule", payload: c.chance("third payload", 0.4) ? handler : undefined },
  ];
  const isEnum = c.chance("enum", 0.2);
  const spelled = (value: string) => (isEnum ? `Kind.${value}` : `"${value}"`);
  const fallback = c.chance("default", 0.2) ? spelled("text") : undefined;
  const kind: Prop = { name: c.mostly("tag", "kind", "mode", "variant"), type: "Kind", required: !fallback, fallback };
  const payloads = cases.flatMap(({ payload }) => payload ?? []);
  return {
    props: [kind, ...payloads],
    topLevel: isEnum
      ? `export enum Kind { ${cases.map(({ value }) => value).join(", ")} }`
      : `export type Kind = ${cases.map(({ value }) => spelled(value)).join(" | ")};`,
    body: ({ read, attributes }): Code => {
      const arms = cases.map(({ value, payload }) => {
        const used = c.chance(`${value} reads another`, 0.07) ? c.oneOf(`${value} reads`, payloads) : payload;
        return {
          value: spelled(value),
          jsx: `<div${attributes}>${value}${used ? shownPayload(c, used, read(used)) : ""}</div>`,
        };
      });
      const is = (value: string) => `${read(kind)} === ${value}`;
      return c.oneOf<Code>("form", [
        [arms.slice(0, -1).map(({ value, jsx }) => when(is(value), `return ${jsx};`)), `return ${arms.at(-1)?.jsx};`],
        block(
          `switch (${read(kind)})`,
          arms.map(({ value, jsx }) => `case ${value}: return ${jsx};`),
        ),
        returning(
          element(
            "",
            arms.map(({ value, jsx }) => `{${is(value)} && ${jsx}}`),
          ),
        ),
      ]);
    },
    states: (c) => {
      const listed = cases.flatMap(({ value, payload }) =>
        payload ? `${value}(${payload.name}${c.chance(`${payload.name} is optional`, 0.3) ? "?" : ""})` : [],
      );
      return `${kind.name}: ${[...listed, "*"].join(" | ")}`;
    },
    attributes: (c) => {
      const [one, other] = c.shuffled("which", cases);
      if (!one || !other) return [];
      const isDynamic = c.chance("dynamic", 0.12);
      const tag = isDynamic ? `a ? ${spelled(one.value)} : ${spelled(other.value)}` : spelled(one.value);
      const passed = [!c.chance("omits", 0.08) && one.payload, (isDynamic || c.chance("stray", 0.05)) && other.payload];
      const tags: Attribute[] = tag === fallback && c.chance("leaves the tag out", 0.6) ? [] : [[kind.name, tag]];
      const isFilled = handler.required && payloads.includes(handler) && !passed.includes(handler);
      return [
        ...tags,
        ...(isFilled ? [[handler.name, "() => {}"] as const] : []),
        ...given(
          c,
          passed.filter((prop) => !!prop),
        ),
      ];
    },
  };
}
