import { expect, test } from "vitest";
import { errorsBeyond } from "./campaign/compilers.js";
import { disturbedFiles, lostComments, newLoopholes } from "./campaign/text-properties.js";
import { UNTOUCHED } from "./generator/text.js";

const app = (text: string) => ({ "App.tsx": text });

test("a comment may move or change its form, and may not go", () => {
  const before = app("// about one\nlet a; // about two");
  expect(lostComments(before, app("/** about two */ let a; // about one"))).toEqual([]);
  expect(lostComments(before, app("let a; // about one"))).toEqual(["about two"]);
});

test("a line far from the edits may not be formatted", () => {
  expect(disturbedFiles(app(UNTOUCHED), app(`let a;\n${UNTOUCHED}`))).toEqual([]);
  expect(disturbedFiles(app(UNTOUCHED), app(UNTOUCHED.replace(/ +/g, " ")))).toEqual(["App.tsx"]);
});

test.each([
  ["f(a as B, c as D)", ["cast"]],
  ["f(a as B, c!)", ["!"]],
  ["f<any>(a as B)", ["any"]],
  ["// @ts-ignore\nf(a as B)", ["suppression"]],
  ["f(c as D, [1] as const)", []],
])("the new loopholes in %j are %j", (after, loopholes) => {
  expect(newLoopholes(app("f(a as B)"), app(after))).toEqual(loopholes);
});

test("an old error may move or be reworded, and may not multiply", () => {
  const [old, moved] = ["a.ts(1,1): error TS2322: One.", "a.ts(5,1): error TS2322: Two."];
  expect(errorsBeyond([old], [moved])).toEqual([]);
  expect(errorsBeyond([old], [old, moved])).toEqual([old, moved]);
  expect(errorsBeyond([old], ["b.ts(1,1): error TS2322: One."])).toHaveLength(1);
});
