import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { badge, BIN, committedProject, DEMO, readTree, shell, unflag } from "../support/cli.js";
import { createProject, git, writeFiles } from "../support/project.js";

const BADGE = { "src/Badge.tsx": badge("Badge") };

const verdictsIn = (stdout: string) =>
  Object.fromEntries(JSON.parse(stdout).findings.map(({ owner, verdict }) => [owner, verdict]));

describe("migrate", () => {
  test("prints a patch that git takes, --write gives the same, and then nothing is left", () => {
    const [patched, written] = [committedProject(DEMO), committedProject(DEMO)];
    const dry = unflag(path.join(patched, "src"));
    expect(dry.status).toBe(0);
    expect(dry.stderr).toContain("5 findings: 4 safe, 1 review.");
    expect(git(patched, ["status", "--porcelain"])).toBe("");
    git(patched, ["apply"], dry.stdout);

    expect(unflag(written, ["migrate", "--write"])).toMatchObject({ status: 0, stdout: "" });
    expect(readTree(written)).toEqual(readTree(patched));
    expect(readTree(written)["src/App.tsx"]).toContain('<Shipment parcel="Desk lamp" ');
    expect(readTree(written)["src/App.tsx"]).not.toContain("isDelivered");
    expect(unflag(written).stdout).toBe("");
  });

  test("names a next command that a shell can run", () => {
    const folder = committedProject({ "src/it's [here]/Badge.tsx": badge("Badge"), "src/Other.tsx": badge("Other") });
    const command = /Apply the patch: +(.*)/.exec(
      unflag(folder, ["src/it's [here]", "--discriminant", "tone"]).stderr,
    )?.[1];
    expect(shell(folder, command ?? "false").status).toBe(0);
    expect(git(folder, ["diff", "--name-only"])).toBe("src/it's [here]/Badge.tsx\n");
    expect(git(folder, ["diff"])).toContain('<Badge tone="warning" />');
  });

  test("refuses to write to a modified or untracked file, unless allowed", () => {
    const folder = committedProject({ ...BADGE, "notes.md": "" });
    const edits = { "src/Badge.tsx": `// edited\n${badge("Badge")}`, "src/new/Tag.tsx": badge("Tag"), "notes.md": "x" };
    writeFiles(folder, edits);
    const refused = unflag(folder, ["--write"]);
    expect(refused.status).toBe(2);
    expect(refused.stderr).toMatch(/uncommitted changes in src\/Badge.tsx, src\/new\/Tag.tsx\.\n.*--allow-dirty/);
    expect(readTree(folder)).toMatchObject(edits);
    expect(unflag(folder, ["--write", "--allow-dirty"]).status).toBe(0);
    expect(readTree(folder)["src/new/Tag.tsx"]).not.toContain("isWarning");
  });

  test("refuses to write where React's types do not resolve, unless told not to verify", () => {
    const folder = committedProject(BADGE, { installed: false });
    const refused = unflag(folder, ["--write"]);
    expect(refused.status).toBe(2);
    expect(refused.stderr).toMatch(/cannot be type-checked.*\n.*--no-verify/);
    expect(readTree(folder)).toMatchObject(BADGE);
    expect(unflag(folder, ["--write", "--no-verify"]).stderr).toContain("unverified");
    expect(readTree(folder)["src/Badge.tsx"]).not.toContain("isWarning");
  });

  test("writes outside git, through a link to the file that it leads to", () => {
    const folder = createProject({ "shared/Badge.tsx": badge("Badge"), "src/index.ts": 'export * from "./Badge";\n' });
    fs.symlinkSync("../shared/Badge.tsx", path.join(folder, "src/Badge.tsx"));
    expect(unflag(folder, ["--write"]).status).toBe(0);
    expect(fs.lstatSync(path.join(folder, "src/Badge.tsx")).isSymbolicLink()).toBe(true);
    expect(readTree(folder)["shared/Badge.tsx"]).not.toContain("isWarning");
  });
});

