import { createRequire } from "node:module";
import path from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { badge, BIN, committedProject, DEMO, readTree, shell, unflag } from "../support/cli.js";
import { createProject, REPOSITORY, writeFiles } from "../support/project.js";

// The built one, since it starts files that lie beside it.
const plugin = createRequire(import.meta.url)(path.join(REPOSITORY, "dist/eslint/plugin.js")).default;

function eslintIn(cwd: string, fix = false): ESLint {
  const parsing = { files: ["**/*.{ts,tsx}"], languageOptions: { parser: tseslint.parser } };
  return new ESLint({ cwd, fix, overrideConfigFile: true, overrideConfig: [parsing, plugin.configs.recommended] });
}

async function messagesIn(cwd: string) {
  const results = await eslintIn(cwd).lintFiles(".");
  return results.flatMap(({ filePath, messages }) =>
    messages.map((each) => ({ file: path.basename(filePath), ...each })),
  );
}

const lintText = async (cwd: string, file: string, text: string, fix = false) =>
  (await eslintIn(cwd, fix).lintText(text, { filePath: path.join(cwd, file) }))[0];

test("reports findings and bugs: a fix for what is safe and stays in its file, a suggestion for review", async () => {
  const messages = await messagesIn(committedProject(DEMO));
  const offered = ({ fix, suggestions }) => (fix ? "fix" : suggestions ? "suggestion" : "nothing");
  expect(messages.map((each) => `${each.file}:${each.line} ${each.ruleId} ${offered(each)}`)).toEqual([
    "InvoiceLink.tsx:5 unflag/impossible-states suggestion",
    "InvoiceLink.tsx:16 unflag/state-bugs nothing",
    "OrderSummary.tsx:5 unflag/impossible-states fix",
    "RefundForm.tsx:6 unflag/impossible-states fix",
    "Shipment.tsx:9 unflag/impossible-states nothing",
    "TipField.tsx:8 unflag/impossible-states nothing",
  ]);
  expect(messages[1].message).toMatch(/^Click Download the invoice, fetchInvoice\(\) fails, .*still shows/);
});

test("fixes as the CLI would, several findings of a file too, with its BOM and line ends", async () => {
  const two = `\uFEFF${badge("One")}\n${badge("Two")}`.replaceAll("\n", "\r\n");
  const files = { ...DEMO, "src/Two.tsx": two, "unflag.config.json": '{ "unsafe": true }' };
  const [folder, reference] = [committedProject(files), committedProject(files)];
  await ESLint.outputFixes(await eslintIn(folder, true).lintFiles("."));
  unflag(reference, ["--write", "--no-config", "src/Two.tsx", "src/OrderSummary.tsx", "src/RefundForm.tsx"]);
  expect(readTree(folder)).toEqual(readTree(reference));
  expect(readTree(folder)["src/Two.tsx"]).not.toContain("isWarning");
});

test("the command for a finding that reaches other files works from ESLint's folder, under its package's config", async () => {
  const moved = Object.entries(DEMO).map(([name, text]) => [`it's $web/${name}`, text]);
  const folder = committedProject({
    ...Object.fromEntries(moved),
    "it's $web/unflag.config.json": '{ "discriminant": "stage" }',
  });
  const { message } = (await messagesIn(folder)).find(({ file }) => file === "Shipment.tsx") ?? expect.unreachable();
  expect(message).toContain("can be stage: ");
  expect(shell(folder, `node "$BIN" ${message.split("Run: npx unflag ")[1]}`, { BIN }).status).toBe(0);
  expect(readTree(folder)["it's $web/src/App.tsx"]).toContain('stage="shipped"');
});

test("judges the text that it is handed, against the disk as it now is", async () => {
  const folder = committedProject({ "src/Badge.tsx": "export {};\n" });
  const verdict = async (file = "src/Badge.tsx") =>
    (await lintText(folder, file, badge("Badge"))).messages.map(({ fix }) => (fix ? "fix" : "no fix"));
  expect(await verdict()).toEqual(["fix"]);
  writeFiles(folder, { "src/Page.tsx": 'import { Badge } from "./Badge";\nexport const page = <Badge isError />;\n' });
  expect(await verdict()).toEqual(["no fix"]);
  writeFiles(folder, { "src/Page.tsx": "export const page = null;\n" });
  expect(await verdict()).toEqual(["fix"]);
  expect(await verdict("src/Unsaved.tsx")).toEqual(["fix"]);
});

test("keeps to the config, ignore comments and the baseline, as they change", async () => {
  const folder = committedProject({
    "src/Alpha.tsx": badge("Alpha"),
    "src/Beta.tsx": badge("Beta").replace("export function", "// unflag-ignore\n$&"),
    "src/old/package.json": "{}",
    "src/old/Gamma.tsx": badge("Gamma"),
  });
  const files = async () => (await messagesIn(folder)).map(({ file }) => file);
  expect(await files()).toEqual(["Alpha.tsx", "Gamma.tsx"]);
  writeFiles(folder, { "unflag.config.json": '{ "exclude": ["src/old"] }' });
  expect(await files()).toEqual(["Alpha.tsx"]);
  unflag(folder, ["check", "--update-baseline"]);
  expect(await files()).toEqual([]);
});

test("gives no fix that is not type-checked", async () => {
  const [{ fix, message }] = await messagesIn(createProject({ "src/Badge.tsx": badge("Badge") }, { installed: false }));
  expect([fix, message]).toEqual([undefined, expect.stringContaining("It is not type-checked")]);
});

test.each([
  ["tsconfig.json", /tsconfig\.json is broken/],
  ["unflag.config.json", /unflag\.config\.json is not valid JSON/],
])("says once that %s is broken, and goes on when it is mended", async (name, cause) => {
  const folder = committedProject({ "src/Alpha.tsx": badge("Alpha"), "src/Beta.tsx": badge("Beta"), [name]: '{ "a' });
  expect(await messagesIn(folder)).toMatchObject([{ message: expect.stringMatching(cause) }]);
  writeFiles(folder, { [name]: name === "tsconfig.json" ? DEMO[name] : "{}" });
  expect((await messagesIn(folder)).map(({ file }) => file)).toEqual(["Alpha.tsx", "Beta.tsx"]);
});

test("text that does not parse is no error of ours", async () => {
  const cwd = committedProject({ "src/Badge.tsx": badge("Badge") });
  const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig: [plugin.configs.standalone] });
  const messagesOf = async (text: string) => (await eslint.lintText(text, { filePath: "src/Badge.tsx" }))[0].messages;
  expect(await messagesOf(`${badge("Badge")}const = <`)).toEqual([]);
  expect(await messagesOf(badge("Badge"))).toHaveLength(1);
});
