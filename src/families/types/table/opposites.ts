import { camelCase, wordsOf } from "../../../base/naming.js";

const PAIRS =
  `on/off open/closed opened/closed enabled/disabled active/inactive visible/hidden shown/hidden expanded/collapsed
  online/offline public/private dark/light valid/invalid locked/unlocked checked/unchecked selected/unselected read/unread
  ascending/descending asc/desc required/optional complete/incomplete done/pending connected/disconnected muted/unmuted
  paid/unpaid published/unpublished verified/unverified pinned/unpinned available/unavailable playing/paused running/stopped
  loading/idle dirty/clean horizontal/vertical internal/external local/remote show/hide include/exclude with/without
  allow/deny wide/narrow deep/shallow authenticated/unauthenticated enable/disable sync/async saved/unsaved`
    .split(/\s+/)
    .map((pair) => pair.split("/"));

/** The name of the state in which a flag is off: `closed` for `open`, `notAdmin` for `admin`. */
export function oppositeOf(state: string): string {
  const words = wordsOf(state);
  for (const index of [words.length - 1, 0]) {
    const pair = PAIRS.find(([first]) => first === words[index]) ?? PAIRS.find(([, second]) => second === words[index]);
    const other = pair?.find((word) => word !== words[index]);
    if (other !== undefined) return camelCase(words.with(index, other));
  }
  return camelCase(/^(not?)$/.test(words[0] ?? "") && words.length > 1 ? words.slice(1) : ["not", ...words]);
}
