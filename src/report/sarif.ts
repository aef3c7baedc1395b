import { type Finding, hasCrashed, type Place } from "../base/result.js";
import { RULE_NAMES, type RuleName, RULES } from "../base/rules.js";
import { VERSION } from "../base/version.js";
import { describe, type Severity, severityOf } from "./prose.js";
import { fromRoot, type Report } from "./report.js";

const LEVELS: Record<Severity, string> = { error: "error", warning: "warning", notice: "note" };

/** GitHub refuses a result with more. */
const MOST_RELATED_LOCATIONS = 1000;

/** SARIF 2.1.0. */
export function sarif(report: Report): string {
  const { findings, skipped, verified } = report.result;
  const notifications = skipped.map(({ file, why }) => ({
    level: "warning",
    message: message(`Skipped: ${why}`),
    locations: [{ physicalLocation: { artifactLocation: artifact(report, file) } }],
  }));
  const run = {
    tool: { driver: { name: "unflag", semanticVersion: VERSION, rules: RULE_NAMES.map(descriptor) } },
    invocations: [{ executionSuccessful: !findings.some(hasCrashed), toolExecutionNotifications: notifications }],
    results: findings.map((finding) => result(report, finding)),
    properties: { verified },
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function descriptor(rule: RuleName): object {
  return {
    id: rule,
    name: rule.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase()),
    shortDescription: { text: `${RULES[rule].summary}.` },
    fullDescription: { text: `${RULES[rule].summary}. A discriminated union would rule out the impossible states.` },
    help: { text: "`unflag explain OWNER` shows the state table, and `unflag --only OWNER` the diff." },
    defaultConfiguration: { level: "warning" },
    properties: { tags: ["maintainability"] },
  };
}

function result(report: Report, finding: Finding): object {
  const related = [
    ...finding.reasons.map((reason) => ({ place: reason, text: `${reason.code}: ${reason.message}` })),
    ...finding.callers.map((caller) => ({ place: caller, text: `Uses ${finding.owner}.` })),
  ];
  return {
    ruleId: finding.rule,
    ruleIndex: RULE_NAMES.indexOf(finding.rule),
    level: LEVELS[severityOf(report, finding)],
    message: message(describe(report, finding).join("\n")),
    locations: [{ ...location(report, finding), logicalLocations: [{ name: finding.owner }] }],
    relatedLocations: related
      .slice(0, MOST_RELATED_LOCATIONS)
      .map(({ place, text }, index) => ({ id: index + 1, ...location(report, place), message: message(text) })),
    partialFingerprints: { "findingId/v1": finding.id },
    properties: { verdict: finding.verdict, fields: finding.fields, variants: finding.variants },
  };
}

function location(report: Report, { file, line }: Place): object {
  return { physicalLocation: { artifactLocation: artifact(report, file), region: { startLine: line } } };
}

function artifact(report: Report, file: string): object {
  return { uri: fromRoot(report, file).split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
}

/** Braces would be read as placeholders (§3.11.5), and `[text](target)` as a link (§3.11.6). */
function message(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replaceAll("](", "] (") };
}
