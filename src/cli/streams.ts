import pc from "picocolors";
import { causeOf, errorCode } from "../base/disk.js";
import { UserError } from "../base/user-error.js";
import type { Screen } from "../report/terminal/screen.js";

export function screenOf(stream: NodeJS.WriteStream): Screen {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && !["", "0", "false"].includes(FORCE_COLOR);
  const isWanted = isForced || (stream.isTTY && TERM !== "dumb" && FORCE_COLOR !== "0");
  return { colors: pc.createColors(isWanted && !NO_COLOR), width: (stream.isTTY && stream.columns) || Infinity };
}

/** Resolves once the text has left, to `false` where the reader has gone, as `head` does. */
export function print(stream: NodeJS.WriteStream, text: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    stream.write(text, (error) => {
      if (!error) resolve(true);
      else if (["EPIPE", "ERR_STREAM_DESTROYED"].includes(errorCode(error) ?? "")) resolve(false);
      else reject(new UserError(`Cannot write the output: ${causeOf(error)}.`, "Mend that, and run again."));
    });
  });
}

/** A failed write reaches its own callback. Node would also throw it, unless someone listens. */
export function silenceStreamErrors(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
}
