import { type ReasonKind, diagnosticsFrom } from "./diagnostic.js";

export const COMMON_REASONS = {
  "type-error": {
    severity: "blocked",
    explanation:
      "The rewritten code has a type error that the original lacks, so it is not applied. The message is the compiler's.",
    hint: "Migrate this one by hand, and please report it: unflag should have known.",
  },
  "unfaithful-rewrite": {
    severity: "blocked",
    explanation:
      "The rewritten code would not parse, would add a cast, `any`, `!` or suppression, or would lose a comment, so it is not applied.",
    hint: "Migrate this one by hand, and please report it: unflag should have known.",
  },
  "internal-error": {
    severity: "blocked",
    explanation: "unflag failed on this cluster. The run finishes the others, and then exits with 2.",
    hint: "Please report it. Until then, put `// unflag-ignore` above the owner.",
  },
  "read-only-file": {
    severity: "blocked",
    explanation: "The rewrite would have to change a file that is generated, ignored by git or outside the workspace.",
    hint: "Change that file's source first, or migrate this one by hand.",
  },
  "opaque-file": {
    severity: "blocked",
    explanation:
      "A file that may use the owner cannot be read as code: it is MDX, does not parse, is not UTF-8, or is past a limit.",
    hint: "Mend that file, or move its use of the owner into a `.tsx` file.",
  },
  "published-export": {
    severity: "review",
    explanation: "A published package offers the owner, so it has users that cannot be seen. For them it is a break.",
    hint: "Apply it with --unsafe in a major release, or mark the package `private`.",
  },
} satisfies Record<string, ReasonKind>;

export const commonDiagnostic = diagnosticsFrom(COMMON_REASONS);
