import { describe, expect, test } from "vitest";
import type { OwnerField } from "../../src/base/declared-states.js";
import { isMet } from "../../src/base/states/met.js";
import { resolveStates } from "../../src/base/states/resolve.js";
import { suggestStates } from "../../src/base/states/suggest.js";
import { parseStates, StatesError } from "../../src/base/states/syntax.js";

const flag = (name: string): OwnerField => ({ name, holder: "prop", kind: "flag" });
const optional = (name: string): OwnerField => ({ name, holder: "prop", kind: "value", mayBeAbsent: true });
const tag = (name: string, ...values: string[]): OwnerField => ({ name, holder: "prop", kind: "tag", values });

const FIELDS = [
  ...["primary", "plain", "isDisabled", "hasError", "showCreate", "$wide", "aria-busy"].map(flag),
  ...["errorMessage", "token", "href", "onClick"].map(optional),
  tag("stage", "draft", "in review", "sent"),
];

/** Each variant as `name=selectors(payloads)`. */
function resolved(text: string, fields = FIELDS) {
  return resolveStates(parseStates(text), fields).variants.map(
    ({ name, selectors, payloads }) =>
      `${name}=${selectors.join("+")}(${payloads.map(({ field, optional }) => field + (optional ? "?" : "")).join()})`,
  );
}

describe("a declaration", () => {
  test.each([
    ["normal | primary | disabled", ["normal=()", "primary=primary()", "disabled=isDisabled()"]],
    ["create | none", ["create=showCreate()", "none=()"]],
    ["ok | error(errorMessage)", ["ok=()", "error=hasError(errorMessage)"]],
    ["ok | error(errorMessage?)", ["ok=()", "error=hasError(errorMessage?)"]],
    ["both=primary+plain | plain | normal", ["both=primary+plain()", "plain=plain()", "normal=()"]],
    ["quiet=plain | quiet=isDisabled | loud", ["quiet=plain()", "quiet=isDisabled()", "loud=()"]],
    ["closed | created(token)", ["closed=()", "created=token(token)"]],
    ["href | onClick | neither", ["href=href(href)", "onClick=onClick(onClick)", "neither=()"]],
    ["link=href | text", ["link=href(href)", "text=()"]],
    ["narrow | wide | busy=aria-busy", ["narrow=()", "wide=$wide()", "busy=aria-busy()"]],
    ["stage: sent(token) | *", ["sent=(token)", "draft=()", "in review=()"]],
    ['stage: "in review"(token?) | *', ["in review=(token?)", "draft=()", "sent=()"]],
  ])("%s", (text, variants) => {
    expect(resolved(text)).toEqual(variants);
  });

  test.each(["ok|error(errorMessage)", "  | ok\r\n  | error ( errorMessage )\n", "ok\t|\terror(errorMessage)"])(
    "%j says the same",
    (text) => expect(resolved(text)).toEqual(resolved("ok | error(errorMessage)")),
  );

  test("lists its fields, the tag first", () => {
    expect(resolveStates(parseStates("stage: sent(token) | draft(href, token)"), FIELDS)).toMatchObject({
      tag: "stage",
      fields: ["stage", "token", "href"],
    });
  });

  test.each([
    ["", "", "a variant's name is missing"],
    ["ok | | plain", "|", "a variant's name is expected"],
    ["ok | error(errorMessage", "", "`,` or `)` is missing"],
    ["ok, plain", ",", "`|` is expected"],
    ["ok | wrong=nope", "nope", "there is no field `nope`"],
    ["ok | error(message)", "message", "there is no field `message`"],
    ["ok | fine | plain", "fine", "only one variant can be the resting one"],
    ["ok | primry", "primry", "only one variant can be the resting one"],
    ["a=plain | a=primary(token) | ok", "a", "`a` has two meanings"],
    ["a=plain | b=plain | ok", "b", "this one never holds"],
    ["plain", "plain", "two variants or more"],
    ["plain | *", "*", "the other values of a tag"],
    ["stage: gone | *", "gone", "has no value `gone`"],
    ["stage: sent | sent", "sent", "stands twice"],
    ["stage: sent=plain | *", "plain", "none takes `=`"],
    ["token: a | *", "*", "no closed set"],
    ["ok | error(token, token)", "token", "stands twice in one variant"],
    ['ok | "a*/b"=plain', '"a*/b"', "a variant's name starts with a letter"],
  ])("%j is refused at %j", (text, place, message) => {
    const error = (() => {
      try {
        return resolved(text);
      } catch (thrown) {
        return thrown;
      }
    })();
    if (!(error instanceof StatesError)) throw new Error(`It gave ${String(error)}`);
    expect(error.message).toContain(message);
    expect(text.slice(error.at.start, error.at.end)).toBe(place);
  });
});

test.each([
  ["its tag is there, and its flags are gone", [tag("variant", "primary", "plain", "normal")], true],
  ["the resting variant has no value", [tag("variant", "primary", "plain")], true],
  ["the values are in upper case", [tag("type", "PRIMARY", "PLAIN", "NORMAL")], true],
  ["a flag is still there", [tag("variant", "primary", "plain"), flag("isPlain")], false],
  ["two values are missing", [tag("variant", "primary", "other")], false],
  ["there is no tag", [optional("token")], false],
])("where %s, a declaration is met: %j", (_, fields, expected) => {
  expect(isMet(parseStates("primary | plain | normal"), fields, (name) => name)).toBe(expected);
});

test.each([
  [[flag("isError"), flag("isDisabled"), optional("errorMessage")], "default | error(errorMessage) | disabled"],
  [[flag("isDefault"), flag("isBig")], "normal | default | big"],
  [[flag("loading"), optional("error")], "default | loading | error(error)"],
  [[tag("kind", "text", "image"), optional("imageUrl")], "kind: image(imageUrl?) | *"],
  [[optional("href"), optional("onClick")], "default | href | onClick"],
  [[optional("href")], undefined],
])("the suggestion for %j is %j", (fields, expected) => {
  expect(suggestStates(fields, fields)).toBe(expected);
});
