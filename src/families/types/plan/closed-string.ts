import type { PlanContext } from "../../../finding/family.js";
import { leftAlone } from "../../../finding/left-alone.js";
import { findingPlan, type FindingSummary, type Plan } from "../../../finding/plan.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { NamedStatesCluster } from "../read/clusters.js";
import type { ClosedString } from "./design.js";
import { unseenUsers } from "./obstacles.js";
import { typesDiagnostic } from "./reasons.js";
import { type Holder, holdsPlainString, StringSources } from "./string-sources.js";

export function planClosedString(
  { slot, owner, anchor }: NamedStatesCluster,
  { workspace }: PlanContext,
): Plan<ClosedString> {
  const field = memberName(slot.name) ?? "";
  const sources = new StringSources(workspace).add(slot);
  const values = [...sources.values];
  if (sources.isClosed && values.length < 2)
    return leftAlone("no-gain", `\`${field}\` is given fewer than two values.`);
  const rows = [
    ...values.map((value) => ({ cells: [JSON.stringify(value)], variant: value })),
    { cells: ["any other string"], variant: null },
  ];
  const summary: FindingSummary = {
    fields: [field],
    tag: field,
    variants: values,
    states: { before: rows.length, after: values.length },
    table: { columns: [field], rows, omittedRows: 0, transitions: [] },
    reasons: [
      ...[...new Set(sources.open)].map((node) =>
        typesDiagnostic("open-set", node, `\`${field}\` can get any string from here.`),
      ),
      ...[...new Set(sources.unchecked)].map((node) =>
        typesDiagnostic("wire-format", node, `A value for \`${field}\` arrives here unchecked.`),
      ),
      ...unseenUsers(`${owner}'s \`${field}\``, anchor, sources),
    ],
    notes: [],
    callers: [...sources.holders].filter((holder) => holder !== slot),
  };
  const holders = [...withConsumers(sources, workspace)];
  return findingPlan(summary, {
    kind: "closed-string",
    slot,
    owner,
    values,
    annotations: sources.annotations,
    holders,
  });
}

/** The holders, and each parameter that is given their values and no others. */
function withConsumers(sources: StringSources, workspace: Workspace): Set<Holder> {
  const holders = new Set(sources.holders);
  const reads = new Set(sources.reads);
  for (const read of reads) {
    const call = read.parent;
    const parameter = ts.isCallExpression(call)
      ? sources.calleeOf(call)?.parameters[call.arguments.indexOf(read)]
      : undefined;
    if (!parameter || holders.has(parameter) || !holdsPlainString(parameter)) continue;
    const more = new StringSources(workspace, holders).add(parameter);
    const isEditable = [...more.holders].every(
      (holder) => workspace.whyReadOnly(holder.getSourceFile().fileName) === undefined,
    );
    const testsIt = more.values.size > 0;
    if (
      !more.isClosed ||
      more.annotations.length > 0 ||
      more.publishedBy ||
      !isEditable ||
      !testsIt ||
      [...more.values].some((value) => !sources.values.has(value))
    )
      continue;
    for (const holder of more.holders) holders.add(holder);
    for (const each of more.reads) reads.add(each);
  }
  return holders;
}
