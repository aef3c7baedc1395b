/** Where a run takes place. All paths are absolute and real. */
export interface Location {
  cwd: string;
  /** The folder that holds the whole workspace. */
  root: string;
  inGit: boolean;
  /** The files and folders whose owners are migrated. */
  targets: readonly string[];
  /** The tsconfig that `--project` names. */
  configPath: string | undefined;
}
