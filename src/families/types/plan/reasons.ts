import { diagnosticsFrom, type ReasonKind } from "../../../finding/diagnostic.js";

export const TYPES_REASONS = {
  "changed-in-place": {
    severity: "blocked",
    explanation:
      "A value of the type has its tag assigned, or is filled by `Object.assign` or a computed key. The compiler cannot follow a value from one member of a union to another.",
    hint: "Make a new object in place of changing the old one.",
  },
  "cannot-be-union": {
    severity: "blocked",
    explanation:
      "The type is used where a union cannot stand: a class implements it, a second declaration merges with it, or a type that extends it declares the tag again.",
    hint: "Give that use a type of its own.",
  },
  "dead-branch": {
    severity: "blocked",
    explanation:
      "With the union, the compiler sees that some code can never run, and refuses what that code does with the value.",
    hint: "Remove that code or the test around it, or hand the whole value to a function that takes `never`.",
  },
  "unfollowed-value": {
    severity: "blocked",
    explanation:
      "A function, component or value is handed to code that unflag cannot follow, so not all that goes in or comes out is known.",
    hint: "Call or render it directly there, or give that place the owner's own type.",
  },
  "wire-format": {
    severity: "blocked",
    explanation:
      "Values of the type come from, or go to, a place with no type: JSON, storage, `any` or a cast. The other side would not follow a field that is renamed or narrowed.",
    hint: "Convert at that boundary, between a type for the wire and one for the program.",
  },
  "untyped-mock": {
    severity: "review",
    explanation:
      "A test replaces the module, and an object there has a flag's name and no type. It is not rewritten, so the test may need the tag.",
    hint: "Apply it with --unsafe and run that test, or give the object the owner's type first.",
  },
  "open-set": {
    severity: "blocked",
    explanation: "A `string` can be given a value that is not one of a few literals.",
    hint: "Check or convert the value there, so that its type is a union of literals.",
  },
  "unchecked-source": {
    severity: "note",
    explanation:
      "Some values of the type come from `any`, a cast or a type argument. A payload is then required only where the code already asserts it, and every `?.` stays. Nothing changes at run time.",
    hint: "Validate the values where they arrive, and the type can tighten further.",
  },
} satisfies Record<string, ReasonKind>;

export const typesDiagnostic = diagnosticsFrom(TYPES_REASONS);
