import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";

export const NODE_MODULES = path.join(createRequire(import.meta.url).resolve("typescript/package.json"), "../..");

export const COMPILERS = ["typescript-4.9", "typescript-5.9", "typescript", "typescript-7"] as const;

export type Compiler = (typeof COMPILERS)[number];

/** Each error of a real `tsc`, as `file(line,column): error TS1234: message`. */
export function compilerErrors(compiler: Compiler, folder: string, config = "tsconfig.json"): string[] {
  const tsc = path.join(NODE_MODULES, compiler, "bin/tsc");
  const { stdout, stderr, status } = spawnSync(process.execPath, [tsc, "-p", config, "--pretty", "false"], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const errors = stdout.split(/\n(?! )/).filter((line) => line.includes("error TS"));
  if (status !== 0 && errors.length === 0) throw new Error(`${compiler} did not run: ${stdout}${stderr}`);
  return errors;
}

/** A migration may move or reword an old error, so errors are counted by file and code. */
export function errorsBeyond(before: readonly string[], after: readonly string[]): string[] {
  const kindOf = (error: string) => error.replace(/(\(\d+,\d+\))?(: error TS\d+).*/s, "$2");
  const count = (errors: readonly string[], kind: string) => errors.filter((each) => kindOf(each) === kind).length;
  return after.filter((error) => count(after, kindOf(error)) > count(before, kindOf(error)));
}
