import type { Choices } from "../choices.js";
import { block, capitalized, type Code, comment, element, lines, returning, when } from "../text.js";
import type { Cluster } from "./async-cluster.js";
import { type Field, isSet, isUnset } from "./fields.js";
import type { Control } from "./owner.js";

/** How the component that shows a cluster reaches its fields and handlers. */
export interface Access {
  read(field: Field): string;
  handler(name: string): string;
}

const MOUNTED = block("function Mounted({ label }: { label: string })", [
  block("useEffect(() =>", ['track("mounted", label);', 'return () => track("unmounted", label);'], ", [label]);"),
  "return null;",
]);
const WATCHER = block(
  "const Watcher = memo(function Watcher({ value }: { value: unknown })",
  ['useEffect(() => track("watcher", value));', "return null;"],
  ");",
);
const SHOW = block(
  "function Show({ when, children }: { when: unknown; children: ReactNode })",
  "return when ? <>{children}</> : null;",
);
const BANNER = block("function Banner({ isLoading, isError }: { isLoading?: boolean; isError?: boolean })", [
  "if (isLoading) return <i>Working</i>;",
  "if (isError) return <b>Trouble</b>;",
  "return null;",
]);

/** The end of a component's body: what it shows of a cluster. Components that it needs are added to `parts`. */
export class View {
  private readonly order: Field[];

  constructor(
    private readonly c: Choices,
    private readonly cluster: Cluster,
    private readonly access: Access,
    private readonly parts: Set<string>,
  ) {
    this.order = c.shuffled("order", cluster.flags, 0.3);
  }

  body(): Code {
    const { c, order } = this;
    const page = (content: Code) => returning(element("div", [this.extras(), content, this.controls()]));
    const layout = c.pick("layout", {
      returns: 5,
      ternary: 2,
      list: 3,
      exclusive: 2,
      function: 1,
      variable: 1,
      show: 0.3,
    });
    const remark = comment(c, "the view");
    switch (layout) {
      case "returns":
        return [remark, order.map((flag) => when(this.test(flag), returning(this.branch(flag)))), page(this.rest())];
      case "ternary": {
        const arms = order.map((flag) => `${this.test(flag)} ? ${this.shown(flag)} : `);
        return [remark, page(`{${arms.join("")}${this.rest()}}`)];
      }
      case "list":
        return [
          remark,
          page([order.map((flag) => `{${this.test(flag)} && ${this.shown(flag)}}`), this.restUnless([])]),
        ];
      case "exclusive": {
        const shown = order.map((flag, at) => [...this.noneOf(order.slice(0, at)), this.test(flag), this.shown(flag)]);
        return [remark, page([shown.map((parts) => `{${parts.join(" && ")}}`), this.restUnless(order)])];
      }
      case "function": {
        const chain = order.map((flag) => when(this.test(flag), `return ${this.shown(flag)};`));
        return [block("const content = () =>", [remark, chain, `return ${this.rest()};`], ";"), page("{content()}")];
      }
      case "variable": {
        const chain = order.map((flag) => block(`if (${this.test(flag)})`, `content = ${this.shown(flag)};`, " else "));
        return ["let content;", remark, chain.join("") + block("", `content = ${this.rest()};`), page("{content}")];
      }
      case "show":
        this.parts.add(SHOW);
        return page([
          order.map((flag) => `<Show when={${this.test(flag)}}>${this.shown(flag, false)}</Show>`),
          this.rest(),
        ]);
    }
  }

  private test(field: Field): string {
    return isSet(this.c, field, this.access.read(field));
  }

  private noneOf(fields: readonly Field[]): string[] {
    return fields.map((field) => isUnset(this.c, field, this.access.read(field)));
  }

  /** What shows while a flag is up. */
  private shown(flag: Field, isNarrowed = true): string {
    const { c, cluster, access } = this;
    const label = `flag ${cluster.flags.indexOf(flag)}`;
    const own = flag.type !== "boolean" && (isNarrowed ? `{${flag.shown(access.read(flag))}}` : this.value(flag));
    const payload = cluster.payloads.get(flag) ?? (c.chance(`data under ${label}`, 0.05) && cluster.data);
    return `<p>${[label, own, payload && this.value(payload), this.mounted(label)].filter(Boolean).join(" ")}</p>`;
  }

