import { groupBy } from "../../../base/collections.js";
import { commentsWithin } from "../../../edit/comments.js";
import type { Remark } from "../../../finding/diagnostic.js";
import type { PlanContext } from "../../../finding/plan.js";
import { storiesWithout } from "../../../react/stories.js";
import { contains } from "../../../syntax/nodes.js";
import { type Design, flagsOf } from "./design.js";
import { propsRemark } from "./reasons.js";
import { preferredAmong, type Settled } from "./settle.js";
import { listed } from "./words.js";

/** One remark for each caller that can set two flags: the gravest. A flag that is on only by default is no news. */
export function conflictsIn({ overlaps, order }: Settled, { options }: PlanContext): Remark[] {
  const preferred = preferredAmong(order, options.prefer);
  return [...groupBy(overlaps, ({ caller }) => caller.site)].flatMap(([{ node, given }, own]) => {
    const unordered = own.filter(({ ordered }) => !ordered);
    const overlap =
      unordered.find(({ winner }) => !preferred.includes(winner)) ??
      unordered[0] ??
      own.find(({ loser }) => given.has(loser));
    if (!overlap) return [];
    const { winner, loser, ordered } = overlap;
    const remark = (outcome: string, extra?: Partial<Remark>): Remark[] => [
      propsRemark(
        "conflicting-flags",
        node,
        `This caller can set both ${listed([winner, loser], "and")}. ${outcome}`,
        extra,
      ),
    ];
    if (ordered) {
      const hint = `If \`${loser}\` was meant to show, drop \`${winner}\`.`;
      return remark(`Only \`${winner}\` shows, before and after.`, { gravity: "note", hint });
    }
    if (!preferred.includes(winner)) return remark("Both have an effect today.");
    const hint = "Check that this is what you want, and apply it with --unsafe.";
    return remark(`Both have an effect today, and only \`${winner}\` would.`, { gravity: "review", hint });
  });
}

/** Where the tag cannot be left out, every place that gives props must be one that gets it. */
export function missingTags({ survey, variants, tag, holder }: Design): Remark[] {
  if (variants.some(({ value }) => value === undefined)) return [];
  const { stories, sites, family, home } = survey;
  const places = [
    ...stories.flatMap((file) =>
      storiesWithout(
        file,
        sites.map(({ node }) => node),
      ),
    ),
    ...(holder === undefined ? [] : survey.copies),
    ...sites.flatMap(({ carriers }) => carriers.filter(({ kind }) => kind === "one-of").map(({ entry }) => entry.node)),
    ...family.typedValues.map(({ value }) => value).filter((value) => !sites.some(({ node }) => contains(value, node))),
    ...(family.loosened ? [home] : []),
  ];
  return places.map((node) =>
    propsRemark("required-tag", node, `\`${holder ?? tag}\` would be required, and these props could come without it.`),
  );
}

/** Comments are never reworded, so the first in the owner's file that still documents a flag is pointed out. */
export function staleComments(design: Design): Remark[] {
  const { name, node } = design.survey.owner.component;
  const file = node.getSourceFile();
  const documents = (line: string, flag: string): boolean => {
    const parameter = /@param\s+(?:\{.*?\}\s*)?(?:props\.)?([\w$]+)/.exec(line)?.[1];
    const attributes = line.split(`<${name} `)[1]?.split(">")[0] ?? "";
    return parameter === flag || attributes.split(/[\s=/]/).includes(flag);
  };
  for (const { start, end } of commentsWithin(file)) {
    const flag = flagsOf(design).find((each) =>
      file.text
        .slice(start, end)
        .split("\n")
        .some((line) => documents(line, each)),
    );
    const place = { path: file.fileName, line: file.getLineAndCharacterOfPosition(start).line + 1 };
    if (flag !== undefined) return [propsRemark("stale-comment", place, `This comment still describes \`${flag}\`.`)];
  }
  return [];
}
