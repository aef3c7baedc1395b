import { groupBy } from "../../base/collections.js";
import { capitalized } from "../../base/naming.js";
import { bugsOf, type Cluster, type Finding, type LeftAlone, type OwnerFields } from "../../base/result.js";
import { RULES } from "../../base/rules.js";
import { declaringCommand } from "../invocation.js";
import { variantOrder } from "../machine.js";
import { PROMISES } from "../prose.js";
import { besideTrace, groupRemarks, type RemarkGroup } from "../remarks.js";
import { fromRoot, type Report } from "../report.js";
import { count, placeText, statesText } from "../words.js";
import { declarer } from "./declare.js";
import { diffView } from "./diff.js";
import type { Entry } from "./list.js";
import { type Content, markup, prose } from "./markup.js";
import { statePicture, variantChip } from "./picture.js";

const CALLERS_OPEN = 12;

/** A template costs the browser nothing until the script shows it. */
export function detail(entry: Entry, report: Report): Content {
  return markup`<template id="${entry.anchor}">${viewOf(entry, report)}</template>`;
}

function viewOf({ kind, subject }: Entry, report: Report): Content {
  switch (kind) {
    case "finding":
      return findingView(subject, report);
    case "left":
      return leftAloneView(subject, report);
    case "owner":
      return ownerView(subject, report);
  }
}

/** What the page opens with. */
export function bugsView(entries: readonly Entry[]): Content {
  const bugs = entries.flatMap(({ kind, subject, anchor }) =>
    groupRemarks(kind === "finding" ? bugsOf(subject) : []).map((bug) =>
      remark(bug, "blocked", markup`<a href="#${anchor}">${subject.owner}</a>: `),
    ),
  );
  return (
    bugs.length > 0 &&
    markup`<template id="bugs"><header><h2>${count(bugs.length, "bug")}</h2></header>
      <p class="promise">The code does this today. Each has the steps that a user takes, and what they then see.</p>
      ${bugs}</template>`
  );
}

function findingView(finding: Finding, report: Report): Content {
  const { verdict, table, variants, reasons, notes, callers, patch } = finding;
  const caveat =
    report.result.verified || verdict === "blocked" ? "" : " This is unverified: nothing was type-checked.";
  return markup`${heading(finding, verdict, verdict)}${change(finding)}
    <p class="promise">${PROMISES[verdict]}${caveat}</p>
    ${groupRemarks(reasons).map((reason) => remark(reason, verdict))}
    ${groupRemarks(notes).map((note) => remark(note, "note", "note: "))}
    ${table.rows.length + table.transitions.length > 0 && markup`<h3>States</h3>${statePicture(table, variants)}`}
    ${declarer(finding, report.invocation, false)}
    ${patch !== "" && markup`<h3>Diff</h3>${diffView(patch, fromRoot(report, finding.file))}`}
    ${callers.length > 0 && markup`<h3>Callers</h3>${callerList(finding)}`}`;
}

function leftAloneView(cluster: LeftAlone, { invocation }: Report): Content {
  const { code, why, hint, cause, table } = cluster;
  const command = declaringCommand(cluster, invocation);
  return markup`${heading(cluster, "left", "left alone")}<p class="change">${fieldChips(cluster)}</p>
    ${remark({ code, message: capitalized(why), hint, places: [placeText(cause)] }, "note")}
    ${command && markup`<p class="command"><output>${command}</output><button type="button" data-copy>Copy</button></p>`}
    ${table && markup`<h3>States</h3>${statePicture(table, [])}`}
    ${declarer(cluster, invocation, true)}`;
}

/** One union takes fields of one kind. */
function ownerView(described: OwnerFields, { invocation }: Report): Content {
  const { owner, file, fields, declared } = described;
  const kinds = [...groupBy(fields, ({ holder }) => holder).values()];
  return markup`<header><h2>${owner}</h2></header><p class="where"><code>${placeText(described)}</code></p>
    <p class="promise">${declared.length > 0 ? "It has the declared states already." : "No rule finds one state in it."}</p>
    ${kinds.map((declarable) => declarer({ owner, file, declarable }, invocation, true))}`;
}

function heading(cluster: Cluster, kind: string, label: string): Content {
  return markup`<header><h2>${cluster.owner}</h2><span class="verdict ${kind}">${label}</span></header>
    <p class="where"><code>${placeText(cluster)}</code> · <span title="${RULES[cluster.rule].summary}">${cluster.rule}</span> · <code>${cluster.id}</code></p>`;
}

function fieldChips({ fields }: Cluster): Content {
  return fields.map((field) => markup`<code class="field">${field}</code>`);
}

function change(finding: Finding): Content {
  const order = variantOrder(finding.table, finding.variants);
  const union = markup`<span class="arrow">→</span>${finding.tag !== null && markup`<code>${finding.tag}:</code>`}
    ${finding.variants.map((variant) => variantChip(variant, order))}<span class="count">${statesText(finding)}</span>`;
  return markup`<p class="change">${fieldChips(finding)}${finding.variants.length > 0 && union}</p>`;
}

function remark(reason: RemarkGroup, tone: string, lead?: Content): Content {
  const steps = (reason.trace ?? []).map((step) => markup`<li><span>${prose(step)}</span></li>`);
  return markup`<section class="remark ${tone}">
    <h3>${lead}${reason.code} ${reason.places.map((place) => markup`<code>${place}</code> `)}</h3>
    ${steps.length > 0 && markup`<ol class="numbered">${steps}</ol>`}
    <p>${prose(besideTrace(reason))}</p>
    <p class="hint">${prose(reason.hint)}</p></section>`;
}

function callerList({ callers }: Finding): Content {
  const files = new Set(callers.map(({ file }) => file));
  return markup`<details class="callers" ${callers.length <= CALLERS_OPEN && "open"}>
    <summary>${count(callers.length, "use")} in ${count(files.size, "file")}</summary>
    <ul>${callers.map((caller) => markup`<li><code>${placeText(caller)}</code></li>`)}</ul></details>`;
}
