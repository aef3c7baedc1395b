import type { PlanContext } from "../../../finding/family.js";
import { leftAlone } from "../../../finding/left-alone.js";
import type { Plan } from "../../../finding/plan.js";
import { entryNamed } from "../../../react/prop-lists.js";
import { contains } from "../../../syntax/nodes.js";
import type { PropsOwner } from "../read/candidates.js";
import { fallbacksIn, type OldProps } from "../read/old-props.js";
import { type CallSite, isOpen } from "../read/sites.js";
import { withCallers } from "./confirm-ladder.js";
import { draftOf, refusedBy, sketchesOf } from "./declared.js";
import type { Feed, PropsDesign } from "./design.js";
import { readsIn } from "./survey.js";
import { taggedMigration } from "./tagged.js";
import { variantsFrom } from "./variants.js";

/** Removes flags that `--keep-old` has deprecated, once they are asked for by their owner's name. */
export function planRetirement(owner: PropsOwner, { tag, states }: OldProps, context: PlanContext): Plan<PropsDesign> {
  if (!context.requested || context.options.keepOld)
    return leftAlone("deprecated-props", `They are deprecated in favour of \`${tag}\`.`, { unlisted: true });
  const options = { ...context.options, style: "flat", tagCase: "camel" } as const;
  const plain = { ...context, options, names: {} };
  const draft = draftOf(owner, states, sketchesOf(states), plain);
  if (Array.isArray(draft)) return refusedBy(draft, states);
  const confirmed = withCallers(draft, options, false);

  const { survey } = confirmed;
  const fallbacks = survey.readers
    .flatMap(({ use }) => fallbacksIn(use, states.fields))
    .filter((each) => each.tag === tag);
  const stillRead = states.fields
    .flatMap((name) => readsIn(survey, name))
    .filter(({ node }) => !fallbacks.some(({ chain }) => contains(chain, node)))
    .map(({ node, prop }) => ({ at: node, why: `\`${prop}\` is still read here.` }));
  const doubled = survey.sites
    .filter((site) => entryNamed(site, tag) && (site.carriers.length > 0 ? !isOpen(site) : site.given.size > 0))
    .map(({ node }) => ({ at: node, why: `This caller passes both \`${tag}\` and an old flag.` }));
  if (stillRead.length + doubled.length > 0) return refusedBy([...stillRead, ...doubled], states);
  const variants = variantsFrom(confirmed, sketchesOf(states), plain);
  const shape = { confirmed, variants, isNested: false, feeds: new Map<CallSite, Feed>() };
  return taggedMigration(shape, { style: "flat", tag }, [], plain, { kind: "retired", fallbacks });
}
