import { isBuiltin } from "node:module";
import picomatch from "picomatch";
import { memoized, once } from "../base/collections.js";
import { dirname, isAsset, isWithin, join, withoutExtension } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { nodesIn } from "../syntax/tree.js";
import { specifiersIn } from "./imports.js";
import type { Inventory } from "./inventory.js";
import { isDependency } from "./manifest.js";
import { splitSpecifier } from "./packages.js";
import { isRelative } from "./resolver.js";
import type { Source } from "./source.js";

/** A place that loads files by a pattern, or by an alias that only a bundler's config explains. */
interface LooseLoad {
  mayLoad(path: string): boolean;
  nodes(): ts.Node[];
}

const PATTERN_LOAD = /\bimport\.meta\.glob|\brequire\.context\b|\b(?:import|require)\s*\([^)]*?(?:\$\{|["']\s*\+)/;

/** Finders that are made by one factory share what they know of the files that have not changed. */
export function looseLoadFinders(
  inventory: Inventory,
): (sourceOf: (path: string) => Source) => (path: string) => ts.Node[] {
  const { members, packages, location, resolve } = inventory;
  const isDependencyIn = memoized((folder: string) => memoized((name: string) => isDependency(name, folder)));

  const loadsIn = memoized((source: Source): LooseLoad[] => {
    const home = packages.folderOf(source.path) ?? location.root;
    const aliases = specifiersIn(source).filter(
      (specifier) =>
        !isRelative(specifier) &&
        !isAsset(specifier) &&
        !isBuiltin(specifier) &&
        resolve(specifier, source.path) === undefined &&
        !isDependencyIn(home)(splitSpecifier(specifier).name),
    );
    const calls = PATTERN_LOAD.test(source.text) && source.file ? nodesIn(source.file, ts.isCallExpression) : [];
    return [
      ...aliases.map((alias) => aliasLoad(alias, source, home)),
      ...calls.flatMap((call) => patternLoad(call, source, home)),
    ];
  }, new WeakMap());

  return (sourceOf) => {
    const loads = once(() => [...members].flatMap((path) => loadsIn(sourceOf(path))));
    return memoized((path) => loads().flatMap((load) => (load.mayLoad(path) ? load.nodes() : [])));
  };
}

function withoutSigil(alias: string): string {
  return alias.replace(/^[@~#$]*\/?/, "");
}

/** `@/ui/Button` may be any `ui/Button` of its package. */
function aliasLoad(alias: string, source: Source, home: string): LooseLoad {
  const tail = `/${withoutExtension(withoutSigil(alias))}`;
  return {
    mayLoad: (path) =>
      path.includes(tail) &&
      isWithin(path, home) &&
      [tail, `${tail}/index`].some((end) => withoutExtension(path).endsWith(end)),
    nodes: () => (source.file ? nodesIn(source.file, ts.isStringLiteralLike).filter(({ text }) => text === alias) : []),
  };
}

/** It keeps the call's place and not its node, since it outlives the syntax tree. */
function patternLoad(call: ts.CallExpression, source: Source, home: string): LooseLoad[] {
  const { pos, end } = call;
  const matchers = patternsOf(call).map((pattern) => matcherOf(pattern, dirname(source.path), home));
  const nodes = (): ts.Node[] =>
    source.file ? nodesIn(source.file, ts.isCallExpression).filter((each) => each.pos === pos && each.end === end) : [];
  return matchers.length > 0 ? [{ mayLoad: (path) => matchers.some((matches) => matches(path)), nodes }] : [];
}

/** A glob; and for `require.context`, the test that a file's path from the glob's start must pass. */
interface Pattern {
  glob: string;
  filter?: RegExp;
}

function patternsOf({ expression, arguments: [first, deep, filter] }: ts.CallExpression): Pattern[] {
  if (!first) return [];
  const callee = ts.isCallExpression(expression) ? "" : expression.getText();
  if (callee.startsWith("import.meta.glob")) {
    const globs = (ts.isArrayLiteralExpression(first) ? [...first.elements] : [first]).map(globOf);
    return globs.filter((glob) => !glob.startsWith("!")).map((glob) => ({ glob }));
  }
  if (callee === "require.context") {
    const depth = deep?.kind === ts.SyntaxKind.FalseKeyword ? "*" : "**";
    return [{ glob: `${globOf(first).replace(/\/$/, "")}/${depth}`, filter: regExpOf(filter) }];
  }
  if ((callee !== "import" && callee !== "require") || ts.isStringLiteralLike(first)) return [];
  // With no fixed start a bundler includes no file, so such a load cannot mean one of the project's.
  const glob = globOf(first).replace(/\/\*(?=[^/]*$)/, "/**/*");
  return /^[^*]*\//.test(glob) ? [{ glob }] : [];
}

/** What is computed becomes `*`. */
function globOf(expression: ts.Expression): string {
  if (ts.isStringLiteralLike(expression)) return expression.text;
  if (ts.isTemplateExpression(expression)) {
    return [expression.head.text, ...expression.templateSpans.map(({ literal }) => literal.text)].join("*");
  }
  const isSum = ts.isBinaryExpression(expression) && expression.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? globOf(expression.left) + globOf(expression.right) : "*";
}

function regExpOf(literal: ts.Expression | undefined): RegExp | undefined {
  const [, body, flags = ""] =
    (literal && ts.isRegularExpressionLiteral(literal) && /^\/(.*)\/(\w*)$/.exec(literal.text)) || [];
  try {
    return body === undefined ? undefined : new RegExp(body, flags.replace(/[gy]/g, ""));
  } catch {
    return undefined;
  }
}

function matcherOf({ glob, filter }: Pattern, folder: string, home: string): (path: string) => boolean {
  const [, steps = "", rest = ""] = /^((?:\.\.?\/)*)(.*)$/s.exec(glob) ?? [];
  const base = steps ? join(folder, steps, ".") : home;
  const matches = picomatch(steps ? rest || "*" : `**/${withoutSigil(rest)}`, { dot: true });
  return (path) => {
    if (!isWithin(path, base)) return false;
    const name = path.slice(base.length).replace(/^\//, "");
    const fromContext = `./${steps ? name.slice(rest.indexOf("*")) : name}`;
    return (matches(name) || matches(withoutExtension(name))) && (filter?.test(fromContext) ?? true);
  };
}
