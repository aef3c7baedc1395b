import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";

const root = path.join(import.meta.dirname, "..");
const typescript7 = path.join(root, "node_modules/typescript-7");

for (const project of [".", "src/report/html/client"]) {
  const args = [path.join(typescript7, "bin/tsc"), "--project", project, ...process.argv.slice(2)];
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

// The report is one file, so its script is one too.
buildSync({
  absWorkingDir: root,
  entryPoints: ["src/report/html/client/main.ts"],
  outfile: "dist/report/html/client.js",
  bundle: true,
  format: "esm",
  target: "es2023",
  minify: true,
});

// As a dependency, TypeScript 7 would take over `node_modules/.bin/tsc` in the user's project. So we ship its API
// client, with its licence, and depend only on the packages that hold its binaries.
const copy = path.join(root, "dist/vendor/typescript-7");
const manifestIn = (folder) => fs.readFileSync(path.join(folder, "package.json"), "utf8");
if (!fs.existsSync(path.join(copy, "package.json")) || manifestIn(copy) !== manifestIn(typescript7)) {
  const isNeeded = (file) => !/^(bin|schemas|node_modules)$|\.(map|d\.c?ts)$/.test(path.relative(typescript7, file));
  fs.rmSync(copy, { recursive: true, force: true });
  fs.cpSync(typescript7, copy, { recursive: true, dereference: true, filter: isNeeded });
}
