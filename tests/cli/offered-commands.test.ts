// Each command that unflag offers is typed into a shell, in a project whose names a shell would like to read.
import { describe, expect, test } from "vitest";
import { hasBrowser, usePages } from "../support/browser.js";
import { badge, committedProject, DEMO, readTree, shell, unflag } from "../support/cli.js";
import { git, writeFiles } from "../support/project.js";

const FOLDER = `src/it's "my" $HOME`;

const LAMP = `export function Lamp({ isOn }: { isOn: boolean }) {
  return <b>{isOn ? "on" : "off"}</b>;
}
export const lamp = <Lamp isOn />;
`;

const TILE = `export function $Tile({ isWide, isTall }: { isWide?: boolean; isTall?: boolean }) {
  if (isWide) return <b>{isTall ? "large" : "wide"}</b>;
  return isTall ? <i>tall</i> : <span>small</span>;
}
export const tiles = [<$Tile isWide />, <$Tile isTall />, <$Tile isWide isTall />];
`;

const SAVER = `import { useState } from "react";
declare function save(): Promise<void>;
export function $Saver({ isValid }: { isValid: boolean }) {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function submit() {
    if (!isValid) return setError("Not valid");
    setIsSaving(true);
    setError(null);
    await save().catch(() => setError("Not saved"));
    setIsSaving(false);
  }
  return <button onClick={submit}>{isSaving && "Saving"} {error}</button>;
}
`;

function project(more = {}): string {
  const own = {
    "api.ts": DEMO["src/api.ts"],
    "InvoiceLink.tsx": DEMO["src/InvoiceLink.tsx"],
    "Badge.tsx": badge("$Badge"),
  };
  const files = { ...own, "Lamp.tsx": LAMP, "Tile.tsx": TILE, "Saver.tsx": SAVER, ...more };
  return committedProject(Object.fromEntries(Object.entries(files).map(([name, text]) => [`${FOLDER}/${name}`, text])));
}

function typed(folder: string, command: string | null | undefined): string {
  const { status, stdout, stderr } = shell(folder, command ?? "false");
  expect(status, `${command}\n${stderr}`).toBe(0);
  return stdout + stderr;
}

const changed = (folder: string) =>
  git(folder, ["diff", "--name-only", "-z"])
    .split("\0")
    .flatMap((name) => /(\w+)\.tsx$/.exec(name)?.[1] ?? []);

/** By the words that lead up to it. */
function offer(folder: string, args: string[], lead: string): string | undefined {
  const { stdout, stderr } = unflag(folder, args);
  return new RegExp(`${lead}\\s+(node .*)`).exec(stdout + stderr)?.[1];
}

