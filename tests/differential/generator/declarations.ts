import type { Sources } from "../oracle/modules.js";
import type { Choices } from "./choices.js";

/** What a declaration can say of one flag or optional. */
export interface Declarable {
  selector: string;
  payloads?: readonly string[];
}

/** A program carries its declarations as comments, each in its owner's file. */
export interface CarriedStates {
  file: string;
  owner: string;
  text: string;
  /** The program is made to reach, and to show, a combination that it leaves out. */
  isWrong: boolean;
}

const CARRIED = /^\uFEFF?\/\/ (wrong )?states of (\S+): (.*)$/gm;

export function statesIn(sources: Sources): CarriedStates[] {
  return Object.entries(sources).flatMap(([file, text]) =>
    Array.from(text.matchAll(CARRIED), ([, wrong, owner = "", text = ""]) => ({ file, owner, text, isWrong: !!wrong })),
  );
}

export function carried(owner: string, text: string, isWrong = false): string {
  return `// ${isWrong ? "wrong " : ""}states of ${owner}: ${text}`;
}

/** Whether it is exact is left to chance, but it always parses and fits. `exclusive` gives no variant to two at once. */
export function statesOver(c: Choices, given: readonly Declarable[], exclusive = false): string {
  const parts = c.shuffled("order", given, 0.4);
  const shared = !exclusive && c.chance("a name twice", 0.1) && parts.length > 2;
  const variants = parts.map(({ selector, payloads = [] }, index) => {
    const listed = payloads
      .filter((name) => name === selector || !c.chance(`leaves ${name} out`, 0.2))
      .map((name) => name + (name !== selector && c.chance(`${name} is optional`, 0.3) ? "?" : ""));
    const name = shared && payloads.length === 0 ? "either" : `case${"ABCDEF"[index]}`;
    const isFlag = !payloads.includes(selector);
    return { selector, isFlag, text: `${name}=${selector}${listed.length > 0 ? `(${listed.join(", ")})` : ""}` };
  });
  const [first, second] = variants.filter(({ isFlag }) => isFlag);
  const both = !exclusive && first && second && c.chance("both", 0.25) && `both=${first.selector}+${second.selector}`;
  const all = [...(both ? [both] : []), ...variants.map(({ text }) => text)];
  if (!c.chance("nothing rests", 0.1)) all.splice(c.oneOf("rests at", [0, all.length]), 0, "resting");
  return (new Set(all.map((text) => text.split("=")[0])).size > 1 ? all : [...all, "resting"]).join(" | ");
}
