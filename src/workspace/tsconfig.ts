import { basename, dirname, realPath } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import type { Packages } from "./packages.js";

export interface Tsconfig {
  path: string;
  options: ts.CompilerOptions;
  /** As the config names them, so possibly through links. */
  files: readonly string[];
  references: readonly string[];
  /** Why the compiler would refuse this config. */
  fault: string | undefined;
  /** A config that this one extends, from a package that is not installed. */
  missingBase: string | undefined;
}

const FILE_NOT_FOUND = 6053;

/** No inputs; or an option or a value that only another version of the compiler knows. */
const HARMLESS = new Set([18002, 18003, 5023, 5025, 5102, 5108, 6046, 17010, 17018]);

export function readTsconfig(path: string, packages: Packages): Tsconfig {
  const host: ts.ParseConfigHost = {
    useCaseSensitiveFileNames: true,
    readDirectory: (...args) => ts.sys.readDirectory(...args),
    fileExists: (file) => ts.sys.fileExists(packages.asIfLinked(file)),
    readFile: (file) => ts.sys.readFile(packages.asIfLinked(file)),
    realpath: (file) => realPath(packages.asIfLinked(file)) ?? file,
  };
  const json = ts.readJsonConfigFile(path, (file) => ts.sys.readFile(file));
  if (json.statements === undefined) return { ...EMPTY, path, fault: "it cannot be read" };
  const parsed = ts.parseJsonSourceFileConfigFileContent(json, host, dirname(path), undefined, path);
  const problems = ts.getConfigFileParsingDiagnostics(parsed).filter(({ code }) => !HARMLESS.has(code));
  const missingBase = problems.map(uninstalledBase).find(Boolean);
  const references = (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath);
  const lost = references.find((reference) => !ts.sys.fileExists(reference));
  const problem = problems.find((each) => uninstalledBase(each) === undefined);
  return {
    path,
    options: parsed.options,
    files: parsed.fileNames,
    references: references.flatMap((reference) => realPath(reference) ?? []),
    fault: problem ? describe(problem, path) : lost && `it refers to ${lost}, which does not exist`,
    missingBase,
  };
}

const EMPTY = { options: {}, files: [], references: [], missingBase: undefined };

function uninstalledBase({ code, messageText }: ts.Diagnostic): string | undefined {
  const name = /'(.+)'/.exec(ts.flattenDiagnosticMessageText(messageText, " "))?.[1];
  if (name === undefined || (code !== FILE_NOT_FOUND && code !== 5083)) return undefined;
  return name.includes("node_modules/") || !/^(\.|\/|\w:)/.test(name) ? name : undefined;
}

function describe({ file, start, messageText }: ts.Diagnostic, path: string): string {
  const message = ts.flattenDiagnosticMessageText(messageText, " ").replace(/\.$/, "");
  if (!file || start === undefined) return message;
  const where = file.fileName === path ? "" : ` of ${basename(file.fileName)}`;
  return `${message} (line ${file.getLineAndCharacterOfPosition(start).line + 1}${where})`;
}
