import { extname } from "node:path";
import type { Options as Style } from "prettier";

interface Request {
  text: string;
  answer(formatted: Promise<string | undefined>): void;
}

const SEAM = "__unflag_next_block__";
const PRINTED_SEAM = new RegExp(`^${SEAM};?\\n`, "m");

const waiting = new Map<string, Request[]>();

/**
 * A text as Prettier writes it; `undefined` if it cannot read it. To set Prettier up costs more than to format a few
 * lines, so blocks that are asked for at the same time, in the same style, go to it as one file.
 */
export function prettified(text: string, style: Style): Promise<string | undefined> {
  if (!isBlock(text)) return formatAlone(text, style);
  const key = JSON.stringify({ ...style, filepath: extname(style.filepath ?? "") });
  const requests = waiting.get(key) ?? [];
  if (requests.length === 0) {
    waiting.set(key, requests);
    setImmediate(() => {
      waiting.delete(key);
      const all = formatTogether(
        requests.map((request) => request.text),
        style,
      );
      for (const [index, { answer }] of requests.entries()) answer(all.then((texts) => texts[index]));
    });
  }
  return new Promise((answer) => requests.push({ text, answer }));
}

function isBlock(text: string): boolean {
  return text.startsWith("{\n") && /\n\}\n?$/.test(text) && !text.includes(SEAM);
}

/** Where one block spoils the file, each half is tried by itself. */
async function formatTogether(blocks: readonly string[], style: Style): Promise<(string | undefined)[]> {
  const whole = await formatAlone(blocks.join(`\n${SEAM};\n`), style);
  if (blocks.length === 1) return [whole];
  const parts = whole?.split(PRINTED_SEAM) ?? [];
  if (parts.length === blocks.length && parts.every(isBlock)) return parts;
  const half = Math.ceil(blocks.length / 2);
  return [
    ...(await formatTogether(blocks.slice(0, half), style)),
    ...(await formatTogether(blocks.slice(half), style)),
  ];
}

async function formatAlone(text: string, style: Style): Promise<string | undefined> {
  const { format } = await import("prettier");
  return format(text, style).catch(() => undefined);
}
