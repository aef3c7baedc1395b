import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { DEFAULT_OPTIONS } from "../../src/base/options.js";
import type { Run } from "../../src/base/run.js";
import { run } from "../../src/pipeline/pipeline.js";
import { Service } from "../../src/pipeline/service.js";
import { badge, DEMO } from "../support/cli.js";
import { COMPILER_OPTIONS, createProject, writeFiles } from "../support/project.js";

const using = (from: string, code: string) => `import { Badge } from "${from}";\nexport const used = ${code};\n`;
const tsconfig = (more: object) => JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...more } });
const LINK = DEMO["src/InvoiceLink.tsx"];

/** The texts that each file can have, where `null` is none. Each bears on some verdict or patch. */
const TEXTS: Record<string, (string | null)[]> = {
  "src/Badge.tsx": [
    badge("Badge"),
    `\uFEFF\n${badge("Badge")}`,
    badge("Badge").replace("isWarning />", "isWarning isError />"),
    `${badge("Badge")}const = <`,
    null,
  ],
  "src/Page.tsx": [
    null,
    using("./Badge", "<Badge isError />"),
    using("@/Badge", "<Badge isError />"),
    using("./Badge", "<Badge isError={isLate()} />"),
    using("./Badge", "<Badge {...JSON.parse('')} />"),
    using("./Badge", "<Badge isError"),
    "export {};\n",
  ],
  "src/deep/er/Story.mdx": [null, using("../../Badge", "<Badge isError />")],
  "src/globals.ts": ["export {};\n", "declare function isLate(): boolean;\n", "declare function isLate(): any;\n"],
  "src/InvoiceLink.tsx": [LINK, LINK.replace("setIsLoading(true);", "$&\n    setError(null);"), null],
  "src/api.ts": [DEMO["src/api.ts"], "export {};\n"],
  "tsconfig.json": [tsconfig({}), tsconfig({ paths: { "@/*": ["./src/*"] } }), tsconfig({ strict: false }), "{ broken"],
  "package.json": ["19", "17"].map((react) => JSON.stringify({ private: true, dependencies: { react } })),
  ".gitignore": [null, "Page.tsx\n"],
  ".prettierrc": [null, '{ "singleQuote": true }', '{ "semi": false }'],
};

const change = fc
  .constantFrom(...Object.keys(TEXTS), "src/Page.tsx", "src/Badge.tsx", "src/globals.ts")
  .chain((name) =>
    fc.record({ name: fc.constant(name), text: fc.constantFrom(...TEXTS[name]), isSaved: fc.nat(3).map(Boolean) }),
  );

const outcomeOf = (running: Promise<Run>) =>
  running.then(
    ({ result, changes }) => ({ result, changes }),
    (error: Error) => error.message,
  );

test(
  "after each edit, addition and deletion, the service answers as a fresh run does",
  { timeout: 600_000 },
  async () => {
    const cwd = createProject(Object.fromEntries(Object.entries(TEXTS).map(([name, [text]]) => [name, text])));
    const options = { ...DEFAULT_OPTIONS, cwd };
    const service = new Service();
    onTestFinished(() => service.close());
    const [answers, changes] = [new Set<string>(), new Set<string>()];

    const seed = Number(process.env.UNFLAG_SEED ?? 1);
    for (const { name, text, isSaved } of fc.sample(change, { seed, numRuns: 45 })) {
      const file = path.join(cwd, name);
      const isTyped = !isSaved && text !== null && /\.tsx?$/.test(name);
      if (text === null) fs.rmSync(file, { force: true });
      else if (!isTyped) writeFiles(cwd, { [name]: text });
      const overlay = isTyped ? { texts: new Map([[file, text]]) } : undefined;
      const settings = { kind: "migrate", verify: true, output: "patch", overlay } as const;

      changes.add(await service.refresh());
      const answer = await outcomeOf(service.run(options, settings));
      expect(answer, `after ${name} became ${text}`).toEqual(await outcomeOf(run(options, settings)));
      answers.add(JSON.stringify(answer));
      // So that not every later step is about this one.
      if (text === "{ broken") writeFiles(cwd, { [name]: tsconfig({}) });
    }
    expect(answers.size).toBeGreaterThan(5);
    expect(changes).toEqual(new Set(["all", "saved", "none"]));
  },
);

test("a file that does not matter costs no reload", async () => {
  const cwd = createProject({ "src/Badge.tsx": badge("Badge") });
  const service = new Service();
  await service.run({ ...DEFAULT_OPTIONS, cwd }, { kind: "scan" });
  writeFiles(cwd, { "src/.Badge.tsx.swp": "", ".eslintcache": "", "notes.md": "" });
  expect(await service.refresh()).toBe("none");
});
