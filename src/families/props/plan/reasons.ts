import { diagnosticsFrom, type ReasonKind } from "../../../finding/diagnostic.js";

export const PROPS_REASONS = {
  "conflicting-flags": {
    severity: "blocked",
    explanation:
      "A caller can set two flags of one ladder at once, and a tag holds only one. Where the body says which wins, this is a note on a `safe` finding. Where both show today, it is `blocked`, and `review` once `--prefer` gives an order.",
    hint: "Pass only one of them there, or say which wins with --prefer.",
  },
  "unknown-spread": {
    severity: "blocked",
    explanation:
      "A caller spreads a value that may hold the props, and that cannot be rewritten: it is untyped, or has a type of its own that names them. A flag that arrived that way would be ignored without a type error.",
    hint: "Give the value a type without these props, or pass them one by one. Or keep the flags with --keep-old.",
  },
  "overriding-spread": {
    severity: "blocked",
    explanation:
      "A caller sets some flags itself and gets others from a spread. Flags add up, but a later tag replaces an earlier one, so the result could differ.",
    hint: "Set all the flags of this ladder in one place: as attributes, or in the spread.",
  },
  "shared-object": {
    severity: "blocked",
    explanation:
      "An object that holds the props is also read, changed or passed on elsewhere, so its keys cannot change.",
    hint: "Give the component an object of its own, or pass the props one by one.",
  },
  "component-escapes": {
    severity: "blocked",
    explanation:
      "The component is handed to code that renders it, such as a slot or an unknown wrapper. The props that it gets there cannot be seen.",
    hint: "Pass a function that renders it, such as `(props) => <X … />`, with the props spelled out. Or keep the flags with --keep-old.",
  },
  "props-escape": {
    severity: "blocked",
    explanation:
      "The props are handed on as a whole, or named where no type checks it: in a wrapper, a mock, `propTypes` or a style. That code would miss the flags, or get the tag.",
    hint: "Destructure these props first, and hand on only what the other code needs.",
  },
  "cloned-element": {
    severity: "blocked",
    explanation:
      "An element of the component reaches code that sets the props with `cloneElement`, or reads them from `child.props`. No type links the two.",
    hint: "Pass the value through context or a render function, and run unflag again.",
  },
  "shared-props-type": {
    severity: "blocked",
    explanation:
      "The type that declares the props is also used in a way that cannot follow the change: by a function that is no component, by an index, or by an `Omit` or `Pick` that keeps only some of them.",
    hint: "Give that use a type of its own.",
  },
  "evaluation-order": {
    severity: "blocked",
    explanation:
      "A caller works out a flag with a call, and no rewrite there keeps each call in its order and count. Or a flag never has a say, and dropping it would leave a call unmade or a variable unused.",
    hint: "Put the values into constants above the element, and drop a flag that never has a say.",
  },
  "required-tag": {
    severity: "blocked",
    explanation:
      "Every caller would have to pass the new prop, and it cannot be added to one: a story, a `createElement` with no object, or a wrapper that makes the props optional.",
    hint: "Use the flat style, where a caller that passes no flag stays as it is.",
  },
  "too-many-flags": {
    severity: "blocked",
    explanation: "A ladder has more than 50 flags, which is past what unflag tabulates.",
    hint: "Split the component's flags by what they choose.",
  },
  "flag-value": {
    severity: "review",
    explanation:
      "The body shows or hands on a flag's own value, and callers turn the flag off in different ways: with `false`, by leaving it out, or with an untyped `0`. A tag keeps only one of them.",
    hint: "Give the flag a default of `false` if the difference does not matter, or apply it with --unsafe.",
  },
  "memo-defeated": {
    severity: "review",
    explanation:
      "With `--style nested`, a caller would make a new `state` object on each render, and the memoised component would render each time.",
    hint: "Use the flat style, or apply it with --unsafe and wrap the object in `useMemo`.",
  },
  "fewer-renders": {
    severity: "review",
    explanation:
      "The component is memoised and does something on each render. A caller passes a value that can change while it shows nothing; the union drops that value, so the change no longer renders it.",
    hint: "Give the effect its dependencies, or apply it with --unsafe if fewer runs do no harm.",
  },
  "stale-comment": {
    severity: "note",
    explanation:
      "A `@param` line or an example in a comment names a flag that the migration removes. unflag never rewords a comment.",
    hint: "Bring the comment up to date.",
  },
} satisfies Record<string, ReasonKind>;

export const propsDiagnostic = diagnosticsFrom(PROPS_REASONS);
