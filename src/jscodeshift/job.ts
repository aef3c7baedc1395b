import { shellWord } from "../report/words.js";
import fs from "node:fs";
import { type ApiSession, openSession, patchMode } from "../api/session.js";
import { statesFor } from "../api/settings.js";
import { groupBy } from "../base/collections.js";
import { absolute, isDeclarations, isTypeScript, realPath } from "../base/paths.js";
import type { Cluster, Finding } from "../base/result.js";
import { UserError } from "../base/user-error.js";
import { type Config, configSchema, parseConfig } from "../config/schema.js";
import { run } from "../pipeline/pipeline.js";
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

export async function runJob(job: Job): Promise<Reply> {
  try {
    return await migrateFile(job);
  } catch (error) {
    return { kind: "failed", message: error instanceof UserError ? `${error.message} ${error.hint}` : String(error) };
  }
}

async function migrateFile({ path: given, source, options }: Job): Promise<Reply> {
  const file = realPath(given) ?? given;
  if (!isTypeScript(file) || isDeclarations(file)) return NOTHING;
  const session = await openSession({ ...configFrom(options), paths: [file] });
  const isAsOnDisk = fs.readFileSync(file, "utf8") === source;
  const clusters = (await clustersByFile(session)).get(file) ?? [];
  if (clusters.length === 0 && (isAsOnDisk || session.options.only.length > 0)) return NOTHING;

  const verify = session.config.verify ?? true;
  // What `only` names in other files would be an error in a run on this one.
  const only = session.options.only.length > 0 ? clusters.map(selectorOf) : [];
  const { result, changes, whyUnverified } = await run(
    { ...session.options, only },
    {
      ...patchMode(session),
      overlay: isAsOnDisk ? undefined : { texts: new Map([[file, source]]) },
      accepts: (_id, edited) => edited.every((other) => other === file),
    },
  );
  if (changes.length > 0 && verify && !result.verified) {
    throw new UserError(
      `The result cannot be type-checked: ${whyUnverified}`,
      "Install the dependencies, or pass --verify=false.",
    );
  }
  const reports = result.findings.filter(({ applied }) => !applied).map((finding) => whyNotApplied(finding, session));
  return { kind: "done", source: changes[0]?.after, reports };
}

const scans = new Map<string, ReadonlyMap<string, Cluster[]>>();

/** One quick look at the workspace spares most files a run of their own. */
async function clustersByFile({ root, options }: ApiSession): Promise<ReadonlyMap<string, Cluster[]>> {
  const whole = { ...options, paths: [root] };
  const key = JSON.stringify(whole);
  const known = scans.get(key);
  if (known) return known;
  const { result } = await run(whole, { kind: "scan" });
  const clusters = groupBy<Cluster, string>([...result.findings, ...result.leftAlone], ({ file }) =>
    absolute(options.cwd, file),
  );
  scans.set(key, clusters);
  return clusters;
}

function selectorOf({ id, rule, owner, fields }: Cluster): string {
  return rule === "named-states" ? `${owner}#${fields[0]}` : id;
}

function whyNotApplied(finding: Finding, { options }: ApiSession): string {
  const isDue = finding.verdict === "safe" || (finding.verdict === "review" && options.unsafe);
  const unsafe = finding.verdict === "review" ? " --unsafe" : "";
  const { id, file, owner, declaration } = finding;
  const selection =
    declaration === undefined ? id : `${shellWord(`${file}:${owner}`)} --states ${shellWord(declaration)}`;
  const why = isDue
    ? `It changes other files too: unflag --only ${selection}${unsafe} --write applies it.`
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
