import { groupBy } from "../base/collections.js";
import type { Reason } from "../base/result.js";

/** Reasons or notes that say the same about several places. */
export interface RemarkGroup extends Omit<Reason, "file" | "line"> {
  /** One for each file, such as `Tag.tsx:12, 40`. */
  places: string[];
}

export function groupRemarks(remarks: readonly Reason[]): RemarkGroup[] {
  const alike = groupBy(remarks, ({ code, message, hint, trace }) => JSON.stringify([code, message, hint, trace]));
  return [...alike.values()].flatMap((group) => {
    const places = [...groupBy(group, ({ file }) => file)].map(
      ([file, inFile]) => `${file}:${[...new Set(inFile.map(({ line }) => line))].join(", ")}`,
    );
    return group.slice(0, 1).map((remark) => ({ ...remark, places }));
  });
}

/** A message may spell its trace out. Where the steps are listed, only what they lead to is left to say. */
export function besideTrace({ message, trace = [] }: Pick<Reason, "message" | "trace">): string {
  const steps = `${trace.join(", ")}: `;
  const isRepeated = trace.length > 0 && message.toLowerCase().startsWith(steps.toLowerCase());
  return isRepeated ? `After these steps, ${message.slice(steps.length)}` : message;
}
