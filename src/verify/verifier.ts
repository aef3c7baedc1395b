import { groupBy, memoized } from "../base/collections.js";
import type { Dependencies } from "../workspace/dependencies.js";
import type { ProjectConfig, Workspace } from "../workspace/workspace.js";
import type { CompileError, ProjectCheck } from "./compiler.js";
import { type CompilerLoan, startCompilers } from "./compilers.js";
import { newErrors } from "./new-errors.js";
import { reachOf } from "./reach.js";
import { whyUncheckable } from "./react-types.js";
import { isChecked } from "./roots.js";

/** The compilers keep the workspaces that they were last asked about, and must not keep the planners' checkers too. */
const withoutCheckers = memoized((workspace: Workspace) => workspace.withTexts(new Map()), new WeakMap());

/** Type-checks edited text in memory, against the errors that were there before. */
export class Verifier {
  #running: CompilerLoan | undefined;
  #hasChecked = false;
  /** Why some edited file went unchecked, if one did. */
  #whyIncomplete: string | undefined;

  constructor(
    private readonly original: Workspace,
    private readonly dependencies: Dependencies,
    private readonly start = (): Promise<CompilerLoan> => startCompilers(original.root, dependencies),
  ) {}

  /** The errors that `texts` bring, placed in the old text: in the files given, or wherever the change reaches. */
  async errorsFrom(
    texts: ReadonlyMap<string, string>,
    workspace: Workspace,
    within?: readonly string[],
  ): Promise<CompileError[]> {
    const before = withoutCheckers(workspace);
    const changed = [...texts.keys()];
    for (const path of changed) if (isChecked(path, before)) this.#whyIncomplete ??= this.#whyUncheckable(path);
    if (!changed.some((path) => this.#canCheck(path))) return [];

    const after = before.withTexts(texts);
    const compilers = (this.#running ??= await this.start());
    this.#hasChecked = true;
    try {
      const paths = within ?? this.#reach(changed, { before, after }, compilers);
      return [...this.#byProject(paths)].flatMap(([project, own]) =>
        compilers.ask(project, (check) => freshErrors(check, own, { before, after })),
      );
    } catch (error) {
      this.#whyIncomplete ??= `the type check failed: ${error instanceof Error ? error.message : String(error)}`;
      return [];
    }
  }

  /**
   * Why the run cannot be called verified, if so. With nothing to check, it is verified unless none of its React
   * files could have been checked.
   */
  whyUnverified(chosen: readonly string[]): string | undefined {
    if (this.#whyIncomplete !== undefined || this.#hasChecked) return this.#whyIncomplete;
    const components = chosen.filter((path) => path.endsWith(".tsx"));
    const [first] = components;
    return first === undefined || components.some((path) => this.#canCheck(path))
      ? undefined
      : this.#whyUncheckable(first);
  }

  /** Ends the compilers. A later check starts them anew. */
  close(): void {
    this.#running?.close();
    this.#running = undefined;
  }

  #reach(changed: readonly string[], { before, after }: Change, compilers: CompilerLoan): string[] {
    const declarationsAt = (workspace: Workspace, paths: readonly string[]): Map<string, string> =>
      new Map(
        [...this.#byProject(paths)].flatMap(([project, own]) => [
          ...compilers.ask(project, (check) => check.declarationsOf(own, workspace)),
        ]),
      );
    return [
      ...reachOf(changed, after, (paths) => ({
        before: declarationsAt(before, paths),
        after: declarationsAt(after, paths),
      })),
    ];
  }

  #byProject(paths: readonly string[]): Map<ProjectConfig, string[]> {
    return groupBy(
      paths.filter((path) => this.#canCheck(path)),
      this.original.projectOf,
    );
  }

  #canCheck(path: string): boolean {
    const { original } = this;
    return isChecked(path, original) && !original.isPastLimits(path) && this.#whyUncheckable(path) === undefined;
  }

  readonly #whyUncheckable = memoized((path: string) => whyUncheckable(path, this.original, this.dependencies));
}

interface Change {
  before: Workspace;
  after: Workspace;
}

/** The old text is checked only where the new one has errors. */
function freshErrors(check: ProjectCheck, paths: readonly string[], { before, after }: Change): CompileError[] {
  const now = groupBy(check.errorsIn(paths, after), ({ path }) => path);
  if (now.size === 0) return [];
  const old = groupBy(check.errorsIn([...now.keys()], before), ({ path }) => path);
  return [...now].flatMap(([path, errors]) =>
    newErrors({ text: before.textOf(path), errors: old.get(path) ?? [] }, { text: after.textOf(path), errors }),
  );
}
