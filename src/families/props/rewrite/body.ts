import { DEFINED, type Facts, mayHold } from "../../../base/formula.js";
import type { Edit } from "../../../edit/edits.js";
import { dropNeedlessGuards } from "../../../edit/narrowing.js";
import { conditional, primary, replaceExpression } from "../../../edit/precedence.js";
import type { PropRead } from "../../../react/prop-reads.js";
import { contains } from "../../../syntax/nodes.js";
import {
  hasPayload,
  type Payload,
  payloadsOf,
  type PropsDesign,
  type TaggedDesign,
  type Variant,
} from "../plan/design.js";
import { narrowingAt } from "../plan/narrowing.js";
import type { TagAccess } from "./access.js";
import { Conditions } from "./conditions.js";
import { removeDeadBranches } from "./dead-branches.js";
import { rewriteHooks } from "./dependencies.js";
import { lookupsAmong, rewriteLookup } from "./lookup.js";
import { payloadTypeOf } from "./type.js";

/** Rewrites every read of the cluster, in all the code that is given these props. */
export function rewriteBodies(design: TaggedDesign, access: TagAccess): Edit[] {
  const { readers, relays, selectors } = design.survey;
  const relayed = [...relays.values()].flat();
  return readers.flatMap(({ use }) => {
    const reads = use.reads.filter((read) => selectors.includes(read.prop) && !relayed.includes(read));
    const payloadReads = use.reads.filter(({ prop }) => payloadsOf(design).includes(prop));
    const narrows = use.entangled.size === 0 || design.style === "nested";

    const conditions = new Conditions(design, access, reads, payloadReads);
    const lookups = lookupsAmong(design, reads);
    const isOnlyUse = relayed.length === 0 && lookups[0]?.reads.length === reads.length;
    const lookupEdits = lookups.flatMap((lookup) => rewriteLookup(design, access, lookup, isOnlyUse));
    const hooks = rewriteHooks(design, access, conditions, reads);
    const open = reads.filter(
      (read) => !hooks.handled.includes(read) && !lookups.some((lookup) => lookup.reads.includes(read)),
    );
    const testEdits = [...open.flatMap((read) => conditions.rewrite(read)), ...removeDeadBranches(conditions.dead)];

    const isReplaced = ({ node }: PropRead): boolean => conditions.replaced.some((each) => contains(each, node));
    const tests = narrows ? open.filter(isReplaced) : [];
    const payloadEdits = payloadReads
      .filter((read) => !isReplaced(read))
      .flatMap((read) => rewritePayload(design, access, read, tests));
    return [...lookupEdits, ...hooks.edits, ...testEdits, ...payloadEdits];
  });
}

/** With no tag, only the guards go that the union makes needless. */
export function dropPayloadGuards(design: PropsDesign): Edit[] {
  return design.survey.readers.flatMap(({ use }) => {
    const tests =
      use.entangled.size === 0 ? use.reads.filter(({ prop }) => design.survey.selectors.includes(prop)) : [];
    return use.reads
      .filter(({ prop }) => payloadsOf(design).includes(prop))
      .flatMap((read) => needlessGuards(design, read, payloadsAt(design, read, tests)));
  });
}

/** The payload in each variant that reaches a read. `tests` are the reads whose conditions the compiler narrows by. */
function payloadsAt(design: PropsDesign, read: PropRead, tests: readonly PropRead[]): (Payload | undefined)[] {
  return narrowedAt(design, read, tests).map((variant) => variant.payloads.find(({ name }) => name === read.prop));
}

function needlessGuards(design: PropsDesign, { node }: PropRead, payloads: readonly (Payload | undefined)[]): Edit[] {
  const [payload] = payloads;
  const isCertain = payload !== undefined && payloads.every((each) => each?.certain);
  return isCertain ? dropNeedlessGuards(node, payloadTypeOf(design, payload)) : [];
}

function rewritePayload(design: TaggedDesign, access: TagAccess, read: PropRead, tests: readonly PropRead[]): Edit[] {
  const { prop, node } = read;
  const payloads = payloadsAt(design, read, tests);
  const [payload] = payloads;
  const guards = needlessGuards(design, read, payloads);
  if (design.style === "flat") return guards;

  const value = primary(`${access.propAt(read)}.${prop}`);
  if (payload && !payloads.includes(undefined)) return [replaceExpression(node, value), ...guards];
  if (payloads.every((each) => each === undefined)) return [replaceExpression(node, primary("undefined"))];
  const owners = design.variants.filter((variant) => hasPayload(variant, prop));
  return [replaceExpression(node, conditional(access.test(read, owners, []), value, primary("undefined")))];
}

function narrowedAt(design: PropsDesign, read: PropRead, tests: readonly PropRead[]): Variant[] {
  const guard = narrowingAt(read, tests, design.style === "nested");
  return design.variants.filter((variant) => mayHold(guard, factsOf(design, variant)));
}

/** With no tag, the compiler sees only the types, and a given text may be empty. */
function factsOf({ style }: PropsDesign, { facts, payloads }: Variant): Facts {
  const given = style === "presence" ? payloads.filter(({ certain }) => !certain) : [];
  return new Map([...facts, ...given.map(({ name }) => [name, DEFINED] as const)]);
}
