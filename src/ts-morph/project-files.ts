import type { Project, SourceFile } from "ts-morph";
import { basename, dirname, isFolder, isWithin, realPath, slashed, upwardFrom } from "../base/paths.js";
import type { FileChange } from "../base/run.js";
import { UserError } from "../base/user-error.js";

/** A user's `Project` by real paths, which is how a workspace names files. */
export class ProjectFiles {
  readonly #files: ReadonlyMap<string, SourceFile>;
  /** As they were at the start, by real path. */
  readonly #texts: ReadonlyMap<string, string>;
  /** From each real folder to the `Project`'s name for it, where a link makes them differ. */
  readonly #spellings = new Map<string, string>();

  constructor(private readonly project: Project) {
    if (typeof project?.getSourceFiles !== "function")
      throw new UserError("The first argument is no ts-morph Project.", "Pass the result of `new Project(…)`.");
    const own = project.getSourceFiles().filter((file) => !file.isInNodeModules());
    this.#files = new Map(own.map((file) => [this.#real(file.getFilePath()), file]));
    this.#texts = new Map([...this.#files].map(([path, file]) => [path, file.getFullText()]));
  }

  tsconfig(): string | undefined {
    const path = this.project.getCompilerOptions()["configFilePath"];
    return typeof path === "string" ? realPath(path) : undefined;
  }

  /** The tsconfig's folder; failing that the working folder, if it holds the files, or else the nearest that does. */
  home(): string {
    const tsconfig = this.tsconfig();
    if (tsconfig !== undefined) return dirname(tsconfig);
    const paths = [...this.#files.keys()];
    const candidates = [slashed(process.cwd()), ...upwardFrom(dirname(paths[0] ?? ""))];
    const home = candidates.find((folder) => isFolder(folder) && paths.every((path) => isWithin(path, folder)));
    if (home !== undefined && home !== dirname(home)) return home;
    throw new UserError(
      "The Project's files are in no one folder on disk, where unflag could find their tsconfig and packages.",
      "Use a Project on the real file system, and give `cwd` if its files are far apart.",
    );
  }

  textsIn(root: string): Map<string, string> {
    const texts = new Map([...this.#texts].filter(([path]) => isWithin(path, root)));
    if (texts.size > 0 || this.#texts.size === 0) return texts;
    throw new UserError(`No file of the Project is in ${root}.`, "Check `cwd` and `paths`.");
  }

  /** Whether the `Project` has deleted or moved a file, and not yet saved that. */
  isDeleted(path: string): boolean {
    return !this.project.getModuleResolutionHost().fileExists(this.#spelt(path));
  }

  /** Changes all files or none. Those that the `Project` lacks are added to it. */
  apply(changes: readonly FileChange[]): void {
    const added = changes.filter(({ path, isNew }) => isNew && !this.#files.has(path));
    const targets = changes
      .filter((change) => !added.includes(change))
      .map(({ path, before, after }) => {
        const file = this.#files.get(path) ?? this.project.addSourceFileAtPath(this.#spelt(path));
        if (file.wasForgotten() || file.getFullText() !== withoutBom(before))
          throw new UserError(
            `${path} changed while unflag ran, so nothing was changed.`,
            "Await migrateProject before the next edit.",
          );
        return { file, text: withoutBom(after) };
      });
    for (const { path, after } of added) this.project.createSourceFile(this.#spelt(path), after);
    for (const { file, text } of targets)
      file.applyTextChanges([{ span: { start: 0, length: file.getEnd() }, newText: text }]);
  }

  /** A file that is not saved yet has a real path by the nearest folder that exists. */
  #real(path: string): string {
    const known = [path, ...upwardFrom(dirname(path))].find((each) => realPath(each) !== undefined) ?? path;
    const real = (realPath(known) ?? known) + path.slice(known.length);
    let [folder, spelt] = [real, path];
    while (folder !== spelt && basename(folder) === basename(spelt))
      [folder, spelt] = [dirname(folder), dirname(spelt)];
    if (folder !== spelt) this.#spellings.set(folder, spelt);
    return real;
  }

  #spelt(path: string): string {
    const [folder, spelt] = [...this.#spellings].find(([real]) => isWithin(path, real)) ?? ["", ""];
    return spelt + path.slice(folder.length);
  }
}

/** ts-morph keeps a file's BOM apart from its text, and puts it back when it saves. */
function withoutBom(text: string): string {
  return text.replace(/^\uFEFF/, "");
}
