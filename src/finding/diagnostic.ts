import type { ts } from "../syntax/compiler.js";
import { lineOf } from "../syntax/nodes.js";

export type Severity = "note" | "review" | "blocked";

/** One entry of the catalogue. The manual's page of reasons is generated from these. */
export interface ReasonKind {
  severity: Severity | "left-alone";
  /** It names something that goes wrong today, and no hazard of a rewrite. */
  bug?: true;
  /** A paragraph for the manual. */
  explanation: string;
  hint: string;
}

export interface SourcePlace {
  path: string;
  line: number;
}

export function placeOfNode(node: ts.Node): SourcePlace {
  return { path: node.getSourceFile().fileName, line: lineOf(node) };
}

/** A reason or a note, placed in the workspace's present text. */
export interface Diagnostic extends SourcePlace {
  code: string;
  severity: Severity;
  message: string;
  hint: string;
  trace?: readonly string[];
  bug?: true;
}

export type DiagnosticMaker<Code extends string> = (
  code: Code,
  at: ts.Node | SourcePlace,
  message: string,
  extra?: Partial<Pick<Diagnostic, "severity" | "hint" | "trace">>,
) => Diagnostic;

export function diagnosticsFrom<Code extends string>(
  kinds: Readonly<Record<Code, ReasonKind & { severity: Severity }>>,
): DiagnosticMaker<Code> {
  return (code, at, message, extra) => {
    const place = "kind" in at ? placeOfNode(at) : at;
    const { severity, hint, bug } = kinds[code];
    return { code, severity, message, hint, ...(bug && { bug }), ...place, ...extra };
  };
}
