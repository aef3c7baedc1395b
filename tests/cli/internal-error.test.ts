import { expect, onTestFinished, test, vi } from "vitest";
import { main } from "../../src/cli/main.js";
import { badge, committedProject, readTree } from "../support/cli.js";

vi.mock(import("../../src/families/props/index.js"), async (importOriginal) => {
  const { propsFamily } = await importOriginal();
  const plan = (cluster, context) => {
    if (cluster.owner === "Faulty") throw new Error("a planted fault");
    return propsFamily.plan(cluster, context);
  };
  return { propsFamily: { ...propsFamily, plan } };
});

async function run(...args: string[]) {
  let output = "";
  const record = (text, done) => {
    output += text;
    done?.();
    return true;
  };
  for (const stream of [process.stdout, process.stderr]) vi.spyOn(stream, "write").mockImplementation(record);
  onTestFinished(() => void vi.restoreAllMocks());
  return { status: await main(args), output };
}

const FILES = { "src/Faulty.tsx": badge("Faulty"), "src/Sound.tsx": badge("Sound") };

test("a fault of unflag's in one finding exits with 2, after the rest is written", async () => {
  const folder = committedProject(FILES);
  expect(await run(folder, "--write")).toEqual({
    status: 2,
    output: expect.stringMatching(/a planted fault[^]*unflag failed on Faulty/),
  });
  expect(readTree(folder)["src/Faulty.tsx"]).toBe(badge("Faulty"));
  expect(readTree(folder)["src/Sound.tsx"]).not.toContain("isWarning");
});

test("a baseline does not hide such a fault", async () => {
  const folder = committedProject(FILES);
  const { status } = await run("check", folder, "--update-baseline", "--baseline", `${folder}/baseline.json`);
  expect(status).toBe(2);
});
