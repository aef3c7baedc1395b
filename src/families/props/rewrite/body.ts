import { DEFINED, type Facts, mayHold } from "../../../base/formula.js";
import type { Edit } from "../../../edit/edits.js";
import { dropNeedlessGuards } from "../../../edit/narrowing.js";
import { conditional, primary, replaceExpression } from "../../../edit/precedence.js";
import type { PropRead } from "../../../react/prop-reads.js";
import { guardOf } from "../../../semantics/guards.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, isFunctionNode } from "../../../syntax/nodes.js";
import { type Design, payloadsOf, type Variant } from "../plan/design.js";
import { boundaryOf, vocabularyOf } from "../read/reads.js";
import type { TagAccess } from "./access.js";
import { Conditions } from "./conditions.js";
import { rewriteHooks } from "./dependencies.js";
import { lookupsAmong, rewriteLookup } from "./lookup.js";
import { payloadTypeOf } from "./type.js";

/** Rewrites every read of the cluster, in all the code that is given these props. */
export function rewriteBodies(design: Design, access: TagAccess): Edit[] {
  const { readers, relays, selectors } = design.survey;
  const relayed = [...relays.values()].flat();
  return readers.flatMap(({ use }) => {
    const reads = use.reads.filter((read) => selectors.includes(read.prop) && !relayed.includes(read));
    const payloadReads = use.reads.filter(({ prop }) => payloadsOf(design).includes(prop));
    const narrows = use.entangled.size === 0 || design.holder !== undefined;
    if (design.tag === undefined) {
      return payloadReads.flatMap((read) => rewritePayload(design, access, read, narrows ? reads : []));
    }

    const conditions = new Conditions(design, access, reads);
    const lookups = lookupsAmong(design, reads);
    const isOnlyUse = relayed.length === 0 && lookups[0]?.reads.length === reads.length;
    const lookupEdits = lookups.flatMap((lookup) => rewriteLookup(design, access, lookup, isOnlyUse));
    const hooks = rewriteHooks(design, access, conditions, reads);
    const open = reads.filter(
      (read) => !hooks.settled.includes(read) && !lookups.some((lookup) => lookup.reads.includes(read)),
    );
    const testEdits = open.flatMap((read) => conditions.rewrite(read));

    const isReplaced = ({ node }: PropRead): boolean => conditions.replaced.some((each) => contains(each, node));
    const tests = narrows ? open.filter(isReplaced) : [];
    const payloadEdits = payloadReads
      .filter((read) => !isReplaced(read))
      .flatMap((read) => rewritePayload(design, access, read, tests));
    return [...lookupEdits, ...hooks.edits, ...testEdits, ...payloadEdits];
  });
}

/** `tests` are the reads whose conditions the compiler narrows by. */
function rewritePayload(design: Design, access: TagAccess, read: PropRead, tests: readonly PropRead[]): Edit[] {
  const { prop, node } = read;
  const reaching = narrowedAt(design, read, tests);
  const payloads = reaching.map((variant) => variant.payloads.find(({ name }) => name === prop));
  const [payload] = payloads;
  const isCertain = payload !== undefined && payloads.every((each) => each?.certain);
  const guards = isCertain ? dropNeedlessGuards(node, payloadTypeOf(design, payload)) : [];
  if (design.holder === undefined) return guards;

  const value = primary(`${access.propAt(read)}.${prop}`);
  if (payload && !payloads.includes(undefined)) return [replaceExpression(node, value), ...guards];
  if (payloads.every((each) => each === undefined)) return [replaceExpression(node, primary("undefined"))];
  const owners = design.variants.filter((variant) => variant.payloads.some(({ name }) => name === prop));
  return [replaceExpression(node, conditional(access.test(read, owners, []), value, primary("undefined")))];
}

function narrowedAt(design: Design, read: PropRead, tests: readonly PropRead[]): Variant[] {
  const source = sourceOf(read);
  const isMember = design.holder !== undefined && !ts.isBindingElement(read.through);
  const endsNarrowing = (node: ts.Node): boolean =>
    isMember ? isFunctionNode(node) : ts.isFunctionDeclaration(node) || ts.isClassLike(node);
  const boundary = ts.findAncestor(read.node, (node) => node === boundaryOf(read.moment) || endsNarrowing(node));
  const alike = source === undefined ? [] : tests.filter((test) => sourceOf(test) === source);
  const guard = guardOf(read.node, boundary ?? read.node, vocabularyOf(alike, read.moment, false));
  return design.variants.filter((variant) => mayHold(guard, factsOf(design, variant)));
}

/** With no tag, the compiler sees only the types, and a given text may be empty. */
function factsOf({ tag }: Design, { facts, payloads }: Variant): Facts {
  const given = tag === undefined ? payloads.filter(({ certain }) => !certain) : [];
  return new Map([...facts, ...given.map(({ name }) => [name, DEFINED] as const)]);
}

/** One field narrows another only if both come from the same constant destructuring, or the same object. */
function sourceOf({ through }: PropRead): ts.Node | string | undefined {
  if (!ts.isBindingElement(through)) return through.getText();
  const declaration = through.parent.parent;
  const isConstant = ts.isParameter(declaration) || ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isConstant ? through.parent : undefined;
}
