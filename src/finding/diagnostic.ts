import type { ts } from "../syntax/compiler.js";
import { lineOf } from "../syntax/nodes.js";

export type Gravity = "note" | "review" | "blocked";

/** One entry of the catalogue. The manual's page of reasons is generated from these. */
export interface ReasonKind {
  gravity: Gravity;
  /** A paragraph for the manual. */
  explanation: string;
  hint: string;
}

export interface SourcePlace {
  path: string;
  line: number;
}

/** A reason or a note, placed in the workspace's present text. */
export interface Remark extends SourcePlace {
  code: string;
  gravity: Gravity;
  message: string;
  hint: string;
  trace?: readonly string[];
}

export type RemarkMaker<Code extends string> = (
  code: Code,
  at: ts.Node | SourcePlace,
  message: string,
  extra?: Partial<Pick<Remark, "gravity" | "hint" | "trace">>,
) => Remark;

export function remarksFrom<Code extends string>(kinds: Readonly<Record<Code, ReasonKind>>): RemarkMaker<Code> {
  return (code, at, message, extra) => {
    const place = "kind" in at ? { path: at.getSourceFile().fileName, line: lineOf(at) } : at;
    return { code, gravity: kinds[code].gravity, message, hint: kinds[code].hint, ...place, ...extra };
  };
}
