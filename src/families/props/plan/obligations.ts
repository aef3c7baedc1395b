import { type MetObligation, obligation } from "../../../finding/plan.js";
import { flagsOf, type PropsDesign } from "./design.js";
import { codeSpan, listed } from "./words.js";

export function propsObligationsOf(design: PropsDesign): MetObligation[] {
  const { owner, sites, typedSpreads, home } = design.survey;
  const plans = design.style === "presence" ? [] : design.callerPlans;
  const flags = flagsOf(design);
  const verb = design.style !== "presence" && design.old.kind === "kept" ? "deprecate" : "remove";
  const step = flags.length > 0 ? `${verb} ${listed(flags, "and")}` : "tighten the props' type";
  return [
    obligation(
      home,
      step,
      `Each use of ${owner.component.name} and of its props' type is followed; ${sites.length} of them give props.`,
    ),
    obligation(owner.component.declaration, step, "Its elements reach no code that sets or reads these props."),
    ...typedSpreads.map((value) => obligation(value, step, `The type of ${codeSpan(value)} has none of them.`)),
    ...plans
      .flatMap(({ dropped }) => dropped)
      .map((node) => obligation(node, `drop ${codeSpan(node)}`, "It has no say here, and no effects.")),
    ...plans
      .filter(({ evaluation }) => evaluation.kind !== "inline")
      .map(({ site }) =>
        obligation(site.node, "choose the tag", "Each value is worked out once, in the order that it was."),
      ),
  ];
}
