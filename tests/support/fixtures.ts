import fs from "node:fs";
import path from "node:path";
import { DEFAULT_OPTIONS, type Options } from "../../src/base/options.js";
import type { Finding, LeftAlone, Reason } from "../../src/base/result.js";
import type { Run } from "../../src/base/run.js";
import { type Files, REPOSITORY } from "./project.js";

const FIXTURES = path.join(REPOSITORY, "fixtures");

export interface Fixture {
  /** The rule, for all but the few groups that are about no one rule. */
  group: string;
  name: string;
  folder: string;
  snapshotPath: string;
}

export function allFixtures(): Fixture[] {
  return foldersIn(FIXTURES)
    .filter((group) => group !== "demo")
    .flatMap((group) =>
      foldersIn(path.join(FIXTURES, group)).map((name) => {
        const folder = path.join(FIXTURES, group, name);
        return { group, name, folder, snapshotPath: path.join(folder, "expected.md") };
      }),
    );
}

function foldersIn(folder: string): string[] {
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  return entries.flatMap((entry) => (entry.isDirectory() ? [entry.name] : [])).sort();
}

export function readIfThere(file: string): string | undefined {
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined;
}

export function filesOf({ folder }: Fixture): Files {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name))]));
}

export function optionsOf({ folder }: Fixture, cwd: string): Options {
  const { sharedType, ...config } = JSON.parse(readIfThere(path.join(folder, "unflag.config.json")) ?? "{}");
  const [file, name] = sharedType?.split("#") ?? [];
  return { ...DEFAULT_OPTIONS, ...config, cwd, sharedType: file && { path: path.join(cwd, file), name } };
}

/** The findings, then the diff. */
export function snapshotOf({ result, patch }: Run): string {
  const sections = [
    ...result.findings.map(findingSection),
    ...result.leftAlone.map(leftAloneSection),
    ...result.skipped.map(({ file, why }) => `### ${file}: skipped\n\n${why}`),
  ];
  const diff = patch.replace(/^(diff --git|new file mode|--- "?a\/|--- \/dev\/null).*\n/gm, "");
  const fence = "`".repeat(Math.max(3, ...Array.from(diff.matchAll(/`+/g), ([ticks]) => ticks.length + 1)));
  const parts = [
    ...(sections.length > 0 ? sections : ["No cluster."]),
    ...(diff ? [`${fence}diff\n${diff}${fence}`] : []),
  ];
  return `${parts.join("\n\n")}\n`;
}

const listed = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(", ");

function findingSection(finding: Finding): string {
  const { owner, verdict, rule, file, line, fields, tag, variants, states } = finding;
  const union = variants.length > 0 ? ` → ${tag === null ? "no tag" : `\`${tag}\``}: ${listed(variants)}` : "";
  const diagnostics = [
    ...finding.reasons.map((reason) => diagnosticItem("reason", reason)),
    ...finding.notes.map((note) => diagnosticItem("note", note)),
  ];
  return [
    `### ${owner}: ${verdict}`,
    `${rule} at ${file}:${line}: ${listed(fields)}${union} (${states.before} states → ${states.after})`,
    ...(diagnostics.length > 0 ? [diagnostics.join("\n")] : []),
  ].join("\n\n");
}

function diagnosticItem(kind: string, { code, file, line, message, trace = [] }: Reason): string {
  const steps = trace.map((step, index) => `  ${index + 1}. ${step}`);
  return [`- ${kind} \`${code}\` at ${file}:${line}: ${message}`, ...steps].join("\n");
}

function leftAloneSection({ owner, rule, file, line, fields, code, cause, why }: LeftAlone): string {
  return `### ${owner}: left alone\n\n${rule} at ${file}:${line}: ${listed(fields)}\n\n- reason \`${code}\` at ${cause.file}:${cause.line}: ${why}`;
}

/** The codes of the reasons and notes in a recorded snapshot. */
export function codesShownBy({ snapshotPath }: Fixture): string[] {
  const diagnostics = (readIfThere(snapshotPath) ?? "").matchAll(/^- (?:reason|note) `([^`]+)`/gm);
  return Array.from(diagnostics, ([, code = ""]) => code);
}
