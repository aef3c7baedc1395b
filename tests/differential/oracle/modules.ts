import path from "node:path";
import { transform } from "esbuild";

/** TypeScript text by path, with forward slashes. */
export type Sources = Readonly<Record<string, string>>;

export type Exports = Record<string, unknown>;

/** Evaluates a program afresh, and gives its entry's exports. `provide` answers the imports that are not its own. */
export type Linker = (provide: (specifier: string) => unknown, globals: Exports) => Exports;

const ENTRY = "App.tsx";

export function runCommonJs(code: string, require: (specifier: string) => unknown, globals: Exports): Exports {
  const module = { exports: {} };
  wrap(code)(module, module.exports, require, globals);
  return module.exports;
}

/** `globals` shadow the real ones, so that nothing leaks between programs or into the test runner. */
function wrap(code: string) {
  const names =
    "{ window, document, navigator, console, process, setTimeout, clearTimeout, setInterval, clearInterval, reportError }";
  return new Function("module", "exports", "require", names, `{${code}\n}`);
}

export async function compile(sources: Sources): Promise<Linker> {
  const modules = new Map<string, ReturnType<typeof wrap>>();
  for (const [name, text] of Object.entries(sources)) {
    const { code } = await transform(text, {
      loader: name.endsWith("x") ? "tsx" : "ts",
      format: "cjs",
      jsx: "automatic",
    });
    modules.set(name, wrap(code));
  }

  return (provide, globals) => {
    const loaded = new Map<string, { exports: Exports }>();
    const load = (name: string): Exports => {
      const known = loaded.get(name);
      if (known) return known.exports;
      const module = { exports: {} };
      loaded.set(name, module);
      const require = (specifier: string) => {
        const stem = path.posix.join(path.posix.dirname(name), specifier);
        const own = specifier.startsWith(".") && [`${stem}.tsx`, `${stem}.ts`].find((each) => modules.has(each));
        return own ? load(own) : provide(specifier);
      };
      modules.get(name)?.(module, module.exports, require, globals);
      return module.exports;
    };
    return load(ENTRY);
  };
}
