import type { Version } from "../base/versions.js";
import { ts } from "../syntax/compiler.js";

/** For files with no tsconfig: what a new React project would have. */
export const INFERRED_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.ReactJSX,
  strict: true,
  resolveJsonModule: true,
  allowImportingTsExtensions: true,
  types: [],
};

/** Our compiler is TypeScript 6, whose defaults differ from those of the versions before it. */
export function withDefaultsOf([major]: Version, written: ts.CompilerOptions): ts.CompilerOptions {
  const options = { ...written, ignoreDeprecations: "6.0" };
  if (major >= 6) return options;
  const target = written.target ?? impliedTarget(written.module);
  const module = written.module ?? (target <= ts.ScriptTarget.ES5 ? ts.ModuleKind.CommonJS : ts.ModuleKind.ES2015);
  return {
    strict: false,
    types: ["*"],
    noUncheckedSideEffectImports: false,
    moduleResolution: impliedResolution(module),
    ...options,
    target,
    module,
  };
}

function impliedTarget(module: ts.ModuleKind | undefined): ts.ScriptTarget {
  if (module === ts.ModuleKind.NodeNext) return ts.ScriptTarget.ESNext;
  return module !== undefined && isNodeModule(module) ? ts.ScriptTarget.ES2022 : ts.ScriptTarget.ES5;
}

/** Where the old default was `classic`, which finds no package, a bundler did the real resolving. */
function impliedResolution(module: ts.ModuleKind): ts.ModuleResolutionKind {
  if (module === ts.ModuleKind.NodeNext) return ts.ModuleResolutionKind.NodeNext;
  if (module === ts.ModuleKind.Preserve) return ts.ModuleResolutionKind.Bundler;
  return isNodeModule(module) ? ts.ModuleResolutionKind.Node16 : ts.ModuleResolutionKind.Node10;
}

function isNodeModule(module: ts.ModuleKind): boolean {
  return module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

/** Laid over a project's own options: nothing is emitted, and nothing turns the check off. */
export const FOR_CHECKING: ts.CompilerOptions = {
  noEmit: true,
  maxNodeModuleJsDepth: 0,
  skipLibCheck: true,
  noCheck: false,
  noResolve: false,
  composite: false,
  incremental: false,
  libReplacement: false,
  noErrorTruncation: true,
};
