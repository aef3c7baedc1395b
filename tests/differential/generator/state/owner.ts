import type { Choices } from "../choices.js";
import { block, type Code, lines, mentions } from "../text.js";
import type { Field } from "./fields.js";
import type { Store } from "./stores.js";

/** A button, form or input that calls a handler. */
export interface Control {
  kind: "button" | "form" | "input";
  handler: string;
  argument?: string;
  /** It is off while one of these is set. */
  guard?: { how: "disabled" | "hidden"; fields: readonly Field[] };
}

interface Effect {
  body: string;
  /** Absent where it runs after every render. */
  dependencies: string[] | undefined;
}

/** Collects the members of the component, hook or class that owns a cluster, and spells them for its kind. */
export class Owner {
  readonly controls: Control[] = [];
  readonly helpers = new Set<string>();
  readonly isClass: boolean;
  /** The prop that changes from outside. */
  readonly id: string;
  private readonly statements: string[] = [];
  private readonly functions: string[] = [];
  private readonly effects: Effect[] = [];

  constructor(
    private readonly c: Choices,
    readonly store: Store,
    readonly fields: readonly Field[],
  ) {
    this.isClass = store.kind === "class";
    this.id = this.isClass ? "this.props.id" : "id";
  }

  /** Declares a mutable value, and gives the expression for it. */
  ref(name: string, initial: string): string {
    this.declare(this.isClass ? `${name} = ${initial};` : `const ${name} = useRef(${initial});`);
    return this.isClass ? `this.${name}` : `${name}.current`;
  }

  declare(statement: string): void {
    if (!this.statements.includes(statement)) this.statements.push(statement);
  }

  /** Declares a function, and gives the expression for it. */
  define(name: string, code: Code, { parameters = "", stable = false } = {}): string {
    const body = lines(code);
    const async = /\bawait\b/.test(body) ? "async " : "";
    const arrow = `${async}(${parameters}) =>`;
    this.functions.push(this.spell(name, { arrow, body, stable, header: `${async}function ${name}(${parameters})` }));
    return this.isClass ? `this.${name}` : name;
  }

  private spell(name: string, parts: { arrow: string; header: string; body: string; stable: boolean }): string {
    const { arrow, header, body, stable } = parts;
    if (this.isClass) return block(`${name} = ${arrow}`, body, ";");
    const form = stable ? "callback" : this.c.pick(`form of ${name}`, { arrow: 5, declared: 3, callback: 2 });
    if (form === "declared") return block(header, body);
    if (form === "arrow") return block(`const ${name} = ${arrow}`, body, ";");
    // A stable function leaves the state out, as one that an effect depends on has to.
    const state = stable || this.c.chance(`stale ${name}`, 0.1) ? [] : this.fields.map(this.store.read);
    const dependencies = ["id", ...state].filter((each) => mentions(body, each));
    return block(`const ${name} = useCallback(${arrow}`, body, `, [${dependencies.join(", ")}]);`);
  }

  effect(body: Code, dependencies: string[] | undefined): void {
    this.effects.push({ body: lines(body), dependencies });
  }

  members(): Code {
    const effects = this.isClass ? this.lifecycle() : this.effects.map((effect, index) => this.hookFor(effect, index));
    const parts = [lines(this.store.declarations(), this.statements), ...this.functions, ...effects];
    return `${parts.filter(Boolean).join("\n\n")}\n`;
  }

  private hookFor({ body, dependencies }: Effect, index: number): string {
    const hook = this.c.chance(`layout effect ${index}`, 0.06) ? "useLayoutEffect" : "useEffect";
    return block(`${hook}(() =>`, body, dependencies ? `, [${dependencies.join(", ")}]);` : ");");
  }

  /** A class's effects have no cleanup. */
  private lifecycle(): string[] {
    const methods = this.effects.map(({ body }, index) => block(`sync${index}()`, body));
    const updates = this.effects.flatMap(({ dependencies }, index) => {
      if (!dependencies) return [`this.sync${index}();`];
      const changes = dependencies.map((each) => `${each.replace(/this\.(\w+)/, "$1Before")} !== ${each}`);
      return changes.length > 0 ? [`if (${changes.join(" || ")}) this.sync${index}();`] : [];
    });
    const state = updates.some((update) => update.includes("stateBefore")) ? ", stateBefore: State" : "";
    const mounts = this.effects.map((_, index) => `this.sync${index}();`);
    return [
      ...(mounts.length > 0 ? [block("componentDidMount()", mounts)] : []),
      ...(updates.length > 0 ? [block(`componentDidUpdate(propsBefore: { id: number }${state})`, updates)] : []),
      ...methods,
    ];
  }
}
