import { type Finding, hasBug, type Place, type Result, type Verdict, VERDICTS } from "../base/result.js";

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString("en")} ${amount === 1 ? noun : plural}`;
}

export function placeText({ file, line }: Place): string {
  return `${file}:${line}`;
}

export function unionText({ tag, variants }: Finding): string {
  return `${tag === null ? "" : `${tag}: `}${variants.join(" | ")}`;
}

/** An optional payload gives its variant two states. */
export function statesText({ states, variants }: Finding): string {
  const before = Number.isFinite(states.before) ? count(states.before, "state") : "any number of states";
  const optionals = states.after > variants.length ? ` variants, or ${states.after} states with optional fields` : "";
  return `${before} → ${variants.length}${optionals}`;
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
