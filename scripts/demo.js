// Prints the migration of fixtures/demo. On a fresh clone it installs and builds first.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL("..", import.meta.url));
const isInstalled = fs.existsSync(new URL("../node_modules/typescript", import.meta.url));

// What npm prints goes to stderr, so that stdout is the patch alone. `npm ci` builds too.
const setUp = isInstalled ? "npm run --silent build" : "npm ci --include=dev --no-audit --no-fund";
const prepared = spawnSync(setUp, { cwd, shell: true, stdio: ["ignore", 2, 2] });
if (prepared.status !== 0) process.exit(prepared.status ?? 1);

const args = ["bin/unflag.js", "fixtures/demo", ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { cwd, stdio: "inherit" }).status ?? 1;
