import { once } from "../../../base/collections.js";
import { dependenciesOf } from "../../../react/hooks.js";
import { functionBehind, functionOfMember } from "../../../semantics/functions.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { ts } from "../../../syntax/compiler.js";
import { isAsync } from "../../../syntax/functions.js";
import { type FunctionNode, isFunctionNode, memberName } from "../../../syntax/nodes.js";
import type { Effect, Handler, Label, Machine } from "../machine/machine.js";
import { ANY_VALUE, literal, type Value } from "../machine/values.js";
import { spelledValue } from "../read/literals.js";
import type { Obstacle } from "../read/writes.js";
import { ANY, Builder, TooLong, type WriteSite } from "./builder.js";
import { callFunction, inline } from "./calls.js";
import { type Context, detached, type StateCode } from "./context.js";
import { type EntryPoint, EntryPointFinder } from "./entries.js";
import { counterSite, lowerExpression } from "./expressions.js";
import { offersAmong } from "./offers.js";
import { pausesBeforeSetters } from "./pauses.js";
import { callbacksBetweenSetters } from "./reentries.js";
import { Relevance, type TrackedRef } from "./relevance.js";
import { lowerDispatch, lowerWrite } from "./setters.js";
import { lowerStoreEntry, storeOffers } from "./store-entries.js";

export interface Lowered {
  machine: Machine;
  /** By the number in a `write` step. */
  sites: readonly WriteSite[];
  obstacles: readonly Obstacle[];
  entries: readonly EntryPoint[];
  /** The effects that bear on the cluster. */
  effects: ReadonlySet<ts.Node>;
  throwingUpdaters: ReadonlySet<ts.Node>;
  /** The words of the steps that go on after a call such as `flushSync`. */
  pauseWords: ReadonlySet<string>;
  /** The calls in which a callback may set the state between two setters. */
  reentries(): readonly ts.Node[];
}

/** An owner's handlers and effects as plain steps; `undefined` where they would be too many. */
export function lower(code: StateCode): Lowered | undefined {
  try {
    return new Lowering(code).result();
  } catch (error) {
    if (error instanceof TooLong) return undefined;
    throw error;
  }
}

class Lowering {
  private readonly builder: Builder;
  private readonly relevance: Relevance;
  private readonly finder: EntryPointFinder;
  private readonly readAt: Context["readAt"];
  private readonly offeredWhen = once(() => offersAmong(this.finder.entries, this.code));

  constructor(private readonly code: StateCode) {
    this.builder = new Builder(code.fields.length);
    this.relevance = new Relevance(code);
    this.finder = new EntryPointFinder(code, this.relevance);
    const reads = new Map(code.reads.map((read): [ts.Node, typeof read] => [read.node, read]));
    this.readAt = (node) => reads.get(node);
  }

  result(): Lowered {
    const { builder, code, relevance, finder } = this;
    const { node } = code.owner;
    const ofClass = ts.isClassLike(node) ? this.lowerClass(node) : undefined;
    if (isFunctionNode(node) && node.body && !code.store) finder.walk(node.body);
    const ofStore = (code.store?.entries ?? []).map((entry): Handler => ({
      start: this.routine(false, (context) => lowerStoreEntry(entry, context)),
      words: entry.words,
      enabled: true,
      escaped: true,
      offered: () => storeOffers(entry, code.fields),
    }));
    const starts = code.initial.arms.map((assignments, arm) => ({
      site: builder.siteOf({ kind: "write", write: code.initial, arm }),
      row: code.fields.map((_, field) => {
        const term = assignments.findLast((each) => each.field === field)?.value;
        return term?.kind === "value" ? term.value : literal(undefined);
      }),
    }));
    const machine: Machine = {
      fields: code.fields,
      starts,
      refs: [...relevance.refs.values()].map(firstValueOf),
      steps: builder.steps,
      effects:
        ofClass?.effects ??
        [...relevance.effects.keys()].sort((a, b) => a.pos - b.pos).map((call, index) => this.lowerEffect(call, index)),
      handlers: [...finder.entries.map((entry) => this.lowerEntry(entry)), ...(ofClass?.handlers ?? []), ...ofStore],
      outsideTriggers: [...relevance.outsideTriggers],
      siblingTriggers: relevance.triggersSetBy(code.initial.node),
    };
    return {
      machine,
      sites: builder.sites,
      obstacles: this.obstacles(),
      entries: finder.entries,
      effects: new Set(relevance.effects.keys()),
      reentries: once(() => callbacksBetweenSetters(builder, machine.handlers, code.types.workspace)),
      throwingUpdaters: builder.throwingUpdaters,
      pauseWords: new Set([...builder.pauses.keys()].map(({ words }) => words)),
    };
  }

