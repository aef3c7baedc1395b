import {
  type Finding,
  hasBug,
  type LeftAlone,
  type Place,
  type Result,
  type Verdict,
  VERDICTS,
} from "../base/result.js";
import type { Invocation } from "./report.js";

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString("en")} ${amount === 1 ? noun : plural}`;
}

export function placeText({ file, line }: Place): string {
  return `${file}:${line}`;
}

export function unionText({ tag, variants }: Finding): string {
  return `${tag === null ? "" : `${tag}: `}${variants.join(" | ")}`;
}

export function statesText({ states }: Finding): string {
  const before = Number.isFinite(states.before) ? count(states.before, "state") : "any number of states";
  return `${before} → ${states.after}`;
}

export function withVerdict(result: Result, verdict: Verdict): Finding[] {
  return result.findings.filter((finding) => finding.verdict === verdict);
}

/** The order in which people read them: bugs, and then by verdict. */
export function bugsFirst(result: Result): Finding[] {
  const byVerdict = VERDICTS.flatMap((verdict) => withVerdict(result, verdict));
  return [...byVerdict.filter(hasBug), ...byVerdict.filter((finding) => !hasBug(finding))];
}

/** "2 safe, 1 review". */
export function tally(result: Result, paint: (verdict: Verdict, text: string) => string = (_, text) => text): string {
  return VERDICTS.flatMap((verdict) => {
    const { length } = withVerdict(result, verdict);
    return length > 0 ? [paint(verdict, `${length} ${verdict}`)] : [];
  }).join(", ");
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
  // A staged file is a modified one, and git's index can undo the write.
  const writesStaged = flags.includes("--write") && invocation.scopeArgs.includes("--staged");
  return [
    ...invocation.program,
    ...command,
    ...invocation.args,
    ...(command[0] === "explain" ? [] : invocation.scopeArgs),
    ...(command[0] === "check" ? invocation.checkArgs : []),
    ...only.flatMap((name) => ["--only", name]),
    ...states.flatMap((text) => ["--states", text]),
    ...(unsafe ? ["--unsafe"] : []),
    ...flags,
    ...(writesStaged ? ["--allow-dirty"] : []),
  ]
    .map(shellWord)
    .join(" ");
}

/** The command that tries a declaration on a cluster that was left alone. */
export function declaringCommand({ file, owner, states }: LeftAlone, invocation: Invocation): string | undefined {
  return states && commandLine(invocation, { only: [`${file}:${owner}`], states: [states], unsafe: false });
}
