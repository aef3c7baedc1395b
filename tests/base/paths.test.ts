import { expect, test, vi } from "vitest";
import { absolute, basename, dirname, isWithin, join, relative, upwardFrom } from "../../src/base/paths.js";

vi.mock("node:path", async (original) => ({ default: (await original<typeof import("node:path")>()).win32 }));

test("Windows paths get forward slashes, and keep their drive", () => {
  expect(absolute("C:\\app", "src\\Badge.tsx")).toBe("C:/app/src/Badge.tsx");
  expect(absolute("C:\\app", "D:\\other\\a.ts")).toBe("D:/other/a.ts");
  expect(join("C:/app/src", "..\\lib", "a.ts")).toBe("C:/app/lib/a.ts");
  expect(relative("c:\\app", "C:/app/src/a.ts")).toBe("src/a.ts");
  expect([dirname("C:/app/a.ts"), basename("C:/app/a.ts")]).toEqual(["C:/app", "a.ts"]);
});

test("the way up ends at the drive or the share", () => {
  expect(upwardFrom("C:/app/src")).toEqual(["C:/app/src", "C:/app", "C:/"]);
  expect(upwardFrom("//server/share/app")).toEqual(["//server/share/app", "//server/share/"]);
});

test("a drive holds its own files only", () => {
  expect(["C:/app/a.ts", "D:/app/a.ts"].map((file) => isWithin(file, "C:/"))).toEqual([true, false]);
});
