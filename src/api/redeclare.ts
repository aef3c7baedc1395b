import type { Options } from "../base/options.js";
import type { Finding } from "../base/result.js";
import { onOneLine } from "../base/states/syntax.js";

/** A declaration that the user has typed during a review. */
export interface Redeclaration {
  /** `file:Owner` */
  owner: string;
  text: string;
  /** The finding whose place it takes. */
  replaces: Finding | undefined;
}

/** The options' declarations with this one, and without the one that it replaces. */
export function withDeclaration(
  states: Options["states"],
  { owner, text, replaces }: Redeclaration,
): Options["states"] {
  const isReplaced = (key: string, old: string): boolean =>
    onOneLine(old) === replaces?.declaration && (key === replaces.owner || key.endsWith(`:${replaces.owner}`));
  const kept = Object.entries(states)
    .map(([key, texts]) => [key, texts.filter((old) => !isReplaced(key, old))] as const)
    .filter(([, texts]) => texts.length > 0);
  const others = Object.fromEntries(kept);
  return { ...others, [owner]: [...(others[owner] ?? []), text] };
}
