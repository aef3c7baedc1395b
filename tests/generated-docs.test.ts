import path from "node:path";
import { expect, test } from "vitest";
import { generatedPages } from "./support/manual.js";
import { REPOSITORY } from "./support/project.js";

test.each(Object.entries(generatedPages()))("%s is up to date (`npm run docs` writes it)", async (name, text) => {
  await expect(text).toMatchFileSnapshot(path.join(REPOSITORY, name));
});
