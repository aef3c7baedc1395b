import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { commandLine, type Invocation, writeFlags } from "../invocation.js";
import type { Report } from "../report.js";
import { count } from "../words.js";
import { bugsView, detail } from "./finding.js";
import { entriesOf, navigation } from "./list.js";
import { type Content, markup, prose, trusted } from "./markup.js";

/** One file that needs no network. Its policy lets our own script run, and nothing else. */
export function html(report: Report): string {
  const style = readFileSync(new URL("../../../assets/report.css", import.meta.url), "utf8");
  const script = readFileSync(new URL("../../../dist/report/html/client.js", import.meta.url), "utf8");
  const hash = createHash("sha256").update(script).digest("base64");
  const entries = entriesOf(report);
  const project = path.basename(report.root);
  const { invocation } = report;
  return markup`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>unflag: ${count(report.result.findings.length, "finding")} in ${project}</title>
    <style>${trusted(style)}</style></head><body>
    <header class="top"><h1>unflag <span>${project}</span></h1><p>${status(report)}</p>
      <button id="theme" type="button">Light or dark</button></header>
    ${navigation(entries, report)}
    <main tabindex="0">
      <p id="nothing" hidden>${entries.length > 0 ? "No finding matches the filters." : "No findings."}</p>
      <noscript>This report needs JavaScript to show a finding.</noscript><article></article>
      ${bugsView(entries)}${entries.map((entry) => detail(entry, report))}${skippedFiles(report)}</main>
    <footer class="command"><span id="ticked" role="status"></span>
      <output id="command" tabindex="0" aria-label="The command" data-start="${commandStart(invocation)}" data-end="${writeFlags(invocation).join(" ")}"></output>
      <button id="copy" type="button" data-copy>Copy</button></footer>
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

function status(report: Report): string {
  const { findings, verified } = report.result;
  return [
    count(findings.length, "finding"),
    ...(findings.length > 0 ? [verified ? "type-checked" : "unverified"] : []),
    ...(report.command === "migrate" && report.result.written ? ["written"] : []),
    ...(report.command === "check" ? [`the check ${report.result.passed ? "passes" : "fails"}`] : []),
  ].join(" · ");
}

function skippedFiles({ result: { skipped } }: Report): Content {
  const items = skipped.map(({ file, why }) => markup`<li><code>${file}</code><br>${prose(why)}</li>`);
  return (
    items.length > 0 &&
    markup`<details class="rest"><summary>${count(items.length, "file")} skipped in this run</summary><ul>${items}</ul></details>`
  );
}
