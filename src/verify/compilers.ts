import { memoized } from "../base/collections.js";
import type { Dependencies } from "../workspace/dependencies.js";
import type { ProjectConfig } from "../workspace/workspace.js";
import type { Compiler, ProjectCheck } from "./compiler.js";
import { typescript6 } from "./typescript-6.js";

/** TypeScript 7 for each project that it can serve, and 6 for the others. */
export class Compilers {
  readonly #gaveUp = new Set<ProjectConfig>();
  readonly #native = memoized((project: ProjectConfig) => this.native?.open(project));
  readonly #portable = memoized((project: ProjectConfig) => this.portable.open(project));

  constructor(
    private readonly native: Compiler | undefined,
    private readonly portable: Compiler,
  ) {}

  /** All of one question goes to one compiler, since errors of two do not compare. */
  ask<Answer>(project: ProjectConfig, question: (check: ProjectCheck) => Answer): Answer {
    try {
      const check = this.#gaveUp.has(project) ? undefined : this.#native(project);
      if (check) return question(check);
    } catch {
      this.#gaveUp.add(project);
    }
    return question(this.#portable(project));
  }

  close(): void {
    this.native?.close();
  }
}

/** The compilers, as one run has them. */
export type CompilerLoan = Pick<Compilers, "ask" | "close">;

export async function startCompilers(root: string, dependencies: Dependencies): Promise<Compilers> {
  return new Compilers(await startNative(root), typescript6(dependencies));
}

/** Its binary is an optional package, and exists for the common platforms only. */
async function startNative(root: string): Promise<Compiler | undefined> {
  if (process.env["UNFLAG_COMPILER"] === "6") return undefined;
  try {
    const { typescript7 } = await import("./typescript-7.js");
    return typescript7(root);
  } catch {
    return undefined;
  }
}
