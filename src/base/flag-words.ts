import { stateNameOf, wordsOf } from "./naming.js";

export const wordSet = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const UNDER_WAY =
  wordSet(`loading uploading downloading saving submitting sending fetching syncing processing pending
  busy running retrying connecting searching deleting refreshing queued`);

export const SETTLED = wordSet(
  "done complete completed finished loaded saved sent uploaded failed failure succeeded empty idle",
);

export const OUTCOMES = wordSet("error errored success successful");

export const SIZES = wordSet(
  "tiny mini small medium large big huge xs sm md lg xl xxl xsmall xlarge extraSmall extraLarge",
);

export function isProgressName(name: string): boolean {
  return wordsOf(name).some((word) => UNDER_WAY.has(word) || SETTLED.has(word) || OUTCOMES.has(word));
}

export function isSize(name: string): boolean {
  return SIZES.has(stateNameOf(name));
}
