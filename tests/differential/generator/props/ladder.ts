import type { Choices } from "../choices.js";
import { statesOver } from "../declarations.js";
import { block, type Code, comment, element, lines, returning, when } from "../text.js";
import { type Attribute, dynamicFlag, type Prop, type Scope, type Shape, shownPayload, valueFor } from "./shape.js";

const FAMILIES = [
  ["isLoading", "isError", "isEmpty", "isDone"],
  ["primary", "secondary", "danger", "ghost"],
  ["isSuccess", "isWarning", "isInfo", "isCritical"],
  ["pinned", "archived", "draft", "hasConflict"],
];
const SIZES = ["small", "large"];
const PAYLOADS: Prop[] = [
  { name: "message", type: "string" },
  { name: "progress", type: "number" },
  { name: "onRetry", type: "() => void" },
  { name: "hint", type: "ReactNode" },
];
const FILLERS: Partial<Record<Prop["type"], string>> = {
  string: '""',
  number: "0",
  "() => void": "() => {}",
  ReactNode: "null",
};
const LABEL: Prop = { name: "label", type: "string", required: true };
const WIDE: Prop = { name: "wide", type: "boolean" };

interface Rung {
  flag: Prop;
  payload: Prop | undefined;
}

/** Boolean props that a body ranks, with the optionals that go with them. */
export function ladder(c: Choices): Shape {
  const names = c.oneOf("family", FAMILIES).slice(0, 2 + c.index("more flags", [4, 4, 2]));
  const style = c.pick("flag style", { optional: 10, defaulted: 4, required: 2 });
  const rungs = names.map((name, index): Rung => {
    const fallback = c.chance(`${name} defaults to true`, 0.04) ? "true" : style === "defaulted" ? "false" : undefined;
    const flag: Prop = { name, type: "boolean", fallback, required: style === "required" && !fallback };
    const payload = c.chance(`${name} has a payload`, 0.25) ? PAYLOADS[index] : undefined;
    const hasDefault = payload?.type === "string" && c.chance("payload has a default", 0.2);
    if (payload && hasDefault) return { flag, payload: { ...payload, fallback: '"fallback"' } };
    return { flag, payload: payload && { ...payload, required: flag.required && c.chance("required payload", 0.6) } };
  });
  const sizes = c.chance("second ladder", 0.12) ? SIZES.map((name): Prop => ({ name, type: "boolean" })) : [];
  const others = c.chance("independent flag", 0.3) ? [WIDE] : [];
  const own = rungs.flatMap(({ flag, payload }) => (payload ? [flag, payload] : [flag]));
  return {
    props: [LABEL, ...own, ...sizes, ...others],
    body: (scope) => body(c.in("body"), scope, rungs, sizes, others),
    states: (c, exclusive) =>
      statesOver(
        c,
        rungs.map(({ flag, payload }) => ({ selector: flag.name, payloads: payload && [payload.name] })),
        exclusive,
      ),
    rivals: rungs.slice(0, 2).map(({ flag }) => flag),
    attributes: (c) => [
      ["label", valueFor(c, LABEL)],
      ...passed(c, rungs),
      ...(sizes.length > 0
        ? passed(
            c.in("size"),
            sizes.map((flag) => ({ flag, payload: undefined })),
          )
        : []),
      ...others.filter(() => c.chance("wide", 0.4)).map((prop): Attribute => [prop.name, valueFor(c, prop)]),
    ],
  };
}

function passed(c: Choices, rungs: readonly Rung[]): Attribute[] {
  const manner = c.pick("manner", { one: 8, none: 1.5, dynamic: 3, several: 2, compared: 1, two: 0.7, off: 1 });
  const [first, second] = c.shuffled("which", rungs);
  const values = rungs.map((rung, index) => {
    const dynamic = () => dynamicFlag(c.in(index), rung.flag.name);
    const value = {
      one: () => rung === first && "true",
      none: () => false as const,
      dynamic: () => rung === first && dynamic(),
      several: () => (rung === first || rung === second || c.chance(`also ${index}`, 0.4)) && dynamic(),
      compared: () => index < 3 && `amount === ${index}`,
      two: () => (rung === first || rung === second) && "true",
      off: () =>
        rung === first
          ? rung.flag.required
            ? "false"
            : c.oneOf("off", ["false", "undefined"])
          : rung === second && "true",
    }[manner]();
    return { ...rung, value };
  });
  return values.flatMap(({ flag, payload, value }): Attribute[] => {
    const carries =
      payload && (value ? !c.chance(`omits ${payload.name}`, 0.12) : c.chance(`stray ${payload.name}`, 0.04));
    const filler = payload?.required && !carries && FILLERS[payload.type];
    const flagValue = flag.required ? (value ? value.replace(/^(maybe$|a \? b|person ).*/, "!!($&)") : "false") : value;
    return [
      ...(flagValue ? [[flag.name, flagValue] as const] : []),
      ...(carries ? [[payload.name, valueFor(c, payload)] as const] : []),
      ...(filler ? [[payload.name, filler] as const] : []),
    ];
  });
}

