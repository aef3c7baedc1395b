import type { OwnerField } from "../declared-states.js";
import { areSameWords, fieldCalled } from "./resolve.js";
import type { WrittenStates, WrittenVariant } from "./syntax.js";

/**
 * Whether the owner has this union already: a tag has the variants as its values, and the flags that selected them
 * are gone. The resting variant may have no value, as in flat props.
 */
export function isMet(
  { tag, variants }: WrittenStates,
  fields: readonly OwnerField[],
  spelt: (name: string) => string,
): boolean {
  const flags = fields.filter(({ kind }) => kind === "flag");
  const hasItsFlag = ({ name, selectors }: WrittenVariant): boolean =>
    selectors.length > 0
      ? flags.some((flag) => selectors.some(({ text }) => text === flag.name))
      : fieldCalled(name.text, flags) !== undefined;
  if (tag || variants.some(hasItsFlag)) return false;

  const mayRest = ({ name, selectors, payloads }: WrittenVariant): boolean =>
    selectors.length === 0 && payloads.every(({ optional }) => optional) && !fieldCalled(name.text, fields);
  return fields.some((field) => {
    const values = field.kind === "tag" ? field.values : [];
    const missing = variants.filter(({ name }) => !values.some((value) => areSameWords(value, spelt(name.text))));
    return missing.length < variants.length && missing.length <= 1 && missing.every(mayRest);
  });
}
