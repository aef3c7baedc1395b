import { FileByFile, type FileContext, homeOf } from "../api/file-by-file.js";
import type { Settings } from "../api/settings.js";
import { absolute, dirname, isWithin, realPath, relative, slashed } from "../base/paths.js";
import { bugsOf, type Place, type Reason } from "../base/result.js";
import { UserError } from "../base/user-error.js";
import type { AdvisedFinding } from "../pipeline/advice.js";
import { selectorOf, shellWord } from "../report/invocation.js";
import { headline } from "../report/prose.js";
import { count, placeText } from "../report/words.js";
import type { Answer, Problem, Question } from "./messages.js";

const files = new FileByFile();

/** What the two rules have to say about one text. */
export async function problemsIn({ cwd, path: given, text }: Question): Promise<Answer> {
  const folder = realPath(cwd) ?? slashed(cwd);
  const path = realPath(absolute(cwd, given)) ?? absolute(folder, relative(slashed(cwd), absolute(cwd, given)));
  const ask = async (context: FileContext): Promise<Problem[] | undefined> => {
    const { service, session, baseline } = context;
    const { findings, currentId } = await service.advise(session.options, path, text, session.config.verify ?? true);
    const known = new Set(findings.length > 0 ? baseline().map(currentId) : []);
    const view = { folder, path, settings: session };
    const problems = findings.filter(({ id }) => !known.has(id)).flatMap((finding) => problemsOf(finding, view));
    return problems.length > 0 ? problems : undefined;
  };
  try {
    const home = homeOf(path) ?? (isWithin(path, folder) ? folder : dirname(path));
    return { kind: "problems", problems: (await files.answer(path, { cwd: home }, ask)) ?? [] };
  } catch (error) {
    return { kind: "failed", why: error instanceof UserError ? `${error.message} ${error.hint}` : String(error) };
  }
}

/** A finding's paths start at unflag's working folder, and those of a message at ESLint's. */
interface View {
  folder: string;
  path: string;
  settings: Settings;
}

function problemsOf(finding: AdvisedFinding, view: View): Problem[] {
  const bugs = bugsOf(finding).map((bug): Problem => {
    const line = pathOf(bug, view) === view.path ? bug.line : finding.line;
    return { rule: "state-bugs", line, message: `${said(bug, view)} ${mendOf(bug, finding, view)}` };
  });
  if (finding.verdict === "blocked") return bugs;
  const { line, verdict, rewritten, reasons } = finding;
  const message = [headline(finding), ...reasons.map((reason) => said(reason, view)), ...nextStep(finding, view)];
  const change = rewritten === undefined ? undefined : { text: rewritten, isSafe: verdict === "safe" };
  return [...bugs, { rule: "impossible-states", line, message: message.join(" "), change }];
}

function pathOf({ file }: Place, { settings }: View): string {
  return absolute(settings.options.cwd, file);
}

function said(reason: Reason, view: View): string {
  const path = pathOf(reason, view);
  const place = path === view.path ? "" : ` at ${placeText({ ...reason, file: relative(view.folder, path) })}`;
  return `${reason.message.replace(/\.$/, "")} (${reason.code}${place}).`;
}

/** Where the union itself mends the bug, the catalogue's hint speaks of a flag of the command line. */
function mendOf(bug: Reason, finding: AdvisedFinding, view: View): string {
  return finding.verdict === "review" && finding.reasons.includes(bug)
    ? `A union mends it: ${commandFor(finding, view)}`
    : bug.hint;
}

function nextStep(finding: AdvisedFinding, view: View): string[] {
  if (finding.rewritten !== undefined) return [];
  const why =
    finding.otherFiles > 0 ? `It changes ${count(finding.otherFiles, "other file")}` : "It is not type-checked";
  return [`${why}, so there is no fix here. Run: ${commandFor(finding, view)}`];
}

function commandFor(finding: AdvisedFinding, { folder, path, settings }: View): string {
  const file = relative(folder, path);
  const { configFile, home } = settings;
  return [
    ...["npx", "unflag", file.startsWith("-") ? `./${file}` : file],
    ...(configFile !== undefined && !isWithin(folder, home) ? ["--config", relative(folder, configFile)] : []),
    ...["--only", selectorOf({ ...finding, file })],
    ...(finding.verdict === "review" ? ["--unsafe"] : []),
    "--write",
  ]
    .map(shellWord)
    .join(" ");
}
