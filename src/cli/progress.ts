import type { Progress } from "../base/run.js";
import { screenOf } from "./streams.js";

const STAGES: Record<Progress["stage"], string> = {
  load: "Reading the workspace",
  plan: "Tabulating states",
  verify: "Type-checking the result",
  format: "Formatting",
};

const FRAME_MS = 80;
const BAR_WIDTH = 20;
const CLEAR_LINE = "\r\x1b[2K";

/** Runs `work` with a line of progress on stderr, if that is a terminal. The line is gone afterwards. */
export async function withProgress<T>(work: (onProgress?: (progress: Progress) => void) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work();
  const { colors, width } = screenOf(process.stderr);
  let last: { stage: Progress["stage"]; time: number } | undefined;
  // The work holds the event loop, so no timer would fire: it is drawn as it reports.
  const draw = ({ stage, done, total }: Progress): void => {
    if (stage === last?.stage && performance.now() - last.time < FRAME_MS) return;
    last = { stage, time: performance.now() };
    const filled = Math.round(BAR_WIDTH * Math.min(1, done / total));
    const bar = total > 1 ? ` ${"━".repeat(filled)}${"─".repeat(BAR_WIDTH - filled)} ${done}/${total}` : "…";
    process.stderr.write(CLEAR_LINE + colors.dim(`${STAGES[stage]}${bar}`.slice(0, width - 1)));
  };
  try {
    return await work(draw);
  } finally {
    if (last) process.stderr.write(CLEAR_LINE);
  }
}
