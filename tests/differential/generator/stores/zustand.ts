import type { Sources } from "../../oracle/modules.js";
import type { Choices } from "../choices.js";
import { block, type Code, lines, sourceFile } from "../text.js";
import { page } from "./consumers.js";
import { assignments, entries, modelOf, type Operation, type Patch } from "./model.js";

const LIBRARY = {
  zustand: ["create", "type StateCreator"],
  "zustand/middleware": ["devtools", "subscribeWithSelector"],
  "zustand/middleware/immer": ["immer"],
  "zustand/react/shallow": ["useShallow"],
};

export function zustandProgram(c: Choices): Sources {
  const model = modelOf(c, "(cause as Error).message", "reply");
  const middleware = c.pick("middleware", { none: 6, immer: 2, devtools: 1, subscribeWithSelector: 1, slice: 1 });
  const isOutside = !/immer|subscribe/.test(middleware) && c.chance("outside", 0.15);
  const [set, get] = isOutside ? ["useStore.setState", "useStore.getState()"] : ["set", "get()"];

  const setting = (own: Choices, patch: Patch): Code => {
    if (Object.keys(patch).length === 0) return undefined;
    if (middleware === "immer" && !own.chance("object", 0.2))
      return block(`${set}((draft) =>`, assignments(patch, "draft"), ");");
    const all = own.shuffled("order", entries(patch), 0.3);
    return own.among<Code>("form", [
      [8, `${set}({ ${all.join(", ")} });`],
      [1, all.map((entry) => `${set}({ ${entry} });`)],
      [1, `${set}((state) => ({ ...state, ${all.join(", ")} }));`],
      [Number(!patch["count"]), `${set}((state) => ({ ${all.join(", ")}, count: state.count + 1 }));`],
    ]);
  };
  const bodyOf = ({ name, request, isGuarded, start, success, failure, end }: Operation): Code => {
    const own = c.in(name);
    const aside = (place: string) =>
      own.among<Code>(place, [
        [20, undefined],
        [1, `track("${place}", ${model.isBusy(`${get}.`)});`],
        [1, `track("${place}", ${get}.error);`],
        [1, `validate("${name}");`],
        [Number(!isOutside && "clearError" in model.actions), "get().clearError();"],
      ]);
    const good = [aside("before success"), setting(own.in("success"), success), aside("after success")];
    const bad = [setting(own.in("failure"), failure), own.chance("rethrows", 0.1) && "throw cause;"];
    const last = setting(own.in("end"), end);
    const cause = /cause/.test(lines(bad)) ? "cause" : "";
    const reply = /reply/.test(lines(good)) ? "reply" : "";
    const waiting = own.chance("chain", 0.2)
      ? [
          `await ${request}`,
          block(`.then((${reply}) =>`, good, ")"),
          block(`.catch((${cause}) =>`, bad, last ? ")" : ");"),
          last && block(".finally(() =>", last, ");"),
        ]
      : [
          "try {",
          `${reply && "const reply = "}await ${request};`,
          good,
          `} catch ${cause && "(cause) "}{`,
          bad,
          last && ["} finally {", last],
          "}",
        ];
    return [
      isGuarded && `if (${model.isBusy(`${get}.`)}) return;`,
      setting(own.in("start"), start),
      aside("after start"),
      waiting,
    ];
  };
  // The last write does the first one's work too.
  const twice = (own: Choices, patch: Patch): Code => [
    own.chance("twice", 0.3) && block(`if (${get}.count > 0)`, setting(own.in("first"), { ...patch, count: "0" })),
    setting(own, patch),
  ];
  const routines = [
    ...model.operations.map((each) => ({ name: each.name, kind: "async ", body: bodyOf(each) })),
    ...Object.entries(model.actions).map(([name, patch]) => ({ name, kind: "", body: twice(c.in(name), patch) })),
  ];
  const members = isOutside ? [] : routines;
  const body = lines(
    entries(model.first).map((entry) => `${entry},`),
    members.map(({ name, kind, body: own }) => block(`${name}: ${kind}() =>`, own, ",")),
  );
  const creator = lines(`(${isOutside ? "" : /get\(/.test(body) ? "set, get" : "set"}) => ({`, body, "})");
  const making =
    middleware === "slice"
      ? [
          `const createSlice: StateCreator<Store> = ${creator};`,
          "export const useStore = create<Store>()((...all) => ({ ...createSlice(...all) }));",
        ]
      : [`export const useStore = create<Store>()(${middleware === "none" ? creator : `${middleware}(${creator})`});`];
  const listener = c.among<Code>("listener", [
    [12, undefined],
    [1, `useStore.subscribe((state) => track("heard", state.error));`],
    [1, `useStore.subscribe((state, old) => track("heard", state.${model.busy} !== old.${model.busy}));`],
    [
      middleware === "subscribeWithSelector" ? 8 : 0,
      `useStore.subscribe((state) => state.${model.busy}, (value) => track("heard", value));`,
    ],
  ]);
  const store = [
    block("interface Store", [
      entries(model.types).map((entry) => `${entry};`),
      members.map(({ name, kind }) => `${name}: () => ${kind ? "Promise<void>" : "void"};`),
    ]),
    ...making,
    ...(isOutside ? routines.map(({ name, kind, body: own }) => block(`export ${kind}function ${name}()`, own)) : []),
    listener,
  ];
  const views = page(
    c,
    model,
    {
      select: (selector) => `useStore((state) => ${selector("state")})`,
      shallow: (selector) => `useStore(useShallow((state) => ${selector("state")}))`,
      whole: "useStore()",
      now: "useStore.getState()",
    },
    Object.fromEntries(routines.map(({ name }) => [name, `${isOutside ? "" : "useStore.getState()."}${name}()`])),
  );
  return {
    "store.ts": sourceFile(store, LIBRARY),
    "App.tsx": sourceFile([...views, block("export function App()", "return <Page />;")], {
      ...LIBRARY,
      "./store": ["useStore", ...(isOutside ? routines.map(({ name }) => name) : [])],
    }),
  };
}
