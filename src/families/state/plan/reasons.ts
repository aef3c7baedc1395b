import { diagnosticsFrom, type ReasonKind } from "../../../finding/diagnostic.js";

export const STATE_REASONS = {
  "sticky-error": {
    severity: "review",
    bug: true,
    explanation:
      "The error is not cleared when the request is made again, so it still shows after a retry that works. Where a union clears it the finding is `review`, and otherwise `blocked`.",
    hint: "Apply the mended form with --unsafe, or clear the error where the request starts.",
  },
  "error-while-busy": {
    severity: "blocked",
    bug: true,
    explanation:
      "Only a success clears the error, so the last attempt's error shows beside the next attempt's spinner.",
    hint: "Clear the error where the request starts.",
  },
  "stuck-loading": {
    severity: "review",
    bug: true,
    explanation:
      "A failure, an early return or a success leaves the busy flag on, with nothing under way to turn it off. A path that calls a prop, a context or a router is not counted, since that may take the owner off the screen. Where a union ends the wait the finding is `review`, and otherwise `blocked`.",
    hint: "Apply the mended form with --unsafe, or clear the flag where the request fails.",
  },
  "unguarded-finally": {
    severity: "review",
    bug: true,
    explanation:
      "A cancelled request stores no result, but still clears the busy flag, which by then belongs to the next request. In the union a cancelled request changes nothing.",
    hint: "Apply the mended form with --unsafe, or put the guard around the flag's setter too.",
  },
  "overlapping-operations": {
    severity: "review",
    explanation:
      "Operations that share an error can be under way at once, or one can fail while another runs. One union cannot hold both, so the last write wins. The message says what shows today, and what would show.",
    hint: "Accept that with --unsafe. Or disable each operation's control while another runs, which makes the union exact.",
  },
  "extra-render": {
    severity: "review",
    explanation:
      "An effect runs after every render, and a step renders a different number of times with the union: setting a flag to the value it has is free, and setting a new object is not. If that effect also sets the state, it might loop, and the finding is `blocked`.",
    hint: "Give the effect dependencies that do not change on every render.",
  },
  "impure-updater": {
    severity: "review",
    explanation:
      "An updater or a reducer of the same component has effects, or calls code that cannot be read. React runs it at once where no update is pending, and otherwise in the next render, once or twice. Other setters for the cluster can change which.",
    hint: "Move the effect out of the updater. If it has none, apply the finding with --unsafe.",
  },
  "callback-between-setters": {
    severity: "review",
    explanation:
      "A function that sets the state has been handed to other code, such as a ref or a list of listeners, and a call between two setters can run callbacks. If it runs that one, the second setter may undo what it has set.",
    hint: "Move the call behind the setters. If it cannot lead back to this state, apply the finding with --unsafe.",
  },
  "unbatched-updates": {
    severity: "review",
    explanation:
      "Below React 18, each setter after an `await`, or in a timer or a listener, renders at once. React 18 renders a layout effect's setters before those of other effects, and on any React a store's listener hears of each write. An effect, a listener or the render itself sees a row in between that the union skips or reaches earlier.",
    hint: "Check that nothing relies on the row in between, then apply it with --unsafe.",
  },
  "mocked-store": {
    severity: "review",
    explanation:
      "A test replaces the store with a mock, and loads code that uses the fields. The application behaves as before, but that test fails until its mock has the union.",
    hint: "Apply it with --unsafe, and give the mock the union's key in place of the fields.",
  },
  "setter-escapes": {
    severity: "blocked",
    explanation:
      "A setter is handed to code that cannot be followed, which could set anything at any time. With declared states it is `review`, where the prop's type says what the setter is given.",
    hint: "Hand over a function that calls the setter, such as `(message) => setError(message)`.",
  },
  "state-escapes": {
    severity: "blocked",
    explanation: "The state is used as a whole, or by code that cannot be rewritten, so its shape has to stay.",
    hint: "Read the fields that are needed by name, and pass those on.",
  },
  "shared-state-type": {
    severity: "blocked",
    explanation:
      "The state's type, its reducer or its first value is also used for something else, or has no declaration to rewrite.",
    hint: "Give the state a type of its own.",
  },
  "persisted-state": {
    severity: "blocked",
    explanation:
      "The store is persisted or rehydrated, so its fields are a wire format: what an earlier visit stored must still be read.",
    hint: "Leave these fields out of what is stored, with `partialize` or a `blacklist`.",
  },
  "unknown-middleware": {
    severity: "blocked",
    explanation:
      "The store has middleware other than `immer`, `devtools`, `subscribeWithSelector` and `persist`. It could read, write or store any field.",
    hint: "Migrate this one by hand.",
  },
  "unsupported-write": {
    severity: "blocked",
    explanation: "A field is set to something whose value cannot be told, such as the result of an updater.",
    hint: "Set it to a plain value.",
  },
  "unsupported-flow": {
    severity: "blocked",
    explanation:
      "A setter stands in code whose order is not modelled: a generator, a labelled jump, `startTransition` or `flushSync`.",
    hint: "Migrate this one by hand.",
  },
  "write-in-render": {
    severity: "blocked",
    explanation: "A setter runs while the owner renders. Setting a new object there could loop.",
    hint: "Move the setter into an effect or a handler.",
  },
  "too-many-configurations": {
    severity: "blocked",
    explanation: "The handlers and requests can interleave in more ways than unflag explores.",
    hint: "Split the owner, or disable its controls while a request is under way.",
  },
  "assumed-truthy": {
    severity: "note",
    explanation:
      "The finding rests on the third limit of `safe`: a caught error, its message and a translated text are truthy. An empty one shows as an empty error, where the flags showed none.",
    hint: 'Where it can be empty, give it a fallback: `error.message || "Something went wrong"`.',
  },
  "own-type": {
    severity: "note",
    explanation:
      "The state does not fit the type that `--shared-type` names, so it gets a type of its own. The message says why.",
    hint: "Keep the local type, or widen the shared one.",
  },
  "repeated-write": {
    severity: "note",
    explanation:
      "Immer tells nobody of a write that stores what is there already, and a new variant is always a change. A component that takes the store's whole state then renders once more. No code can tell, and one that selects a field is not affected.",
    hint: "Select the fields that the component needs, or keep the action from running twice at once.",
  },
  "racing-requests": {
    severity: "note",
    explanation:
      "The finding rests on the fourth limit of `safe`: when two requests race with no guard, and one fails while the other succeeds, the one that settles last decides.",
    hint: "Where that matters, guard the request with a cancel flag or an abort signal.",
  },
} satisfies Record<string, ReasonKind>;

export const stateDiagnostic = diagnosticsFrom(STATE_REASONS);
