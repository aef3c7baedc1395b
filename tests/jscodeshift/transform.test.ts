import path from "node:path";
import { expect, test } from "vitest";
import { badge, BIN, committedProject, DEMO, readTree, shell, unflag } from "../support/cli.js";
import { git, REPOSITORY } from "../support/project.js";

function jscodeshift(cwd: string, args: string) {
  const env = {
    CLI: path.join(REPOSITORY, "node_modules/jscodeshift/bin/jscodeshift.js"),
    TRANSFORM: path.join(REPOSITORY, "jscodeshift"),
  };
  return shell(cwd, `node "$CLI" -t "$TRANSFORM" --extensions=ts,tsx --fail-on-error ${args}`, env);
}

test("applies what stays within a file as the CLI would, and reports the rest", () => {
  const [folder, reference] = [committedProject(DEMO), committedProject(DEMO)];
  const { status, stdout } = jscodeshift(folder, "src");
  expect(stdout).toMatch(/Shipment.tsx .*It changes other files too: unflag --only \w+ --write/);
  expect(stdout).toMatch(/InvoiceLink.tsx .*review.*sticky-error/);
  expect(status).toBe(0);
  expect(git(folder, ["diff", "--name-only"])).toBe("src/OrderSummary.tsx\nsrc/RefundForm.tsx\n");
  unflag(reference, ["--write", "--rule", "async-state"]);
  expect(readTree(folder)).toEqual(readTree(reference));
});

test("--dry --print shows the result under unflag's options, and writes nothing", () => {
  const folder = committedProject({ "src/Badge.tsx": badge("Badge"), "src/Other.tsx": badge("Other") });
  const { stdout } = jscodeshift(
    folder,
    "src --dry --print --run-in-band --only=Badge --discriminant=tone --tag-case=upper",
  );
  expect(stdout).toContain('<Badge tone="WARNING" />');
  expect(stdout).not.toContain("<Other");
  expect(git(folder, ["status", "--porcelain"])).toBe("");
});

test("takes declared states, and names a command with them where other files would change", () => {
  const folder = committedProject({ ...DEMO, "src/Badge.tsx": badge("Badge") });
  jscodeshift(folder, "src --only=Badge --states='fine | bad=isError | odd=isWarning'");
  expect(readTree(folder)["src/Badge.tsx"]).toContain('"bad" | "odd"');
  const { stdout } = jscodeshift(folder, "src --only=Panel --states='plain | framed | floating'");
  expect(stdout).toContain("unflag --only src/Panel.tsx:Panel --states 'plain | framed | floating' --write");
  const [, args] = /unflag (--only .*--write)/.exec(stdout) ?? [];
  expect(shell(folder, `node "$BIN" ${args}`, { BIN }).stderr).toContain("Migrated 1 finding");
});

test("says where --only names nothing", () => {
  const folder = committedProject({ "src/Badge.tsx": badge("Badge") });
  expect(jscodeshift(folder, "src --only=Bagde")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("No such owner: Bagde"),
  });
});

test("refuses a result that cannot be type-checked", () => {
  const folder = committedProject({ "src/Badge.tsx": badge("Badge") }, { installed: false });
  expect(jscodeshift(folder, "src")).toMatchObject({ status: 1, stdout: expect.stringContaining("--verify=false") });
  expect(git(folder, ["status", "--porcelain"])).toBe("");
  expect(jscodeshift(folder, "src --verify=false").status).toBe(0);
  expect(git(folder, ["diff", "--name-only"])).toBe("src/Badge.tsx\n");
});
