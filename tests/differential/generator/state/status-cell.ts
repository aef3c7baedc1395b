import type { Sources } from "../../oracle/modules.js";
import type { Choices } from "../choices.js";
import { carried } from "../declarations.js";
import { block, element, returning, sourceFile, when } from "../text.js";

/** A cell that is a set of strings already, beside one cell for each payload. */
export function statusCellProgram(c: Choices): Sources {
  const tag = c.mostly("tag", "status", "phase");
  const is = (value: string) => `${tag} === "${value}"`;
  const set = (value: string) => `setTag("${value}");`;
  const writes = (name: string, statements: (string | false)[]) => c.shuffled(`order in ${name}`, statements, 0.4);
  const clears = (name: string, odds: number) => [
    c.chance(`${name} clears the user`, odds) && "setUser(null);",
    c.chance(`${name} clears the error`, odds) && "setError(null);",
  ];
  const request = c.pick("request", { fetchUser: 5, findUser: 1, fetchJson: 1 });
  const load = block(
    "const load = async () =>",
    [
      c.chance("refuses twice", 0.3) && when(is("working"), "return;"),
      writes("start", [set("working"), ...clears("start", 0.5)]),
      block(
        "try",
        [
          `const reply = await ${request}("load");`,
          c.chance("gives up", 0.08) && when('oneOf("gives up", [false, true])', "return;"),
          writes("success", ["setUser(reply);", set("done"), c.chance("validates", 0.15) && 'validate("load");']),
        ],
        " catch (caught) {",
      ),
      writes("failure", [
        `setError(${c.mostly("error", '"Failed"', "(caught as Error).message")});`,
        !c.chance("forgets the failure", 0.08) && set("failed"),
      ]),
      "}",
    ],
    ";",
  );
  const user = c.oneOf("user read", ["user!.name", "user?.name", 'user ? user.name : "none"']);
  const panel = block("export function App()", [
    `const [${tag}, setTag] = useState<"ready" | "working" | "done" | "failed">("ready");`,
    "const [user, setUser] = useState<User | null>(null);",
    "const [error, setError] = useState<string | null>(null);",
    load,
    block("const reset = () =>", writes("reset", [set("ready"), ...clears("reset", 0.6)]), ";"),
    c.chance("watches", 0.2) && `useEffect(() => track("effect"), [${c.oneOf("watched", [tag, "user", "error"])}]);`,
    returning(
      element("div", [
        `<button onClick={load}${c.chance("disabled", 0.6) ? ` disabled={${is("working")}}` : ""}>Load</button>`,
        c.chance("resets", 0.5)
          ? "<button onClick={reset}>Reset</button>"
          : `{${is("done")} && <button onClick={reset}>Reset</button>}`,
        `{${is("working")} && <p>busy</p>}`,
        `{${c.mostly("user test", is("done"), "user", `${tag} !== "working" && user`)} && <h1>{${user}}</h1>}`,
        `{${c.mostly("error test", is("failed"), "error")} && <p>{error}</p>}`,
      ]),
    ),
  ]);
  const payload = (name: string) => name + (c.chance(`${name} is optional`, 0.2) ? "?" : "");
  const states = `${tag}: ${c.mostly("holder", "done", "working")}(${payload("user")}) | failed(${payload("error")}) | *`;
  return { "App.tsx": sourceFile([c.chance("declared", 0.4) && carried("App", states), panel]) };
}
