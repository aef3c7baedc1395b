import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { DEFAULT_OPTIONS, type Options } from "../../../src/base/options.js";
import { run } from "../../../src/pipeline/pipeline.js";
import type { Finding } from "../../../src/base/result.js";
import type { Run } from "../../../src/base/run.js";
import { statesIn } from "../generator/declarations.js";
import { API_DECLARATIONS } from "../oracle/api.js";
import type { Sources } from "../oracle/modules.js";
import { compilerErrors, NODE_MODULES } from "./compilers.js";
import type { Setup } from "./setups.js";

const COMPILER_OPTIONS = {
  target: "ES2022",
  module: "ESNext",
  moduleResolution: "bundler",
  jsx: "react-jsx",
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  noEmit: true,
  types: [],
};

const SHARED_TYPE = `export type Remote<T, E = string> =
  | { kind: "idle" }
  | { kind: "pending" }
  | { kind: "done"; value: T }
  | { kind: "failed"; reason: E };
`;

/** What one run made of one program. */
export interface Migrated {
  findings: Finding[];
  after: Sources;
  isChanged: boolean;
}

/** Many programs in one temporary project, each in a folder of its own, so that one run serves them all. */
export class BatchProject {
  readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "unflag-fuzz-")));

  private constructor(
    private readonly programs: readonly Sources[],
    private readonly setup: Setup,
  ) {
    const manifest = { name: "app", private: true, type: "module", dependencies: { react: `^${setup.react}.0.0` } };
    this.write("package.json", JSON.stringify(manifest));
    const compilerOptions = { ...COMPILER_OPTIONS, strict: setup.strict };
    this.write("tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
    if (setup.prettier) this.write(".prettierrc", JSON.stringify({ printWidth: 100 }));
    this.write("src/api.ts", API_DECLARATIONS);
    // The oracle mounts every program in StrictMode too.
    this.write("src/root.ts", `export { StrictMode } from "react";\n`);
    if (setup.sharesType) this.write("src/remote.ts", SHARED_TYPE);
    fs.symlinkSync(NODE_MODULES, path.join(this.folder, "node_modules"), "junction");
    this.writePrograms(programs);
  }

  static async with<T>(programs: readonly Sources[], setup: Setup, work: (project: BatchProject) => Promise<T>) {
    const project = new BatchProject(programs, setup);
    try {
      return await work(project);
    } finally {
      fs.rmSync(project.folder, { recursive: true, force: true });
    }
  }

  /** A dry run on the programs with the given numbers. */
  async migrate(
    chosen: readonly number[],
    options: Partial<Options> = {},
  ): Promise<Map<number, Migrated> & { run?: Run }> {
    if (chosen.length === 0) return new Map();
    const paths = chosen.map((index) => `src/p${index}`);
    const states = Object.fromEntries(
      chosen.flatMap((index) =>
        statesIn(this.programs[index] ?? {}).map(({ file, owner, text }) => [`src/p${index}/${file}:${owner}`, [text]]),
      ),
    );
    const sharedType = this.setup.sharesType ? { path: `${this.folder}/src/remote.ts`, name: "Remote" } : undefined;
    const all = { ...DEFAULT_OPTIONS, ...this.setup.options, ...options, cwd: this.folder, paths, states, sharedType };
    const result = await run(all, { kind: "migrate", verify: true, output: "patch" });
    const migrated = chosen.map((index): [number, Migrated] => {
      const changes = result.changes.filter((change) => programOf(change.path) === index);
      const changed = Object.fromEntries(changes.map((change) => [path.basename(change.path), change.after]));
      const findings = result.result.findings.filter(({ file }) => programOf(file) === index);
      return [index, { findings, after: { ...this.programs[index], ...changed }, isChanged: changes.length > 0 }];
    });
    return Object.assign(new Map(migrated), { run: result });
  }

  /** What the compiler says of each program as it is on disk. */
  typeErrors(): string[][] {
    const errors = compilerErrors("typescript-7", this.folder);
    const stray = errors.find((error) => Number.isNaN(programOf(error)));
    if (stray) throw new Error(`the batch's project is broken: ${stray}`);
    return this.programs.map((_, index) => errors.filter((error) => programOf(error) === index));
  }

  read(index: number): Sources {
    const text = (name: string) => fs.readFileSync(path.join(this.folder, `src/p${index}`, name), "utf8");
    return Object.fromEntries(Object.keys(this.programs[index] ?? {}).map((name) => [name, text(name)]));
  }

  writePrograms(programs: readonly Sources[]): void {
    for (const [index, sources] of programs.entries()) {
      for (const [name, text] of Object.entries(sources)) this.write(`src/p${index}/${name}`, text);
    }
  }

  private write(name: string, text: string): void {
    fs.mkdirSync(path.dirname(path.join(this.folder, name)), { recursive: true });
    fs.writeFileSync(path.join(this.folder, name), text);
  }
}

const programOf = (file: string): number => Number(/src\/p(\d+)\//.exec(file)?.[1]);
