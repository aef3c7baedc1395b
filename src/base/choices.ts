export const REPORTER_NAMES = ["pretty", "json", "html", "markdown", "github", "sarif", "gitlab"] as const;

export type ReporterName = (typeof REPORTER_NAMES)[number];

/** What a tag may be called: it is written as a property, a variable and a JSX attribute. */
export function isTagName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && !RESERVED.has(name);
}

/** What a variant may be called: it is written inside quotes, and as part of a type's name. */
export function isVariantName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$-]*$/u.test(name);
}

/** `FILE#Name`. */
export function isTypeAddress(text: string): boolean {
  const hash = text.lastIndexOf("#");
  return hash > 0 && isTagName(text.slice(hash + 1));
}

const RESERVED = new Set(
  `arguments await break case catch children class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface key let new null package private
  protected public ref return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
);
