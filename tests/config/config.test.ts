import path from "node:path";
import prettier from "prettier";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { resolveSettings } from "../../src/api/settings.js";
import { configSchema, parseConfig } from "../../src/config/schema.js";
import { migrate, scan } from "../../src/index.js";
import { badge, unflag } from "../support/cli.js";
import { createProject, REPOSITORY } from "../support/project.js";

const config = (value: unknown) => ({ "unflag.config.json": JSON.stringify(value) });

test("schema.json is the schema that unflag checks with", async () => {
  const filepath = path.join(REPOSITORY, "schema.json");
  const schema = JSON.stringify(z.toJSONSchema(configSchema, { target: "draft-7", io: "input" }));
  await expect(
    await prettier.format(schema, { ...(await prettier.resolveConfig(filepath)), filepath }),
  ).toMatchFileSnapshot(filepath);
});

test.each([
  [{ "tag-case": "kebab" }, 'unknown key "tag-case"', 'Did you mean "tagCase"?'],
  [{ rule: [] }, 'unknown key "rule"', 'Did you mean "rules"?'],
  [{ names: { Card: { varaints: {} } } }, 'unknown key "varaints" in "names.Card"', 'Did you mean "variants"?'],
  [{ style: "nestde" }, '"style" is "nestde", and must be one of flat, nested, presence', 'Did you mean "nested"?'],
  [{ exclude: "legacy" }, '"exclude" must be an array', "docs/config.md lists every option."],
  [
    { discriminant: "key" },
    '"discriminant" must be an identifier that is not reserved',
    "docs/config.md lists every option.",
  ],
  [{ write: true }, 'unknown key "write"', "docs/config.md lists every option."],
  [[], "the configuration must be an object", "docs/config.md lists every option."],
])("%j is refused", (value, message, hint) => {
  expect(() => parseConfig(value, "file")).toThrow(expect.objectContaining({ message: `file: ${message}.`, hint }));
});

describe("the configuration", () => {
  test("is the nearest one, from a file or from package.json", () => {
    const folder = createProject(
      {
        ...config({ style: "nested" }),
        "a/package.json": '\uFEFF{"unflag":{"style":"presence"}}',
        "b/package.json": "{}",
      },
      { inGit: true },
    );
    const styleIn = (name: string, more = {}) =>
      resolveSettings({ cwd: path.join(folder, name), ...more }).options.style;
    expect([styleIn("a"), styleIn("b"), styleIn("a", { config: false })]).toEqual(["presence", "nested", "flat"]);
    expect(styleIn("a", { config: "../unflag.config.json" })).toBe("nested");
  });

  test("has globs that start at its own folder", async () => {
    const folder = createProject({
      ...config({ include: ["src"], exclude: ["src/legacy"] }),
      "src/New.tsx": badge("New"),
      "src/legacy/Old.tsx": badge("Old"),
    });
    const { findings } = await scan({ cwd: path.join(folder, "src") });
    expect(findings.map(({ file }) => file)).toEqual(["New.tsx"]);
  });

  test("names tags and variants", async () => {
    const names = { Badge: { tag: "tone", variants: { warning: "caution" } } };
    const { patch } = await migrate({ cwd: createProject({ ...config({ names }), "src/Badge.tsx": badge("Badge") }) });
    expect(patch).toContain('<Badge tone="caution" />');
  });

  test("holds where no flag overrides it", () => {
    const folder = createProject({
      ...config({ reporter: "json", discriminant: "tone", verify: false }),
      "src/Badge.tsx": badge("Badge"),
    });
    expect(JSON.parse(unflag(folder).stdout)).toMatchObject({ verified: false, findings: [{ tag: "tone" }] });
    expect(JSON.parse(unflag(folder, ["--discriminant", "look"]).stdout).findings[0].tag).toBe("look");
  });
});

test("the config takes comments and trailing commas, as a tsconfig does", () => {
  const text =
    '\uFEFF// ours\r\n{\r\n  "discriminant": "tone", /* not "kind" */\r\n  "exclude": ["src/**/*.gen.tsx",],\r\n}\r\n';
  const folder = createProject({ "src/Badge.tsx": badge("Badge"), "unflag.config.json": text });
  expect(unflag(folder, ["scan"]).stdout).toContain("→ tone: ");
});
