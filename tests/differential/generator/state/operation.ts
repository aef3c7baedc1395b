import type { Choices } from "../choices.js";
import { block, type Code, lines, when } from "../text.js";
import type { DataField, ErrorField, Field } from "./fields.js";
import type { Owner } from "./owner.js";
import { clear, raise, type Write } from "./stores.js";
import { twisted } from "./twists.js";

/** One request and the fields that tell how it goes. */
export interface Operation {
  kind: string;
  busy: Field;
  error: ErrorField | undefined;
  data: DataField | undefined;
  done: Field | undefined;
  /** Whether the flag is up from the first render, so that a request on mount need not raise it. */
  startsBusy: boolean;
  /** The odds of a twist in each part of it. */
  awkwardness: number;
}

/** What keeps a stale reply from being stored. */
export interface Guard {
  isStale: string;
  isFresh: string;
  signal?: string;
}

/** Each says that its result is a user, and none checks it. */
const TYPING_HELPERS = [
  "return (await fetchJson(kind, id, signal)) as User;",
  "const body = await fetchJson(kind, id, signal);\nreturn body;",
  "const [first] = await Promise.all([fetchJson(kind, id, signal)]);\nreturn first;",
].map((body) => block("async function loadUser(kind: string, id: number, signal?: AbortSignal): Promise<User>", body));

type Form = "finally" | "both" | "after" | "uncaught" | "chain" | "chainBoth" | "chainPair";

/** The statements that send a request and store its outcome. `release` runs at every end of it. */
export function requestBody(c: Choices, owner: Owner, operation: Operation, guard?: Guard, release?: string): Code {
  const form = c.pick<Form>("form", {
    finally: 10,
    both: 4,
    after: 2,
    uncaught: operation.error ? 0.3 : 4,
    chain: 3,
    chainBoth: 2,
    chainPair: 1,
  });
  const parts = new Parts(c, owner, operation, form, guard, release);
  if (form.startsWith("chain")) return [parts.start(false), parts.chain()];

  const startsInside = c.chance("starts inside", 0.15);
  const attempt = block("try", [startsInside && parts.start(true), parts.awaited()]);
  const failure = form === "uncaught" ? "" : lines(parts.failure());
  const handled = form === "uncaught" ? "" : block(/\bcaught\b/.test(failure) ? "catch (caught)" : "catch", failure);
  const last = form === "finally" || form === "uncaught" ? block("finally", parts.end()) : "";
  const statement = [attempt, handled, last].filter(Boolean).join(" ");
  return [!startsInside && parts.start(false), statement, form === "after" && parts.end()];
}

class Parts {
  private readonly request: string;
  private readonly endsInPlace: boolean;

  constructor(
    private readonly c: Choices,
    private readonly owner: Owner,
    private readonly operation: Operation,
    private readonly form: Form,
    private readonly guard: Guard | undefined,
    private readonly release: string | undefined,
  ) {
    const request = operation.data?.request ?? c.pick("request", { send: 3, submit: 1 });
    const helper = request === "fetchJson" && c.chance("typed by a helper", 0.6) && c.oneOf("helper", TYPING_HELPERS);
    if (helper) owner.helpers.add(helper);
    this.request = helper ? "loadUser" : request;
    this.endsInPlace = form === "both" || form === "chainBoth";
  }

  start(isCaught: boolean): Code {
    const { c, operation } = this;
    const { busy, error, data, done, startsBusy } = operation;
    if (startsBusy && c.chance("no start", 0.5)) return [];
    const writes = [
      raise(busy),
      error && !c.chance("sticky error", 0.07) && clear(error),
      data && c.chance("drops data", 0.35) && clear(data),
      done && !c.chance("stays done", 0.1) && clear(done),
    ];
    return this.part("start", this.written("start", writes), isCaught);
  }

  awaited(): Code {
    const { c, owner, operation, guard } = this;
    const { data } = operation;
    const isBare = data && owner.store.kind === "cells" && !guard && data.fromReply("") === "";
    if (isBare && c.chance("awaited in place", 0.3)) return this.success(`await ${this.call()}`, true);
    const success = lines(this.success("reply", true));
    return [`${/\breply\b/.test(success) ? "const reply = " : ""}await ${this.call()};`, success];
  }

