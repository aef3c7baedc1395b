import { InvalidArgumentError, Option } from "commander";
import { isTagName, isTypeAddress, REPORTER_NAMES, type ReporterName } from "../base/choices.js";
import { closest } from "../base/closest.js";
import { type Style, STYLES, TAG_CASES, type TagCase } from "../base/options.js";
import { type Threshold, THRESHOLDS } from "../base/result.js";
import { RULE_NAMES, type RuleName } from "../base/rules.js";

/** What commander makes of the options below. A flag that was not given is absent, so that the config's key holds. */
export interface Flags {
  project?: string;
  config?: string | false;
  only?: string[];
  rule?: RuleName[];
  since?: string;
  staged?: boolean;
  shard?: { index: number; count: number };
  unsafe?: boolean;
  prefer?: string[];
  style?: Style;
  discriminant?: string;
  tagCase?: TagCase;
  namedVariants?: boolean;
  exhaustive?: boolean;
  states?: string[];
  keepOld?: boolean;
  sharedType?: string;
  prettierScripts?: boolean;
  verify?: boolean;
  reporter?: ReporterName;
  reporterFile?: string;
  verbose?: boolean;
  write?: boolean;
  commit?: boolean;
  interactive?: boolean;
  allowDirty?: boolean;
  failOn?: Threshold;
  baseline?: string;
  updateBaseline?: boolean;
}

export function workspaceOptions(): Option[] {
  return grouped("What to look at:", [
    new Option("-p, --project <file>", "the tsconfig; by default found from the paths"),
    new Option("--config <file>", "the configuration; by default the nearest one"),
    new Option("--no-config", "read no configuration"),
    new Option("--rule <name>", `only this rule, repeatable: ${RULE_NAMES.join(", ")}`).argParser(
      (name, rules: RuleName[] = []) => [...rules, oneOf(RULE_NAMES, name)],
    ),
  ]);
}

export function selectionOptions(): Option[] {
  return grouped("What to look at:", [
    new Option("--only <what>", "an owner, file:owner, Owner#field or a finding id; repeatable").argParser(
      (name, names: string[] = []) => [...names, name],
    ),
    new Option("--since <ref>", "only owners in files changed since the branch left this ref"),
    new Option("--staged", "only owners in staged files").conflicts("since"),
    new Option("--shard <n/total>", "only one stable part of the owners, such as 2/8").argParser(parseShard),
  ]);
}

export function shapeOptions(): Option[] {
  return grouped("The code that is written:", [
    new Option("--states <states>", "declare the states of the owner that --only names; repeatable").argParser(
      (text, texts: string[] = []) => [...texts, text],
    ),
    new Option("--unsafe", "apply review findings too"),
    new Option("--prefer <a,b>", "where flags are set together, the first of these wins").argParser(
      (list, names: string[] = []) => [...names, ...list.split(/\s*,\s*/).filter(Boolean)],
    ),
    choice("--style <style>", "the shape of props", STYLES),
    new Option("--discriminant <name>", "the name of the tag").argParser(parseTagName),
    choice("--tag-case <case>", "the spelling of new tag values", TAG_CASES),
    new Option("--named-variants", "a named type for each member of a union"),
    new Option("--exhaustive", "turn a chain over all variants into a switch with a never check"),
    new Option("--keep-old", "keep the old props, deprecated, for callers that cannot be seen"),
    new Option("--shared-type <file#Name>", "one generic union for all loading state; added if missing").argParser(
      parseTypeAddress,
    ),
    new Option("--no-prettier-scripts", "never run a Prettier config in JavaScript, or its plugins"),
    new Option("--no-verify", "leave the type check out"),
  ]);
}

export function outputOptions(): Option[] {
  return grouped("Output:", [
    new Option("--verbose", "list every reason, and every cluster that is left alone"),
    choice("--reporter <name>", "the format", REPORTER_NAMES),
    new Option("--reporter-file <file>", "write the report there, and the usual output to the terminal"),
  ]);
}

export function writeOptions(): Option[] {
  return grouped("Writing:", [
    new Option("--write", "apply the patch: all files or none"),
    new Option("--commit", "with --write or -i: one git commit for each finding"),
    new Option("-i, --interactive", "decide on one finding at a time, and write at the end"),
    new Option("--allow-dirty", "write even to files that are modified or untracked in git"),
  ]);
}

export function checkOptions(): Option[] {
  return grouped("Checking:", [
    choice(
      "--fail-on <verdict>",
      "fail on this verdict and those before it, review by default, or on bugs alone",
      THRESHOLDS,
    ),
    new Option("--update-baseline", "record today's findings, and prune those that are gone"),
    new Option("--baseline <file>", "the baseline; unflag-baseline.json by default"),
  ]);
}

function grouped(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, `${description}: ${choices.join(", ")}`).argParser((value) => oneOf(choices, value));
}

function oneOf<Choice extends string>(choices: readonly Choice[], value: string): Choice {
  const chosen = choices.find((known) => known === value);
  if (chosen) return chosen;
  const guess = closest(value, choices);
  throw new InvalidArgumentError(
    `It must be one of ${choices.join(", ")}.${guess ? `\n(Did you mean ${guess}?)` : ""}`,
  );
}

function parseTagName(name: string): string {
  if (isTagName(name)) return name;
  throw new InvalidArgumentError("It must be an identifier that is not reserved, such as status.");
}

function parseTypeAddress(text: string): string {
  if (isTypeAddress(text)) return text;
  throw new InvalidArgumentError("It must be a file and a type's name, such as src/async.ts#AsyncState.");
}

function parseShard(text: string): Flags["shard"] {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split("/").map(Number) : [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("It must be a part and a total, from 1/8 to 8/8 say.");
}
