import { format } from "prettier";
import type { Sources } from "../oracle/modules.js";

/** Names that nominate nothing, as the names of flags and errors do. */
const NEW_NAMES: Record<string, string> = {
  Panel: "Fenêtre",
  Widget: "Gadget",
  WidgetProps: "GadgetOptions",
  useResource: "useThing",
  reply: "$0",
  caught: "why",
  previous: "was",
  cancelled: "gone",
  active: "wanted",
  controller: "stopper",
  ticket: "turn",
  inFlight: "latch",
  load: "go",
  save: "keep",
  remove: "drop",
};

/** Ways to write a program differently that must not change a verdict. */
export const RESPELLINGS: Record<string, (text: string, name: string) => string | Promise<string>> = {
  renamed: (text) =>
    text.replace(/(?<!\.\/)\b\w+\b/g, (word) => (Object.hasOwn(NEW_NAMES, word) && NEW_NAMES[word]) || word),
  reformatted: (text, filepath) =>
    format(text, { filepath, printWidth: 50, semi: false, singleQuote: true, useTabs: true, arrowParens: "avoid" }),
  "CRLF and a BOM": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
};

export async function respelled(sources: Sources, how: string): Promise<Sources> {
  const entries = Object.entries(sources).map(async ([name, text]) => [name, await RESPELLINGS[how]?.(text, name)]);
  return Object.fromEntries(await Promise.all(entries));
}
