import { type Screen, withoutControls } from "./screen.js";

/** Without colour this is the patch, byte for byte. */
export function paintPatch(patch: string, { colors }: Screen): string {
  if (!colors.isColorSupported) return patch;
  let inHunk = false;
  const paintLine = (line: string): string => {
    if (line.startsWith("@@")) {
      inHunk = true;
      return colors.cyan(line);
    }
    inHunk &&= /^[-+ \\]/.test(line);
    if (!inHunk) return line && colors.bold(line);
    if (line.startsWith("+")) return colors.green(line);
    return line.startsWith("-") ? colors.red(line) : line;
  };
  return patch.split(/\r?\n/).map(withoutControls).map(paintLine).join("\n");
}
