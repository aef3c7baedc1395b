import type { Finding } from "../../base/result.js";
import { RULES } from "../../base/rules.js";
import { variantOrder } from "../machine.js";
import { PROMISES } from "../prose.js";
import { besideTrace, groupRemarks, type RemarkGroup } from "../remarks.js";
import { fromRoot, type Report } from "../report.js";
import { count, placeText, statesText } from "../words.js";
import { diffView } from "./diff.js";
import { type Content, markup, prose } from "./markup.js";
import { statePicture, variantChip } from "./picture.js";

const CALLERS_OPEN = 12;

/** The script filters by these attributes, and builds its command from the values of the ticked boxes. */
export function listItem(finding: Finding, index: number, tick: string | undefined): Content {
  const { verdict, rule, file, owner } = finding;
  const words = [owner, file, ...finding.fields, ...finding.reasons.map(({ code }) => code)].join(" ").toLowerCase();
  return markup`<li data-verdict="${verdict}" data-rule="${rule}" data-file="${file}" data-words="${words}">
    <input type="checkbox" tabindex="-1" value="${tick}" aria-label="Apply ${owner}" ${tick === undefined && "disabled"}>
    <a href="#finding-${index + 1}" tabindex="-1"><b>${owner}</b><span class="verdict ${verdict}">${verdict}</span>
      <small><bdi>${placeText(finding)}</bdi></small></a></li>`;
}

/** A template costs the browser nothing until the script shows it. */
export function detail(finding: Finding, index: number, report: Report): Content {
  const { verdict, table, variants, reasons, notes, callers, patch } = finding;
  const caveat =
    report.result.verified || verdict === "blocked" ? "" : " This is unverified: nothing was type-checked.";
  return markup`<template id="finding-${index + 1}">
    <header><h2>${finding.owner}</h2><span class="verdict ${verdict}">${verdict}</span></header>
    <p class="where"><code>${placeText(finding)}</code> · <span title="${RULES[finding.rule].summary}">${finding.rule}</span> · <code>${finding.id}</code></p>
    ${change(finding)}
    <p class="promise">${PROMISES[verdict]}${caveat}</p>
    ${groupRemarks(reasons).map((reason) => remark(reason, verdict))}${groupRemarks(notes).map((note) => remark(note, "note"))}
    ${table.rows.length + table.transitions.length > 0 && markup`<h3>States</h3>${statePicture(table, variants)}`}
    ${patch !== "" && markup`<h3>Diff</h3>${diffView(patch, fromRoot(report, finding.file))}`}
    ${callers.length > 0 && markup`<h3>Callers</h3>${callerList(finding)}`}
  </template>`;
}

function change(finding: Finding): Content {
  const order = variantOrder(finding.table, finding.variants);
  const union = markup`<span class="arrow">→</span>${finding.tag !== null && markup`<code>${finding.tag}:</code>`}
    ${finding.variants.map((variant) => variantChip(variant, order))}<span class="count">${statesText(finding)}</span>`;
  return markup`<p class="change">${finding.fields.map((field) => markup`<code class="field">${field}</code>`)}
    ${finding.variants.length > 0 && union}</p>`;
}

function remark(reason: RemarkGroup, severity: string): Content {
  const steps = (reason.trace ?? []).map((step) => markup`<li><span>${prose(step)}</span></li>`);
  return markup`<section class="remark ${severity}">
    <h4>${severity === "note" && "note: "}${reason.code} ${reason.places.map((place) => markup`<code>${place}</code> `)}</h4>
    <p>${prose(besideTrace(reason))}</p>
    ${steps.length > 0 && markup`<ol class="numbered">${steps}</ol>`}
    <p class="hint">${prose(reason.hint)}</p></section>`;
}

function callerList({ callers }: Finding): Content {
  const files = new Set(callers.map(({ file }) => file));
  return markup`<details class="callers" ${callers.length <= CALLERS_OPEN && "open"}>
    <summary>${count(callers.length, "use")} in ${count(files.size, "file")}</summary>
    <ul>${callers.map((caller) => markup`<li><code>${placeText(caller)}</code></li>`)}</ul></details>`;
}
