// Capitalises the files that it is given, through the built writer, and meets a fault half way.
// Usage: node writer.js FAULT FILE…
import fs from "node:fs";
import path from "node:path";
import { writeAll } from "../../dist/write/write.js";

const [fault, ...files] = process.argv.slice(2);
const changes = files.map((file) => {
  const before = fs.readFileSync(file, "utf8");
  return { path: path.resolve(file), before, after: before.toUpperCase() };
});

/** Acts once, right after the nth call of a function of `fs`. */
function after(name, nth, act) {
  const real = fs.promises[name];
  let calls = 0;
  fs.promises[name] = async (...args) => {
    await real(...args);
    if (++calls === nth) await act();
  };
}

const signal = (name) => async () => {
  const delivered = new Promise((resolve) => process.listenerCount(name) > 0 && process.once(name, resolve));
  const keepAlive = setInterval(() => undefined, 1000);
  process.kill(process.pid, name);
  await delivered;
  clearInterval(keepAlive);
};

const FAULTS = {
  none: () => undefined,
  SIGINT: () => after("rename", 1, signal("SIGINT")),
  SIGTERM: () => after("rename", files.length, signal("SIGTERM")),
  "kill-staging": () => after("link", 1, signal("SIGKILL")),
  "kill-swapping": () => after("rename", 2, signal("SIGKILL")),
  "kill-committed": () => after("rename", files.length + 1, signal("SIGKILL")),
  edit: () => after("rename", 1, () => fs.writeFileSync(files.at(-1), "saved by the editor")),
  "no-links": () => {
    fs.promises.link = () => Promise.reject(new Error("not supported"));
    after("rename", 1, signal("SIGINT"));
  },
  unprivileged: () => process.getuid() === 0 && process.setuid("nobody"),
};

FAULTS[fault]();
try {
  await writeAll(process.cwd(), changes);
} catch (error) {
  console.error(`${error.name}: ${error.message}`);
  process.exitCode = 2;
}
