import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { TSCONFIG } from "./generated.js";

const PACKAGE = "@firecms/core@3.2.0";

/** A real library that ships its source, with the types of its dependencies. None of its scripts is run. */
export function installFirecms(folder) {
  const ready = path.join(folder, "tsconfig.json");
  if (fs.existsSync(ready)) return;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: "utf8" }).trim();

  const tarball = run("npm", "pack", "--silent", "--ignore-scripts", PACKAGE);
  run("tar", "-xzf", tarball, "--strip-components=1", "package/src", "package/package.json");
  const manifestPath = path.join(folder, "package.json");
  const { devDependencies, ...manifest } = JSON.parse(fs.readFileSync(manifestPath, "utf8"));
  const types = Object.fromEntries(Object.entries(devDependencies).filter(([name]) => name.startsWith("@types/")));
  fs.writeFileSync(
    manifestPath,
    JSON.stringify({ ...manifest, devDependencies: { ...manifest.peerDependencies, ...types } }),
  );
  run("npm", "install", "--silent", "--ignore-scripts", "--legacy-peer-deps", "--no-audit", "--no-fund");
  fs.writeFileSync(ready, JSON.stringify(TSCONFIG));
}
