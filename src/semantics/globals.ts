import { once } from "../base/collections.js";
import { basename } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { LIB_FOLDER } from "../workspace/dependencies.js";

const LIBRARIES = /^lib\.(?:dom|es\d+(?:\.[\w.]+)?|esnext\.[\w.]+)\.d\.ts$/;
/** Each top-level declaration of these files starts a line, so their text tells it at a fraction of a parse. */
const DECLARED = /^(?:declare )?(?:interface|type|var|class|namespace) (\w+)/gm;

const globalNames = once((): ReadonlySet<string> => {
  const paths = ts.sys.readDirectory(LIB_FOLDER, [".ts"]).filter((path) => LIBRARIES.test(basename(path)));
  const declared = paths.flatMap((path) =>
    Array.from(ts.sys.readFile(path)?.matchAll(DECLARED) ?? [], ([, name = ""]) => name),
  );
  return new Set(declared);
});

/** Whether the language or the DOM has a type or a value of this name, which a new type would shadow. */
export function isGlobalName(name: string): boolean {
  return globalNames().has(name);
}
