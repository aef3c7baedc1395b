import type { Sources } from "../../oracle/modules.js";
import type { Choices } from "../choices.js";
import { carried, statesOver } from "../declarations.js";
import { block, capitalized, type Code, element, lines, mentions, returning, sourceFile } from "../text.js";
import { asyncCluster, type Cluster } from "./async-cluster.js";
import { modeCluster } from "./mode-cluster.js";
import type { Access } from "./scene.js";
import { raise } from "./stores.js";
import { View } from "./view.js";

export function stateProgram(c: Choices, subject: "async" | "mode"): Sources {
  const kind = c.pick("store", { cells: 14, object: 3, reducer: 1.5, class: 1.5 });
  const cluster = (subject === "async" ? asyncCluster : modeCluster)(c, kind);
  const host = kind === "class" ? "class" : c.pick("host", { component: 7, hook: 2, context: 1 });
  const owner = { class: "Panel", component: "Panel", hook: "useResource", context: "ResourceProvider" }[host];
  const declaration = c.chance("declared", 0.25) && declare(c.in("states"), cluster, owner);
  const sources = host === "hook" || host === "context" ? shared(c, cluster, host) : alone(c, cluster);
  const home = "resource.tsx" in sources ? "resource.tsx" : "App.tsx";
  return declaration ? { ...sources, [home]: `${declaration}\n${sources[home]}` } : sources;
}

/** For a wrong declaration the cluster gains its witnesses. */
function declare(c: Choices, cluster: Cluster, name: string): string {
  const { owner, flags, data, payloads } = cluster;
  const isWrong = flags.length > 1 && c.chance("wrong", 0.15);
  if (isWrong) {
    cluster.witnesses = flags.slice(0, 2);
    owner.define("both", owner.store.write(c.in("both"), cluster.witnesses.map(raise)));
    owner.controls.push({ kind: "button", handler: "both" });
  }
  const declarables = [...flags, ...(data && (flags.length < 2 || c.chance("with data", 0.4)) ? [data] : [])].map(
    (field) => {
      const payload = field.type === "boolean" ? payloads.get(field) : field;
      return { selector: field.name, payloads: payload ? [payload.name] : [] };
    },
  );
  return carried(name, statesOver(c, declarables, isWrong), isWrong);
}

/** The root. It changes the owner's prop where the owner cares, and may take the owner away and bring it back. */
function app(c: Choices, content: string, members: Code): string {
  const changes = /\[id\]|\[load\]|\[save\]|propsBefore/.test(lines(members)) || c.chance("id changes", 0.1);
  const toggles = c.chance("unmounts", 0.05);
  return block("export function App()", [
    changes ? "const [id, setId] = useState(1);" : "const id = 1;",
    toggles && "const [visible, setVisible] = useState(true);",
    returning(
      element("", [
        changes && "<button onClick={() => setId(id + 1)}>Next</button>",
        toggles && "<button onClick={() => setVisible(!visible)}>Toggle</button>",
        toggles ? `{visible && ${content}}` : content,
      ]),
    ),
  ]);
}

function alone(c: Choices, cluster: Cluster): Sources {
  const { owner } = cluster;
  const parts = new Set<string>();
  const destructures = owner.isClass && c.chance("render destructures", 0.6);
  const access: Access = {
    read: (field) => (destructures ? field.name : owner.store.read(field)),
    handler: (name) => (owner.isClass ? `this.${name}` : name),
  };
  const view = new View(c.in("view"), { cluster, access, parts }).body();
  const members = owner.members();
  const destructuring = destructures && `const { ${owner.fields.map(({ name }) => name).join(", ")} } = this.state;`;
  const component = owner.isClass
    ? block(`class Panel extends ${c.mostly("base", "Component", "PureComponent")}<{ id: number }, State>`, [
        members,
        block("render()", [destructuring, view]),
      ])
    : c.mostly(
        "declaration",
        block("function Panel({ id }: { id: number })", [members, view]),
        block("const Panel: FC<{ id: number }> = ({ id }) =>", [members, view], ";"),
        block("const Panel = memo(function Panel({ id }: { id: number })", [members, view], ");"),
      );
  const root = app(c, "<Panel id={id} />", members);
  return { "App.tsx": sourceFile([...owner.helpers, ...parts, owner.store.topLevel(), component, root]) };
}

