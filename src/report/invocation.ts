import type { Cluster, Finding, LeftAlone } from "../base/result.js";

/** How the user ran unflag, so that a report can name the next command. */
export interface Invocation {
  /** The words that start unflag, such as `npx unflag`. */
  program: readonly string[];
  /** Paths, and the flags that shape findings and patch; without `--only`, `--states` and `--unsafe`. */
  args: readonly string[];
  /** `--since`, `--staged` and `--shard`, which `explain` does not take. */
  scopeArgs: readonly string[];
  /** Flags that only `check` takes. */
  checkArgs: readonly string[];
  only: readonly string[];
  states: readonly string[];
  unsafe: boolean;
  verbose: boolean;
}

export function shellWord(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export interface CommandParts {
  command?: readonly string[];
  only?: readonly string[];
  states?: readonly string[];
  unsafe?: boolean;
  flags?: readonly string[];
}

/** The user's own command, with some parts changed, ready for a shell. */
export function commandLine(invocation: Invocation, parts: CommandParts): string {
  const {
    command = [],
    only = invocation.only,
    states = invocation.states,
    unsafe = invocation.unsafe,
    flags = [],
  } = parts;
  return [
    ...invocation.program,
    ...command,
    ...invocation.args,
    ...(command[0] === "explain" ? [] : invocation.scopeArgs),
    ...(command[0] === "check" ? invocation.checkArgs : []),
    ...only.flatMap((name) => ["--only", name]),
    ...states.flatMap((text) => ["--states", text]),
    ...(unsafe ? ["--unsafe"] : []),
    ...flags.flatMap((flag) => (flag === "--write" ? writeFlags(invocation) : [flag])),
  ]
    .map(shellWord)
    .join(" ");
}

/** A staged file is a modified one, and git's index can undo the write. */
export function writeFlags({ scopeArgs }: Invocation): string[] {
  return scopeArgs.includes("--staged") ? ["--write", "--allow-dirty"] : ["--write"];
}

/** The command that tries a declaration on a cluster that was left alone. */
export function declaringCommand({ file, owner, states }: LeftAlone, invocation: Invocation): string | undefined {
  return states && commandLine(invocation, { only: [`${file}:${owner}`], states: [states], unsafe: false });
}

/** What `--only` takes for this cluster. Named states exist only where their field is asked for, so no id finds them. */
export function selectorOf({ id, rule, file, owner, fields, declared }: Cluster & Pick<Finding, "declared">): string {
  return rule === "named-states" && !declared ? `${file}:${owner}#${fields[0]}` : id;
}
