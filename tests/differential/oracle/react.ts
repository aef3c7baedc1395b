import fs from "node:fs";
import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import { Window } from "happy-dom";
import type * as React from "react";
import { type Exports, runCommonJs } from "./modules.js";

export const REACT_VERSIONS = [17, 18, 19] as const;

export type ReactVersion = (typeof REACT_VERSIONS)[number];

/** One real React, in its development build, with a page and a scheduler of its own. */
export interface Runtime {
  window: Window;
  container: InstanceType<Window["HTMLElement"]>;
  react: typeof React;
  require(specifier: string): Exports;
  /** Gives the function that unmounts it. */
  mount(element: React.ReactElement): () => void;
  /** Does the work that React has put off, and says whether there was any. */
  flush(): boolean;
  /** Hears of what a handler or an effect throws. */
  onError: (error: unknown) => void;
}

const runtimes = new Map<ReactVersion, Runtime>();

export function runtimeOf(version: ReactVersion): Runtime {
  const runtime = runtimes.get(version) ?? start(version);
  runtimes.set(version, runtime);
  return runtime;
}

function start(version: ReactVersion): Runtime {
  const window = new Window();
  const container = window.document.createElement("main");
  window.document.body.append(container);
  const require = loaderOf(version, {
    window,
    document: window.document,
    navigator: window.navigator,
    console: new Proxy({}, { get: () => () => {} }),
    process: { env: { NODE_ENV: "development" } },
    setTimeout,
    clearTimeout,
    reportError: (error: unknown) => runtime.onError(error),
  });
  // The programs are compiled with the newest React's types, so they may use what 17 has only through a polyfill.
  require("react").startTransition ??= (update: () => void) => update();
  require("react").useSyncExternalStore ??= require("use-sync-external-store/shim").useSyncExternalStore;
  const runtime: Runtime = {
    window,
    container,
    require,
    react: require("react"),
    flush: require("scheduler").unstable_flushAllWithoutAsserting,
    onError: () => {},
    mount(element) {
      if (version === 17) {
        require("react-dom").render(element, container);
        return () => require("react-dom").unmountComponentAtNode(container);
      }
      const root = require("react-dom/client").createRoot(container);
      root.render(element);
      return () => root.unmount();
    },
  };
  return runtime;
}

/** Node would hand every react-dom the same React, so the aliased packages are linked here. */
function loaderOf(version: ReactVersion, globals: Exports) {
  const suffix = version === 19 ? "" : `-${version}`;
  const fromHere = createRequire(import.meta.url);
  const mockScheduler = createRequire(fromHere.resolve(`react-dom${suffix}`)).resolve("scheduler/unstable_mock");
  const loaded = new Map<string, Exports>();

  const resolve = (specifier: string, importer: string): string => {
    if (specifier === "scheduler") return mockScheduler;
    return createRequire(importer).resolve(specifier.replace(/^react(-dom)?(?=\/|$)/, `$&${suffix}`));
  };
  const load = (file: string): Exports => {
    const require = (specifier: string) => load(resolve(specifier, file));
    const exports = loaded.get(file) ?? runCommonJs(commonJsOf(file), require, globals);
    loaded.set(file, exports);
    return exports;
  };
  const bySpecifier = new Map<string, Exports>();
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- three majors, of which only one has types here
  return (specifier: string): any => {
    if (!bySpecifier.has(specifier)) bySpecifier.set(specifier, load(resolve(specifier, import.meta.url)));
    return bySpecifier.get(specifier);
  };
}

/** Node lets a package answer `require` with an ES module. */
function commonJsOf(file: string): string {
  const text = fs.readFileSync(file, "utf8");
  return file.endsWith(".mjs") ? transformSync(text, { format: "cjs" }).code : text;
}
