import { isDeepStrictEqual } from "node:util";
import { describe, failuresOf, type Outcome, outcomeOf, REPLIES } from "./api.js";
import type { Exports } from "./modules.js";
import { hashed } from "./random.js";

/** Something that can happen next. */
export interface Action {
  /** Unique among those on offer, and the same for both programs as long as they agree. */
  words: string;
  /** The words without what tells one request or reply from the next. */
  gist: string;
  weight: number;
  perform(): void;
}

interface Request {
  id: number;
  name: string;
  kind: string;
  /** The requests of its kind that were under way at the same time. */
  rivals: Set<Request>;
  outcome?: Outcome;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

const REFUSAL_RATE = 0.25;

/** Everything outside the program: the server, the clock and other code. */
export class World {
  /** What the program has done to the world since this was last emptied. */
  log: string[] = [];
  /** Decides the coins of the present step. */
  luck = 0;
  private count = 0;
  private readonly requests: Request[] = [];
  private readonly timers = new Map<number, () => void>();
  private readonly listeners = new Map<number, { label: string; listener: () => void }>();
  private settledInThisStep: Request | undefined;

  constructor(private readonly emptyErrors: boolean) {}

  /** Limit 4: of two requests of one kind that were under way together, one has failed and the other has not. */
  get hasMixedRace(): boolean {
    const mayBe = (outcome: Outcome) => (request: Request) =>
      request.outcome === outcome || request.outcome === "either";
    return this.requests.filter(mayBe("failure")).some(({ rivals }) => [...rivals].some(mayBe("success")));
  }

  get pending(): Request[] {
    return this.requests.filter(({ outcome }) => outcome === undefined);
  }

  readonly api: Exports = {
    ...Object.fromEntries(Object.keys(REPLIES).map((name) => [name, this.request.bind(this, name)])),
    track: (...values: unknown[]) => this.record("track", values),
    logged: (label: string, value: unknown) => {
      this.record("logged", [label]);
      return value;
    },
    coin: (label: string) => this.choose("coin", label, [false, true]),
    oneOf: (label: string, values: unknown[]) => this.choose("oneOf", label, values),
    validate: (kind: string) => {
      if (this.refuses("validate", kind)) throw new Error(`invalid ${kind}`);
    },
    isRefused: (kind: string) => this.refuses("isRefused", kind),
    subscribe: (label: string, listener: () => void) => {
      const id = ++this.count;
      this.record("subscribe", [label]);
      this.listeners.set(id, { label, listener });
      return () => void this.listeners.delete(id);
    },
    t: (key: string) => `«${key}»`,
  };

  readonly globals: Exports = {
    setTimeout: (callback: () => void, delay: number) => this.startTimer("setTimeout", callback, delay),
    setInterval: (callback: () => void, delay: number) => this.startTimer("setInterval", callback, delay),
    clearTimeout: (id: number) => void this.timers.delete(id),
    clearInterval: (id: number) => void this.timers.delete(id),
  };

  beginStep(luck: number): void {
    this.luck = luck;
    this.log = [];
    this.settledInThisStep = undefined;
  }

  actions(): Action[] {
    const timers = [...this.timers].map(([id, callback]) => ({
      words: `timer #${id} fires`,
      gist: "timer fires",
      weight: 1,
      perform: callback,
    }));
    const listeners = [...this.listeners].map(([id, { label, listener }]) => ({
      words: `listener ${label} #${id} is called`,
      gist: `listener ${label} is called`,
      weight: 0.7,
      perform: listener,
    }));
    return [...this.pending.flatMap((request) => this.endingsOf(request)), ...timers, ...listeners];
  }

  private startTimer(name: "setTimeout" | "setInterval", callback: () => void, delay: number): number {
    const id = ++this.count;
    this.record(name, [delay]);
    this.timers.set(id, () => {
      if (name === "setTimeout") this.timers.delete(id);
      callback();
    });
    return id;
  }

  private endingsOf(request: Request): Action[] {
    const { id, name, kind } = request;
    const ending = (verb: "succeeds" | "fails") => (value: unknown, index: number, all: unknown[]) => ({
      words: `${name}(${kind}) #${id} ${verb} with ${describe(value)}`,
      gist: `${name}(${kind}) ${verb} ${index}`,
      weight: (index === 0 ? 1 : 0.5) / Math.sqrt(all.length),
      perform: () => {
        request.outcome = verb === "fails" ? "failure" : outcomeOf(name, value);
        this.settledInThisStep = request;
        request[verb === "fails" ? "reject" : "resolve"](value);
      },
    });
    return [
      ...(REPLIES[name]?.(id) ?? []).map(ending("succeeds")),
      ...failuresOf(id, this.emptyErrors).map(ending("fails")),
    ];
  }

  private request(name: string, kind: string, ...rest: unknown[]): Promise<unknown> {
    this.record(name, [kind, ...rest]);
    return new Promise((resolve, reject) => void this.enter(name, kind, resolve, reject));
  }

  private enter(name: string, kind: string, resolve: Request["resolve"], reject: Request["reject"]): Request {
    // A handler's second request goes on with the race that its first was in.
    const inherited = this.settledInThisStep?.rivals ?? [];
    const rivals = new Set([...this.pending, ...inherited].filter((other) => other.kind === kind));
    const request: Request = { id: ++this.count, name, kind, rivals, resolve, reject };
    for (const rival of rivals) rival.rivals.add(request);
    this.requests.push(request);
    return request;
  }

  /** A request whose reply is refused has failed, and so has one that is refused before it is sent. */
  private refuses(name: string, kind: string): boolean {
    const refused = hashed(this.luck, name, kind) < REFUSAL_RATE;
    this.record(name, [kind], refused ? " refuses" : "");
    if (refused && this.settledInThisStep?.kind === kind) this.settledInThisStep.outcome = "failure";
    else if (refused && name === "validate") this.failUnsent(name, kind);
    return refused;
  }

  private failUnsent(name: string, kind: string): void {
    const ignore = () => {};
    this.enter(name, kind, ignore, ignore).outcome = "failure";
  }

  private choose<T>(name: string, label: string, values: T[]): T | undefined {
    const value = values[Math.floor(hashed(this.luck, label) * values.length)];
    // Reading through an empty body throws, and then the request has failed, or fails before it is sent.
    const kind = /^(.+) body$/.exec(label)?.[1];
    if (kind && this.settledInThisStep?.kind === kind) this.settledInThisStep.outcome = "either";
    else if (kind && isDeepStrictEqual(value, {})) this.failUnsent(name, kind);
    this.record(name, [label], ` → ${describe(value)}`);
    return value;
  }

  private record(name: string, values: unknown[], result = ""): void {
    this.log.push(`${name}(${values.map(describe).join(", ")})${result}`);
  }
}
