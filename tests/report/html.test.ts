import axe from "axe-core";
import { describe, expect, test } from "vitest";
import { html } from "../../src/report/html/page.js";
import { hasBrowser, usePages } from "../support/browser.js";
import { BLOCKED, finding, leftAloneCluster, migration, patchOf, REVIEW, SAFE } from "./sample.js";

const FLAGS = ["isFramed", "isFloating"].map((name) => ({ name, holder: "prop", kind: "flag" }) as const);
const BUGGY = finding({
  ...REVIEW,
  reasons: [{ ...REVIEW.reasons[0], bug: true, message: "Upload fails, upload succeeds: `error` still shows." }],
  table: {
    ...REVIEW.table,
    rows: REVIEW.table.rows.map((row) => (row.variant === null ? { ...row, reachableToday: true } : row)),
  },
});

function withEverything() {
  const report = migration([SAFE, BLOCKED, BUGGY]);
  return { ...report, result: { ...report.result, leftAlone: [leftAloneCluster({ declarable: FLAGS })] } };
}

describe.runIf(hasBrowser)("the HTML report", () => {
  const openPage = usePages();
  const open = (report = migration(), options = {}) => openPage(html(report), options);

  test("shows a finding's table, transitions, diff and callers", async () => {
    const { texts } = await open();
    expect(await texts("h2")).toEqual(["Save"]);
    expect(await texts(".impossible td")).toEqual(["true", "set"]);
    expect(await texts(".states .variant")).toEqual(["idle", "loading", "error"]);
    expect(await texts(".edge text")).toEqual(["1", "2", "3", "4"]);
    expect(await texts(".machine .label")).toEqual(["save", "save succeeds", "save fails", "save"]);
    expect(await texts("tr:last-child td.del")).toEqual(["return <button disabled={isLoading}>Save</button>;"]);
    expect((await texts("tr:last-child td.ins mark")).join("")).toBe('state.status === "loading"');
    expect(await texts("td.ins .k")).toEqual(["const", "return"]);
    expect(await texts(".callers li")).toEqual(["../shared/Page.tsx:7"]);
  });

  test("puts the owner's file first, and does not mark code that was only wrapped anew", async () => {
    const caller = patchOf(
      "web/App.tsx",
      "    <Save busy id={1} />\n",
      "    <Save\n      status={1}\n      id={1}\n    />\n",
    );
    const { texts } = await open(migration([finding({ patch: caller + patchOf("web/src/Save.tsx") })]));
    expect(await texts(".file summary code")).toEqual(["web/src/Save.tsx", "web/App.tsx"]);
    expect(await texts(".file + .file td.del")).toEqual(["<Save busy id={1} />"]);
    expect(await texts(".file + .file mark")).toEqual(["busy"]);
  });

  test("opens the finding that the address names, with its reason and trace", async () => {
    const { texts } = await open(migration(), { hash: "#finding-2" });
    expect(await texts("h2")).toEqual(["Upload"]);
    expect(await texts(".remark li")).toEqual(["upload fails", "upload succeeds"]);
  });

  test("filters by verdict, rule, folder and words", async () => {
    const { page, listed, texts } = await open();
    await page.uncheck("[name=verdict][value=safe]");
    expect(await listed()).toEqual(["Upload", "Chip"]);
    expect(await texts("h2")).toEqual(["Upload"]);
    await page.selectOption("#rule", "flag-props");
    expect(await listed()).toEqual(["Chip"]);
    await page.selectOption("#folder", "src/files/");
    expect(await texts("#nothing")).toEqual(["No finding matches the filters."]);
    await page.selectOption("#rule", "");
    expect(await listed()).toEqual(["Upload"]);
    await page.selectOption("#folder", "");
    await page.fill("#search", "OPAQUE chip");
    expect(await listed()).toEqual(["Chip"]);
  });

  test("gives the command for what is ticked, by keyboard alone", async () => {
    const { page, command, texts } = await open();
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("x");
    expect(await command()).toBe("unflag 'my src' --only aaaaaaaaaa --write");
    await press("j", "Space", "ArrowDown", "x");
    expect(await texts("h2")).toEqual(["Chip"]);
    expect(await command()).toBe("unflag 'my src' --only aaaaaaaaaa --only bbbbbbbbbb --unsafe --write");
    await press("/", "s", "a", "v", "e", "Enter", "x");
    expect(await command()).toBe("unflag 'my src' --only bbbbbbbbbb --unsafe --write");
  });

  test("follows the system's theme, until told otherwise", async () => {
    const { page } = await open(migration(), { colorScheme: "dark" });
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    expect(await background()).toBe("rgb(20, 22, 27)");
    await page.click("#theme");
    expect(await background()).toBe("rgb(255, 255, 255)");
  });

  test("keeps source text as text", async () => {
    const text = `</script><img src="x" onerror='alert(1)'>&amp;`;
    const reasons = [{ ...REVIEW.reasons[0], message: text, trace: [text] }];
    const { page, texts } = await open(
      migration([finding({ owner: text, file: text, reasons, patch: patchOf("a.ts", "", `${text}\n`) })]),
    );
    expect(await page.locator("img").count()).toBe(0);
    for (const selector of ["h2", "td.ins", ".remark li"]) expect(await texts(selector)).toEqual([text]);
  });

  test("opens with the bugs, as steps and what is then seen, and links each to its finding", async () => {
    const { page, texts } = await open(withEverything());
    expect(await texts("h2")).toEqual(["1 bug"]);
    expect(await texts(".remark li, .remark ol + p")).toEqual([
      "upload fails",
      "upload succeeds",
      "After these steps, error still shows.",
    ]);
    await page.click(".remark a");
    await expect.poll(() => texts("h2")).toEqual(["Upload"]);
    expect(await texts(".today td, .today th")).toEqual(["true", "set", "reachable today; the union rules it out"]);
    expect(await texts(".impossible")).toEqual([]);
    await page.goBack();
    await expect.poll(() => texts("h2")).toEqual(["1 bug"]);
  });

  test("lists what is left alone with its code, its place and its next step", async () => {
    const { page, listed, texts } = await open(withEverything());
    await page.fill("#search", "set-together");
    expect(await listed()).toEqual(["Panel"]);
    expect(await texts(".remark h3, .remark .hint")).toEqual([
      "set-together src/Home.tsx:12 ",
      "Declare the states with --states.",
    ]);
    await page.uncheck("[name=verdict][value=left]");
    expect(await listed()).toEqual([]);
  });

  test("turns named rows into a command, or says why they are no union", async () => {
    const { page, texts } = await open(withEverything(), { hash: "#left-1" });
    const start = "unflag 'my src' --only src/Panel.tsx:Panel --states ";
    expect(await texts(".declare output")).toEqual([`${start}'idle | framed | floating'`]);
    await page.getByLabel("Variant for isFramed, isFloating").pressSequentially("jumbo");
    await page.getByLabel("Variant for none").fill("plain");
    expect(await texts(".declare output")).toEqual([`${start}'jumbo=isFramed+isFloating | plain | framed | floating'`]);
    await page.getByLabel("Variant for none").fill("two words");
    expect((await texts(".declare output"))[0]).toMatch(/^A variant's name starts with a letter/);
    expect(await page.locator(".declare button").isDisabled()).toBe(true);
  });

  test.each([REVIEW.id, "src/files/Upload.tsx:4", "upload.tsx:19", "async-state upload"])("finds %s", async (words) => {
    const { page, listed } = await open();
    await page.fill("#search", words);
    expect(await listed()).toEqual(["Upload"]);
  });

  test("after Back, the controls match the list, and the ticks stay", async () => {
    const { page, listed, command } = await open();
    await page.selectOption("#rule", "async-state");
    await page.uncheck("[name=verdict][value=safe]");
    await page.check("#all");
    await page.goBack();
    await expect.poll(listed).toEqual(["Save", "Upload"]);
    expect(await page.isChecked("[name=verdict][value=safe]")).toBe(true);
    await page.goto("about:blank");
    await page.goBack();
    expect([await listed(), await page.inputValue("#rule")]).toEqual([["Save", "Upload"], "async-state"]);
    expect(await command()).toContain(REVIEW.id);
  });

  test("keeps filters and ticks through a reload, and counts the ticks that are hidden", async () => {
    const { page, listed, command, texts } = await open();
    await page.check("#all");
    await page.fill("#search", "upload");
    await page.reload();
    expect([await listed(), await page.inputValue("#search")]).toEqual([["Upload"], "upload"]);
    expect(await command()).toBe("unflag 'my src' --only aaaaaaaaaa --only bbbbbbbbbb --unsafe --write");
    expect(await texts("#ticked")).toEqual(["2 ticked, 1 of them hidden by the filters"]);
  });

  test.each([360, 820])("shows both sides of a diff in a window %i wide", async (width) => {
    const { page } = await open(migration(), { viewport: { width, height: 700 } });
    for (const side of ["td.del", "td.ins"]) {
      const box = await page.locator(side).last().boundingBox();
      expect(box?.width).toBeGreaterThan(120);
      expect((box?.x ?? 0) + (box?.width ?? Infinity)).toBeLessThanOrEqual(width);
    }
  });

  test("counts the variants that it lists", async () => {
    const { texts } = await open(migration([finding({ states: { before: 8, after: 5 } })]));
    expect(await texts(".change .variant")).toHaveLength(3);
    expect(await texts(".count")).toEqual(["8 states → 3 variants, or 5 states with optional fields"]);
  });

  const views = ["light", "dark"].flatMap((colorScheme) =>
    ["#bugs", "#finding-1", "#finding-3", "#left-1"].map((hash) => ({ colorScheme, hash })),
  );
  test.each(views)("axe-core finds nothing serious in $hash, in $colorScheme", async (options) => {
    const { page } = await open(withEverything(), options);
    await page.check("#all");
    await page.evaluate(axe.source);
    const { violations, passes } = await page.evaluate("axe.run({ preload: false })");
    const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
    expect(
      serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
    ).toEqual([]);
    expect(passes.map(({ id }) => id)).toContain("color-contrast");
  });

  test("with 500 findings holds one at a time, and ticks all that are shown", async () => {
    const many = Array.from({ length: 500 }, (_, index) => finding({ id: `id${index}`, owner: `Form${index}` }));
    const { page, command } = await open(migration(many));
    await page.keyboard.press("j");
    await page.keyboard.press("End");
    expect(await page.locator("h2").allTextContents()).toEqual(["Form499"]);
    await page.fill("#search", "form25");
    await page.check("#all");
    expect((await command())?.match(/--only/g)).toHaveLength(11);
  });
});
