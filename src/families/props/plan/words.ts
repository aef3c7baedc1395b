import type { ts } from "../../../syntax/compiler.js";

const MOST_NAMES = 4;
const LONGEST_EXCERPT = 60;

export function listed(names: readonly string[], conjunction: "and" | "or"): string {
  const quoted = names.map((name) => `\`${name}\``);
  const shown =
    quoted.length > MOST_NAMES
      ? [...quoted.slice(0, MOST_NAMES - 1), `${quoted.length - MOST_NAMES + 1} more`]
      : quoted;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}` : shown.join("");
}

export function codeSpan(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, " ").replaceAll("`", "'");
  return `\`${text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT - 1)}…` : text}\``;
}

export function callersCounted(count: number): string {
  return count === 1 ? "One caller" : `${count} callers`;
}
