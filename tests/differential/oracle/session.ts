import { setImmediate as nextTask } from "node:timers/promises";
import type { ComponentType, ReactNode } from "react";
import { describe } from "./api.js";
import type { Exports, Linker } from "./modules.js";
import { type ReactVersion, type Runtime, runtimeOf } from "./react.js";
import type { Action, World } from "./world.js";

export interface Platform {
  react: ReactVersion;
  strictMode: boolean;
}

/** What can be seen once a step has settled. */
export interface Observation {
  html: string;
  log: string[];
  /** The name of a store's consumer, once for each of its renders. */
  renders: string[];
}

/** Far above what a small program makes in one step, unless its effects never come to rest. */
const MOST_ELEMENTS = 1500;
const ENDLESS = "it renders without end";

/** One life of one program. There is one page for each React, so one session at a time. */
export class Session {
  private readonly runtime: Runtime;
  private unmount = () => {};
  private elements = 0;
  private renders: string[] = [];
  private crash: string | undefined;
  private unloadable: Error | undefined;

  constructor(
    private readonly link: Linker,
    private readonly platform: Platform,
    readonly world: World,
  ) {
    this.runtime = runtimeOf(platform.react);
    this.runtime.onError = (error) => this.report("uncaught", error);
  }

  readonly mounting: Action = { words: "it mounts", gist: "it mounts", weight: 1, perform: () => this.mount() };

  actions(): Action[] {
    return this.crash === undefined ? [...this.userActions(), ...this.world.actions()] : [];
  }

  async step(action: Action, luck: number): Promise<Observation> {
    this.world.beginStep(luck);
    this.elements = 0;
    this.renders = [];
    this.guarded(() => action.perform());
    if (this.unloadable) throw this.unloadable;
    await this.settle();
    // Which calls come before a crash depends on how often React retries the render.
    if (this.crash !== undefined) return { html: `(${this.crash})`, log: [], renders: [] };
    const { container } = this.runtime;
    // What was typed is not in the HTML, and is lost where an input is mounted anew.
    const typed = [...container.querySelectorAll("input")].map(({ value }) => value && ` (typed: ${value})`);
    return { html: container.innerHTML + typed.join(""), log: this.world.log, renders: this.renders };
  }

  async end(): Promise<void> {
    this.world.beginStep(0);
    this.guarded(this.unmount);
    await this.settle();
  }

  /** JavaScript's own messages name variables, which a rewrite may change; so only a program's own errors are spelled out. */
  report(how: string, error: unknown): void {
    this.world.log.push(`${how}: ${error instanceof TypeError ? "TypeError" : describe(error)}`);
  }

  /** As in a browser, all microtasks run before React's next task. */
  private async settle(): Promise<void> {
    do await nextTask();
    while (this.guarded(this.runtime.flush) ?? true);
  }

  private guarded<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.report("uncaught", error);
      return undefined;
    }
  }

  private mount(): void {
    const { createElement, StrictMode } = this.runtime.react;
    const { App } = this.link((specifier) => this.provide(specifier), {
      ...this.world.globals,
      document: this.runtime.window.document,
    }) as { App: ComponentType };
    const app = createElement(this.boundary(), null, createElement(App));
    this.unmount = this.runtime.mount(this.platform.strictMode ? createElement(StrictMode, null, app) : app);
  }

  private boundary(): ComponentType<{ children?: ReactNode }> {
    const onCrash = (error: Error) => {
      this.crash = error.message === ENDLESS || /Maximum update depth/.test(error.message) ? ENDLESS : "it crashes";
    };
    return class extends this.runtime.react.Component<{ children?: ReactNode }> {
      override state = { crashed: false };
      static getDerivedStateFromError = () => ({ crashed: true });
      override componentDidCatch = onCrash;
      override render = () => (this.state.crashed ? null : this.props.children);
    };
  }

  private provide(specifier: string): Exports {
    if (specifier.endsWith("/api")) return this.world.api;
    const exports = this.library(specifier);
    if (specifier !== "react/jsx-runtime") return exports;
    const counted =
      (make: unknown) =>
      (...parts: unknown[]) => {
        if (++this.elements > MOST_ELEMENTS) throw new Error(ENDLESS);
        const consumer: unknown = Reflect.get(Object(parts[1]), "data-consumer");
        if (typeof consumer === "string") this.renders.push(consumer);
        return Reflect.apply(make as () => unknown, undefined, parts);
      };
    return { ...exports, jsx: counted(exports.jsx), jsxs: counted(exports.jsxs) };
  }

  /** Both programs would fail alike without a library, and so seem the same. */
  private library(specifier: string): Exports {
    try {
      return this.runtime.require(specifier);
    } catch (cause) {
      throw (this.unloadable = new Error(`the oracle cannot load ${specifier}`, { cause }));
    }
  }

  private userActions(): Action[] {
    const { container, window } = this.runtime;
    const controls = [...container.querySelectorAll("button, input, a")];
    return controls.flatMap((control, index): Action[] => {
      if (control.hasAttribute("disabled") || control.closest('fieldset[disabled], [style*="display: none"]'))
        return [];
      if (!(control instanceof window.HTMLInputElement)) {
        const gist = `click ${control.textContent}`;
        const click = () => control.dispatchEvent(new window.MouseEvent("click", { bubbles: true, cancelable: true }));
        return [{ words: `${gist} (control ${index + 1})`, gist, weight: 1, perform: click }];
      }
      const text = control.value === "" ? "abc" : "";
      const type = () => {
        // React ignores a value that was set through the element's own, tracked, property.
        Reflect.set(window.HTMLInputElement.prototype, "value", text, control);
        control.dispatchEvent(new window.Event("input", { bubbles: true }));
      };
      return [{ words: `type "${text}" (control ${index + 1})`, gist: "type", weight: 0.8, perform: type }];
    });
  }
}
