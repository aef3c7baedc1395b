import { expect, test } from "vitest";
import { ts } from "../../src/syntax/compiler.js";
import { replace } from "../../src/edit/edits.js";
import { dropNeedlessGuards } from "../../src/edit/narrowing.js";
import { edited, find } from "../support/source.js";

test.each([
  ["x!.a", "s.x.a"],
  ["x?.a?.b", "s.x.a?.b"],
  ["x?.()", "s.x()"],
  ["x?.[0]", "s.x[0]"],
  ["a?.[x]", "a?.[s.x]"],
  ["(x as User).a", "s.x.a"],
  ["(x as Admin).a", "(s.x as Admin).a"],
  ["(x! as Admin).a", "(s.x as Admin).a"],
])("%s becomes %s", (before, after) => {
  const text = edited(before, (file) => {
    const read = find(file, ts.isIdentifier, "x");
    return [replace(read, "s.x"), ...dropNeedlessGuards(read, "User")];
  });
  expect(text).toBe(after);
});
