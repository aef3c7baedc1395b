import { spawn } from "node:child_process";
import fs from "node:fs";

const SAMPLE_MS = 20;
const TICKS_PER_SECOND = 100;

/**
 * Runs Node on some arguments, and measures it with all its children. The type checker's process is killed rather
 * than waited for, so `time` would leave it out: we sample /proc instead. Off Linux there is only the wall time.
 */
export function measureNode(args, { cwd, input = "", env } = {}) {
  const started = performance.now();
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
  const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];
  child.stdin.on("error", () => {}).end(input);

  const cpuByPid = new Map();
  let [cpuWithReaped, peakBytes] = [0, 0];
  const timer = setInterval(() => {
    const samples = treeOf(child.pid).flatMap(sample);
    for (const { pid, own } of samples) cpuByPid.set(pid, own);
    cpuWithReaped = Math.max(cpuWithReaped, sum(samples.map(({ own, reaped }) => own + reaped)));
    peakBytes = Math.max(peakBytes, sum(samples.map(({ bytes }) => bytes)));
  }, SAMPLE_MS);

  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => {
      clearInterval(timer);
      resolve({
        status,
        stdout: stdout(),
        stderr: stderr(),
        wallSeconds: (performance.now() - started) / 1000,
        cpuSeconds: cpuByPid.size > 0 ? Math.max(sum([...cpuByPid.values()]), cpuWithReaped) : undefined,
        peakMegabytes: cpuByPid.size > 0 ? peakBytes / 1e6 : undefined,
      });
    });
  });
}

/** What a process and its children hold now. */
export function treeMegabytes(pid) {
  return (
    sum(
      treeOf(pid)
        .flatMap(sample)
        .map(({ bytes }) => bytes),
    ) / 1e6
  );
}

function collect(stream) {
  const chunks = [];
  stream.on("data", (chunk) => chunks.push(chunk));
  return () => Buffer.concat(chunks).toString("utf8");
}

function sum(numbers) {
  return numbers.reduce((total, each) => total + each, 0);
}

/** A process may end between two reads. */
function readProc(path) {
  try {
    return fs.readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

function treeOf(pid) {
  const children = threadsOf(pid).flatMap((thread) => readProc(`${pid}/task/${thread}/children`).split(" "));
  return [pid, ...children.filter(Boolean).flatMap(treeOf)];
}

function threadsOf(pid) {
  try {
    return fs.readdirSync(`/proc/${pid}/task`);
  } catch {
    return [];
  }
}

/** The fields are those of proc_pid_stat(5), counted from the one after the command's name. */
function sample(pid) {
  const stat = readProc(`${pid}/stat`);
  if (!stat) return [];
  const [utime, stime, cutime, cstime] = stat
    .slice(stat.lastIndexOf(")") + 2)
    .split(" ")
    .slice(11, 15)
    .map(Number);
  const kilobytes = Number(/^VmRSS:\s*(\d+)/m.exec(readProc(`${pid}/status`))?.[1] ?? 0);
  return [
    {
      pid,
      own: (utime + stime) / TICKS_PER_SECOND,
      reaped: (cutime + cstime) / TICKS_PER_SECOND,
      bytes: kilobytes * 1024,
    },
  ];
}
