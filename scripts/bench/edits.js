// Lints one file again and again, with another text each time, as an editor does.
import assert from "node:assert/strict";
import fs from "node:fs";
import { ESLint } from "eslint";
import { treeMegabytes } from "../measure.js";
import { figure } from "../table.js";
import config from "./eslint.config.js";

const EARLY = 10;

const [file, count] = process.argv.slice(2);
const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: config, allowInlineConfig: false });
const text = fs.readFileSync(file, "utf8");
const [times, megabytes] = [[], []];

for (let edit = 0; edit <= Number(count); edit++) {
  const started = performance.now();
  const [{ messages }] = await eslint.lintText(`${text}\nconst edit${edit} = ${edit};\n`, { filePath: file });
  times.push((performance.now() - started) / 1000);
  assert.ok(
    messages.some(({ fix }) => fix),
    `${file} has no fix`,
  );
  megabytes.push(treeMegabytes(process.pid));
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
const memory = [megabytes[EARLY], megabytes.at(-1)].map((each) => figure(each, 0));
console.log(
  `first ${figure(times[0], 1)} s, then ${figure(median(times.slice(1)), 2)} s each; ${memory[0]} MB after ${EARLY} edits, ${memory[1]} after ${count}`,
);
