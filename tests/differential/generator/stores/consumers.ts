import type { Choices } from "../choices.js";
import { block, type Code, element, lines, returning } from "../text.js";
import type { Model } from "./model.js";

/** How a component gets at the state. */
export interface Access {
  /** A hook's call, from the selector's body on the state of that name. */
  select(body: (state: string) => string): string;
  whole: string;
  /** A hook's call that compares the members of an object. */
  shallow(body: (state: string) => string): string;
  /** The state outside a render. */
  now: string;
}

function consumer(c: Choices, name: string, model: Model, access: Access): string {
  const fields = Object.keys(model.types).filter((field) => c.chance(`reads ${field}`, 0.7));
  const way = c.pick("way", { selectors: 4, destructured: 3, whole: 2, shallow: 2, derived: 1 });
  const state = way === "whole" && fields.length > 0 ? "state." : "";
  const taking = {
    selectors: fields.map((field) => `const ${field} = ${access.select((s) => `${s}.${field}`)};`),
    destructured: `const { ${fields.join(", ")} } = ${access.whole};`,
    whole: `const state = ${access.whole};`,
    shallow: `const { ${fields.join(", ")} } = ${access.shallow((s) => `({ ${fields.map((field) => `${field}: ${s}.${field}`).join(", ")} })`)};`,
    derived: `const isQuiet = ${access.select((s) => `!(${model.isBusy(`${s}.`)}) && !${s}.error`)};`,
  }[way];
  const shown: Record<string, string> = {
    [model.busy]: c.oneOf("busy", [
      `{${model.isBusy(state)} && <progress />}`,
      `<i>{String(${state}${model.busy})}</i>`,
    ]),
    error: c.oneOf("error", [`{${state}error && <p>{${state}error}</p>}`, `<p>{${state}error ?? "fine"}</p>`]),
    user: c.oneOf("user", [`{${state}user && <b>{${state}user.name}</b>}`, `<b>{${state}user?.name}</b>`]),
    count: `<u>{${state}count}</u>`,
  };
  const read = way === "derived" ? [] : fields;
  const watched = c.chance("effect", 0.2) ? c.oneOf("watched", [undefined, ...read]) : undefined;
  const leaves = read.includes(model.busy) && c.chance("early return", 0.25);
  return block(`function ${name}()`, [
    (way === "derived" || fields.length > 0) && taking,
    watched && block("useEffect(() =>", `track("${name}", ${state}${watched});`, `, [${state}${watched}]);`),
    read.length > 0 && c.chance("every render", 0.04) && `useEffect(() => track("${name} rendered"));`,
    leaves && `if (${model.isBusy(state)}) return <progress data-consumer="${name}" />;`,
    returning(
      element(`div data-consumer="${name}"`, [
        way === "derived" && `{isQuiet ? "quiet" : "not quiet"}`,
        read.filter((field) => !leaves || field !== model.busy).map((field) => shown[field]),
      ]),
    ),
  ]);
}

/** The components that read the store, and a `Page` with a button for each of `clicks`. */
export function page(c: Choices, model: Model, access: Access, clicks: Record<string, string>): Code[] {
  const names = c.several("consumers", [0, 2, 2, 1], (_, index) => `View${index}`);
  const peek = c.oneOf("peek", [
    `track(${model.isBusy(`${access.now}.`)})`,
    lines(block("", [`track(${access.now}.error);`])),
    lines(block("", [`if (${access.now}.error) track("failed");`, `track(${access.now}.error ?? "fine");`])),
    lines(block("", [`const { error } = ${access.now};`, `track(error);`])),
  ]);
  const buttons = Object.entries({ ...clicks, ...(c.chance("peeks", 0.25) && { peek }) }).map(
    ([label, click]) => `<button onClick={() => ${click}}>${label}</button>`,
  );
  return [
    ...names.map((name) => consumer(c.in(name), name, model, access)),
    block("function Page()", returning(element("section", [buttons, names.map((name) => `<${name} />`)]))),
  ];
}
