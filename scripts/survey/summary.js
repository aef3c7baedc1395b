import { figure, table } from "../table.js";

const VERDICTS = ["safe", "review", "blocked"];
const OUR_FAULTS = ["type-error", "unfaithful-rewrite", "internal-error"];

const codesOf = ({ reasons }) => [...new Set(reasons.map(({ code }) => code))];
const titleOf = ({ owner, rule, file, line }) => `${owner} (${rule}) ${file}:${line}`;

/** Each line that shows a fault of ours rather than a property of the code. */
export function faultsOf({ result, secondPatch }) {
  const faults = result.findings.flatMap((finding) =>
    finding.reasons
      .filter(({ code }) => OUR_FAULTS.includes(code))
      .map(
        ({ code, message, file, line }) => `${code}: ${titleOf(finding)}\n    ${file}:${line} ${message.slice(0, 400)}`,
      ),
  );
  return secondPatch
    ? [...faults, `a second run still changes ${[...diffsByFile(secondPatch).keys()].join(", ")}`]
    : faults;
}

export function summaryOf(survey) {
  const { folder, result, patch, cpuSeconds, wallSeconds, peakMegabytes, whyUnverified } = survey;
  const { findings, leftAlone, skipped } = result;
  const lines = (sign) =>
    patch.split("\n").filter((line) => line[0] === sign && !/^(\+\+\+ "?b|--- "?a)\//.test(line)).length;
  const reasons = findings.flatMap(codesOf);
  const count = (code) => `${reasons.filter((each) => each === code).length} ${code}`;
  return [
    `## ${folder}`,
    table(rowsByRule(findings, leftAlone)),
    ...(reasons.length > 0 ? [table([["reason", "findings"], ...byFrequency(reasons)])] : []),
    [
      `+${lines("+")} -${lines("-")} lines in ${diffsByFile(patch).size} files; ${skipped.length} files skipped`,
      `${OUR_FAULTS.map(count).join(", ")}; ${whyUnverified ? `unverified: ${whyUnverified}` : "verified"}`,
      `${figure(cpuSeconds, 1)} s CPU, ${figure(wallSeconds, 1)} s wall, ${figure(peakMegabytes, 0)} MB`,
      ...(survey.secondPatch === "" ? ["a second run is empty"] : []),
      ...faultsOf(survey),
    ].join("\n"),
  ].join("\n\n");
}

function rowsByRule(findings, leftAlone) {
  const row = (name, belongs) => {
    const [found, left] = [findings.filter(belongs), leftAlone.filter(belongs)];
    const verdicts = VERDICTS.map((verdict) => found.filter((finding) => finding.verdict === verdict).length);
    return [name, found.length + left.length, ...verdicts, left.length];
  };
  const rules = [...new Set([...findings, ...leftAlone].map(({ rule }) => rule))].sort();
  return [
    ["rule", "nominated", ...VERDICTS, "left alone"],
    ...rules.map((name) => row(name, ({ rule }) => rule === name)),
    row("all", () => true),
  ];
}

function byFrequency(items) {
  const counts = new Map();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0].localeCompare(b[0]));
}

function diffsByFile(patch) {
  const diffs = patch.split(/^(?=diff --git )/m).filter(Boolean);
  return new Map(diffs.map((diff) => [/^\+\+\+ "?b\/(.*?)"?\t?$/m.exec(diff)[1], diff]));
}

export function listOf({ result }) {
  return [...standingsOf(result).values()]
    .map(({ title, standing, why }) => `${standing}: ${title}${why ? ` ${why}` : ""}`)
    .join("\n");
}

function standingsOf({ findings, leftAlone }) {
  return new Map([
    ...findings.map((each) => [
      each.id,
      { title: titleOf(each), standing: [each.verdict, ...codesOf(each)].join(" ") },
    ]),
    ...leftAlone.map((each) => [each.id, { title: titleOf(each), standing: "left alone", why: each.why }]),
  ]);
}

/** What differs from a saved survey of the same folder: verdicts, reasons, and the bytes of the patch. */
export function changesSince(saved, survey) {
  if (!saved) return "This folder is not in the saved run.";
  const [was, is] = [standingsOf(saved.result), standingsOf(survey.result)];
  const standings = differences(was, is, (each) => each?.standing ?? "not nominated").map(
    ([id, before, after]) => `${(is.get(id) ?? was.get(id)).title}: ${before} → ${after}`,
  );
  const patches = differences(diffsByFile(saved.patch), diffsByFile(survey.patch), (diff) => diff).map(
    ([file]) => `the patch differs in ${file}`,
  );
  const changes = [...standings, ...patches];
  const cost = `${figure(saved.cpuSeconds, 1)} → ${figure(survey.cpuSeconds, 1)} s CPU`;
  return [
    `Since the saved run (${cost}):`,
    ...(changes.length > 0 ? changes : ["no verdict and no byte of the patch differs"]),
  ].join("\n");
}

function differences(was, is, valueOf) {
  return [...new Set([...was.keys(), ...is.keys()])]
    .map((key) => [key, valueOf(was.get(key)), valueOf(is.get(key))])
    .filter(([, before, after]) => before !== after);
}
