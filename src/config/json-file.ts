import fs from "node:fs";
import stripJsonComments from "strip-json-comments";
import { causeOf } from "../base/disk.js";
import { UserError } from "../base/user-error.js";

/** With comments and trailing commas. `name` is the file as the user knows it. */
export function readJson(file: string, name: string, hint: string): unknown {
  try {
    const text = new TextDecoder().decode(fs.readFileSync(file));
    return JSON.parse(stripJsonComments(text, { trailingCommas: true }));
  } catch (error) {
    const fault = error instanceof SyntaxError ? `${name} is not valid JSON` : `Cannot read ${name}`;
    throw new UserError(`${fault}: ${causeOf(error)}.`, hint);
  }
}
