import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { MAX_FILE_BYTES, MAX_NESTING, MAX_TYPES_BYTES } from "../base/limits.js";
import { isCode } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { depthOf, parseTree } from "../syntax/tree.js";
import { errorCode } from "./listing.js";

type Parsed = { kind: "code"; file: ts.SourceFile } | { kind: "opaque"; why: string };

const TOO_LARGE: Parsed = { kind: "opaque", why: `it is larger than ${MAX_FILE_BYTES / 1_000_000} MB` };
const TOO_DEEP: Parsed = { kind: "opaque", why: `it nests deeper than ${MAX_NESTING} levels` };

/** One text of one file. Workspaces share it until the file changes, and with it its syntax tree. */
export class Source {
  readonly #bytes: number;
  #parsed: Parsed | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    whyOpaque?: string,
    private readonly onOpaque?: (source: Source) => void,
  ) {
    const why = whyOpaque ?? whyNotCode(path);
    this.#bytes = Buffer.byteLength(text);
    if (this.#bytes > MAX_FILE_BYTES) this.#settle(TOO_LARGE);
    else if (why !== undefined) this.#settle({ kind: "opaque", why });
  }

  /** As far as is known: a syntax error shows only once the tree has been asked for. */
  get whyOpaque(): string | undefined {
    return this.#parsed?.kind === "opaque" ? this.#parsed.why : undefined;
  }

  get isPastLimits(): boolean {
    return this.#parsed === TOO_DEEP || this.#bytes > MAX_TYPES_BYTES;
  }

  get file(): ts.SourceFile | undefined {
    const parsed = this.#parsed ?? this.#settle(parse(this.path, this.text));
    return parsed.kind === "code" ? parsed.file : undefined;
  }

  forgetTree(): void {
    if (this.#parsed?.kind === "code") this.#parsed = undefined;
  }

  #settle(parsed: Parsed): Parsed {
    this.#parsed = parsed;
    if (parsed.kind === "opaque") this.onOpaque?.(this);
    return parsed;
  }
}

/** An opaque file is still decoded as well as can be, so that its imports are seen. */
export function readSource(path: string, onOpaque: (source: Source) => void): Source {
  try {
    const bytes = readAtMost(path, MAX_TYPES_BYTES + 1);
    return new Source(path, decoded(bytes), isUtf8(bytes) ? undefined : "it is not UTF-8", onOpaque);
  } catch (error) {
    return new Source(path, "", `it cannot be read (${errorCode(error)})`, onOpaque);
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

function decoded(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString("utf16le");
  const isBigEndian = bytes[0] === 0xfe && bytes[1] === 0xff && bytes.length % 2 === 0;
  return isBigEndian ? Buffer.from(bytes).swap16().toString("utf16le") : bytes.toString("utf8");
}

function whyNotCode(path: string): string | undefined {
  return isCode(path) ? undefined : `it is a ${path.slice(path.lastIndexOf("."))} file`;
}

function parse(path: string, text: string): Parsed {
  try {
    const file = parseTree(path, text);
    const [problem] = syntaxErrorsOf(file);
    if (problem) return { kind: "opaque", why: `it does not parse: ${describe(problem)}` };
    return depthOf(file) > MAX_NESTING ? TOO_DEEP : { kind: "code", file };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return TOO_DEEP;
  }
}

/** The parser's own list. The public way to it needs a whole program for each file. */
export function syntaxErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  const parsed: ts.SourceFile & { parseDiagnostics?: readonly ts.DiagnosticWithLocation[] } = file;
  return parsed.parseDiagnostics ?? [];
}

function describe({ file, start, messageText }: ts.DiagnosticWithLocation): string {
  const line = file.getLineAndCharacterOfPosition(start).line + 1;
  return `${ts.flattenDiagnosticMessageText(messageText, " ").replace(/\.$/, "")} (line ${line})`;
}
