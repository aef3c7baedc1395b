import { DEFAULT_OPTIONS, type Options } from "../../src/base/options.js";
import { RULE_NAMES, type RuleName } from "../../src/base/rules.js";
import type { Run, RunSettings } from "../../src/base/run.js";
import type { Severity } from "../../src/finding/diagnostic.js";
import type { Family, Nomination, PlanContext } from "../../src/finding/family.js";
import { leftAlone } from "../../src/finding/left-alone.js";
import { findingPlan } from "../../src/finding/plan.js";
import { run } from "../../src/pipeline/pipeline.js";
import { identifiersNamed } from "../../src/syntax/scopes.js";
import type { Workspace } from "../../src/workspace/workspace.js";

/** A made-up cluster, so that the pipeline can be tested apart from every real rule, and with wrong rewrites too. */
export interface Script {
  owner: string;
  /** The cluster is nominated at each identifier of this name, and it is the cluster's field unless others are given. */
  flag: string;
  fields?: string[];
  rule?: RuleName;
  /** Each replaces the first match in a file, whose path starts at the root. By default the flag is renamed. */
  edits?: [file: string, from: string, to: string][];
  declares?: string;
  /** By default `safe`. */
  verdict?: (context: PlanContext) => Severity | "safe" | "left-alone";
}

export function scripted(scripts: Script[]): Family {
  const scriptOf = new WeakMap<object, Script>();
  const rules = RULE_NAMES.map((name) => ({
    name,
    mayMatch: () => true,
    nominate: (file) =>
      scripts
        .filter(({ rule = "flag-props", owner }) => rule === name && identifiersNamed(file, owner).length > 0)
        .flatMap((script) =>
          identifiersNamed(file, script.flag)
            .filter(({ parent }) => /^\w+\??(: boolean;?| = true)$/.test(parent.getText()))
            .map((anchor) => {
              const { owner, flag, fields = [flag] } = script;
              const cluster = { rule: name, owner, fields, anchor, declaration: anchor };
              scriptOf.set(cluster, script);
              return cluster;
            }),
        ),
  }));
  return {
    rules,
    reasons: {},
    fieldsOf: () => [],
    declare: () => undefined,
    plan: (cluster, context) => planOf(scriptOf.get(cluster), cluster, context),
    rewrite: (rewrite) => rewrite(),
  };
}

function planOf(script: Script, { anchor, fields }: Nomination, context: PlanContext) {
  const verdict = script.verdict?.(context) ?? "safe";
  if (verdict === "left-alone") return leftAlone("no-gain", "The script says so.");
  const file = anchor.getSourceFile();
  const [path, line] = [file.fileName, file.getLineAndCharacterOfPosition(anchor.getStart()).line + 1];
  const renamed = { path, start: anchor.getStart(), end: anchor.end, code: [`${script.flag}Done`] };
  const summary = {
    fields,
    tag: context.names.tag ?? "status",
    variants: ["a", "b"],
    states: { before: 4, after: 2 },
    table: { columns: [], rows: [], omittedRows: 0, transitions: [] },
    reasons: verdict === "safe" ? [] : [{ code: "scripted", severity: verdict, message: "m", hint: "h", path, line }],
    notes: [],
    callers: [],
  };
  return findingPlan(summary, () => ({
    edits: script.edits?.map((edit) => editOf(edit, context.workspace)) ?? [renamed],
    declares: script.declares === undefined ? [] : [{ path, name: script.declares }],
  }));
}

function editOf([file, from, to]: [string, string, string], workspace: Workspace) {
  const path = `${workspace.root}/${file}`;
  const start = workspace.textOf(path).indexOf(from);
  if (start === -1) throw new Error(`${file} has no ${from}`);
  return { path, start, end: start + from.length, code: [to] };
}

export function runScripts(cwd: string, scripts: Script[], more: Partial<Options & RunSettings> = {}): Promise<Run> {
  const settings = { kind: "migrate", verify: false, output: "patch", ...more } as const;
  return run({ ...DEFAULT_OPTIONS, cwd, ...more }, settings, [scripted(scripts)]);
}

/** Each finding as `Owner verdict code…`. */
export function verdicts({ result }: Run): string[] {
  return result.findings.map(({ owner, verdict, reasons }) =>
    [owner, verdict, ...reasons.map(({ code }) => code)].join(" "),
  );
}

/** A file that the script `{ owner, flag }` finds one cluster in. */
export function owning(owner: string, flag: string): string {
  return `export interface ${owner} {\n  ${flag}: boolean;\n}\n`;
}