describe("the summary", () => {
  test.each([
    [["scan", FOLDER], "See the verified diff:", /^\+.*<\$Badge \w+="warning"/m],
    [[FOLDER], "Apply the patch:", /Migrated 1 finding/],
    [[FOLDER], "See the review findings too:", /^\+\+\+ .*InvoiceLink/m],
    [[FOLDER], "Ask why:", /Verdict: review/],
    [[FOLDER, "--no-verify", "--rule", "flag-props"], "Apply the patch:", /Migrated 1 finding/],
    [["check", FOLDER], "Apply the safe findings:", /Migrated 1 finding/],
    [["check", FOLDER], "Accept them for now:", /Recorded 2 findings/],
    [["explain", "$Badge", FOLDER], "See the diff:", /the patch migrates 1 finding/],
    [["explain", "Lamp#isOn", FOLDER], "See the diff:", /^\+.*<Lamp \w+="on"/m],
    [["explain", "$Tile", FOLDER], "start from:", /\$Tile .*declared/],
    [[FOLDER, "--rule", "async-state"], "--states\\..*", /\$Saver .*declared/],
    [[FOLDER, "--reporter", "markdown"], "```sh", /Migrated 1 finding/],
  ])("of %j offers: %s", (args, lead, outcome) => {
    const folder = project();
    expect(typed(folder, offer(folder, args, lead))).toMatch(outcome);
  });

  test("of many findings has ids that --only takes, and offers the whole list", () => {
    const folder = project(Object.fromEntries([..."ABCDEFGHIJKL"].map((name) => [`${name}.tsx`, badge(`Tag${name}`)])));
    expect(typed(folder, offer(folder, ["scan", FOLDER], "List everything in full:"))).toMatch(/^left +\$Saver/m);
    const [, id = ""] = /(\w{10}) TagK/.exec(unflag(folder, ["scan"]).stdout) ?? [];
    unflag(folder, ["--only", id, "--write"]);
    expect(changed(folder)).toEqual(["K"]);
  });

  test("offers to list what is left alone", () => {
    const folder = project({ "A.tsx": SAVER, "B.tsx": SAVER, "C.tsx": SAVER });
    expect(typed(folder, offer(folder, [FOLDER], "List what is left alone:")).match(/^left /gm)).toHaveLength(4);
  });

  test("offers to apply what cannot be type-checked", () => {
    const folder = committedProject({ [`${FOLDER}/Badge.tsx`]: badge("$Badge") }, { installed: false });
    typed(folder, offer(folder, [FOLDER], "Apply it all the same:"));
    expect(changed(folder)).toEqual(["Badge"]);
  });

  test("offers to prune a baseline", () => {
    const folder = project();
    unflag(folder, ["check", "--update-baseline", "--baseline", `${FOLDER}/known.json`]);
    writeFiles(folder, { [`${FOLDER}/Badge.tsx`]: "export {};\n" });
    const command = offer(folder, ["check", "--baseline", `${FOLDER}/known.json`], "Prune them:");
    expect(typed(folder, command)).toContain("and pruned");
  });
});

describe.runIf(hasBrowser)("the page", () => {
  const openPage = usePages();
  const open = (folder: string, args: string[], hash = "") =>
    openPage(unflag(folder, [...args, "--reporter", "html"]).stdout, { hash });

  test.each([
    [[FOLDER], ["Badge", "InvoiceLink"]],
    [["--only", "Lamp#isOn"], ["Lamp"]],
    [["--only", "$Tile", "--states", "small | large=isWide+isTall | wide | tall"], ["Tile"]],
  ])("of %j applies what is ticked", async (args, files) => {
    const folder = project();
    const { page, command } = await open(folder, args);
    await page.check("#all");
    typed(folder, await command());
    expect(changed(folder)).toEqual(files);
  });

  test("of staged files applies what is ticked", async () => {
    const folder = project();
    writeFiles(folder, { [`${FOLDER}/Badge.tsx`]: `// staged\n${badge("$Badge")}` });
    git(folder, ["add", "--all"]);
    const { page, command } = await open(folder, ["check", "--staged"]);
    await page.check("#all");
    typed(folder, await command());
    expect(changed(folder)).toEqual(["Badge"]);
  });

  test("declares the states of what is left alone", async () => {
    const folder = project();
    const { texts } = await open(folder, ["scan", "--rule", "async-state"], "#left-1");
    const commands = await texts("article output");
    expect(commands).toHaveLength(2);
    for (const command of commands) expect(typed(folder, command)).toMatch(/\$Saver .*declared/);
  });

  test("declares the rows that a person has named, for an owner with no finding", async () => {
    const folder = project();
    const { page, texts } = await open(folder, ["--only", "$Tile"]);
    await page.getByLabel("Variant for none").fill("small");
    await page.getByLabel("Variant for isWide, isTall").fill("large");
    typed(folder, `${await texts(".declare output")} --write`);
    expect(readTree(folder)[`${FOLDER}/Tile.tsx`]).toMatch(
      /="wide" \/>,\s+<\$Tile \w+="tall" \/>,\s+<\$Tile \w+="large"/,
    );
  });
});
