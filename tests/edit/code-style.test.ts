import { expect, test } from "vitest";
import { codeStyleOf } from "../../src/edit/code-style.js";
import { parse } from "../support/source.js";

test.each([
  ["function f() {\n\n    if (a) {\n        b();\n    }\n}", "    "],
  ["function f() {\n\n  g(() => {\n      b();\n  });\n  if (a) {\n    b();\n  }\n  if (c) {\n    d();\n  }\n}", "  "],
  ["if (a) {\r\n\tb();\r\n}", "\t"],
  ["a();", "  "],
])("one level of indentation in %j is %j", (text, indent) => {
  expect(codeStyleOf(parse(text)).indent).toBe(indent);
});
