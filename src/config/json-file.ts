import fs from "node:fs";
import { causeOf } from "../base/disk.js";
import { UserError } from "../base/user-error.js";

/** `name` is the file as the user knows it. */
export function readJson(file: string, name: string, hint: string): unknown {
  try {
    return JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    const fault = error instanceof SyntaxError ? `${name} is not valid JSON` : `Cannot read ${name}`;
    throw new UserError(`${fault}: ${causeOf(error)}.`, hint);
  }
}
