import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { type Finding, VERDICTS } from "../../base/result.js";
import { RULE_NAMES } from "../../base/rules.js";
import type { Invocation, Report } from "../report.js";
import { bugsFirst, commandLine, count, placeText, shellWord } from "../words.js";
import { detail, listItem } from "./finding.js";
import { type Content, markup, prose, trusted } from "./markup.js";

/** One file that needs no network. Its policy lets our own script run, and nothing else. */
export function html(report: Report): string {
  const style = readFileSync(new URL("../../../assets/report.css", import.meta.url), "utf8");
  const script = readFileSync(new URL("../../../dist/report/html/client/main.js", import.meta.url), "utf8");
  const hash = createHash("sha256").update(script).digest("base64");
  const findings = bugsFirst(report.result);
  const project = path.basename(report.root);
  return markup`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>unflag: ${count(findings.length, "finding")} in ${project}</title>
    <style>${trusted(style)}</style></head><body>
    <header class="top"><h1>unflag <span>${project}</span></h1><p>${status(report)}</p>
      <button id="theme" type="button">Light or dark</button></header>
    <nav aria-label="Findings">${filters(findings)}
      <ul id="findings">${findings.map((finding, index) => listItem(finding, index, tickOf(finding, report)))}</ul>
      <p class="keys"><kbd>j</kbd> <kbd>k</kbd> move · <kbd>x</kbd> tick · <kbd>/</kbd> search</p></nav>
    <main tabindex="0">
      <p id="nothing" hidden>${findings.length > 0 ? "No finding matches the filters." : "No findings."}</p>
      <noscript>This report needs JavaScript to show a finding.</noscript><article></article>
      ${findings.map((finding, index) => detail(finding, index, report))}${rest(report)}</main>
    <footer><output id="command" data-start="${commandStart(report.invocation)}"></output>
      <button id="copy" type="button">Copy</button></footer>
    <script type="module">${trusted(script)}</script></body></html>`.source;
}

/** `--states` needs its one `--only`, so the ticks then choose among the declarations. */
function commandStart(invocation: Invocation): string {
  return commandLine(invocation, {
    only: invocation.states.length > 0 ? invocation.only : [],
    states: [],
    unsafe: false,
  });
}

/** What a tick adds to the command. `undefined` where there is nothing to apply. */
function tickOf(finding: Finding, report: Report): string | undefined {
  const { id, verdict, applied, declaration, rule, file, owner, fields } = finding;
  if (verdict === "blocked" || (report.command === "migrate" && report.result.written && applied)) return undefined;
  const { only, states } = report.invocation;
  if (declaration !== undefined && states.length > 0) return `--states ${shellWord(declaration)}`;
  // Such a finding exists only where its field is asked for, so its id alone finds nothing.
  const asked =
    rule === "named-states" && fields.find((field) => only.some((text) => text.endsWith(`${owner}#${field}`)));
  return `--only ${shellWord(asked ? `${file}:${owner}#${asked}` : id)}`;
}

function status(report: Report): string {
  const { findings, verified } = report.result;
  return [
    count(findings.length, "finding"),
    ...(findings.length > 0 ? [verified ? "type-checked" : "unverified"] : []),
    ...(report.command === "migrate" && report.result.written ? ["written"] : []),
    ...(report.command === "check" ? [`the check ${report.result.passed ? "passes" : "fails"}`] : []),
  ].join(" · ");
}

function filters(findings: readonly Finding[]): Content {
  const verdictBox = (verdict: string): Content => markup`<label class="${verdict}">
    <input type="checkbox" name="verdict" value="${verdict}" checked>
    <b>${findings.filter((finding) => finding.verdict === verdict).length}</b> ${verdict}</label>`;
  const select = (
    name: string,
    values: readonly string[],
  ): Content => markup`<select id="${name}" aria-label="Filter by ${name}">
    <option value="">All ${name}s</option>${values.map((value) => markup`<option value="${value}">${value}</option>`)}</select>`;
  const rules = RULE_NAMES.filter((rule) => findings.some((finding) => finding.rule === rule));
  return markup`<div id="filters">
    <div class="verdicts" role="group" aria-label="Filter by verdict">${VERDICTS.map(verdictBox)}</div>
    ${select("rule", rules)}${select("folder", [...new Set(findings.flatMap(({ file }) => foldersOf(file)))].sort())}
    <input id="search" type="search" placeholder="Owner, file or field" aria-label="Search"></div>
    <label class="all"><input id="all" type="checkbox"> Tick all <output id="shown"></output></label>`;
}

function foldersOf(file: string): string[] {
  const steps = file.split("/").slice(0, -1);
  return steps.map((_, index) => `${steps.slice(0, index + 1).join("/")}/`);
}

function rest({ result: { leftAlone, skipped } }: Report): Content {
  const section = (title: string, items: Content[]): Content =>
    items.length > 0 && markup`<details class="rest"><summary>${title}</summary><ul>${items}</ul></details>`;
  return [
    section(
      `${count(leftAlone.length, "cluster")} left alone in this run`,
      leftAlone.map(
        (cluster) =>
          markup`<li><b>${cluster.owner}</b> <code>${placeText(cluster)}</code> <code>${cluster.code}</code><br>${prose(cluster.why)}<br>${prose(cluster.hint)}</li>`,
      ),
    ),
    section(
      `${count(skipped.length, "file")} skipped in this run`,
      skipped.map(({ file, why }) => markup`<li><code>${file}</code><br>${prose(why)}</li>`),
    ),
  ];
}
