import fs from "node:fs/promises";
import path from "node:path";
import type { ReporterName } from "../base/choices.js";
import { causeOf, replaceFile } from "../base/disk.js";
import { UserError } from "../base/user-error.js";
import { markdown } from "../report/markdown.js";
import type { Report } from "../report/report.js";
import { paintPatch } from "../report/terminal/patch.js";
import { paragraph, PLAIN, printable } from "../report/terminal/screen.js";
import { briefSummary, summary } from "../report/terminal/summary.js";
import { count } from "../report/words.js";
import type { Undone } from "../write/journal.js";
import { REPORTERS } from "./reporters.js";
import { print, screenOf } from "./streams.js";

export interface Output {
  reporter: ReporterName;
  file: string | undefined;
}

const BY_EXTENSION: Readonly<Record<string, ReporterName>> = {
  ".html": "html",
  ".json": "json",
  ".md": "markdown",
  ".sarif": "sarif",
};

/** Where no reporter is named, the file's extension tells. */
export function chooseOutput(named: ReporterName | undefined, file: string | undefined): Output {
  const reporter = named ?? BY_EXTENSION[path.extname(file ?? "")] ?? "pretty";
  if (reporter === "html" && file === undefined && process.stdout.isTTY) {
    throw new UserError("The HTML report needs a file.", "Add --reporter-file unflag.html.");
  }
  return { reporter, file };
}

export async function deliver(report: Report, output: Output): Promise<void> {
  try {
    await send(report, output);
  } catch (error) {
    // The error must not leave the user thinking that nothing has changed.
    const isAssigned = report.command === "migrate" && report.result.written;
    if (isAssigned) await print(process.stderr, briefSummary(report, screenOf(process.stderr)));
    throw error;
  }
}

async function send(report: Report, { reporter, file }: Output): Promise<void> {
  if (reporter === "github") await appendJobSummary(report);
  if (file !== undefined) {
    await replaceFile(file, await REPORTERS[reporter].render(report));
    if (await showPretty(report)) await print(process.stderr, `\nThe report is in ${file}.\n`);
  } else if (reporter === "pretty") {
    await showPretty(report);
  } else if (await print(process.stdout, await REPORTERS[reporter].render(report))) {
    await print(process.stderr, briefSummary(report, screenOf(process.stderr)));
  }
}

/** `false` where the reader has gone. */
async function showPretty(report: Report): Promise<boolean> {
  const { stdout, stderr } = process;
  if (report.command !== "migrate") return print(stdout, summary(report, screenOf(stdout)));
  const { patch, written } = report.result;
  if (written || patch === "") return print(stderr, summary(report, screenOf(stderr)));
  // FORCE_COLOR, which task runners set, must not spoil a patch that goes to a file.
  const isRead = await print(stdout, paintPatch(patch, stdout.isTTY ? screenOf(stdout) : PLAIN));
  return isRead && print(stderr, `\n${summary(report, screenOf(stderr))}`);
}

async function appendJobSummary(report: Report): Promise<void> {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (!file) return;
  await fs.appendFile(file, markdown(report)).catch((error: unknown) => {
    throw new UserError(`Cannot write the job summary: ${causeOf(error)}.`, "Check GITHUB_STEP_SUMMARY.");
  });
}

export function showRecovery({ restored, edited }: Undone): void {
  const screen = screenOf(process.stderr);
  const said = (text: string, files: readonly string[]): string[] => [
    ...paragraph(screen, "", text, screen.colors.yellow),
    ...files.map((file) => `  ${printable(file)}`),
  ];
  const outcome = restored.length > 0 ? `Restored ${count(restored.length, "file")}:` : "No file needed restoring.";
  const lines = [
    ...said(`An earlier write did not finish. ${outcome}`, restored),
    ...(edited.length > 0
      ? said(`${count(edited.length, "file")} edited since, and so left with the migration:`, edited)
      : []),
  ];
  process.stderr.write(`${lines.join("\n")}\n`);
}
