import { type Finding, hasBug, type LeftAlone, type OwnerFields, VERDICTS } from "../../base/result.js";
import { RULE_NAMES } from "../../base/rules.js";
import { selectorOf, shellWord } from "../invocation.js";
import type { Report } from "../report.js";
import { bugsFirst, count, placeText } from "../words.js";
import { type Content, markup } from "./markup.js";

/** One line of the list. Its details are in the template with the id `anchor`. */
export type Entry = { anchor: string } & (
  | { kind: "finding"; subject: Finding }
  | { kind: "left"; subject: LeftAlone }
  /** An owner that was asked for by name, and has no cluster. */
  | { kind: "owner"; subject: OwnerFields }
);

export function entriesOf({ result }: Report): Entry[] {
  const { findings, leftAlone, owners = [] } = result;
  const bare = owners.filter(
    ({ owner, file }) => ![...findings, ...leftAlone].some((each) => each.owner === owner && each.file === file),
  );
  return [
    ...bugsFirst(result).map((subject, at): Entry => ({ kind: "finding", subject, anchor: `finding-${at + 1}` })),
    ...leftAlone.map((subject, at): Entry => ({ kind: "left", subject, anchor: `left-${at + 1}` })),
    ...bare.map((subject, at): Entry => ({ kind: "owner", subject, anchor: `owner-${at + 1}` })),
  ];
}

const verdictOf = (entry: Entry): string => (entry.kind === "finding" ? entry.subject.verdict : "left");
const ruleOf = (entry: Entry): string => (entry.kind === "owner" ? "" : entry.subject.rule);

export function navigation(entries: readonly Entry[], report: Report): Content {
  const bugs = report.result.findings.filter(hasBug).length;
  return markup`<nav aria-label="Findings">
    ${bugs > 0 && markup`<a id="to-bugs" class="blocked" href="#bugs">${count(bugs, "finding holds", "findings hold")} a bug</a>`}
    ${filters(entries)}
    <label class="all"><input id="all" type="checkbox" autocomplete="off"> Tick all <output id="shown"></output></label>
    <ul id="findings">${entries.map((entry) => listItem(entry, report))}</ul>
    <p class="keys"><kbd>j</kbd> <kbd>k</kbd> move · <kbd>x</kbd> tick · <kbd>/</kbd> search</p></nav>`;
}

/** The script restores each control itself. A browser would do that after the list is drawn. */
function filters(entries: readonly Entry[]): Content {
  const verdictBox = (kind: string): Content => markup`<label class="${kind}">
    <input type="checkbox" name="verdict" value="${kind}" autocomplete="off" checked>
    <b>${entries.filter((entry) => verdictOf(entry) === kind).length}</b> ${kind === "left" ? "left alone" : kind}</label>`;
  const select = (name: string, values: readonly string[]): Content =>
    markup`<select id="${name}" aria-label="Filter by ${name}" autocomplete="off">
    <option value="">All ${name}s</option>${values.map((value) => markup`<option value="${value}">${value}</option>`)}</select>`;
  const rules = RULE_NAMES.filter((rule) => entries.some((entry) => ruleOf(entry) === rule));
  return markup`<div id="filters">
    <div class="verdicts" role="group" aria-label="Filter by verdict">${[...VERDICTS, "left"].map(verdictBox)}</div>
    ${select("rule", rules)}${select("folder", [...new Set(entries.flatMap(({ subject }) => foldersOf(subject.file)))].sort())}
    <input id="search" type="search" placeholder="Owner, file:line, field, rule, code or id" aria-label="Search" autocomplete="off"></div>`;
}

function foldersOf(file: string): string[] {
  const steps = file.split("/").slice(0, -1);
  return steps.map((_, index) => `${steps.slice(0, index + 1).join("/")}/`);
}

/** The script filters by these attributes, and builds its command from the values of the ticked boxes. */
function listItem(entry: Entry, report: Report): Content {
  const { kind, subject, anchor } = entry;
  const { file, owner } = subject;
  const tick = kind === "finding" ? tickOf(subject, report) : undefined;
  const label = kind === "finding" ? subject.verdict : kind === "left" ? subject.code : "no cluster";
  const bug = kind === "finding" && hasBug(subject) && markup`<span class="verdict blocked">bug</span>`;
  const words = [...new Set([owner, placeText(subject), ...searchWords(entry)])].join(" ").toLowerCase();
  return markup`<li data-id="${kind === "finding" && subject.id}" data-verdict="${verdictOf(entry)}" data-rule="${ruleOf(entry)}" data-file="${file}" data-words="${words}">
    <input type="checkbox" tabindex="-1" autocomplete="off" value="${tick}" aria-label="Apply ${owner}" ${tick === undefined && "disabled"}>
    <a href="#${anchor}" tabindex="-1"><b>${owner}</b><span>${bug} <span class="verdict ${verdictOf(entry)}">${label}</span></span>
      <small><bdi>${placeText(subject)}</bdi></small></a></li>`;
}

function searchWords({ kind, subject }: Entry): string[] {
  if (kind === "owner") return subject.fields.map(({ name }) => name);
  const own = [subject.id, subject.rule, ...subject.fields];
  if (kind === "left") return [...own, subject.code, placeText(subject.cause)];
  const remarks = [...subject.reasons, ...subject.notes].flatMap((remark) => [remark.code, placeText(remark)]);
  return [...own, ...remarks, ...(hasBug(subject) ? ["bug"] : [])];
}

/** What a tick adds to the command. `undefined` where there is nothing to apply. */
function tickOf(finding: Finding, report: Report): string | undefined {
  const { verdict, applied, declaration } = finding;
  if (verdict === "blocked" || (report.command === "migrate" && report.result.written && applied)) return undefined;
  const isByFlag = declaration !== undefined && report.invocation.states.length > 0;
  return isByFlag ? `--states ${shellWord(declaration)}` : `--only ${shellWord(selectorOf(finding))}`;
}
