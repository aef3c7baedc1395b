import type { Choices } from "../choices.js";

/** One `useState`, or one key of a state object. */
export interface Field {
  name: string;
  type: string;
  /** The value that stands for "none". */
  blank: string;
  initial: string;
  /** A truthy value that needs nothing in scope. */
  sample: string;
  /** Ways to ask whether it is set. Each narrows it. */
  tests: ((value: string) => string)[];
  /** How it shows once it is known to be set, and how it may show where it is not. */
  shown: (value: string) => string;
  shownUnguarded: ((value: string) => string)[];
}

export interface DataField extends Field {
  request: string;
  /** What is stored of a reply. */
  fromReply: (reply: string) => string;
  edited: (previous: string) => string;
}

export interface ErrorField extends Field {
  /** What is stored of `caught`, whose type is `unknown`. */
  fromCaught: string[];
  fromText: (text: string) => string;
}

const itself = (value: string) => value;

export function flag(name: string, initial = false): Field {
  const text = (value: string) => `String(${value})`;
  const tests = [itself, (value: string) => `${value} === true`];
  const values = { blank: "false", initial: String(initial), sample: "true" };
  return { name, type: "boolean", ...values, tests, shown: text, shownUnguarded: [text] };
}

/** `type` with `null` or `undefined` for "none". */
export function nullable(c: Choices, type: string) {
  const blank = c.mostly("blank", "null", "undefined");
  const tests = [itself, (v: string) => `${v} !== ${blank}`, (v: string) => `${v} != null`, (v: string) => `!!${v}`];
  return { type: `${type} | ${blank}`, blank, initial: blank, tests };
}

function plain(type: string, blank: string) {
  return { type, blank, initial: blank, tests: [itself, (value: string) => `${value} !== ${blank}`] };
}

export function showingKey(key: string) {
  const unguarded = [`?.${key}`, `?.${key} ?? "none"`, `!.${key}`];
  return {
    shown: (value: string) => `${value}.${key}`,
    shownUnguarded: unguarded.map((rest) => (value: string) => value + rest),
  };
}

export const SHOWING_ITSELF = { shown: itself, shownUnguarded: [itself, (value: string) => `${value} || "none"`] };

export const DRAFT: Field = { name: "draft", ...plain("string", '""'), ...SHOWING_ITSELF, sample: '"sample"' };

export function errorField(c: Choices): ErrorField {
  const kind = c.pick("kind", { text: 5, emptyText: 2, object: 2, flag: 1 });
  if (kind === "flag") {
    const name = c.oneOf("name", ["hasError", "failed", "isError"]);
    return { ...flag(name), fromCaught: ["true"], fromText: () => "true" };
  }
  const name = c.mostly("name", "error", "errorMessage", "loadError");
  if (kind === "object") {
    const fromCaught = ["caught as Error", 'caught instanceof Error ? caught : new Error("Unknown")'];
    const values = { sample: 'new Error("Invalid")', fromCaught, fromText: (text: string) => `new Error(${text})` };
    return { name, ...nullable(c, "Error"), ...showingKey("message"), ...values };
  }
  const fromCaught = [
    '"Failed"',
    "(caught as Error).message",
    'caught instanceof Error ? caught.message : "Unknown"',
    't("failed")',
    "`Failed: ${String(caught)}`",
  ];
  const base = kind === "text" ? nullable(c, "string") : plain("string", '""');
  return { name, ...base, ...SHOWING_ITSELF, sample: '"Invalid"', fromCaught, fromText: itself };
}

export function dataField(c: Choices): DataField {
  const kind = c.pick("kind", { user: 5, list: 2, count: 1.5, text: 1.5 });
  const named = (name: string) => ({ name: c.mostly("name", name, "data", "result"), fromReply: itself });
  const base = (type: string, blank: string) => (c.chance("nullable", 0.5) ? nullable(c, type) : plain(type, blank));
  switch (kind) {
    case "user": {
      const request = c.pick("request", { fetchUser: 5, findUser: 1, fetchJson: 1.5, fetchBody: 1 });
      const type = nullable(c, "User");
      const fromReply = (reply: string) =>
        request === "fetchBody" ? `${reply}.user` : request === "findUser" ? `${reply} ?? ${type.blank}` : reply;
      const edited = (user: string) => `${user} && { ...${user}, name: "edited" }`;
      const values = { sample: '{ id: 9, name: "guest" }', request, fromReply, edited };
      return { ...named("user"), ...type, ...showingKey("name"), ...values };
    }
    case "list": {
      const type = base("string[]", "[]");
      const tests = type.blank === "[]" ? [(list: string) => `${list}.length > 0`] : type.tests;
      const shown = (list: string) => `${list}.join()`;
      const showing = type.blank === "[]" ? { shown, shownUnguarded: [shown] } : showingKey("join()");
      const edited = (list: string) => `[...${type.blank === "[]" ? list : `(${list} ?? [])`}, "added"]`;
      return { ...named("items"), ...type, tests, ...showing, sample: '["sample"]', request: "fetchList", edited };
    }
    case "count": {
      const values = { sample: "9", request: "fetchCount", edited: (count: string) => `(${count} || 0) + 1` };
      return { ...named("count"), ...base("number", "0"), ...SHOWING_ITSELF, ...values };
    }
    case "text": {
      const values = { sample: '"sample"', request: "fetchText", edited: (text: string) => `${text} + "!"` };
      return { ...named("notice"), ...base("string", '""'), ...SHOWING_ITSELF, ...values };
    }
  }
}

export function isSet(c: Choices, field: Field, value: string): string {
  const [usual = itself, ...others] = field.tests;
  return c.mostly(`test of ${field.name}`, usual, ...others)(value);
}

export function isUnset(c: Choices, field: Field, value: string): string {
  const test = isSet(c, field, value);
  if (/^[\w.]+$/.test(test)) return `!${test}`;
  return / !==? /.test(test) ? test.replace(" !=", " ==") : `!(${test})`;
}