/** A hook or a provider, and the components that consume it. */
function shared(c: Choices, cluster: Cluster, host: "hook" | "context"): Sources {
  const { owner } = cluster;
  const parts = new Set<string>();
  const handlers = owner.controls.map(({ handler }) => handler);
  const source = host === "hook" ? "useResource(id)" : "useResource()";
  const consumers = c.several("consumer", [0, 4, 1], (c, index) => {
    const body = consumerBody(c, cluster, source, parts);
    return block(`function Panel${index}(${host === "hook" ? "{ id }: { id: number }" : ""})`, body);
  });

  const entries = owner.fields.map((field) => {
    const value = owner.store.read(field);
    return value === field.name ? value : `${field.name}: ${value}`;
  });
  const spreads = entries.every((entry) => entry.includes("state.")) && c.chance("spreads state", 0.6);
  const value = `{ ${[...(spreads ? ["...state"] : entries), ...handlers].join(", ")} }`;
  const type = block("interface Resource", [
    owner.fields.map(({ name, type }) => `${name}: ${type};`),
    owner.controls.map(({ handler, argument }) => `${handler}: (${argument ? "chosen: any" : ""}) => void;`),
  ]);
  const members = owner.members();
  const declarations = host === "hook" ? hook(c, type, members, value) : provider(c, type, members, value);

  const uses = consumers.map((_, index) => `<Panel${index} ${host === "hook" ? "id={id} " : ""}/>`).join("");
  const root = app(
    c,
    host === "hook" ? `<>${uses}</>` : `<ResourceProvider id={id}>${uses}</ResourceProvider>`,
    members,
  );
  const own = [...owner.helpers, owner.store.topLevel(), ...declarations];
  if (!c.chance("own file", 0.6)) return { "App.tsx": sourceFile([...own, ...parts, ...consumers, root]) };
  return {
    "resource.tsx": sourceFile(own),
    "App.tsx": sourceFile([...parts, ...consumers, root], { "./resource": ["ResourceProvider", "useResource"] }),
  };
}

function hook(c: Choices, type: string, members: Code, value: string): Code[] {
  const isTyped = c.chance("typed result", 0.3);
  const head = `export function useResource(id: number)${isTyped ? ": Resource" : ""}`;
  return [isTyped && type, block(head, [members, `return ${value};`])];
}

function provider(c: Choices, type: string, members: Code, value: string): Code[] {
  const dependencies = value.replace(/^\{ | \}$|\w+: |\.\.\./g, "");
  const isMemoized = c.chance("memoized value", 0.3);
  return [
    type,
    "const ResourceContext = createContext<Resource | null>(null);",
    block("export function ResourceProvider({ id, children }: { id: number; children: ReactNode })", [
      members,
      isMemoized && `const value = useMemo(() => (${value}), [${dependencies}]);`,
      `return <ResourceContext.Provider value={${isMemoized ? "value" : value}}>{children}</ResourceContext.Provider>;`,
    ]),
    block("export function useResource()", [
      "const resource = useContext(ResourceContext);",
      'if (!resource) throw new Error("No provider");',
      "return resource;",
    ]),
  ];
}

function consumerBody(c: Choices, cluster: Cluster, source: string, parts: Set<string>): Code {
  const style = c.pick("access", { destructured: 5, renamed: 1.5, object: 2.5 });
  const local = (name: string) =>
    style === "object" ? `resource.${name}` : style === "renamed" ? `the${capitalized(name)}` : name;
  const { fields, controls } = cluster.owner;
  const watched = c.chance("watches", 0.15) && local(c.oneOf("watched", fields).name);
  const body = lines(
    watched && `useEffect(() => track("consumer", ${watched}), [${watched}]);`,
    new View(c.in("view"), { cluster, access: { read: ({ name }) => local(name), handler: local }, parts }).body(),
  );
  if (style === "object") return [`const resource = ${source};`, body];
  const names = [...fields.map(({ name }) => name), ...controls.map(({ handler }) => handler)];
  const used = names.filter((name) => mentions(body, local(name)));
  const bindings = used.map((name) => (local(name) === name ? name : `${name}: ${local(name)}`));
  return [`const { ${bindings.join(", ")} } = ${source};`, body];
}
