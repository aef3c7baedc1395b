import type { Choices } from "../choices.js";
import { block, type Code, comment, lines, when } from "../text.js";
import { isSet, isUnset } from "./fields.js";
import type { Owner } from "./owner.js";
import { clear, raise, type Write } from "./stores.js";

/** A place in a handler where a statement may be slipped in. */
export interface Slot {
  /** The handler's name, and the kind of its requests. */
  kind: string;
  name: string;
  /** Inside a `try` block, or a promise callback with a later handler. */
  isCaught: boolean;
  canAwait: boolean;
  /** What the handler writes to give up here. */
  giveUp: readonly Write[];
}

function strayWrite(c: Choices, { fields, store }: Owner): Write {
  const field = c.oneOf("field", fields);
  const other = c.oneOf("other", fields);
  if (field.type !== "boolean") return c.chance("raised", 0.4) ? raise(field) : clear(field);
  return c.among<Write>("value", [
    [4, clear(field)],
    [3, raise(field)],
    [1, { field, value: (previous) => `!${previous}` }],
    [1, { field, value: 'coin("stray")' }],
    [1, { field, value: `!${store.read(other)}` }],
  ]);
}

/** Names that a rewrite would like to use. */
const CLASHES = ["status", "previous", "state", "setState"];

const CHECK_HELPER = block("function insist(label: string)", "if (isRefused(label)) throw new Error(`no ${label}`);");

const DETAIL_HELPER = block("function detailOf(body: any): string", "return `about ${body.user.name}`;");
const LABEL_HELPER = block("function labelOf(text: string): string", "return text.trim().toUpperCase();");
const LATER_HELPER = block("function afterwards(then: () => void)", 'void send("afterwards").then(then, () => {});');
const RENDER_HELPER = block("function renderNow(change: () => void)", "flushSync(change);");

/** One statement of the sort that makes a textbook handler awkward. */
function twist(c: Choices, owner: Owner, slot: Slot): Code {
  const { store, fields, helpers } = owner;
  const { kind, isCaught, canAwait } = slot;
  const field = () => c.oneOf("read", fields);
  const test = () => (c.chance("negated", 0.4) ? isUnset : isSet)(c, field(), store.read(field()));
  const stray = (name = "stray") => store.write(c.in(name), [strayWrite(c.in(name), owner)]);
  const giveUp = () => store.write(c.in("give up"), slot.giveUp);
  const [caught, awaited] = [Number(isCaught), Number(canAwait)];
  const clashed = () => `track(${c.oneOf("clash", CLASHES)});`;
  // The oracle takes a refusal for the failure of the request that it names, and by its end a request's outcome stands.
  const refused = slot.name === "end" ? `${kind} end` : kind;
  const insist = () => helpers.add(CHECK_HELPER) && `insist("${refused}");`;
  const hooks = Number(!owner.isClass && slot.name !== "start");
  const flushed = () => {
    owner.declare("const [, setTick] = useState(0);");
    const flush = c.chance("through a helper", 0.4) && helpers.add(RENDER_HELPER) ? "renderNow" : "flushSync";
    return [`${flush}(() => setTick((tick) => tick + 1));`, 'track("page", document.body.textContent);'];
  };
  const step = `${kind}${slot.name.replace(/\W/g, "")}Step`;

  return c.among<() => Code>("twist", [
    [5, () => `track("${kind} ${slot.name}");`],
    [2, () => `track("${kind} sees", ${store.read(field())});`],
    [2, () => when(test(), `track("${kind} tested");`)],
    [2 + 6 * caught, () => `validate("${refused}");`],
    [1.5, () => helpers.add(DETAIL_HELPER) && `track(detailOf(oneOf<any>("${kind} body", [{ user: {} }, {}])));`],
    [1, () => helpers.add(LABEL_HELPER) && `labelOf("${kind}");`],
    [0.7, () => helpers.add(LATER_HELPER) && block("afterwards(() =>", stray(), ");")],
    [1.5 * hooks, flushed],
    [0.3, () => block("startTransition(() =>", stray(), ");")],
    [2 * caught, () => `if (isRefused("${kind}")) throw new Error("Refused");`],
    [1, insist],
    [1.5, () => `if (coin("${kind} ${slot.name}")) return;`],
    [3, () => when(`isRefused("${kind}")`, [giveUp(), "return;"])],
    [1, () => when(test(), "return;")],
    [2 * awaited, () => `await send("${kind}");`],
    [0.5 * awaited, () => "await Promise.resolve();"],
    [0.5 * awaited, () => "await new Promise((resolve) => setTimeout(resolve, 300));"],
    [0.5 * awaited, () => block("for (const part of [1, 2])", `await send("${kind}", part);`)],
    [0.5 * awaited, () => `await Promise.all([send("${kind}", 1), send("${kind}", 2)]);`],
    [0.5 * awaited, () => lines(block("try", `await send("${kind}");`, " catch {"), 'track("ignored");', "}")],
    [2, () => stray()],
    [1, () => when(`coin("${kind} maybe")`, stray())],
    [1, () => when(test(), stray())],
    [0.5, () => lines(block(`if (coin("${kind} either"))`, stray(), " else {"), stray("else"), "}")],
    [1.5, () => block("setTimeout(() =>", stray(), ", 2000);")],
    [0.5, () => block(`void send("${kind} aside").then(() =>`, stray(), ");")],
    [0.4, () => block(`oneOf("${kind} list", [[], [1, 2]]).forEach(() =>`, stray(), ");")],
    [0.3, () => block(`subscribe("${kind}", () =>`, stray(), ");")],
    [0.4, () => block(`switch (oneOf("${kind} case", [0, 1, 2]))`, ["case 1:", stray(), "case 2:", "return;"])],
    [0.4 * Number(store.kind === "cells"), () => `coin("${kind} and") && ${lines(stray())}`],
    [1, () => block("", [`const ${c.oneOf("clash", CLASHES)} = 1;`, stray(), clashed()])],
    [
      0.7,
      () =>
        block("", [
          `let late${step} = ${field().sample};`,
          store.write(c.in("late"), [{ field: field(), value: `late${step}` }]),
          `late${step} = ${field().sample.replace(/\d|Invalid|sample/, "5")};`,
          stray(),
        ]),
    ],
    [0.7, () => store.write(c.in("logged"), [{ field: field(), value: `logged("stored", ${field().sample})` }])],
    [
      0.7 * caught * awaited,
      () =>
        block("", [
          `const body = await fetchBody("${kind}");`,
          stray(),
          "const { user: found } = body;",
          "track(found);",
        ]),
    ],
    [1, () => block("", [block(`const ${step} = () =>`, stray(), ";"), `${step}();`])],
  ])();
}

/** The statements, with twists and comments slipped in among them. */
export function twisted(c: Choices, owner: Owner, slot: Slot, statements: readonly Code[], odds: number): Code[] {
  const result = [...statements];
  const slipIn = (c: Choices, code: Code) =>
    result.splice(c.oneOf("position", [0, ...statements.map((_, i) => i + 1)]), 0, code);
  for (const index of [0, 1]) {
    if (c.chance(`twist${index}`, odds / (1 + 2 * index)))
      slipIn(c.in(`twist${index}`), twist(c.in(`twist${index}`), owner, slot));
  }
  const remark = comment(c, `${slot.kind} ${slot.name}`);
  if (remark) slipIn(c.in("comment"), remark);
  return result;
}
