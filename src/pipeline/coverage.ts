import { groupBy } from "../base/collections.js";
import { absolute } from "../base/paths.js";
import type { Run } from "../base/run.js";
import type { ChosenFiles } from "./choose-files.js";
import { type Selectable, selects } from "./selectors.js";
import type { Session } from "./session.js";

/** For baselines: a recorded finding that a run did not look for is not gone. */
export function coverage(chosen: ChosenFiles, { location, only, rules }: Session): Run["covers"] {
  return ({ id, rule, owner, file }) => {
    const path = absolute(location.cwd, file);
    return (
      chosen.takesIn(path) &&
      rules.some((each) => each.rule.name === rule) &&
      (only.length === 0 || only.some((selector) => selects(selector, { id, rule, owner, path, fields: [] })))
    );
  };
}

/** For baselines: a recorded finding that has gained fields is still the same one. */
export function currentIds(findings: readonly Selectable[]): Run["currentId"] {
  const ids = new Set(findings.map(({ id }) => id));
  const byOwner = groupBy(findings, ({ owner }) => owner);
  return ({ id, owner }) => (ids.has(id) ? id : byOwner.get(owner)?.find(({ formerIds }) => formerIds?.has(id))?.id);
}