  chain(): Code {
    const { c, form, owner, operation } = this;
    const callback = (parameter: string, code: Code) => {
      const body = lines(code);
      const lone = /^(set\w+)\((reply|caught as Error)\);$/.exec(body)?.[1];
      if (lone && owner.store.setter && c.chance(`passes setter for ${parameter}`, 0.6)) return lone;
      const head = `${/\bawait\b/.test(body) ? "async " : ""}(${body.includes(parameter) ? parameter : ""}) =>`;
      const isExpression = /^(?!if|return)[^\n]*\);$/.test(body) && !c.chance(`braces for ${parameter}`, 0.4);
      return isExpression ? `${head} ${body.slice(0, -1)}` : block(head, body);
    };
    const success = callback("reply", this.success("reply", form !== "chainPair"));
    const failure = callback("caught", this.failure());
    const links =
      form === "chainPair" ? [`.then(${success}, ${failure})`] : [`.then(${success})`, `.catch(${failure})`];
    const last = c.mostly(`last link of ${operation.kind}`, "finally", "then");
    return `${lines(this.call(), links, !this.endsInPlace && `.${last}(${callback("nothing", this.end())})`)};`;
  }

  private success(reply: string, isCaught: boolean): Code {
    const { c, operation } = this;
    const { busy, error, data, done } = operation;
    const ends = this.endsInPlace && !c.chance("stays busy", 0.12);
    const writes = [
      data && { field: data, value: data.fromReply(reply) },
      done && raise(done),
      error && c.chance("success clears error", 0.1) && clear(error),
      ends && clear(busy),
    ];
    const stored = this.part("success", this.written("success", writes), isCaught);
    return this.guarded("success", [this.request === "submit" && this.refusal(isCaught), stored], this.endsInPlace);
  }

  /** A reply can say no, with a text that may be empty. */
  private refusal(isCaught: boolean): Code {
    const { error, busy } = this.operation;
    const text = this.c.oneOf("refusal text", ['reply.message || "Refused"', "reply.message"]);
    if (!error || (isCaught && this.c.chance("refusal throws", 0.4))) {
      return 'if (!reply.ok) throw new Error(reply.message || "Refused");';
    }
    // An Error with an empty message is outside limit 3.
    const value = error.fromText(error.type.startsWith("Error") ? '"Refused"' : text);
    const ends = this.endsInPlace || this.form === "after";
    return when("!reply.ok", [this.written("refusal", [{ field: error, value }, ends && clear(busy)]), "return;"]);
  }

  failure(): Code {
    const { c, operation } = this;
    const { busy, error, data, kind } = operation;
    const writes = [
      error && { field: error, value: c.oneOf("error value", error.fromCaught) },
      data && c.chance("failure drops data", 0.15) && clear(data),
      this.endsInPlace && !c.chance("stuck", 0.07) && clear(busy),
    ];
    const statements = [!error && `track("${kind} failed");`, ...this.written("failure", writes)];
    const rethrow = c.chance("rethrows", 0.03) && "throw caught;";
    return this.guarded("failure", [this.part("failure", statements, false), rethrow], this.endsInPlace);
  }

  end(): Code {
    const statements = this.part("end", this.written("end", [clear(this.operation.busy)]), false);
    if (!this.guard || this.c.chance("unguarded end", 0.12)) return [this.release, statements];
    return when(this.guard.isFresh, statements);
  }

  private call(): string {
    const signal = this.guard?.signal ? `, ${this.guard.signal}` : "";
    return `${this.request}("${this.operation.kind}", ${this.owner.id}${signal})`;
  }

  private guarded(name: string, statements: Code, releases: boolean): Code {
    const { c, guard } = this;
    if (!guard || c.chance(`unguarded ${name}`, 0.04)) return [releases && this.release, statements];
    return c.chance(`${name} returns`, 0.5)
      ? [`if (${guard.isStale}) return;`, statements]
      : when(guard.isFresh, statements);
  }

  private written(name: string, writes: (Write | false | undefined)[]): string[] {
    const c = this.c.in(name);
    const chosen = writes.filter((write) => !!write);
    return this.owner.store.write(c, c.shuffled("order", chosen, 0.3));
  }

  private part(name: string, statements: Code[], isCaught: boolean): Code {
    const { kind, busy, error, awkwardness } = this.operation;
    const giveUp = [...(error ? [raise(error)] : []), clear(busy)];
    const canAwait = !(this.form.startsWith("chain") && name === "start");
    return twisted(this.c.in(name), this.owner, { kind, name, isCaught, canAwait, giveUp }, statements, awkwardness);
  }
}
