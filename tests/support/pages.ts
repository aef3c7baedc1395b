import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "./project.js";

/** The pages whose commands are run by the tests. */
export const MANUAL = [
  "README.md",
  "docs/cli.md",
  "docs/ci.md",
  "docs/config.md",
  "docs/declared.md",
  "docs/eslint.md",
  "docs/api.md",
  "docs/ts-morph.md",
];

export function readPage(page: string): string {
  return fs.readFileSync(path.join(REPOSITORY, page), "utf8");
}

export function codeBlocks(page: string, language: string): string[] {
  const blocks = [...readPage(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)];
  return blocks.filter(([, name]) => name === language).map(([, , code]) => code);
}
