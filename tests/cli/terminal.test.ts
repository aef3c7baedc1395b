import { execFileSync } from "node:child_process";
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { withIgnoreComments } from "../../src/api/ignore.js";
import { badge, BIN, committedProject, ENVIRONMENT, findOnPath, readTree, unflag } from "../support/cli.js";
import { createProject, git } from "../support/project.js";

const hasTmux = findOnPath("tmux") !== undefined;
if (!hasTmux) console.warn("The tests in a real terminal are skipped: there is no tmux on PATH.");

/** Runs unflag in a tmux server of the test's own. */
function inTerminal(cwd: string, args: string, variables = "") {
  const socket = path.join(createProject({}, { installed: false }), "tmux");
  const env = { ...ENVIRONMENT, BIN, TMUX: undefined };
  const tmux = (...words: string[]) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...words], { cwd, env, encoding: "utf8" });
  tmux(
    "new-session",
    "-d",
    "-x",
    "120",
    "-y",
    "200",
    "sh",
    "-c",
    `${variables} node "$BIN" ${args}; echo "exit $?"; cat`,
  );
  onTestFinished(() => void tmux("kill-server"));
  const screen = (...flags: string[]) => tmux("capture-pane", "-p", "-S", "-", ...flags);
  const see = (text: RegExp) => vi.waitFor(() => expect(screen()).toMatch(text), { timeout: 60_000 });
  const answer = async (question: RegExp, ...keys: string[]) => {
    await see(question);
    tmux("send-keys", ...keys);
  };
  return { screen, see, answer };
}

const badges = (...names: string[]) => Object.fromEntries(names.map((name) => [`src/${name}.tsx`, badge(name)]));

describe.runIf(hasTmux)("on a terminal", () => {
  test.each([
    ["", true],
    ["NO_COLOR=1", false],
  ])("with %j the patch is coloured: %s; and progress leaves no trace", async (variables, isColoured) => {
    const { see, screen } = inTerminal(committedProject(badges("Alpha")), "", variables);
    await see(/exit 0/);
    expect(screen()).toMatch(/^diff --git/);
    expect(screen("-e").includes("\x1b[32m+")).toBe(isColoured);
    expect(screen("-e").includes("\x1b")).toBe(isColoured);
  });

  test("-i accepts, skips, ignores and renames, and writes at the end", async () => {
    const cwd = committedProject(badges("Alpha", "Beta", "Delta", "Gamma"));
    const { answer, see } = inTerminal(cwd, "-i");
    await answer(/◆ +1\/4 Alpha/, "Enter");
    await answer(/◆ +2\/4 Beta/, "Down", "Enter");
    await answer(/◆ +3\/4 Delta/, "Down", "Down", "Enter");
    await answer(/◆ +4\/4 Gamma/, "Down", "Down", "Down", "Enter");
    await answer(/◆ +The tag/, "to ne", "Enter");
    await answer(/must be an identifier/, "BSpace", "BSpace", "BSpace", "ne", "Enter");
    for (const variant of JSON.parse(unflag(cwd, ["scan", "--reporter", "json"]).stdout).findings[0].variants) {
      await answer(new RegExp(`◆ +The variant ${variant}`), ...(variant === "warning" ? ["caution"] : []), "Enter");
    }
    await see(/tone="caution"[^]*◆ +4\/4 Gamma/);
    expect(git(cwd, ["status", "--porcelain"])).toBe("");
    await answer(/◆ +4\/4 Gamma/, "Enter");
    await see(/Migrated 2 findings[^]*exit 0/);

    const files = readTree(cwd);
    expect(files["src/Alpha.tsx"]).not.toContain("isWarning");
    expect(files["src/Beta.tsx"]).toBe(badge("Beta"));
    expect(files["src/Delta.tsx"].replace("// unflag-ignore\n", "")).toBe(badge("Delta"));
    expect(files["src/Gamma.tsx"]).toContain('<Gamma tone="caution" />');
    expect(JSON.parse(unflag(cwd, ["scan", "--reporter", "json"]).stdout).findings).toMatchObject([{ owner: "Beta" }]);
  });

  test("-i takes a declaration in the place of a finding, and asks again after a bad one", async () => {
    const cwd = committedProject(badges("Alpha"));
    const { answer, see } = inTerminal(cwd, "-i");
    await answer(/◆ +1\/1 Alpha/, "Down", "Down", "Down", "Down", "Enter");
    await answer(/◆ +.*states/, "C-u", "fine | bad=isEror", "Enter");
    await answer(/no field `isEror`[^]*◆ +.*states/, "C-u", "fine | bad=isError | odd=isWarning", "Enter");
    await answer(/="odd"[^]*◆ +1\/1 Alpha/, "Enter");
    await see(/Migrated 1 finding[^]*exit 0/);
    expect(readTree(cwd)["src/Alpha.tsx"]).toContain('"bad" | "odd"');
  });

  test("Ctrl-C in -i writes nothing", async () => {
    const cwd = committedProject(badges("Alpha", "Beta"));
    const { answer, see } = inTerminal(cwd, "-i");
    await answer(/◆ +1\/2 Alpha/, "Enter");
    await answer(/◆ +2\/2 Beta/, "C-c");
    await see(/Nothing was written[^]*exit 130/);
    expect(git(cwd, ["status", "--porcelain"])).toBe("");
  });
});

test.each([
  ["after a BOM, with the file's line ends", "\uFEFFconst a = 1;\r\n", 1, "\uFEFF// unflag-ignore\r\nconst a = 1;\r\n"],
  [
    "above the statement that holds the line",
    "f(\n  <p>\n    x\n  </p>,\n);\n",
    3,
    "// unflag-ignore\nf(\n  <p>\n    x\n  </p>,\n);\n",
  ],
  [
    "with the statement's indentation",
    "function f() {\n\tg();\n}\n",
    2,
    "function f() {\n\t// unflag-ignore\n\tg();\n}\n",
  ],
  [
    "above a directive for the next line",
    "// @ts-expect-error\nf();\n",
    2,
    "// unflag-ignore\n// @ts-expect-error\nf();\n",
  ],
])("an ignore comment stands %s", (_, text, line, expected) => {
  expect(withIgnoreComments({ path: "a.tsx", before: text, after: text }, [line]).after).toBe(expected);
});

test("an ignore comment follows a line that a migration has moved", () => {
  const change = { path: "a.tsx", before: "a();\nb();\n", after: "type A = 1;\n\na();\nb();\n" };
  expect(withIgnoreComments(change, [2]).after).toBe("type A = 1;\n\na();\n// unflag-ignore\nb();\n");
});