  /** A setter that no step stands for has not been shown to be dead. */
  private obstacles(): Obstacle[] {
    const { steps, pauses, obstacles } = this.builder;
    const found = [...this.finder.obstacles, ...obstacles, ...pausesBeforeSetters(steps, pauses)];
    const lowered = new Set(this.builder.sites.flatMap((site) => (site.kind === "write" ? [site.write] : [])));
    const unseen = [...new Set(this.code.writes.values())].filter((write) => !lowered.has(write));
    return found.length > 0
      ? found
      : unseen.map(({ node }) => ({ code: "unsupported-flow", node, message: "It cannot be told when this runs." }));
  }

  private routine(stale: boolean, body: (context: Context) => void): Label {
    const { builder, code, relevance, readAt } = this;
    const [start, end] = [builder.place(), builder.label()];
    body({
      builder,
      code,
      relevance,
      readAt,
      handlersFiredBy: (call) => this.finder.firedBy(call),
      exits: { throw: end, return: end },
      returns: { kind: "value", result: builder.fresh(), awaited: false },
      inTry: false,
      inlining: new Set(),
      stale: new Set(stale ? code.fields.keys() : []),
      checked: new Set(),
    });
    builder.place(end);
    builder.emit({ op: "end" });
    return start;
  }

  private lowerEntry(entry: EntryPoint): Handler {
    const { target, words } = entry;
    const { builder } = this;
    const start = this.routine(entry.runBy === "code" && !this.code.seeksBugs, (context) => {
      if (target.kind === "setter") return void lowerWrite(target.write, context);
      if (target.kind === "dispatch") return void lowerDispatch(target.reducer, undefined, context);
      const run = (handler: FunctionNode): void =>
        builder.spawn((end) => void callFunction(handler, [], detached(context, end)));
      run(target.fn);
      // Any code on its way can stop the event.
      for (const follower of this.finder.followersOf(entry)) builder.choose(ANY, () => run(follower));
    });
    const escaped = entry.runBy === "code";
    return { start, words, enabled: escaped || entry.enabled, escaped, offered: () => this.offeredWhen()(entry) };
  }

  private lowerEffect(call: ts.CallExpression, effect: number): Effect {
    const [body] = call.arguments;
    const fn = body && functionBehind(body);
    const [only, another] = reactCallOf(call) === "useEffect" ? (dependenciesOf(call)?.elements ?? []) : [];
    const fresh = only && !another ? functionBehind(only) : undefined;
    const start = this.routine(false, (outer) =>
      crashingOnThrow({ ...outer, fresh }, (context) => {
        if (fn && isAsync(fn)) callFunction(fn, [], context);
        else if (fn) inline(fn, [], context, { kind: "cleanup", effect });
        else if (body) lowerExpression(body, context);
      }),
    );
    const { fields = [], triggers = [], everyRender = false } = this.relevance.effects.get(call) ?? {};
    return {
      start,
      isLayout: reactCallOf(call) !== "useEffect",
      watches: [...(everyRender ? this.code.fields.keys() : fields)],
      triggers: triggers.map(({ name }) => name),
    };
  }

  /** Any method may be called through a ref, so each is a handler that is always there. */
  private lowerClass(owner: ts.ClassLikeDeclaration): { effects: Effect[]; handlers: Handler[] } {
    const found: ReturnType<Lowering["lowerClass"]> = { effects: [], handlers: [] };
    for (const member of owner.members) {
      const name = memberName(member.name);
      const fn = functionOfMember(member);
      if (fn && name === "getDerivedStateFromError") {
        const start = this.routine(true, (context) => inline(fn, undefined, context, { kind: "state" }));
        found.handlers.push({ start, words: "a child throws", enabled: true, escaped: true });
      } else if (!this.relevance.acts(member)) {
        continue;
      } else if (fn && name === "componentDidMount") {
        found.effects.push({
          start: this.routine(true, (outer) => crashingOnThrow(outer, (context) => callFunction(fn, [], context))),
          isLayout: true,
          watches: [],
          triggers: this.relevance.remounts(true),
        });
      } else if (fn && !name?.startsWith("render")) {
        this.finder.escape(fn);
      } else {
        ts.forEachChild(fn ?? member, (child) => this.finder.walk(child));
      }
    }
    return found;
  }
}

function firstValueOf({ index, initial, isCounter }: TrackedRef): Value {
  if (isCounter) return { kind: "box", site: counterSite(index), latest: true, content: undefined };
  return initial ? (spelledValue(initial) ?? ANY_VALUE) : literal(undefined);
}

function crashingOnThrow(context: Context, body: (inner: Context) => void): void {
  const { builder, exits } = context;
  const thrown = builder.label();
  body({ ...context, exits: { ...exits, throw: thrown } });
  if (!builder.isUsed(thrown)) return;
  builder.jump(exits.return);
  builder.place(thrown);
  builder.emit({ op: "crash" });
}
