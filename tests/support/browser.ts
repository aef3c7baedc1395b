import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findOnPath } from "./cli.js";
import { createProject } from "./project.js";

const executablePath = findOnPath("chromium", "chromium-browser", "google-chrome");
if (!executablePath) console.warn("The HTML report's tests are skipped: there is no chromium on PATH.");

export const hasBrowser = executablePath !== undefined;

/** For a `describe`. A page fails its test if it asks for another file, or logs an error. */
export function usePages() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  });
  afterAll(() => browser.close());

  return async (html: string, { hash = "", ...options }: BrowserContextOptions & { hash?: string } = {}) => {
    const file = path.join(createProject({}, { installed: false }), "report.html");
    fs.writeFileSync(file, html);
    const page = await browser.newPage({ offline: true, ...options });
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
  };
}
