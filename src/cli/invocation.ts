import path from "node:path";
import type { Invocation } from "../report/invocation.js";
import type { Flags } from "./flags.js";
import { COMMAND_NAMES, type CliRequest } from "./program.js";

export function invocationOf({ paths, flags }: CliRequest): Invocation {
  return {
    program: programWords(process.argv[1] ?? "unflag"),
    args: [...paths.map(unambiguous), ...shapingArgs(flags)],
    scopeArgs: [
      ...arg("since", flags.since),
      ...arg("staged", flags.staged),
      ...arg("shard", flags.shard && `${flags.shard.index}/${flags.shard.count}`),
    ],
    checkArgs: [...arg("baseline", flags.baseline), ...arg("fail-on", flags.failOn)],
    only: flags.only ?? [],
    states: flags.states ?? [],
    unsafe: flags.unsafe ?? false,
    verbose: flags.verbose ?? false,
  };
}

function shapingArgs(flags: Flags): string[] {
  return [
    ...arg("project", flags.project),
    ...arg("config", flags.config),
    ...(flags.rule ?? []).flatMap((rule) => arg("rule", rule)),
    ...arg("prefer", flags.prefer?.join(",")),
    ...arg("style", flags.style),
    ...arg("discriminant", flags.discriminant),
    ...arg("tag-case", flags.tagCase),
    ...arg("named-variants", flags.namedVariants),
    ...arg("exhaustive", flags.exhaustive),
    ...arg("keep-old", flags.keepOld),
    ...arg("shared-type", flags.sharedType),
    ...arg("prettier-scripts", flags.prettierScripts),
    ...arg("verify", flags.verify),
  ];
}

function arg(name: string, value: string | boolean | undefined): string[] {
  if (value === undefined) return [];
  return typeof value === "string" ? [`--${name}`, value] : [`--${value ? "" : "no-"}${name}`];
}

function unambiguous(file: string): string {
  return file.startsWith("-") || [...COMMAND_NAMES, "help"].includes(file) ? `./${file}` : file;
}

/** `npx unflag` is only right where it is installed: elsewhere it would fetch whatever has that name. */
function programWords(script: string): string[] {
  const folders = path.dirname(script).split(path.sep);
  if (folders.includes("_npx")) return [script];
  if (folders.includes("node_modules")) return ["npx", "unflag"];
  if (path.extname(script) === "") return ["unflag"];
  const relative = path.relative(process.cwd(), script);
  return ["node", relative.length < script.length ? relative : script];
}
