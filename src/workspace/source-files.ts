import { Project, ts } from "../syntax/compiler.js";
import type { FileText } from "./workspace.js";

/**
 * The ts-morph `Project` that holds the workspace's source files. A file is added when its tree is first asked for.
 * The file system is in memory: a rewrite is tried by writing it there, and nothing done here can reach the disk.
 */
export class SourceFiles {
  #project = emptyProject();
  /** The `Project` has one text of a file at a time, and a change is judged beside the text before it. */
  #trees = new WeakMap<FileText, ts.SourceFile>();

  treeOf(source: FileText): ts.SourceFile {
    const tree = this.#trees.get(source) ?? this.#load(source);
    this.#trees.set(source, tree);
    return tree;
  }

  /** No node from before may be used afterwards: it would not be the same as the one that is parsed next. */
  forgetTrees(): void {
    this.#project = emptyProject();
    this.#trees = new WeakMap();
  }

  /** The trees of this file then last only as long as their texts do. */
  release(path: string): void {
    this.#project.getSourceFile(path)?.forget();
  }

  #load({ path, text }: FileText): ts.SourceFile {
    const held = this.#project.getSourceFile(path);
    if (held?.getFullText() === text) return held.compilerNode;
    held?.forget();
    this.#project.getFileSystem().writeFileSync(path, text);
    return this.#project.addSourceFileAtPath(path).compilerNode;
  }
}

function emptyProject(): Project {
  return new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    compilerOptions: { target: ts.ScriptTarget.Latest },
  });
}
