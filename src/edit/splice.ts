import type { Edit, Quote, Span } from "./edits.js";

export interface Spliced {
  text: string;
  /** Where each outermost edit stands in the new text. */
  changed: (Span & { edit: Edit })[];
}

/**
 * Applies one file's edits. An edit inside another counts only where the outer one quotes that stretch.
 * Insertions at one place keep their order. New line breaks take the form of the line that they land in.
 */
export function splice(original: string, edits: readonly Edit[]): Spliced {
  const sorted = [...edits].sort(
    (a, b) => a.start - b.start || Number(isInsertion(b)) - Number(isInsertion(a)) || b.end - a.end,
  );
  assertNested(sorted);
  const changed: Spliced["changed"] = [];

  const render = (span: Span, enclosing: readonly Edit[]): string => {
    let text = "";
    let position = span.start;
    for (const edit of sorted) {
      if (edit.start > span.end) break;
      if (edit.start < position || edit.end > span.end || enclosing.includes(edit)) continue;
      const outer = enclosing.at(-1);
      if (outer && isInsertion(edit) && (edit.start === outer.start || edit.start === outer.end)) continue;
      text += original.slice(position, edit.start);
      const start = text.length;
      const lineEnd = lineEndAt(original, edit.start);
      for (const part of edit.code) {
        text += typeof part === "string" ? part.replace(/\r?\n/g, lineEnd) : quote(part, [...enclosing, edit]);
      }
      if (!outer) changed.push({ start, end: text.length, edit });
      position = edit.end;
    }
    return text + original.slice(position, span.end);
  };
  const quote = (part: Quote, enclosing: readonly Edit[]): string => {
    const text = reindent(render(part, enclosing), part.reindent);
    const whole = sorted.find(
      (edit) => edit.start === part.start && edit.end === part.end && !enclosing.includes(edit),
    );
    return (whole?.precedence ?? Infinity) < (part.needs ?? 0) ? `(${text})` : text;
  };
  return { text: render({ start: 0, end: original.length }, []), changed };
}

/** Where an offset of the new text was in the old. Inside an edit, that is the edit's own start or end. */
export function offsetBefore({ changed }: Spliced, offset: number, side: "start" | "end"): number {
  const last = changed.findLast(({ start }) => (side === "start" ? start <= offset : start < offset));
  if (!last) return offset;
  return offset < last.end ? last.edit[side] : last.edit.end + offset - last.end;
}

/** Applies edits to a text that is already spliced. The result's changes still refer to the first original. */
export function spliceAgain(first: Spliced, edits: readonly Edit[]): Spliced {
  const second = splice(first.text, edits);
  const stretches: (Span & { edit: Edit })[] = [];
  const all = [...first.changed, ...second.changed.map(({ edit }) => ({ ...edit, edit }))];
  for (const { start, end, edit } of all.sort((a, b) => a.start - b.start)) {
    const last = stretches.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else stretches.push({ start, end, edit });
  }
  const changed = stretches.map(({ start, end, edit: { path } }) => {
    const span = { start: start + growthByOld(second, start - 1), end: end + growthByOld(second, end) };
    const origin = { start: start - growthByNew(first, start - 1), end: end - growthByNew(first, end) };
    return { ...span, edit: { path, ...origin, code: [second.text.slice(span.start, span.end)] } };
  });
  return { text: second.text, changed };
}

/** How much longer the edits that start up to an offset of the old text make it. */
function growthByOld({ changed }: Spliced, offset: number): number {
  const last = changed.findLast(({ edit }) => edit.start <= offset);
  return last ? last.end - last.edit.end : 0;
}

/** The same, for an offset of the new text. */
function growthByNew({ changed }: Spliced, offset: number): number {
  const last = changed.findLast(({ start }) => start <= offset);
  return last ? last.end - last.edit.end : 0;
}

function reindent(text: string, swap: Quote["reindent"]): string {
  return swap ? text.replace(new RegExp(`\\n${swap.from}(?![\\r\\n])`, "g"), `\n${swap.to}`) : text;
}

function isInsertion(edit: Span): boolean {
  return edit.start === edit.end;
}

function assertNested(sorted: readonly Edit[]): void {
  const open: Edit[] = [];
  for (const edit of sorted) {
    while ((open.at(-1)?.end ?? Infinity) <= edit.start) open.pop();
    const outer = open.at(-1);
    if (outer && (edit.end > outer.end || (edit.start === outer.start && edit.end === outer.end))) {
      throw new Error(`two edits overlap at offset ${edit.start}`);
    }
    open.push(edit);
  }
}

function lineEndAt(text: string, position: number): string {
  const next = text.indexOf("\n", position);
  const lineBreak = next === -1 ? text.lastIndexOf("\n") : next;
  return text[lineBreak - 1] === "\r" ? "\r\n" : "\n";
}
