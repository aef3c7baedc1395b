import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { digestOf, sparePaths } from "../../src/write/journal.js";
import { recover } from "../../src/write/recover.js";
import { writeAll } from "../../src/write/write.js";
import { readTree, shell, unflag } from "../support/cli.js";
import { createProject, REPOSITORY } from "../support/project.js";

const BEFORE = { "src/a.ts": "// a\n", "src/b.ts": "// b\n", "src/deep/c.ts": "// c\n" };
const AFTER = { "src/a.ts": "// A\n", "src/b.ts": "// B\n", "src/deep/c.ts": "// C\n" };

const project = (files = BEFORE) =>
  createProject({ "package.json": null, "tsconfig.json": null, ...files }, { installed: false, inGit: true });

const changesIn = (root: string) =>
  Object.entries(BEFORE).map(([file, before]) => ({
    path: path.join(root, file),
    before,
    after: before.toUpperCase(),
  }));

function writeWith(fault: string, root: string, setUp = "") {
  const script = `${setUp} exec node "$WRITER" ${fault} ${Object.keys(BEFORE).join(" ")}`;
  return shell(root, script, { WRITER: path.join(REPOSITORY, "tests/write/writer.js") });
}

describe("a write", () => {
  test("changes every file and leaves nothing else behind", async () => {
    const root = project();
    await writeAll(root, changesIn(root));
    expect(readTree(root)).toEqual(AFTER);
  });

  test("keeps modes, and links to the files", async () => {
    const root = project();
    fs.chmodSync(path.join(root, "src/a.ts"), 0o775);
    fs.chmodSync(path.join(root, "src/b.ts"), 0o640);
    fs.symlinkSync("src/a.ts", path.join(root, "link.ts"));
    await writeAll(root, changesIn(root));
    expect(["a", "b"].map((name) => fs.statSync(path.join(root, `src/${name}.ts`)).mode & 0o777)).toEqual([
      0o775, 0o640,
    ]);
    expect(fs.readlinkSync(path.join(root, "link.ts"))).toBe("src/a.ts");
    expect(readTree(root)["link.ts"]).toBe("// A\n");
  });

  test.runIf(process.getuid?.() === 0)("as root keeps a file's owner", async () => {
    const root = project();
    fs.chownSync(path.join(root, "src/a.ts"), 1234, 5678);
    await writeAll(root, changesIn(root));
    expect(fs.statSync(path.join(root, "src/a.ts"))).toMatchObject({ uid: 1234, gid: 5678 });
  });
});

describe("every file stays as it was", () => {
  test("when there is no room for the last one", () => {
    const files = { ...BEFORE, "src/deep/c.ts": "// c\n".repeat(1000) };
    const root = project(files);
    expect(writeWith("none", root, "ulimit -f 2;").stderr).toMatch(
      /Cannot write src\/deep\/c.ts: .*larger.*Every file is as it was/,
    );
    expect(readTree(root)).toEqual(files);
  });

  test("when there is no room for the journal", () => {
    const root = project();
    expect(writeWith("none", root, "ulimit -f 0;").stderr).toMatch(/Cannot write \.unflag-write\.json/);
    expect(readTree(root)).toEqual(BEFORE);
  });

  test("when one is read-only, even for root", async () => {
    const root = project();
    fs.chmodSync(path.join(root, "src/b.ts"), 0o444);
    await expect(writeAll(root, changesIn(root))).rejects.toThrow("src/b.ts is read-only. Every file is as it was.");
    expect(readTree(root)).toEqual(BEFORE);
  });

  test("when a folder is read-only", () => {
    const root = project();
    const { stderr } = writeWith("unprivileged", root, "chmod -R a+rwX . && chmod a-w src/deep;");
    fs.chmodSync(path.join(root, "src/deep"), 0o755);
    expect(stderr).toMatch("Cannot write src/deep/c.ts: permission is denied. Every file is as it was.");
    expect(readTree(root)).toEqual(BEFORE);
  });

  test.runIf(process.getuid?.() === 0)("when one is someone else's, in a folder that we may write to", () => {
    const root = project();
    const { stderr } = writeWith("unprivileged", root, "chmod -R a+rwX . && chmod 644 src/b.ts;");
    expect(stderr).toMatch("Cannot write src/b.ts: permission is denied. Every file is as it was.");
    expect(readTree(root)).toEqual(BEFORE);
  });

  test("when one was edited since it was read", async () => {
    const root = project({ ...BEFORE, "src/b.ts": "// edited\n" });
    await expect(writeAll(root, changesIn(root))).rejects.toThrow("src/b.ts was edited while unflag ran");
    expect(readTree(root)).toEqual({ ...BEFORE, "src/b.ts": "// edited\n" });
  });

  test("when one is edited in the middle of the write", () => {
    const root = project();
    expect(writeWith("edit", root).stderr).toMatch("src/deep/c.ts was edited while unflag ran");
    expect(readTree(root)).toEqual({ ...BEFORE, "src/deep/c.ts": "saved by the editor" });
  });

  test.each(["SIGINT", "SIGTERM", "no-links"])("after an interrupt in the middle (%s)", (fault) => {
    const root = project();
    expect(writeWith(fault, root).stderr).toBe("UserError: Interrupted. Every file is as it was.\n");
    expect(readTree(root)).toEqual(BEFORE);
  });

  test("when one lies outside the workspace, by its path or through a link", async () => {
    const [root, elsewhere] = [project(), project()];
    fs.symlinkSync(path.join(elsewhere, "src"), path.join(root, "linked"));
    for (const outside of [path.join(elsewhere, "src/a.ts"), path.join(root, "linked/a.ts")]) {
      const changes = [...changesIn(root), { path: outside, before: "// a\n", after: "" }];
      await expect(writeAll(root, changes)).rejects.toThrow("leads outside the workspace");
    }
    fs.unlinkSync(path.join(root, "linked"));
    expect([readTree(root), readTree(elsewhere)]).toEqual([BEFORE, BEFORE]);
  });

  test("while another unflag is writing", async () => {
    const journal = { ".unflag-write.json": JSON.stringify({ pid: process.ppid, files: [] }) };
    const root = project({ ...BEFORE, ...journal });
    await expect(recover(root)).rejects.toThrow(`Another unflag (process ${process.ppid}) is writing here.`);
    await expect(writeAll(root, changesIn(root))).rejects.toThrow("Another unflag is writing here.");
    expect(readTree(root)).toEqual({ ...BEFORE, ...journal });
  });
});

