import { ModuleDetectionKind, type RawCompilerOptions } from "#typescript-7/sync";
import { absolute, join } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { FOR_CHECKING } from "../workspace/compiler-options.js";
import type { ProjectConfig } from "../workspace/workspace.js";

/** Gone in TypeScript 7; or about output, of which there is none. */
const DROPPED = [
  /^(?:baseUrl|pathsBasePath|configFile|ignoreDeprecations|plugins|traceResolution)$/,
  /^(?:downlevelIteration|esModuleInterop|allowSyntheticDefaultImports|alwaysStrict|charset|keyofStringsOnly)$/,
  /^(?:noImplicitUseStrict|noStrictGenericChecks|suppress\w+|importsNotUsedAsValues|preserveValueImports)$/,
  /^(?:out\w*|rootDir|tsBuildInfoFile|declaration\w*|emitDeclarationOnly|stripInternal|newLine|generate\w+)$/,
];

const MODULE_DETECTION = {
  [ts.ModuleDetectionKind.Auto]: ModuleDetectionKind.Auto,
  [ts.ModuleDetectionKind.Legacy]: ModuleDetectionKind.Legacy,
  [ts.ModuleDetectionKind.Force]: ModuleDetectionKind.Force,
};

const ES5_LIBS = ["lib.es5.d.ts", "lib.dom.d.ts", "lib.webworker.importscripts.d.ts", "lib.scripthost.d.ts"];

/**
 * A project's options in the terms of TypeScript 7, which refuses `baseUrl`, `node10` and ES5 and then finds no error.
 * The enums of both compilers have the same numbers, but for `moduleDetection`.
 */
export function translateOptions({ compilerOptions: options, folder }: ProjectConfig): RawCompilerOptions {
  const kept = Object.entries(options).filter(([name]) => !DROPPED.some((pattern) => pattern.test(name)));
  const translated: [string, unknown][] = [
    ...kept,
    // Several threads take half as much CPU time again, to save little waiting.
    ["singleThreaded", true],
    ["moduleDetection", options.moduleDetection && MODULE_DETECTION[options.moduleDetection]],
    ...Object.entries({ ...FOR_CHECKING, ...target(options), ...resolution(options), ...paths(options, folder) }),
  ];
  return Object.fromEntries(translated);
}

function target({ target, lib }: ts.CompilerOptions): ts.CompilerOptions {
  if (target === undefined || target >= ts.ScriptTarget.ES2015) return {};
  return { target: ts.ScriptTarget.ES2015, lib: lib ?? ES5_LIBS };
}

function resolution({ module, moduleResolution }: ts.CompilerOptions): ts.CompilerOptions {
  const isLegacyModule = module !== undefined && module < ts.ModuleKind.ES2015 && module !== ts.ModuleKind.CommonJS;
  const isLegacyResolution = moduleResolution !== undefined && moduleResolution <= ts.ModuleResolutionKind.Node10;
  return {
    ...(isLegacyModule && { module: ts.ModuleKind.ESNext }),
    ...(isLegacyResolution && {
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      resolvePackageJsonExports: false,
      resolvePackageJsonImports: false,
    }),
  };
}

function paths({ paths = {}, baseUrl, pathsBasePath }: ts.CompilerOptions, folder: string): ts.CompilerOptions {
  const base = baseUrl ?? (typeof pathsBasePath === "string" ? pathsBasePath : folder);
  const rooted = Object.entries(paths).map(([pattern, targets]): [string, string[]] => [
    pattern,
    Array.isArray(targets) ? targets.map((each) => absolute(base, String(each))) : [],
  ]);
  return { paths: { ...(baseUrl !== undefined && { "*": [join(baseUrl, "*")] }), ...Object.fromEntries(rooted) } };
}
