import { lineOrigins } from "../base/lines.js";
import type { CompileError } from "./compiler.js";

/**
 * The errors of one file that it did not have before, placed in its old text. An old error may have moved, may name a
 * type that is now written otherwise, or may underline rewritten code; but only one of the three.
 */
export function newErrors(
  old: { text: string; errors: readonly CompileError[] },
  now: { text: string; errors: readonly CompileError[] },
): CompileError[] {
  const originOf = lineOrigins(old.text, now.text);
  const likeness = (before: CompileError, after: CompileError): number => {
    const { first, last } = originOf(after.line);
    const signs = [
      first <= before.line && before.line <= last,
      before.message === after.message,
      before.excerpt === after.excerpt,
    ];
    return before.code === after.code ? signs.filter(Boolean).length : 0;
  };

  const unclaimed = new Set(old.errors);
  const withoutOld = (errors: readonly CompileError[], needed: number): CompileError[] =>
    errors.filter((error) => {
      const twin = [...unclaimed].find((before) => likeness(before, error) >= needed);
      return !(twin && unclaimed.delete(twin));
    });
  return withoutOld(withoutOld(now.errors, 3), 2).map((error) => ({ ...error, line: originOf(error.line).line }));
}
