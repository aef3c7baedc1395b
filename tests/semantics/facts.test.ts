import { describe, expect, test } from "vitest";
import { hasEffects } from "../../src/semantics/effects.js";
import { mayThrow } from "../../src/semantics/throws.js";
import { isTrusted } from "../../src/semantics/trust.js";
import { subjectOf } from "../support/workspace.js";

const FILES = {
  "src/helpers.ts": `export let calls = 0;
export const counted = () => ++calls;
export const doubled = (n: number) => n * 2;
export const toError = (cause: unknown) => { if (!cause) throw new Error("none"); return cause; };
export interface User { name: string }
export const parsed = (text: string): User => JSON.parse(text);
export const made = (name: string): User => ({ name });
`,
};

function ask(question, text) {
  const imports = 'import { counted, doubled, made, parsed, toError, type User } from "./helpers";';
  const { subject, workspace } = subjectOf(`${imports}\n${text}`, FILES);
  return question(subject, workspace);
}

describe("a call is judged by what it resolves to", () => {
  test.each([
    ['const subject = ["a"].join();', false],
    ["const room = { join: () => counted() }; const subject = room.join();", true],
    ["const subject = doubled(2);", false],
    ["const subject = [1].map(counted);", true],
    ["const String = counted; const subject = String();", true],
    ["declare function format(): string; const subject = format();", true],
    ["const box = { get next() { return counted(); } }; const subject = box.next;", true],
  ])("effects of `%s`: %s", (text, expected) => expect(ask(hasEffects, text)).toBe(expected));

  test.each([
    ["const subject = doubled(2);", false],
    ["const subject = toError(0);", true],
    ['const subject = made("a").name;', false],
    ["declare const reply: any; const subject = reply.status;", true],
    ["declare const reply: any; const subject = reply?.status;", false],
  ])("`%s` may throw: %s", (text, expected) => expect(ask(mayThrow, text)).toBe(expected));
});

test.each([
  ['const subject = made("a");', true],
  ['const subject = parsed("null");', false],
  ['const { user } = { user: parsed("null") }; const subject = user;', false],
  ["const users: User[] = []; const subject = users[0];", false],
  ['const run = (make: () => User) => make(); const subject = run(() => made("a"));', true],
  ['const run = (make: () => User) => make(); const subject = run(() => parsed("null"));', false],
  ['const box = { user: made("a") }; box["user"] = parsed("null"); const subject = box.user;', false],
  [
    'const box = { user: made("a") }; const fill = (to: typeof box) => { to["user"] &&= parsed("null"); }; fill(box); const subject = box.user;',
    false,
  ],
  ['const box = { user: made("a") }; Object.assign(box, { user: parsed("null") }); const subject = box.user;', false],
  ["let later!: User; const subject = later;", false],
])("`%s` has its declared type: %s", (text, expected) => expect(ask(isTrusted, text)).toBe(expected));
