import type { Sources } from "../oracle/modules.js";
import { Choices } from "./choices.js";
import { carried, statesOver } from "./declarations.js";
import { block, type Code, element, returning, sourceFile, when } from "./text.js";

const AGAIN = "<button onClick={() => setRound(round + 1)}>Again</button>";

function app(statements: Code, shown: string): string {
  return block("export function App()", [
    "const [round, setRound] = useState(0);",
    statements,
    returning(element("", [AGAIN, shown])),
  ]);
}

/** A plain type with a busy flag, data and an error; code that makes its values, and code that reads them. */
export function resultTypeProgram(c: Choices): Sources {
  const none = c.mostly("none", "null", "undefined");
  const hasErrorFlag = c.chance("error flag", 0.3);
  const value = (busy: string, data: string, error: string) =>
    `{ isLoading: ${busy}, ${hasErrorFlag ? `isError: ${error === none ? "false" : "true"}, ` : ""}data: ${data}, error: ${error} }`;
  const [loading, failed] = [
    value("true", none, none),
    value("false", none, c.mostly("text", '"Failed"', '""', 'oneOf("text", ["a", ""])')),
  ];
  const loaded = value("false", c.mostly("data", "7", "0", "round"), none);
  const isWrong = c.chance("wrong", 0.08);
  const type = block("interface Lookup", [
    "isLoading: boolean;",
    hasErrorFlag && "isError: boolean;",
    `data: number | ${none};`,
    `error: string | ${none};`,
  ]);
  const declarables = [
    { selector: "isLoading" },
    { selector: hasErrorFlag ? "isError" : "error", payloads: ["error"] },
    { selector: "data", payloads: ["data"] },
  ];
  const declaration =
    (isWrong || c.chance("declared", 0.4)) &&
    carried("Lookup", statesOver(c.in("states"), declarables, isWrong), isWrong);

  const read = c.oneOf("access", ["lookup.", ""]);
  const tests = c.shuffled(
    "order",
    [
      when(`${read}isLoading`, 'return "busy";'),
      when(
        hasErrorFlag ? `${read}isError` : c.mostly("error test", `${read}error`, `${read}error !== ${none}`),
        `return "failed " + ${read}error${c.mostly("error read", "", "?.length")};`,
      ),
    ],
    0.3,
  );
  const reader = block("function measure(lookup: Lookup)", [
    !read && `const { isLoading, ${hasErrorFlag ? "isError, " : ""}data, error } = lookup;`,
    isWrong && `track(${read}isLoading, ${read}data);`,
    c.among<Code>("aside", [
      [12, false],
      [1, `track(${read}data);`],
      [1, `track(${read}error, ${read}isLoading);`],
      [0.5, "track(JSON.stringify(lookup));"],
      [0.5, "track(Object.keys(lookup).join());"],
      [0.5, "track(lookup);"],
      [0.5, 'track("data" in lookup);'],
    ]),
    tests,
    `return ${read}data${c.oneOf("data read", ["?.toFixed(1)", ' ?? "none"', ' || "none"'])};`,
  ]);
  const pushed = (made: string) => `lookups.push(${made});`;
  const makers = c.several("maker", [6, 3, 1], (c) =>
    c.oneOf("how", [
      pushed(`coin("which") ? ${loading} : ${failed}`),
      pushed("{ ...first }"),
      pushed("{ ...first, isLoading: false }"),
      pushed("{ ...first, data: 3 }"),
      pushed(value('coin("busy")', none, none)),
      pushed(value("false", none, none)),
      pushed(value("false", `oneOf("data", [1, ${none}])`, none)),
      pushed(value("false", `oneOf<any>("data", [1, undefined, null])`, none)),
      pushed(`JSON.parse('{ "isLoading": true }')`),
      pushed(`oneOf<Lookup>("outside", [${loading}, ${failed}])`),
      'if (coin("changes")) first.isLoading = false;',
      'if (coin("assigns")) Object.assign(first, { isLoading: false, data: 1 });',
    ]),
  );
  const statements = [
    `const first: Lookup = ${loading};`,
    `const lookups: Lookup[] = [first, ${failed}, ${loaded}];`,
    isWrong && pushed(value("true", "5", none)),
    makers,
  ];
  return { "App.tsx": sourceFile([declaration, type, reader, app(statements, "{lookups.map(measure).join()}")]) };
}

