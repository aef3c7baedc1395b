import { expect, test } from "vitest";
import { badge, BIN, readTree, shell, unflag } from "../support/cli.js";
import { createProject } from "../support/project.js";

const config = (value: unknown) => ({ "unflag.config.json": JSON.stringify(value) });

test.each([
  ["a misspelt flag", ["--writ"], {}, /Unknown option '--writ'\.\n.*Did you mean --write\?/],
  ["a flag of another command", ["scan", "--write"], {}, /Unknown option '--write'/],
  ["a misspelt choice", ["--rule", "flag-prop"], {}, /must be one of flag-props.*\n.*Did you mean flag-props\?/],
  ["a flag with no value", ["--only"], {}, /'--only <what>' argument missing/],
  ["a tag that is no identifier", ["--discriminant", "a b"], {}, /must be an identifier/],
  ["a shard past the last", ["--shard", "9/8"], {}, /from 1\/8 to 8\/8/],
  ["--since with --staged", ["--since", "main", "--staged"], {}, /cannot be used with/],
  ["--since outside git", ["check", "--since", "main"], {}, /--since needs a git repository/],
  ["-i with no terminal", ["-i"], {}, /--interactive needs a terminal/],
  ["a misspelt command", ["chek"], {}, /Did you mean `unflag check`\?/],
  ["a command after a flag", ["--unsafe", "scan"], {}, /The command comes first/],
  ["a missing path", ["--write", "src/Gone.tsx"], {}, /src\/Gone.tsx does not exist/],
  ["a missing tsconfig", ["--write", "-p", "nope.json"], {}, /nope.json does not exist/],
  ["a broken tsconfig", ["--write"], { "tsconfig.json": "{ broken" }, /tsconfig.json is broken/],
  ["no source file", [], { "src/Badge.tsx": null }, /No TypeScript source file/],
  ["no such owner", ["explain", "Nobody"], {}, /No such owner: Nobody/],
  ["explain with no owner", ["explain"], {}, /Missing required argument 'owner'/],
  ["a config that is no JSON", ["--write"], { "unflag.config.json": "{\n" }, /unflag.config.json is not valid JSON/],
  ["a misspelt key", ["--write"], config({ exlude: [] }), /unknown key "exlude"\.\n.*Did you mean "exclude"\?/],
  ["a missing config", ["--config", "nope.json"], {}, /Cannot read nope.json: there is no such file/],
  ["a newer baseline", ["check"], { "unflag-baseline.json": '{"version":2}' }, /is not a baseline of version 1/],
  ["a report that has no place", ["scan", "--reporter-file", "src"], {}, /Cannot write src: it is a folder/],
])("%s gets a cause, a next step and exit 2, and nothing is written", (_, args, files, message) => {
  const folder = createProject({ "src/Badge.tsx": badge("Badge"), ...files });
  const before = readTree(folder);
  const { status, stdout, stderr } = unflag(folder, args);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^error: .+\n {7}.+\n$/);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(readTree(folder)).toEqual(before);
});

test.each([
  ["--help", /Commands:[^]*--write[^]*Examples:/],
  ["--version", /^\d+\.\d+\.\d+\n$/],
])("%s loads neither the compiler nor Prettier nor zod", (flag, output) => {
  const { status, stdout, stderr } = shell(".", `NODE_DEBUG=esm,module node "$BIN" ${flag}`, { BIN });
  expect(status).toBe(0);
  expect(stdout).toMatch(output);
  const packages = new Set(stderr.match(/(?<=node_modules\/)[\w-]+(?=\/)/g));
  expect([...packages].sort()).toEqual(["commander", "picocolors"]);
});