function body(c: Choices, scope: Scope, given: readonly Rung[], sizes: Prop[], others: Prop[]): Code {
  const { read, attributes } = scope;
  const rungs = c.shuffled("order", given, 0.3);
  const test = ({ name }: Prop, value: string) =>
    c.among(`test of ${name}`, [
      [20, value],
      [1, `${value} === true`],
      [0.5, `!!${value}`],
      [0.3, `${value} !== undefined`],
      [0.3, `${value} !== false`],
      [0.7, `${value} && ${read(LABEL)}`],
    ]);
  const tests = rungs.map(({ flag }) => test(flag, read(flag)));
  const payloadOf = ({ payload }: Rung) => (payload ? shownPayload(c, payload, read(payload)) : "");
  const size = sizes.length > 0 ? ` data-size={${sizes.map((prop, at) => `${read(prop)} ? ${at} : `).join("")}9}` : "";
  const aside = asides(c, scope, given);
  const notes = aside.includes("notes") ? " data-notes={notes}" : "";
  const shared = `${attributes}${size}${notes}${others.map((prop) => ` data-wide={${read(prop)}}`).join("")}`;
  const branch = (index: number) => {
    const rung = rungs[index];
    return `<div className="rung${index}"${shared}>{${read(LABEL)}}${rung ? payloadOf(rung) : ""}</div>`;
  };
  const colour = (index: number) => `"colour${index}"`;
  const root = (className: string) => {
    const payloads = rungs.map((rung) => rung.payload && `{${read(rung.flag)} && <span>${payloadOf(rung)}</span>}`);
    return returning(element(`div className={${className}}${shared}`, [`{${read(LABEL)}}`, payloads]));
  };
  const chain = (arm: (index: number) => string) =>
    tests.map((each, at) => `${each} ? ${arm(at)} : `).join("") + arm(9);

  const forms = {
    returns: () => [tests.map((each, at) => when(each, `return ${branch(at)};`)), `return ${branch(9)};`],
    ternary: () => `return ${chain(branch)};`,
    slot: () => [`const colour = ${chain(colour)};`, root("colour")],
    assigned: () => [
      `let colour = ${colour(9)};`,
      tests.map((each, at) => block(`if (${each})`, `colour = ${colour(at)};`)).join(" else "),
      root("colour"),
    ],
    overwritten: () => [
      `let colour = ${colour(9)};`,
      tests.map((each, at) => when(each, `colour = ${colour(at)};`)),
      root("colour"),
    ],
    classes: () =>
      root(`[${tests.map((each, at) => `${each} && ${colour(at)}`).join(", ")}].filter(Boolean).join(" ")`),
    alternatives: () => root(`${tests.map((each, at) => `(${each} && ${colour(at)}) || `).join("")}${colour(9)}`),
    switched: () =>
      block("switch (true)", [
        tests.map((each, at) => `case ${each}: return ${branch(at)};`),
        `default: return ${branch(9)};`,
      ]),
    negated: () => {
      const shown = rungs.map((_, at) => [...tests.slice(0, at).map((each) => `!(${each})`), tests[at], branch(at)]);
      return returning(
        element(
          "",
          shown.map((parts) => `{${parts.join(" && ").replace(/!\(([\w.]+)\)/g, "!$1")}}`),
        ),
      );
    },
  };
  const weights = {
    returns: 6,
    ternary: 2,
    slot: 3,
    assigned: 1.5,
    overwritten: 1,
    classes: 1.5,
    alternatives: 0.5,
    switched: 0.5,
    negated: 1,
  };
  return [aside, comment(c, "the ladder"), forms[c.pick("form", weights)]()];
}

/** Reads beside the ladder, which tell more rows apart than the ladder does. What they note is shown. */
function asides(c: Choices, { read }: Scope, rungs: readonly Rung[]): string {
  const props = rungs.flatMap(({ flag, payload }) =>
    payload && payload.type !== "ReactNode" ? [flag, payload] : [flag],
  );
  const all = c.several("aside", [16, 4, 1], (c, index) => {
    const [value, other] = [read(c.oneOf("one", props)), read(c.oneOf("other", props))];
    const bare = value.replace(/.*\./, "");
    const hooks = Number(!value.startsWith("this."));
    return c.among<Code>("kind", [
      [2, when(value, `notes += "aside";`)],
      [1, when(`${value} && ${other}`, `notes += "both";`)],
      [1, when(`!${value} && !${other}`, `notes += "neither";`)],
      [1, `notes += typeof ${value};`],
      [1, [`const either${index} = ${value} || ${other};`, `notes += either${index} ? "either" : "neither";`]],
      [1, `notes += [true, false].map((${bare}) => !${bare});`],
      [hooks, `notes += useMemo(() => (${value} ? "on" : "off"), [${other}]);`],
      [0.5 * hooks, `notes += useState(!${value})[0];`],
      [
        0.5 * hooks,
        [
          `const style${index} = useMemo(() => ({ on: !!${value} }), [${value}]);`,
          `useEffect(() => track("restyled"), [style${index}]);`,
        ],
      ],
      [2 * hooks, `useEffect(() => track("effect ${index}"), [${value}]);`],
      [hooks, `useEffect(() => { if (${value}) track("effect ${index}"); }, [${value}]);`],
      [hooks, `useEffect(() => track("rendered ${index}"));`],
    ]);
  });
  return lines(lines(all).includes("notes") && 'let notes = "";', all);
}