describe("output", () => {
  const longLine = `// ${"long ".repeat(15_000)}\n`;
  const LARGE = { "src/Badge.tsx": badge("Badge") + longLine.repeat(3) };

  test("a patch larger than a pipe's buffer reaches a slow reader whole", () => {
    const folder = committedProject(LARGE);
    const { stdout, stderr } = shell(folder, 'node "$BIN" | (IFS= read -r first; sleep 1; echo "$first"; cat)', {
      BIN,
    });
    expect(stdout.endsWith(` ${longLine}`.repeat(3))).toBe(true);
    expect(stderr).toContain("1 finding");
  });

  test("a closed pipe ends quietly", () => {
    const piped = shell(committedProject(LARGE), 'set -o pipefail; node "$BIN" | head -1', { BIN });
    expect(piped).toMatchObject({ status: 0, stdout: "diff --git a/src/Badge.tsx b/src/Badge.tsx\n", stderr: "" });
  });

  test.runIf(fs.existsSync("/dev/full"))("a full disk behind stdout is an error", () => {
    const { status, stderr } = shell(committedProject(BADGE), 'node "$BIN" > /dev/full', { BIN });
    expect(status).toBe(2);
    expect(stderr).toContain("Cannot write the output: the disk is full.");
  });

  test("FORCE_COLOR colours the summary and never a piped patch", () => {
    const { stdout, stderr } = unflag(committedProject(BADGE), [], { FORCE_COLOR: "1" });
    expect([stdout.includes("\x1b"), stderr.includes("\x1b")]).toEqual([false, true]);
  });

  test("--reporter-file takes the report, and stdout keeps the patch", () => {
    const folder = committedProject(BADGE);
    const { stdout } = unflag(folder, ["--reporter-file", "out/report.json"]);
    expect(stdout).toMatch(/^diff --git/);
    expect(JSON.parse(readTree(folder)["out/report.json"])).toMatchObject({
      version: 1,
      verified: true,
      patch: stdout,
    });
  });

  test("a report that fails after a write does not hide the write", () => {
    const { status, stderr } = unflag(committedProject(BADGE), ["--write", "--reporter-file", "src"]);
    expect(stderr).toMatch(/Migrated 1 finding[^]*error: Cannot write src/);
    expect(status).toBe(2);
  });

  test("the github reporter counts paths from the root, and appends to the job summary", () => {
    const folder = committedProject({ ...BADGE, "summary.md": "earlier step\n" });
    const env = { GITHUB_STEP_SUMMARY: path.join(folder, "summary.md") };
    expect(unflag(path.join(folder, "src"), ["check", "--reporter", "github"], env).stdout).toMatch(
      /^::error .*file=src\/Badge.tsx,/,
    );
    expect(readTree(folder)["summary.md"]).toMatch(/^earlier step\n[^]*### unflag: 1 finding/);
  });
});

describe("scan", () => {
  test("works with nothing installed, and says that it is unverified", () => {
    const folder = createProject(DEMO, { installed: false });
    expect(unflag(folder, ["scan"]).stdout).toMatch(/review +InvoiceLink[^]*sticky-error[^]*unverified/);
    const { stdout } = unflag(folder, ["scan", "--reporter", "json"]);
    expect(JSON.parse(stdout).verified).toBe(false);
    expect(verdictsIn(stdout)).toEqual({
      InvoiceLink: "review",
      OrderSummary: "safe",
      RefundForm: "safe",
      Shipment: "safe",
      TipField: "safe",
    });
  });

  test("names a file that does not parse, and goes on", () => {
    const { status, stdout } = unflag(createProject({ ...BADGE, "src/Broken.tsx": "export const = <" }), ["scan"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/safe +Badge[^]*skipped +src\/Broken.tsx/);
  });

  test("the shards' findings add up to those of the whole run", () => {
    const names = Array.from({ length: 12 }, (_, index) => `Badge${index}`);
    const folder = createProject(Object.fromEntries(names.map((name) => [`src/${name}.tsx`, badge(name)])));
    const findings = (...args: string[]) =>
      JSON.parse(unflag(folder, ["scan", "--reporter", "json", ...args]).stdout).findings;
    const shards = ["1/3", "2/3", "3/3"].map((shard) => findings("--shard", shard));
    expect(Math.max(...shards.map(({ length }) => length))).toBeLessThan(12);
    expect(shards.flat()).toHaveLength(12);
    expect(shards.flat()).toEqual(expect.arrayContaining(findings()));
  });
});

describe("explain", () => {
  test("draws the table and the transitions, and gives the reason", () => {
    const { status, stdout } = unflag(createProject(DEMO), ["explain", "InvoiceLink"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/isLoading +error[^]*● loading[^]*Transitions[^]*Verdict: review[^]*sticky-error/);
  });

  test("says why an owner is left alone", () => {
    const folder = createProject({
      "src/Ignored.tsx": badge("Ignored").replace("export function", "// unflag-ignore\nexport function"),
      "src/Plain.tsx": "export const Plain = () => <p />;\n",
    });
    expect(unflag(folder, ["explain", "Ignored"]).stdout).toContain("Left alone: An unflag-ignore comment");
    expect(unflag(folder, ["explain", "Plain"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Plain is left alone: it has no props/),
    });
  });
});
