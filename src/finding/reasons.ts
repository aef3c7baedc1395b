import { diagnosticsFrom, type ReasonKind } from "./diagnostic.js";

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
      "A file that may use the owner cannot be read as code: it is MDX, does not parse, is not UTF-8, or is past a limit. Or it takes the place of the owner's file on another platform, or under another export condition.",
    hint: "Mend that file, or move its use of the owner into a `.tsx` file. Twins for several platforms have to be migrated by hand.",
  },
  "leftover-flag": {
    severity: "blocked",
    explanation:
      "After the rewrite, an attribute or a key is still named like a flag that goes, and cannot be shown to belong to something else. It may reach the component by a way that no import and no type shows.",
    hint: "Import the component there, or give that prop or object a type that says what it is for.",
  },
  "foreign-jsx": {
    severity: "blocked",
    explanation:
      "The rewrite would change JSX that is not React's. In Solid, for one, props are getters and a component runs once, so the same edit would mean something else.",
    hint: "Migrate this one by hand, or leave the folder out with `exclude`.",
  },
  "undeclared-state": {
    severity: "review",
    explanation:
      "The code can reach a combination of fields that the declaration leaves out. The message says what shows there today, and what would show.",
    hint: "Give that combination a variant, as in `both=a+b`, or accept the change with --unsafe.",
  },
  "cannot-declare": {
    severity: "blocked",
    explanation: "The declared states cannot be written for this owner. The message says what stands in the way.",
    hint: "Change that line, or leave its field out of the declaration.",
  },
  "published-export": {
    severity: "review",
    explanation: "A published package offers the owner, so it has users that cannot be seen. For them it is a break.",
    hint: "Apply it with --unsafe in a major release, or mark the package `private`. Props can stay, deprecated, with --keep-old.",
  },
} satisfies Record<string, ReasonKind>;

export const commonDiagnostic = diagnosticsFrom(COMMON_REASONS);
