import type { ChosenNames } from "../base/options.js";
import { parseSelector, type Selectable, selects } from "./selectors.js";
import type { Session } from "./session.js";

/** What the config's `names` says of a cluster. An id counts for more than `file:owner`, and that for more than an owner. */
export function namesFor(cluster: Selectable, { options, location }: Session): ChosenNames {
  const precision = (key: string): number => (key === cluster.id ? 2 : Number(key.includes(":")));
  const chosen = Object.entries(options.names)
    .filter(([key]) => selects(parseSelector(key, location), cluster))
    .sort(([a], [b]) => precision(a) - precision(b));
  return chosen.reduce<ChosenNames>(
    (names, [, more]) => ({ tag: more.tag ?? names.tag, variants: { ...names.variants, ...more.variants } }),
    {},
  );
}