describe("after a kill", () => {
  test("no file is half written, and the next run restores them and says so", () => {
    const root = project();
    expect(writeWith("kill-swapping", root).signal).toBe("SIGKILL");
    expect(readTree(root)).toMatchObject({ ...AFTER, "src/deep/c.ts": "// c\n" });
    const { status, stderr } = unflag(path.join(root, "src/deep"), ["scan"]);
    expect(stderr).toBe("An earlier write did not finish. Restored 2 files:\n  src/a.ts\n  src/b.ts\n");
    expect(status).toBe(0);
    expect(readTree(root)).toEqual(BEFORE);
  });

  test("before any file was replaced, the spare files are cleared away", async () => {
    const root = project();
    writeWith("kill-staging", root);
    expect(Object.keys(readTree(root))).toHaveLength(6);
    expect(await recover(root)).toEqual({ restored: [], edited: [] });
    expect(readTree(root)).toEqual(BEFORE);
  });

  test("once all files were replaced, the write stands", async () => {
    const root = project();
    expect(writeWith("kill-committed", root).signal).toBe("SIGKILL");
    expect(await recover(root)).toBeUndefined();
    expect(readTree(root)).toEqual(AFTER);
  });

  test("a file that has been edited since is named and kept", async () => {
    const root = project();
    writeWith("kill-swapping", root);
    fs.writeFileSync(path.join(root, "src/a.ts"), "// new work\n");
    expect(await recover(root)).toEqual({ restored: ["src/b.ts"], edited: ["src/a.ts"] });
    expect(readTree(root)).toEqual({ ...BEFORE, "src/a.ts": "// new work\n" });
  });

  test("a journal that was cut off is removed", async () => {
    const root = project({ ...BEFORE, ".unflag-write.json": '{"pid":1,"fi' });
    await recover(root);
    expect(readTree(root)).toEqual(BEFORE);
  });

  test("a journal that cannot be read stops the run, with the cause", async () => {
    const root = project({ ...BEFORE, ".unflag-write.json/file": "" });
    await expect(recover(root)).rejects.toThrow(
      "An earlier write did not finish, and cannot be undone: it is a folder.",
    );
  });

  test("an old journal counts as abandoned, though its process id is in use again", async () => {
    const root = project({ ...BEFORE, ".unflag-write.json": JSON.stringify({ pid: process.ppid, files: [] }) });
    fs.utimesSync(path.join(root, ".unflag-write.json"), 0, 0);
    await recover(root);
    expect(readTree(root)).toEqual(BEFORE);
  });

  test("nothing outside the workspace is restored", async () => {
    const [root, elsewhere] = [project(), project()];
    const outside = path.join(elsewhere, "src/a.ts");
    fs.writeFileSync(sparePaths(outside).backup, "// older\n");
    const files = [{ file: path.relative(root, outside), digest: digestOf("// a\n") }];
    fs.writeFileSync(path.join(root, ".unflag-write.json"), JSON.stringify({ pid: 0, files }));
    await recover(root);
    expect(readTree(elsewhere)).toMatchObject(BEFORE);
  });
});
