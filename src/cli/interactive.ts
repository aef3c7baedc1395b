import * as prompts from "@clack/prompts";
import { type Decision, Review, type Subject } from "../api/review.js";
import type { CommonOptions } from "../api/settings.js";
import { isTagName, isVariantName } from "../base/choices.js";
import type { Finding, MigrateResult } from "../base/result.js";
import { UserError } from "../base/user-error.js";
import { Service } from "../pipeline/service.js";
import { findingHeading, findingRemarks } from "../report/terminal/finding.js";
import { paintPatch } from "../report/terminal/patch.js";
import { joinBlocks, printable } from "../report/terminal/screen.js";
import { count } from "../report/words.js";
import { withProgress } from "./progress.js";
import { screenOf } from "./streams.js";

class Cancelled extends Error {}

/** `undefined` where the user cancels, and then nothing is written. */
export async function migrateInteractively(options: CommonOptions, commit = false): Promise<MigrateResult | undefined> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    throw new UserError(
      "--interactive needs a terminal.",
      "In a script, choose findings with --only, and apply them with --write.",
    );
  }
  const service = new Service();
  try {
    const review = await withProgress((onProgress) => Review.open({ ...options, onProgress }, service, commit));
    await decideAll(review);
    return await withProgress((onProgress) => review.finish(onProgress));
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    prompts.cancel("Cancelled. Nothing was written.");
    return undefined;
  } finally {
    await service.close();
  }
}

async function decideAll(review: Review): Promise<void> {
  const { subjects } = review;
  if (subjects.length === 0) return;
  const what = count(subjects.length, subjects.every(({ finding }) => finding) ? "finding" : "owner");
  prompts.intro(`unflag: ${what}. Files are written at the end; Ctrl-C writes nothing.`);
  const decisions: Decision[] = [];
  for (const [index, subject] of subjects.entries()) {
    const decision = await decide(review, subject, `${index + 1}/${subjects.length}`);
    if (decision === "finish") break;
    decisions.push(decision);
  }
  const [accepted, ignored] = ["accept", "ignore"].map((kind) => decisions.filter((made) => made === kind).length);
  prompts.outro(`${accepted} accepted, ${ignored} ignored for good.`);
}

type Choice = Decision | "rename" | "declare" | "finish";

async function decide(review: Review, subject: Subject, position: string): Promise<Decision | "finish"> {
  let { finding } = subject;
  for (;;) {
    if (finding) show(finding);
    else prompts.log.message(printable(`No rule finds one state in ${subject.owner}, in ${subject.file}.`));
    const options = choicesFor(finding);
    const initialValue = finding?.verdict === "review" ? "skip" : options[0]?.value;
    const choice = await answer(
      prompts.select({ message: `${position} ${printable(subject.owner)}`, initialValue, options }),
    );
    if (choice === "declare") finding = await declare(review, { ...subject, finding });
    else if (choice === "rename") finding &&= await rename(review, finding);
    else {
      if (finding && choice !== "finish") review.decide(finding, choice);
      return choice;
    }
  }
}

function choicesFor(finding: Finding | undefined): prompts.Option<Choice>[] {
  const skip = { value: "skip", label: "Skip" } as const;
  const states = { value: "declare", label: finding?.declared ? "Edit the states" : "Declare the states" } as const;
  const finish = { value: "finish", label: "Skip the rest, and write" } as const;
  if (!finding || finding.verdict === "blocked") return [states, skip, finish];
  return [
    {
      value: "accept",
      label: "Accept",
      hint: finding.verdict === "review" ? "behaviour changes, as said above" : undefined,
    },
    skip,
    { value: "ignore", label: "Ignore for good", hint: "adds // unflag-ignore" },
    ...(finding.tag === null ? [] : [{ value: "rename" as const, label: "Rename the tag and variants" }]),
    states,
    finish,
  ];
}

/** Asks until the declaration fits. An empty one keeps what there was. */
async function declare(review: Review, subject: Subject): Promise<Finding | undefined> {
  for (let text = await withProgress(() => review.statesOf(subject)); ;) {
    const typed = await answer(prompts.text({ message: "The states, or nothing to go back", initialValue: text }));
    if (typed.trim() === "") return subject.finding;
    try {
      const declared = await withProgress((onProgress) => review.declare(subject, typed, onProgress));
      if (declared) return declared;
      prompts.log.warn(printable(`${subject.owner} has these states already.`));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      prompts.log.warn(printable(`${error.message} ${error.hint}`));
    }
    text = typed;
  }
}

/** The diff comes first, so that after a long one the verdict is still in view. */
function show(finding: Finding): void {
  const screen = screenOf(process.stdout);
  const inset = { ...screen, width: screen.width - "│  ".length };
  const diff = paintPatch(finding.patch.replace(/^(diff --git|--- a\/).*\n/gm, ""), inset).trimEnd();
  const text = joinBlocks([diff ? [diff] : [], [...findingHeading(finding, inset), ...findingRemarks(finding, inset)]]);
  prompts.log.message(text.trimEnd());
}

async function rename(review: Review, shown: Finding): Promise<Finding> {
  const tag = await askName("The tag", shown.tag ?? "", (name) =>
    isTagName(name) ? undefined : "It must be an identifier that is not reserved.",
  );
  const variants: string[] = [];
  for (const variant of shown.variants) {
    const fault = (name: string): string | undefined => {
      if (variants.includes(name)) return "Another variant has that name.";
      return name === variant || isVariantName(name) ? undefined : "Use letters, digits, _ and -.";
    };
    variants.push(await askName(`The variant ${printable(variant)}`, variant, fault));
  }
  const renamed = await withProgress((onProgress) => review.rename(shown, tag, variants, onProgress));
  if (renamed && renamed.verdict !== "blocked") {
    if (renamed.tag !== tag) prompts.log.warn(`The tag cannot be ${tag} here, so it is ${renamed.tag}.`);
    return renamed;
  }
  const why = renamed?.reasons[0]?.message ?? "This finding rests on an earlier one: rename it in a second run.";
  prompts.log.warn(printable(`Those names do not work. ${why}`));
  return shown;
}

function askName(message: string, present: string, fault: (name: string) => string | undefined): Promise<string> {
  return answer(
    prompts.text({ message, placeholder: present, defaultValue: present, validate: (name) => fault(name || present) }),
  );
}

async function answer<T>(prompt: Promise<T | typeof prompts.CANCEL_SYMBOL>): Promise<T> {
  const value = await prompt;
  if (prompts.isCancel(value)) throw new Cancelled();
  return value;
}