const OPTIONS = ["isShort", "isLong", "isRaw"];

/** A function whose options, in an object or as parameters, are flags. */
export function optionsProgram(c: Choices): Sources {
  const isPositional = c.chance("parameters", 0.25);
  const flags = OPTIONS.slice(0, isPositional ? c.oneOf("count", [1, 2]) : c.oneOf("count", [2, 3]));
  const isWrong = flags.length > 1 && c.chance("wrong", 0.08);
  const style = isPositional ? "parameters" : c.oneOf("access", ["pattern", "property"]);
  const read = (name: string) => (style === "property" ? `options.${name}` : name);
  const fallback = (name: string) =>
    c.chance(`${name} has a default`, 0.2) ? ` = ${c.mostly(`default of ${name}`, "false", "true")}` : "";
  const parameters = {
    parameters: flags.map((name) => name + (fallback(name) || "?: boolean")).join(", "),
    pattern: `{ digits, ${flags.map((name) => name + fallback(name)).join(", ")} }: Options = {}`,
    property: "options: Options = {}",
  }[style];
  const digits = isPositional ? "" : read("digits");
  const body = [
    (isWrong || c.chance("aside", 0.15)) && `track(${flags.map((name) => `!!${read(name)}`).join(", ")});`,
    c.chance("raw aside", 0.05) && `track(${read(OPTIONS[0] ?? "")});`,
    c
      .shuffled("order", flags, 0.3)
      .map((name) =>
        when(c.mostly(`test of ${name}`, read(name), `${read(name)} === true`), `return "${name} " + amount;`),
      ),
    `return amount.toFixed(${digits});`,
  ];

  const call = (values: Record<string, string | undefined>, c: Choices) => {
    if (isPositional) return `measure(${["round", ...flags.map((name) => values[name] ?? "false")].join(", ")})`;
    const entries = flags.flatMap((name) => (values[name] ? `${name}: ${values[name]}` : []));
    const object = `{ ${[...entries, ...(c.chance("digits", 0.3) ? ["digits: 2"] : [])].join(", ")} }`;
    return `measure(round, ${c.mostly("form", object, `{ ...${object} }`, `coin("given") ? ${object} : undefined`)})`;
  };
  const calls = c.several("call", [0, 2, 3, 3], (c) => {
    const [first = "", second] = c.shuffled("which", flags);
    const value = (name: string) =>
      c.mostly(`value of ${name}`, "true", "false", `coin("${name}")`, "round > 0", `logged("${name}", true)`);
    return call({ [first]: value(first), ...(second && c.chance("two", 0.15) && { [second]: value(second) }) }, c);
  });
  const witness =
    isWrong && call(Object.fromEntries(flags.map((name) => [name, "true"])), Choices.following(new Map()));
  const states = statesOver(
    c.in("states"),
    flags.map((selector) => ({ selector })),
    isWrong,
  );
  const type =
    !isPositional && block("interface Options", ["digits?: number;", flags.map((name) => `${name}?: boolean;`)]);
  const shown = [...calls, ...(witness ? [witness] : []), ...(isPositional ? [] : ["measure(round)"])];
  return {
    "App.tsx": sourceFile([
      (isPositional || isWrong || c.chance("declared", 0.4)) && carried("measure", states, isWrong),
      type,
      block(`function measure(amount: number, ${parameters})`, body),
      app([], `{[${shown.join(", ")}].join()}`),
    ]),
  };
}