  private value(field: Field): string {
    const value = this.access.read(field);
    const unguarded = field.shownUnguarded.map((shown) => [shown("").includes("!") ? 0.4 : 1, shown(value)] as const);
    const guarded = [
      `${this.test(field)} && ${field.shown(value)}`,
      `${this.test(field)} ? ${field.shown(value)} : "none"`,
    ];
    return `{${this.c.among(`value of ${field.name}`, [...unguarded, ...guarded.map((text) => [1, text] as const)])}}`;
  }

  private rest(): string {
    const { data } = this.cluster;
    return `<h1>rest ${data ? this.value(data) : ""}${this.mounted("rest")}</h1>`;
  }

  private restUnless(flags: readonly Field[]): Code {
    const tests = this.noneOf(
      this.c.chance("rest waits for the first only", 0.3) ? this.cluster.flags.slice(0, 1) : flags,
    );
    return tests.length > 0 ? `{${[...tests, this.rest()].join(" && ")}}` : this.rest();
  }

  private mounted(label: string): string {
    return this.c.chance(`mounted in ${label}`, 0.06) && this.parts.add(MOUNTED) ? `<Mounted label="${label}" />` : "";
  }

  /** An early return, which offers the controls or does not. */
  private branch(flag: Field): string {
    const isBusy = flag === this.cluster.flags[0];
    const offers = this.c.chance(`controls under ${flag.name}`, isBusy ? 0.3 : 0.85);
    return offers ? element("div", [this.shown(flag), this.controls(true)]) : this.shown(flag);
  }

  private extras(): Code {
    const { c, cluster, access, parts } = this;
    return c.several("extra", [14, 5, 1], (c) => {
      const [one, other] = [c.oneOf("one", cluster.owner.fields), c.oneOf("other", cluster.owner.fields)];
      const [value, second] = [access.read(one), access.read(other)];
      const [busy, next] = cluster.flags.map(access.read);
      return c.among<() => Code>("kind", [
        [3, () => `<hr className={${this.test(one)} ? "on" : "off"} />`],
        [2, () => `<hr aria-busy={${busy}} />`],
        [2, () => `<hr hidden={!${value} && !${second}} />`],
        [2, () => `{(${value} || ${second}) ? <br /> : null}`],
        [1, () => `{!(${value} && !${second}) && <br />}`],
        [1, () => `<hr title={\`is \${${value}}\`} />`],
        [1, () => `<hr title={JSON.stringify({ ${value === one.name ? value : `${one.name}: ${value}`} })} />`],
        [1, () => `<button onClick={() => track("peek", ${value})}>Peek</button>`],
        [1.5, () => parts.add(WATCHER) && `<Watcher value={${value}} />`],
        [1.5, () => parts.add(BANNER) && `<Banner isLoading={${busy}} isError={!!${next ?? second}} />`],
      ])();
    });
  }

  /** In a branch, the compiler has narrowed the flags, and would reject `=== true`. */
  private controls(isNarrowed = false): Code {
    return this.cluster.owner.controls.map((control) => {
      const { guard } = control;
      const reads = guard?.fields.map(this.access.read) ?? [];
      const jsx = this.control(
        control,
        guard?.how === "disabled" ? ` disabled={${reads.join(" || ")}}` : "",
        isNarrowed,
      );
      return guard?.how === "hidden" ? `{${[...reads.map((read) => `!${read}`), jsx].join(" && ")}}` : jsx;
    });
  }

  private control({ kind, handler: name, argument }: Control, disabled: string, isNarrowed: boolean): string {
    const c = this.c.in(name);
    const handler = this.access.handler(name);
    const call = `${handler}(${argument ?? ""})`;
    const listener = argument ? `() => ${call}` : c.mostly("listener", handler, `() => ${call}`, `() => void ${call}`);
    const busy = lines(this.cluster.flags.slice(0, 1).map(this.access.read));
    const label = capitalized(name) + (!isNarrowed && c.chance("label", 0.15) ? `{${busy} ? "…" : ""}` : "");
    switch (kind) {
      case "button":
        if (disabled && c.chance("fieldset", 0.05)) {
          return `<fieldset${disabled}><button onClick={${listener}}>${label}</button></fieldset>`;
        }
        return `<button${disabled} onClick={${listener}}>${label}</button>`;
      case "input":
        return `<input${disabled} onChange={${listener}} />`;
      case "form": {
        const onSubmit = `onSubmit={(event) => { event.preventDefault(); ${call}; }}`;
        const second = c.chance("second submit", 0.15) ? "<button>Also</button>" : "";
        return `<form ${onSubmit}><button type="submit"${disabled}>${label}</button>${second}</form>`;
      }
    }
  }
}
