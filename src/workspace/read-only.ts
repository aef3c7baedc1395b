import { dirname, isWithin, upwardFrom } from "../base/paths.js";

const GENERATED_PATH = /\/__generated__\/|\.(?:gen|generated)\.[cm]?[jt]sx?$/;
const HEADER = /^(?:#![^\n]*\n)?(?:\s|\/\/[^\n]*|\/\*[^]*?\*\/|(["'])use \w+\1;?)*/;
const GENERATED_MARKS = [
  /@generated\b/,
  /\bdo not (?:manually )?(?:edit|modify)(?: (?:this file|it|directly|manually|by hand)\b|\W*$|[.!])/im,
  /\b(?:file|code) (?:is|was|has been) (?:auto-?|automatically )?generated\b/i,
  /^\W*(?:(?:code |auto-?|automatically )generated|generated (?:by|from|with))\b/im,
];

/** Why a file is not the repository's own, going by its place alone. */
export function whyForeign(path: string, root: string, foreign: ReadonlyMap<string, string>): string | undefined {
  if (!isWithin(path, root)) return "it is outside the workspace";
  return [path, ...upwardFrom(dirname(path))].map((each) => foreign.get(each)).find(Boolean);
}

/** `path` starts at the workspace's root, with a slash. */
export function isGenerated(path: string, text: string): boolean {
  const header = HEADER.exec(text.slice(0, 4000))?.[0] ?? "";
  return GENERATED_PATH.test(path) || GENERATED_MARKS.some((mark) => mark.test(header));
}
