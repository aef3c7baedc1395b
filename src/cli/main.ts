import { CommanderError } from "commander";
import { UserError } from "../base/user-error.js";
import { paragraph, type Screen, withoutControls } from "../report/terminal/screen.js";
import { parseRequest } from "./program.js";
import { screenOf, silenceStreamErrors } from "./streams.js";

/** Returns the exit code. It never calls `process.exit`, which would cut a long patch short in a pipe. */
export async function main(argv: readonly string[]): Promise<number> {
  silenceStreamErrors();
  try {
    const request = parseRequest(argv);
    // Loaded late, so that --help and a bad flag do not wait for the compiler.
    const { execute } = await import("./execute.js");
    return await execute(request);
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    showError(error);
    return 2;
  }
}

function showError(error: unknown): void {
  const screen = screenOf(process.stderr);
  const { message, hint, excerpt, details } = asUserError(error);
  const [first = "", ...rest] = paragraph(screen, "error: ", message);
  const lines = [
    first.replace("error:", screen.colors.red),
    ...rest,
    ...(excerpt ? pointedAt(excerpt, screen) : []),
    ...details.map((line) => `       ${withoutControls(line)}`.trimEnd()),
    ...paragraph(screen, "       ", hint),
  ];
  process.stderr.write(`${lines.join("\n")}\n`);
  if (process.env.UNFLAG_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
}

function pointedAt({ text, start, end }: NonNullable<UserError["excerpt"]>, { colors }: Screen): string[] {
  const lines = [withoutControls(text), " ".repeat(start) + colors.red("^".repeat(Math.max(1, end - start)))];
  return lines.map((line) => `         ${line}`);
}

function asUserError(error: unknown): UserError {
  if (error instanceof UserError) return error;
  if (error instanceof CommanderError) {
    const [cause = "", guess] = error.message.replace(/^error: /, "").split("\n");
    const sentence = cause.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.?$/, ".");
    return new UserError(sentence, guess?.slice(1, -1) ?? "`unflag --help` lists the commands and their options.");
  }
  return new UserError(
    `unflag failed: ${error instanceof Error ? error.message : String(error)}`,
    "That is a bug: please report it, with the stack trace that UNFLAG_DEBUG=1 prints.",
  );
}
