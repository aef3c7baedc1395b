import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { html } from "../../src/report/html/page.js";
import { findOnPath } from "../support/cli.js";
import { createProject } from "../support/project.js";
import { finding, migration, patchOf, REVIEW } from "./sample.js";

const executablePath = findOnPath("chromium", "chromium-browser", "google-chrome");
if (!executablePath) console.warn("The HTML report's tests are skipped: there is no chromium on PATH.");

describe.runIf(executablePath)("the HTML report", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  });
  afterAll(() => browser.close());

  /** Fails the test if the page asks for another file, or logs an error. */
  async function open(report = migration(), { hash = "", colorScheme = "light" } = {}) {
    const file = path.join(createProject({}, { installed: false }), "report.html");
    fs.writeFileSync(file, html(report));
    const page = await browser.newPage({ offline: true, colorScheme });
    const faults: string[] = [];
    page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(pathToFileURL(file).href + hash);
    const texts = (selector: string) => page.locator(`${selector}:visible`).allTextContents();
    return { page, texts, listed: () => texts("#findings b"), command: () => page.locator("#command").textContent() };
  }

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
