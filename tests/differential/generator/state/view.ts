import type { Choices } from "../choices.js";
import { block, type Code, comment, element, returning, when } from "../text.js";
import { controlsOf } from "./controls.js";
import { extrasOf } from "./extras.js";
import { type Field, isSet, isUnset } from "./fields.js";
import type { Scene } from "./scene.js";

const MOUNTED = block("function Mounted({ label }: { label: string })", [
  block("useEffect(() =>", ['track("mounted", label);', 'return () => track("unmounted", label);'], ", [label]);"),
  "return null;",
]);
const SHOW = block(
  "function Show({ when, children }: { when: unknown; children: ReactNode })",
  "return when ? <>{children}</> : null;",
);

/** The end of a component's body: what it shows of a cluster. */
export class View {
  private readonly order: Field[];

  constructor(
    private readonly c: Choices,
    private readonly scene: Scene,
  ) {
    this.order = c.shuffled("order", scene.cluster.flags, 0.3);
  }

  body(): Code {
    const { c, order } = this;
    const { bystander } = this.scene.cluster;
    const aside = bystander && `<small>{${this.scene.access.read(bystander)}}</small>`;
    const page = (content: Code) =>
      returning(element("div", [extrasOf(c, this.scene), aside, content, this.controls()]));
    const layout = c.pick("layout", {
      returns: 5,
      ternary: 2,
      list: 3,
      exclusive: 2,
      function: 1,
      variable: 1,
      show: 0.3,
    });
    const witnesses = this.scene.cluster.witnesses?.map((field) => `{${this.test(field)} ? 1 : 0}`);
    if (witnesses) return page([`<b>${witnesses.join("")}</b>`, this.rest()]);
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
        this.scene.parts.add(SHOW);
        return page([
          order.map((flag) => `<Show when={${this.test(flag)}}>${this.shown(flag, false)}</Show>`),
          this.rest(),
        ]);
    }
  }

  private test(field: Field): string {
    return isSet(this.c, field, this.scene.access.read(field));
  }

  private noneOf(fields: readonly Field[]): string[] {
    return fields.map((field) => isUnset(this.c, field, this.scene.access.read(field)));
  }

  /** What shows while a flag is up. */
  private shown(flag: Field, isNarrowed = true): string {
    const { c } = this;
    const { cluster, access } = this.scene;
    const label = `flag ${cluster.flags.indexOf(flag)}`;
    const own = flag.type !== "boolean" && (isNarrowed ? `{${flag.shown(access.read(flag))}}` : this.value(flag));
    const payload = cluster.payloads.get(flag) ?? (c.chance(`data under ${label}`, 0.05) && cluster.data);
    return `<p>${[label, own, payload && this.value(payload), this.mounted(label)].filter(Boolean).join(" ")}</p>`;
  }

  private value(field: Field): string {
    const value = this.scene.access.read(field);
    const unguarded = field.shownUnguarded.map((shown) => [shown("").includes("!") ? 0.4 : 1, shown(value)] as const);
    const guarded = [
      `${this.test(field)} && ${field.shown(value)}`,
      `${this.test(field)} ? ${field.shown(value)} : "none"`,
    ];
    return `{${this.c.among(`value of ${field.name}`, [...unguarded, ...guarded.map((text) => [1, text] as const)])}}`;
  }

  private rest(): string {
    const { data } = this.scene.cluster;
    return `<h1>rest ${data ? this.value(data) : ""}${this.mounted("rest")}</h1>`;
  }

  private restUnless(flags: readonly Field[]): Code {
    const tests = this.noneOf(
      this.c.chance("rest waits for the first only", 0.3) ? this.scene.cluster.flags.slice(0, 1) : flags,
    );
    return tests.length > 0 ? `{${[...tests, this.rest()].join(" && ")}}` : this.rest();
  }

  private mounted(label: string): string {
    return this.c.chance(`mounted in ${label}`, 0.06) && this.scene.parts.add(MOUNTED)
      ? `<Mounted label="${label}" />`
      : "";
  }

  /** A test that is constant in this branch, and still holds a place among the children. */
  private echo(flag: Field): Code {
    const other = this.order.find((each) => each !== flag);
    return other && this.c.chance(`echo under ${flag.name}`, 0.08) && `{${this.scene.access.read(other)} && <br />}`;
  }

  /** An early return, which offers the controls or does not. */
  private branch(flag: Field): string {
    const isBusy = flag === this.scene.cluster.flags[0];
    const offers = this.c.chance(`controls under ${flag.name}`, isBusy ? 0.3 : 0.85);
    return offers ? element("div", [this.echo(flag), this.shown(flag), this.controls(true)]) : this.shown(flag);
  }

  private controls(isNarrowed = false): Code {
    return controlsOf(this.c, this.scene, isNarrowed);
  }
}
