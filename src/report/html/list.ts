import { type Finding, hasBug, type LeftAlone, VERDICTS } from "../../base/result.js";
import { RULE_NAMES } from "../../base/rules.js";
import { selectorOf, shellWord } from "../invocation.js";
import type { Report } from "../report.js";
import { bugsFirst, count, placeText } from "../words.js";
import { type Content, markup } from "./markup.js";

/** One line of the list. Its details are in the template with the id `anchor`. */
export interface Entry {
  cluster: Finding | LeftAlone;
  anchor: string;
}

export function entriesOf({ result }: Report): Entry[] {
  return [
    ...bugsFirst(result).map((cluster, index) => ({ cluster, anchor: `finding-${index + 1}` })),
    ...result.leftAlone.map((cluster, index) => ({ cluster, anchor: `left-${index + 1}` })),
  ];
}

export function isFinding(cluster: Finding | LeftAlone): cluster is Finding {
  return "verdict" in cluster;
}

const kindOf = (cluster: Finding | LeftAlone): string => (isFinding(cluster) ? cluster.verdict : "left");

export function navigation(entries: readonly Entry[], report: Report): Content {
  const bugs = report.result.findings.filter(hasBug).length;
  return markup`<nav aria-label="Findings">
    ${bugs > 0 && markup`<a id="to-bugs" class="blocked" href="#bugs">${count(bugs, "finding holds", "findings hold")} a bug</a>`}
    ${filters(entries.map(({ cluster }) => cluster))}
    <label class="all"><input id="all" type="checkbox" autocomplete="off"> Tick all <output id="shown"></output></label>
    <ul id="findings">${entries.map((entry) => listItem(entry, report))}</ul>
    <p class="keys"><kbd>j</kbd> <kbd>k</kbd> move · <kbd>x</kbd> tick · <kbd>/</kbd> search</p></nav>`;
}

/** The script restores each control itself. A browser would do that after the list is drawn. */
function filters(clusters: readonly (Finding | LeftAlone)[]): Content {
  const verdictBox = (kind: string): Content => markup`<label class="${kind}">
    <input type="checkbox" name="verdict" value="${kind}" autocomplete="off" checked>
    <b>${clusters.filter((cluster) => kindOf(cluster) === kind).length}</b> ${kind === "left" ? "left alone" : kind}</label>`;
  const select = (name: string, values: readonly string[]): Content =>
    markup`<select id="${name}" aria-label="Filter by ${name}" autocomplete="off">
    <option value="">All ${name}s</option>${values.map((value) => markup`<option value="${value}">${value}</option>`)}</select>`;
  const rules = RULE_NAMES.filter((rule) => clusters.some((cluster) => cluster.rule === rule));
  return markup`<div id="filters">
    <div class="verdicts" role="group" aria-label="Filter by verdict">${[...VERDICTS, "left"].map(verdictBox)}</div>
    ${select("rule", rules)}${select("folder", [...new Set(clusters.flatMap(({ file }) => foldersOf(file)))].sort())}
    <input id="search" type="search" placeholder="Owner, file:line, field, rule, code or id" aria-label="Search" autocomplete="off"></div>`;
}

function foldersOf(file: string): string[] {
  const steps = file.split("/").slice(0, -1);
  return steps.map((_, index) => `${steps.slice(0, index + 1).join("/")}/`);
}

/** The script filters by these attributes, and builds its command from the values of the ticked boxes. */
function listItem({ cluster, anchor }: Entry, report: Report): Content {
  const { id, rule, file, owner } = cluster;
  const tick = isFinding(cluster) ? tickOf(cluster, report) : undefined;
  const kind = kindOf(cluster);
  const bug = isFinding(cluster) && hasBug(cluster) && markup`<span class="verdict blocked">bug</span>`;
  return markup`<li data-id="${id}" data-verdict="${kind}" data-rule="${rule}" data-file="${file}" data-words="${wordsOf(cluster)}">
    <input type="checkbox" tabindex="-1" autocomplete="off" value="${tick}" aria-label="Apply ${owner}" ${tick === undefined && "disabled"}>
    <a href="#${anchor}" tabindex="-1"><b>${owner}</b><span>${bug} <span class="verdict ${kind}">${isFinding(cluster) ? kind : cluster.code}</span></span>
      <small><bdi>${placeText(cluster)}</bdi></small></a></li>`;
}

function wordsOf(cluster: Finding | LeftAlone): string {
  const { id, rule, owner, fields } = cluster;
  const remarks = isFinding(cluster)
    ? [...cluster.reasons, ...cluster.notes]
    : [{ ...cluster.cause, code: cluster.code, bug: undefined }];
  const ofRemarks = remarks.flatMap((remark) => [remark.code, placeText(remark), ...(remark.bug ? ["bug"] : [])]);
  return [...new Set([id, rule, owner, placeText(cluster), ...fields, ...ofRemarks])].join(" ").toLowerCase();
}

/** What a tick adds to the command. `undefined` where there is nothing to apply. */
function tickOf(finding: Finding, report: Report): string | undefined {
  const { verdict, applied, declaration } = finding;
  if (verdict === "blocked" || (report.command === "migrate" && report.result.written && applied)) return undefined;
  const isByFlag = declaration !== undefined && report.invocation.states.length > 0;
  return isByFlag ? `--states ${shellWord(declaration)}` : `--only ${shellWord(selectorOf(finding))}`;
}
