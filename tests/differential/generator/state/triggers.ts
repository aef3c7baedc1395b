import type { Choices } from "../choices.js";
import { block, type Code, lines, when } from "../text.js";
import { type Field, isSet } from "./fields.js";
import { type Guard, type Operation, requestBody } from "./operation.js";
import type { Control, Owner } from "./owner.js";
import { raise } from "./stores.js";

export type Trigger = "event" | "effect" | "both";

/** Adds an operation to its owner, with what sets it off. `flags` are all the owner's busy flags. */
export function addOperation(c: Choices, owner: Owner, operation: Operation, trigger: Trigger, flags: Field[]): void {
  if (trigger === "effect" && !owner.isClass) return addEffect(c, owner, operation);

  const { kind } = operation;
  const guard = c.pick("guard", { none: 2, disabled: 5, hidden: 2, early: 1, lock: 1, requestId: 1 });
  const fields = c.chance("guards its own flag only", 0.15) ? [operation.busy] : flags;
  const stable = trigger !== "event" && !owner.isClass && c.chance("stable", 0.5);
  const body = handlerBody(c, owner, { ...operation, startsBusy: false }, guard, fields);
  const handler = owner.define(kind, [trigger === "event" && validation(c, owner, operation), body], { stable });

  if (trigger !== "event") owner.effect(`void ${handler}();`, stable ? [handler] : c.oneOf("on", [[], [owner.id]]));
  if (trigger === "both" && !owner.isClass && c.chance("polls", 0.08)) {
    owner.effect([`const poll = setInterval(${handler}, 5000);`, "return () => clearInterval(poll);"], []);
  }
  if (trigger === "effect") return;
  const off: Control["guard"] = guard === "disabled" || guard === "hidden" ? { how: guard, fields } : undefined;
  owner.controls.push({ kind: c.mostly("control", "button", "form"), handler: kind, guard: off });
}

function handlerBody(c: Choices, owner: Owner, operation: Operation, guard: string, flags: Field[]): Code {
  switch (guard) {
    case "early": {
      const busy = flags.map((field) => isSet(c, field, owner.store.read(field)));
      return [when(busy.join(" || "), "return;"), requestBody(c, owner, operation)];
    }
    case "lock": {
      const lock = owner.ref("inFlight", "false");
      return [
        `if (${lock}) return;`,
        `${lock} = true;`,
        requestBody(c, owner, operation, undefined, `${lock} = false;`),
      ];
    }
    case "requestId": {
      const latest = owner.ref("latest", "0");
      const ticket = c.mostly(
        "ticket",
        `const ticket = ++${latest};`,
        `${latest} += 1;\nconst ticket = ${latest};`,
        `const ticket = ${latest} + 1;\n${latest} = ticket;`,
      );
      const guard = { isStale: `ticket !== ${latest}`, isFresh: `ticket === ${latest}` };
      return [ticket, requestBody(c, owner, operation, guard)];
    }
    default:
      return requestBody(c, owner, operation);
  }
}

function validation(c: Choices, { store }: Owner, { kind, error }: Operation): Code {
  if (!error || !c.chance("validates", 0.2)) return [];
  return when(`coin("${kind} is invalid")`, [store.write(c.in("validation"), [raise(error)]), "return;"]);
}

interface Cancellation {
  setUp?: string;
  guard?: Guard;
  cleanUp?: string;
}

function cancellation(c: Choices, owner: Owner): Cancellation {
  const by = (setUp: string, isStale: string, cleanUp: string, signal?: string): Cancellation => {
    const isFresh = isStale.startsWith("!") ? isStale.slice(1) : `!${isStale}`;
    return { setUp, cleanUp, guard: { isStale, isFresh, signal } };
  };
  switch (c.pick("cancellation", { none: 3, cancelled: 4, active: 2, signal: 2, mounted: 1 })) {
    case "none":
      return {};
    case "cancelled":
      return by("let cancelled = false;", "cancelled", "cancelled = true;");
    case "active":
      return by("let active = true;", "!active", "active = false;");
    case "signal": {
      const setUp = "const controller = new AbortController();";
      return by(setUp, "controller.signal.aborted", "controller.abort();", "controller.signal");
    }
    case "mounted": {
      const mounted = owner.ref("mounted", "true");
      return by(`${mounted} = true;`, `!${mounted}`, `${mounted} = false;`);
    }
  }
}

function addEffect(c: Choices, owner: Owner, operation: Operation): void {
  const { setUp, guard, cleanUp } = cancellation(c, owner);
  const dependencies = c.oneOf("on", [[], ["id"]]);
  const startsBusy = operation.startsBusy && (dependencies.length === 0 || c.chance("never raises", 0.1));
  const body = lines(requestBody(c, owner, { ...operation, startsBusy }, guard));
  const isDebounced = c.chance("debounced", 0.08);
  const skip = dependencies.length > 0 && c.chance("skips", 0.12) && "if (id % 2 === 0) return;";
  const cleanUps = lines(cleanUp, isDebounced && "clearTimeout(timer);");
  const start = isDebounced ? block("const timer = setTimeout(async () =>", body, ", 300);") : started(c, body);
  owner.effect([skip, setUp, start, cleanUps && block("return () =>", cleanUps, ";")], dependencies);
}

/** An effect cannot be async, and what it returns is its cleanup. */
function started(c: Choices, body: string): Code {
  if (!/\bawait\b|^(if .*)?return;/m.test(body)) return body;
  return c.oneOf("wrapper", [
    [block("async function run()", body), "void run();"],
    [block("const run = async () =>", body, ";"), "run();"],
    block("void (async () =>", body, ")();"),
  ]);
}
