import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { errorCode } from "../base/disk.js";
import { MAX_FILE_BYTES, MAX_NESTING, MAX_TYPES_BYTES } from "../base/limits.js";
import { isCode } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { depthOf } from "../syntax/tree.js";
import type { SourceFiles } from "./source-files.js";

const BOM = "\uFEFF";
const TOO_LARGE = `it is larger than ${MAX_FILE_BYTES / 1_000_000} MB`;
const TOO_DEEP = `it nests deeper than ${MAX_NESTING} levels`;

/** One text of one file. Workspaces share it until the file changes, and with it its syntax tree. */
export class Source {
  /** Without the BOM, as ts-morph holds it. */
  readonly text: string;
  readonly bom: string;
  readonly #bytes: number;
  #whyOpaque: string | undefined;

  constructor(
    readonly path: string,
    content: Content,
    private readonly files: SourceFiles,
    private readonly onOpaque?: (source: Source) => void,
  ) {
    this.bom = content.text.startsWith(BOM) ? BOM : "";
    this.text = content.text.slice(this.bom.length);
    this.#bytes = Buffer.byteLength(content.text);
    this.#settle(this.#bytes > MAX_FILE_BYTES ? TOO_LARGE : (content.fault ?? whyNotCode(path)));
  }

  /** As far as is known: a syntax error shows only once the tree has been asked for. */
  get whyOpaque(): string | undefined {
    return this.#whyOpaque;
  }

  get isPastLimits(): boolean {
    return this.#whyOpaque === TOO_DEEP || this.#bytes > MAX_TYPES_BYTES;
  }

  get file(): ts.SourceFile | undefined {
    if (this.#whyOpaque !== undefined) return undefined;
    try {
      const file = this.files.treeOf(this);
      this.#settle(whyUnusable(file));
      return this.#whyOpaque === undefined ? file : undefined;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.#settle(TOO_DEEP);
      return undefined;
    }
  }

  /** A file that is large or has a syntax error still declares types, as it does for `tsc`. */
  get fileForTypes(): ts.SourceFile | undefined {
    return this.file ?? (this.isPastLimits ? undefined : this.files.treeOf(this));
  }

  #settle(whyOpaque: string | undefined): void {
    this.#whyOpaque = whyOpaque;
    if (whyOpaque !== undefined) this.onOpaque?.(this);
  }
}

interface Content {
  text: string;
  /** Why the text may not be what the file holds. */
  fault?: string;
}

/** A file that is not UTF-8 is read as the compiler would, so that its imports are seen. */
export function readContent(path: string): Content {
  try {
    const bytes = readAtMost(path, MAX_TYPES_BYTES + 1);
    if (isUtf8(bytes) || bytes.length > MAX_TYPES_BYTES) return { text: bytes.toString() };
    return { text: ts.sys.readFile(path) ?? "", fault: "it is not UTF-8" };
  } catch (error) {
    return { text: "", fault: `it cannot be read (${errorCode(error) ?? String(error)})` };
  }
}

function readAtMost(path: string, limit: number): Buffer {
  const file = fs.openSync(path, "r");
  try {
    if (fs.fstatSync(file).size <= limit) return fs.readFileSync(file);
    const start = Buffer.alloc(limit);
    return start.subarray(0, fs.readSync(file, start));
  } finally {
    fs.closeSync(file);
  }
}

function whyNotCode(path: string): string | undefined {
  return isCode(path) ? undefined : `it is a ${path.slice(path.lastIndexOf("."))} file`;
}

function whyUnusable(file: ts.SourceFile): string | undefined {
  const [problem] = syntaxErrorsOf(file);
  if (problem) return `it does not parse: ${describe(problem)}`;
  return depthOf(file) > MAX_NESTING ? TOO_DEEP : undefined;
}

/** The parser's own list. The public way to it needs a whole program for each file. */
function syntaxErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  const parsed: ts.SourceFile & { parseDiagnostics?: readonly ts.DiagnosticWithLocation[] } = file;
  return parsed.parseDiagnostics ?? [];
}

function describe({ file, start, messageText }: ts.DiagnosticWithLocation): string {
  const line = file.getLineAndCharacterOfPosition(start).line + 1;
  return `${ts.flattenDiagnosticMessageText(messageText, " ").replace(/\.$/, "")} (line ${line})`;
}
