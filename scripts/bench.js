// unflag beside the type checker and jscodeshift, as whole processes. docs/performance.md explains the figures.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { installFirecms } from "./bench/firecms.js";
import { generateProject } from "./bench/generated.js";
import { measureNode } from "./measure.js";
import { faultsOf } from "./survey/summary.js";
import { figure, table } from "./table.js";

const ours = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const UNFLAG = ours("bin/unflag.js");
const NO_EMIT = ["--noEmit", "--incremental", "false", "--composite", "false"];

/** Neither compiler takes ES5 as it stands, and a refused config would be checked in no time. */
const isEs5 = (folder) => /"target":\s*"es5"/i.test(fs.readFileSync(path.join(folder, "tsconfig.json"), "utf8"));
const tscFlags = (folder) => [...NO_EMIT, ...(isEs5(folder) ? ["--target", "es2015"] : [])];

const jscodeshift = (transform) => [
  ours("node_modules/jscodeshift/bin/jscodeshift.js"),
  ...["--transform", ours(transform), "--parser=tsx", "--extensions=ts,tsx", "--dry"],
  ...["--ignore-pattern=**/node_modules/**", "."],
];
const eslint = (...more) => [
  ours("node_modules/eslint/bin/eslint.js"),
  ...["--config", ours("scripts/bench/eslint.config.js"), "--no-inline-config", "--format", "json", ...more],
];

/** Those that give `undefined` are left out. */
const CONTESTANTS = {
  "tsc 6": (folder) => ["--max-old-space-size=8192", ours("node_modules/typescript/bin/tsc"), ...tscFlags(folder)],
  "tsc 7": (folder) => [ours("node_modules/typescript-7/bin/tsc"), ...tscFlags(folder)],
  jscodeshift: () => jscodeshift("scripts/bench/no-op.cjs"),
  "eslint, parsing": () => eslint("--rule", "unflag/impossible-states: 0", "--rule", "unflag/state-bugs: 0"),
  "unflag scan": () => [UNFLAG, "scan", "--reporter", "json"],
  "unflag migrate": () => [UNFLAG, "migrate", "--reporter", "json"],
  "unflag check": () => [UNFLAG, "check", "--reporter", "json"],
  "unflag check, one file": () => file && [UNFLAG, "check", file, "--reporter", "json"],
  "jscodeshift door": () => jscodeshift("jscodeshift"),
  "eslint door": () => eslint(),
  "eslint door, edits": () => file && [ours("scripts/bench/edits.js"), file, String(edits)],
};

const BUILT_IN = {
  firecms: (folder) => installFirecms(folder),
  1000: (folder) => generateProject(folder, 1000, ours("node_modules")),
  10000: (folder) => generateProject(folder, 10_000, ours("node_modules")),
};

const command = new Command("npm run bench --")
  .argument(
    "[inputs...]",
    `folders with a tsconfig.json, or any of ${Object.keys(BUILT_IN).join(", ")} (default: those)`,
  )
  .option("--only <words...>", "only the commands whose name has one of these words")
  .option("--file <path>", "a file of the input with a fixable finding, for the measures of one file")
  .option("--edits <count>", "how often to edit that file and lint it again", Number, 20)
  .option("--runs <count>", "keep the best of so many runs", Number, 1)
  .parse();
const { only = [""], runs, file, edits } = command.opts();

/** The commands take turns, so that a slow spell of the machine does not fall on one of them alone. */
async function bestRuns(names, cwd) {
  const measured = new Map(names.map((name) => [name, []]));
  for (let run = 0; run < runs; run++)
    for (const name of names) measured.get(name).push(await measureNode(CONTESTANTS[name](cwd), { cwd }));
  const byCost = (a, b) => a.cpuSeconds - b.cpuSeconds || a.wallSeconds - b.wallSeconds;
  return new Map([...measured].map(([name, all]) => [name, all.sort(byCost)[0]]));
}

/** A fast run that did not do its work is no result. */
function describeWork(name, { status, stdout, stderr }, expected) {
  if (name.startsWith("tsc")) {
    assert.doesNotMatch(stdout, /^(?:error|tsconfig\.json\(\S+: error) TS[56]\d{3}\b/m, `${name} refused the config`);
    return `${stdout.match(/: error TS/g)?.length ?? 0} errors`;
  }
  assert.ok(status === 0 || (status === 1 && /check|eslint door$/.test(name)), `${name} failed: ${stderr}`);
  if (name === "jscodeshift") return `${/(\d+) skipped/.exec(stdout)?.[1]} files`;
  if (name === "jscodeshift door") {
    assert.match(stdout, /^0 errors/m, name);
    return `${/(\d+) ok/.exec(stdout)?.[1]} files changed`;
  }
  if (name === "eslint door, edits") return stdout.trim();
  if (name.startsWith("eslint")) {
    const messages = JSON.parse(stdout).flatMap((each) => each.messages.filter(({ ruleId }) => ruleId));
    assert.doesNotMatch(stdout, /unflag cannot look/, name);
    return `${messages.length} problems, ${messages.filter(({ fix }) => fix).length} fixes`;
  }

  const result = JSON.parse(stdout);
  assert.deepEqual(faultsOf({ result }), []);
  assert.equal(result.verified, name !== "unflag scan", `${name}: verified`);
  if (expected && !name.endsWith("one file")) {
    const counts = {};
    for (const { rule, verdict } of result.findings) {
      const key = verdict === "safe" ? rule : `${rule} ${verdict}`;
      counts[key] = (counts[key] ?? 0) + 1;
    }
    assert.deepEqual(counts, expected, `${name}: findings`);
  }
  return `${result.findings.length} findings`;
}

async function benchmark(input) {
  const isBuiltIn = Object.hasOwn(BUILT_IN, input);
  const folder = isBuiltIn
    ? path.join(os.tmpdir(), "unflag-bench", input)
    : path.resolve(process.env.INIT_CWD ?? ".", input);
  const expected = isBuiltIn ? BUILT_IN[input](folder) : undefined;
  if (!fs.existsSync(path.join(folder, "tsconfig.json")))
    command.error(`${input} has no tsconfig.json`, { exitCode: 2 });

  const rows = [["command", "CPU s", "÷ tsc 6", "wall s", "peak MB", "work"]];
  const names = Object.keys(CONTESTANTS).filter(
    (name) => CONTESTANTS[name](folder) && only.some((word) => name.includes(word)),
  );
  const best = await bestRuns(names, folder);
  const baseline = best.get("tsc 6")?.cpuSeconds;
  for (const [name, run] of best) {
    const costs = [figure(run.cpuSeconds, 1), figure(run.cpuSeconds / baseline, 2), figure(run.wallSeconds, 1)];
    rows.push([name, ...costs, figure(run.peakMegabytes, 0), describeWork(name, run, expected)]);
  }
  console.log(`## ${input}\n\n${table(rows)}\n`);
}

async function startUp(args) {
  const times = [];
  for (let run = 0; run < 15; run++) times.push((await measureNode(args)).wallSeconds * 1000);
  return `${figure(Math.min(...times), 0)} ms`;
}

console.log(`${os.availableParallelism()} × ${os.cpus()[0]?.model}, Node ${process.version}\n`);
console.log(`unflag --help: ${await startUp([UNFLAG, "--help"])}; bare Node: ${await startUp(["--eval", ""])}\n`);
for (const input of command.args.length > 0 ? command.args : Object.keys(BUILT_IN)) await benchmark(input);
