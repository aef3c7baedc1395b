import type { ts } from "../syntax/compiler.js";
import type { ReactSetup } from "./react-setup.js";

/** What one tsconfig, and the packages beside it, say about their files. */
export interface ProjectConfig {
  /** Absent where the files have no tsconfig. */
  configPath: string | undefined;
  /** The tsconfig's folder, or else the package's. */
  folder: string;
  /** A config that the tsconfig extends, from a package that is not installed. */
  missingBase?: string;
  compilerOptions: ts.CompilerOptions;
  strictNullChecks: boolean;
  /** The version that the project itself compiles with, such as `[4, 9]`. */
  typescriptVersion: readonly [major: number, minor: number];
}

export interface FileText {
  readonly path: string;
  readonly text: string;
}

/** A file that may hold uses and cannot be read as code: MDX, a syntax error, not UTF-8, past a limit. */
export interface OpaqueFile {
  path: string;
  why: string;
  text: string;
}

/**
 * Every source file of the repository, at one moment. Paths are absolute and real, with forward slashes.
 * Text keeps its line ends, and has no BOM.
 */
export interface Workspace {
  /** The repository's root; outside git, the folder that holds the project. */
  readonly root: string;
  /** All TypeScript and JavaScript files, those that no tsconfig lists too. */
  readonly paths: readonly string[];
  /** A file with a syntax error is among these only once its tree has been asked for. */
  readonly opaqueFiles: readonly OpaqueFile[];

  /** The text of each file that differs from the disk, as that was when the workspace was loaded. */
  readonly texts: ReadonlyMap<string, string>;

  has(path: string): boolean;
  /** Cheap: test this before asking for a syntax tree. */
  textOf(path: string): string;
  /** The same object in each workspace that shares the file's text, so that what is read off it can be kept. */
  fileText(path: string): FileText;
  /** With parent links. `undefined` where the file turns out to be opaque. */
  sourceFile(path: string): ts.SourceFile | undefined;
  /** Why `sourceFile` gives no tree, if so. */
  whyOpaque(path: string): string | undefined;
  /** Whether a file is too large or too deep to be given to any compiler. */
  isPastLimits(path: string): boolean;
  /** A file that no tsconfig lists belongs to the nearest one. */
  projectOf(path: string): ProjectConfig;
  /** What renders a file's components. */
  reactOf(path: string): ReactSetup;
  /** The files that a bundler can take in this one's place, on another platform or under another condition. */
  twinsOf(path: string): readonly string[];
  /** The files that belong to a project, and those of other projects that its tsconfig lists too. */
  filesOf(project: ProjectConfig): readonly string[];

  /** The workspace's file that an import names; `undefined` for a dependency or a missing file. */
  resolveImport(specifier: string, fromPath: string): string | undefined;
  /** Whether an import leads to a dependency that has only declarations, or nowhere. No file is parsed to tell. */
  hidesItsCode(specifier: string, fromPath: string): boolean;
  /** The files that import, re-export, `require`, `import()` or mock this one directly. Opaque files are among them. */
  importersOf(path: string): readonly string[];
  /** Places that may load this file and cannot be followed: a glob, a computed path, an alias that no tsconfig has. */
  looseLoadsOf(path: string): readonly ts.Node[];
  /** Whatever a file imports, as it is written there. */
  specifiersIn(path: string): readonly string[];
  /** The converse of `importersOf`. */
  importsOf(path: string): readonly string[];

  /**
   * The checker of this file's project. It reads files as it needs them and, unless this is a scan, dependencies'
   * types too. In a scan whatever comes from a dependency is `any`. Symbols and types of two checkers do not compare:
   * compare declarations. For a name within one file, `syntax/scopes.ts` is much cheaper.
   */
  checkerFor(file: ts.SourceFile): ts.TypeChecker;
  /** Whether `checkerFor` loads dependencies' types. */
  readonly typed: boolean;

  /** Why the file must not be edited (ignored by git, generated, outside the workspace), if so. */
  whyReadOnly(path: string): string | undefined;
  /** The entry files of packages that are published, with the package's name. */
  publishedEntries(): readonly { path: string; packageName: string }[];

  withTexts(texts: ReadonlyMap<string, string>): Workspace;
}
