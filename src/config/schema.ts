import * as z from "zod";
import { isTagName, isTypeAddress, isVariantName, REPORTER_NAMES } from "../base/choices.js";
import { closest } from "../base/closest.js";
import { STYLES, TAG_CASES } from "../base/options.js";
import { THRESHOLDS } from "../base/result.js";
import { RULE_NAMES } from "../base/rules.js";
import { UserError } from "../base/user-error.js";

const texts = z.array(z.string().min(1)).readonly();
const tagName = z.string().refine(isTagName, "must be an identifier that is not reserved");

const namesSchema = z.strictObject({
  tag: tagName.optional().describe("The name of the field that tells the variants apart."),
  variants: z
    .record(z.string(), z.string().refine(isVariantName, "must be letters, digits, `_` and `-`"))
    .optional()
    .describe("From the name that unflag would give a variant to the one it shall have."),
});

export const configSchema = z
  .strictObject({
    $schema: z.string(),
    paths: texts.describe("Files and folders whose owners are migrated, where the command names none."),
    project: z.string().min(1).describe("The tsconfig. By default it is found from the paths."),
    include: texts.describe("Globs. Only owners in files that match are migrated. Uses are followed everywhere."),
    exclude: texts.describe("Globs. Owners in files that match are left out. Uses are followed everywhere."),
    only: texts.describe("Owners, `file:owner`, `Owner#field` or finding ids."),
    rules: z.array(z.enum(RULE_NAMES)).readonly().describe("Only these rules."),
    unsafe: z.boolean().describe("Apply `review` findings too."),
    prefer: texts.describe("Flag names or tag values. Where flags are set together, the first wins."),
    style: z.enum(STYLES).describe("The shape of props."),
    discriminant: tagName.describe("The name of every new tag."),
    tagCase: z.enum(TAG_CASES).describe("The spelling of new tag values."),
    namedVariants: z.boolean().describe("A named type for each member of a union."),
    exhaustive: z.boolean().describe("Turn a chain that covers every variant into a `switch` with a `never` check."),
    names: z.record(z.string(), namesSchema).describe("Names for one finding, by owner, `file:owner` or id."),
    states: z
      .record(z.string(), z.union([z.string(), z.array(z.string())], "must be a text or a list of texts"))
      .describe("A declaration, or a list of them, by owner or `file:owner`."),
    keepOld: z.boolean().describe("Keep the old props, deprecated, for callers that cannot be seen."),
    sharedType: z
      .string()
      .refine(isTypeAddress, "must be a file and a type's name, such as src/async.ts#AsyncState")
      .describe("`FILE#Name`: a generic union for all loading state that fits it."),
    prettierScripts: z.boolean().describe("Whether a Prettier config in JavaScript, and its plugins, may be run."),
    verify: z.boolean().describe("`false` leaves the type check out."),
    allowDirty: z.boolean().describe("Let `--write` change files that are modified or untracked in git."),
    reporter: z.enum(REPORTER_NAMES).describe("The format of the output."),
    failOn: z.enum(THRESHOLDS).describe("`check` fails on this verdict and those before it, or on bugs alone."),
    baseline: z.string().min(1).describe("The baseline file of `check`."),
  })
  .partial()
  .meta({ title: "unflag configuration" });

export type Config = z.infer<typeof configSchema>;

const SEE_MANUAL = "docs/config.md lists every option.";

/** `source` names where the value came from, for the error. */
export function parseConfig(value: unknown, source: string): Config {
  const parsed = configSchema.safeParse(value, { reportInput: true });
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(describeIssue);
  const hint = faults.find((fault) => fault.hint !== undefined)?.hint ?? SEE_MANUAL;
  throw new UserError(`${source}: ${faults.map((fault) => fault.message).join("; ")}.`, hint);
}

function describeIssue(issue: z.core.$ZodIssue): { message: string; hint?: string } {
  const where = issue.path.length > 0 ? `"${z.core.toDotPath(issue.path)}"` : "the configuration";
  if (issue.code === "unrecognized_keys") {
    const known = Object.keys((issue.path.length > 0 ? namesSchema : configSchema).shape);
    const keys = issue.keys.map((key) => JSON.stringify(key)).join(", ");
    return {
      message: `unknown key ${keys}${issue.path.length > 0 ? ` in ${where}` : ""}`,
      hint: didYouMean(issue.keys, known),
    };
  }
  if (issue.code === "invalid_value") {
    const known = issue.values.map(String);
    return {
      message: `${where} is ${JSON.stringify(issue.input)}, and must be one of ${known.join(", ")}`,
      hint: didYouMean([String(issue.input)], known),
    };
  }
  if (issue.code === "invalid_type") {
    const expected = issue.expected === "record" ? "object" : issue.expected;
    return { message: `${where} must be ${/^[aeiou]/.test(expected) ? "an" : "a"} ${expected}` };
  }
  return { message: `${where} ${issue.code === "too_small" ? "must not be empty" : issue.message}` };
}

function didYouMean(words: readonly string[], known: readonly string[]): string | undefined {
  const guesses = words.flatMap((word) => closest(word, known) ?? []);
  return guesses.length > 0 ? `Did you mean ${guesses.map((guess) => `"${guess}"`).join(" and ")}?` : undefined;
}
