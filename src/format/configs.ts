import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import ignore from "ignore";
import type { Options as Style } from "prettier";
import { z } from "zod";
import { memoized, once } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";

const hints = z.object({
  singleQuote: z.boolean().optional(),
  jsxSingleQuote: z.boolean().optional(),
  quoteStyle: z.string().optional(),
  jsxQuoteStyle: z.string().optional(),
  printWidth: z.number().optional(),
  lineWidth: z.number().optional(),
  trailingComma: z.enum(["all", "es5", "none"]).optional(),
  trailingCommas: z.enum(["all", "es5", "none"]).optional(),
});

const biomeConfig = z.object({
  formatter: hints.optional(),
  javascript: z.object({ formatter: hints.optional() }).optional(),
});

export interface ConfiguredStyle {
  style: Style;
  /** Whether the project has chosen Prettier. Otherwise the style is a hint from another tool's config. */
  isPrettiers: boolean;
}

/** What the config files say about a file. */
export type StyleReader = (path: string) => Promise<ConfiguredStyle>;

/** For one run. A config that cannot be read says nothing: formatting is never worth a failed run. */
export function createStyleReader(mayRunScripts: boolean): StyleReader {
  const loadPrettier = once(async () => {
    const prettier = await import("prettier");
    // A process can outlive an edit of the config.
    await prettier.clearConfigCache();
    return prettier;
  });
  // Prettier tries some twenty names in each folder above a file, and does not remember what it found.
  const configIn = memoized(async (folder: string): Promise<string | null> => {
    const prettier = await loadPrettier();
    const mayHaveOne = readdirSync(folder).some((name) => /prettier|^package\.(json|yaml)$/.test(name));
    if (mayHaveOne) return prettier.resolveConfigFile(join(folder, "file.ts"));
    return folder === dirname(folder) ? null : configIn(dirname(folder));
  });
  const styleIn = memoized(otherFormattersStyle);
  return async (path) => {
    try {
      const config = await configIn(dirname(path));
      if (config !== null && !mayRunScripts && runsScript(config)) return { style: {}, isPrettiers: false };
      const prettier = await loadPrettier();
      const resolved = await prettier.resolveConfig(path, { config: config ?? undefined, editorconfig: true });
      // What plugins add, such as sorted imports or class names, is more than layout.
      const style = { ...resolved, plugins: [] };
      return config === null
        ? { style: { ...style, ...styleIn(otherFormattersConfig(path)) }, isPrettiers: false }
        : { style, isPrettiers: true };
    } catch {
      return { style: {}, isPrettiers: false };
    }
  };
}

/** Whether the Prettier that the project has installed is 3.9 or later. */
export function hasRecentPrettier(path: string): boolean {
  const manifest = foldersAbove(path)
    .map((folder) => join(folder, "node_modules/prettier/package.json"))
    .find(existsSync);
  const [, major = "0", minor = "0"] =
    /"version":\s*"(\d+)\.(\d+)/.exec(manifest ? readFileSync(manifest, "utf8") : "") ?? [];
  return Number(major) > 3 || (Number(major) === 3 && Number(minor) >= 9);
}

export function isPrettierIgnored(path: string): boolean {
  return foldersAbove(path).some((folder) => {
    const list = join(folder, ".prettierignore");
    return (
      existsSync(list) && ignore().add(readFileSync(list, "utf8")).ignores(relative(folder, path).replaceAll("\\", "/"))
    );
  });
}

/** A config that is just a string names a module, which Prettier would import. So only what is plainly a table passes. */
function runsScript(config: string): boolean {
  if (/\.[cm]?[jt]s$|package\.yaml$/.test(config)) return true;
  if (config.endsWith(".toml")) return false;
  const text = readFileSync(config, "utf8");
  if (basename(config) === "package.json")
    return !z.object({ prettier: z.object({}) }).safeParse(JSON.parse(text)).success;
  return !/^(\{|["']?[\w$]+["']?:\s)/.test(text.replace(/^(\s|#.*|\/\/.*|---|\/\*[^]*?\*\/)*/, ""));
}

function otherFormattersConfig(path: string): string | undefined {
  return foldersAbove(path)
    .flatMap((folder) =>
      [".oxfmtrc.json", ".oxfmtrc.jsonc", "biome.json", "biome.jsonc"].map((name) => join(folder, name)),
    )
    .find(existsSync);
}

/** From Biome's or oxfmt's config, the options that a short file cannot show. */
function otherFormattersStyle(config: string | undefined): Style {
  if (config === undefined) return {};
  const json: unknown = ts.parseConfigFileTextToJson(config, readFileSync(config, "utf8")).config;
  if (!basename(config).startsWith("biome")) {
    const { printWidth = 100, trailingComma = "all", singleQuote = false, jsxSingleQuote = false } = hints.parse(json);
    return { printWidth, trailingComma, singleQuote, jsxSingleQuote };
  }
  const { formatter, javascript } = biomeConfig.parse(json);
  const {
    lineWidth = 80,
    trailingCommas = "all",
    quoteStyle,
    jsxQuoteStyle,
  } = { ...formatter, ...javascript?.formatter };
  return {
    printWidth: lineWidth,
    trailingComma: trailingCommas,
    singleQuote: quoteStyle === "single",
    jsxSingleQuote: jsxQuoteStyle === "single",
  };
}

/** Nearest first, up to the repository's root. */
function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === dirname(folder) || existsSync(join(folder, ".git")) ? [folder] : [folder, ...foldersAbove(folder)];
}
