import { groupBy } from "../../../base/collections.js";
import { commentsWithin } from "../../../edit/comments.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { PlanContext } from "../../../finding/family.js";
import { storiesWithout } from "../../../react/stories.js";
import { contains } from "../../../syntax/nodes.js";
import { type ConfirmedLadder, preferredAmong } from "./confirm-ladder.js";
import { flagsOf, newPropOf, type PropsDesign, type TaggedDesign } from "./design.js";
import { propsDiagnostic } from "./reasons.js";
import { listed } from "./words.js";

/** For each caller that can set two flags, the most severe diagnostic. A flag that is on only by default is no news. */
export function conflictsIn({ overlaps, order }: ConfirmedLadder, { options }: PlanContext): Diagnostic[] {
  const preferred = preferredAmong(order, options.prefer);
  return [...groupBy(overlaps, ({ caller }) => caller.site)].flatMap(([{ node, given }, own]) => {
    const unordered = own.filter(({ ordered }) => !ordered);
    const overlap =
      unordered.find(({ winner }) => !preferred.includes(winner)) ??
      unordered[0] ??
      own.find(({ loser }) => given.has(loser));
    if (!overlap) return [];
    const { winner, loser, ordered } = overlap;
    const diagnostic = (outcome: string, extra?: Partial<Diagnostic>): Diagnostic[] => [
      propsDiagnostic(
        "conflicting-flags",
        node,
        `This caller can set both ${listed([winner, loser], "and")}. ${outcome}`,
        extra,
      ),
    ];
    if (ordered) {
      const hint = `If \`${loser}\` was meant to show, drop \`${winner}\`.`;
      return diagnostic(`Only \`${winner}\` shows, before and after.`, { severity: "note", hint });
    }
    if (!preferred.includes(winner)) return diagnostic("Both have an effect today.");
    const hint = "Check that this is what you want, and apply it with --unsafe.";
    return diagnostic(`Both have an effect today, and only \`${winner}\` would.`, { severity: "review", hint });
  });
}

/** Where the tag cannot be left out, every place that gives props must be one that gets it. */
export function missingTags(design: TaggedDesign): Diagnostic[] {
  const { survey, variants } = design;
  if (variants.some(({ value }) => value === undefined)) return [];
  const { stories, sites, typeUses } = survey;
  const places = [
    ...stories.flatMap((file) =>
      storiesWithout(
        file,
        sites.map(({ node }) => node),
      ),
    ),
    ...(design.style === "flat" ? [] : survey.copies),
    ...sites.flatMap(({ carriers }) => carriers.filter(({ kind }) => kind === "one-of").map(({ entry }) => entry.node)),
    ...typeUses.typedValues
      .map(({ value }) => value)
      .filter((value) => !sites.some(({ node }) => contains(value, node))),
    ...(typeUses.loosenedBy ? [typeUses.loosenedBy] : []),
  ];
  return places.map((node) =>
    propsDiagnostic(
      "required-tag",
      node,
      `\`${newPropOf(design)}\` would be required, and these props could come without it.`,
    ),
  );
}

/** Comments are never reworded, so the first in the owner's file that still documents a flag is pointed out. */
export function staleComments(design: PropsDesign): Diagnostic[] {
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
    if (flag !== undefined)
      return [propsDiagnostic("stale-comment", place, `This comment still describes \`${flag}\`.`)];
  }
  return [];
}
