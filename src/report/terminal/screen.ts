import pc from "picocolors";
import type { Verdict } from "../../base/result.js";

type Colors = ReturnType<typeof pc.createColors>;

/** What a stream can show. */
export interface Screen {
  colors: Colors;
  /** `Infinity` where lines are not to be wrapped. */
  width: number;
}

export const PLAIN: Screen = { colors: pc.createColors(false), width: Infinity };

export function verdictColor({ colors }: Screen, verdict: Verdict): (text: string) => string {
  return { safe: colors.green, review: colors.yellow, blocked: colors.red }[verdict];
}

/** Source text on one line, with nothing in it that a terminal would obey. */
export function printable(text: string): string {
  return withoutControls(text.replace(/\s*\n\s*/g, " "));
}

export function withoutControls(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, "\uFFFD");
}

/** Lines that fit the screen. The first starts with `lead`, and the others line up behind it. */
export function paragraph(screen: Screen, lead: string, text: string, paint = (line: string) => line): string[] {
  const room = Math.max(30, screen.width - lead.length);
  const lines: string[] = [];
  for (const word of printable(text).split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= room) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.map((line, index) => paint((index === 0 ? lead : " ".repeat(lead.length)) + line));
}

export function joinBlocks(blocks: readonly (readonly string[])[]): string {
  const texts = blocks.filter((lines) => lines.length > 0).map((lines) => `${lines.join("\n")}\n`);
  return texts.join("\n");
}
