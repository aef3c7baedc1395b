import { type FileContext, FileByFile, homeOf } from "../api/file-by-file.js";
import { patchMode } from "../api/session.js";
import { type Settings, statesFor } from "../api/settings.js";
import { dirname, isDeclarations, isTypeScript, realPath } from "../base/paths.js";
import type { Finding } from "../base/result.js";
import { UserError } from "../base/user-error.js";
import { type Config, configSchema, parseConfig } from "../config/schema.js";
import { run } from "../pipeline/pipeline.js";
import { selectorOf, shellWord } from "../report/invocation.js";
import { headline } from "../report/prose.js";
import { placeText } from "../report/words.js";

export interface Job {
  path: string;
  source: string;
  /** jscodeshift's own, and whatever else stood on its command line. */
  options: Record<string, unknown>;
}

export type Reply =
  { kind: "done"; source: string | undefined; reports: string[] } | { kind: "failed"; message: string };

const NOTHING: Reply = { kind: "done", source: undefined, reports: [] };

const files = new FileByFile();

export async function runJob({ path, source, options }: Job): Promise<Reply> {
  try {
    const file = realPath(path) ?? path;
    if (!isTypeScript(file) || isDeclarations(file)) return NOTHING;
    const given = { ...configFrom(options), paths: [homeOf(file) ?? dirname(file)] };
    return (await files.answer(file, given, (context) => migrateFile(file, source, context))) ?? NOTHING;
  } catch (error) {
    return { kind: "failed", message: error instanceof UserError ? `${error.message} ${error.hint}` : String(error) };
  }
}

async function migrateFile(file: string, source: string, context: FileContext): Promise<Reply | undefined> {
  const { service, session } = context;
  if (session.options.only.length > 0) await assertSelectors(session);
  const { result, changes, whyUnverified } = await service.run(
    { ...session.options, files: new Set([file]) },
    {
      ...patchMode(session),
      overlay: { texts: new Map([[file, source]]) },
      staysInFile: true,
    },
  );
  if (result.findings.length === 0) return undefined;
  if (changes.length > 0 && !result.verified && session.config.verify !== false) {
    throw new UserError(
      `The result cannot be type-checked: ${whyUnverified}`,
      "Install the dependencies, or pass --verify=false.",
    );
  }
  const reports = result.findings.filter(({ applied }) => !applied).map((finding) => whyNotApplied(finding, session));
  return { kind: "done", source: changes[0]?.after, reports };
}

const scans = new Map<string, Promise<unknown>>();

/** No one file shows that `only` names nothing. It is asked once, since a migrated finding's id is gone. */
async function assertSelectors({ root, options }: Settings): Promise<void> {
  const whole = { ...options, paths: [root] };
  const key = JSON.stringify(whole);
  if (!scans.has(key))
    scans.set(
      key,
      run(whole, { kind: "scan" }).then(() => undefined),
    );
  await scans.get(key);
}

function whyNotApplied(finding: Finding, { options }: Settings): string {
  const isDue = finding.verdict === "safe" || (finding.verdict === "review" && options.unsafe);
  const unsafe = finding.verdict === "review" ? " --unsafe" : "";
  const { file, owner, declaration } = finding;
  const selection =
    declaration === undefined
      ? shellWord(selectorOf(finding))
      : `${shellWord(`${file}:${owner}`)} --states ${shellWord(declaration)}`;
  const why = isDue
    ? `It changes other files too: unflag --only ${selection}${unsafe} --write checks and applies it.`
    : finding.reasons.map((reason) => `${reason.code} at ${placeText(reason)}: ${reason.message}`).join(" ");
  return `line ${finding.line}, ${finding.verdict}: ${headline(finding)} ${why}`;
}

const LISTS = new Set(["only", "rules", "prefer", "include", "exclude"]);

/** jscodeshift passes flags on as they were spelt, and a list of one as a plain value. */
function configFrom(options: Job["options"]): Config {
  const entries = Object.entries(options).flatMap(([flag, value]) => {
    const key = flag === "rule" ? "rules" : flag.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    if (!Object.hasOwn(configSchema.shape, key)) return [];
    return [[key, LISTS.has(key) ? [value].flat().flatMap((item) => String(item).split(",")) : value]];
  });
  const { states, ...keys } = Object.fromEntries(entries);
  const config = parseConfig(keys, "Options");
  const texts = [states].flat();
  const isByFlag = texts.every((text) => typeof text === "string");
  return parseConfig({ ...config, states: isByFlag ? statesFor(config.only, texts) : states }, "Options");
}
