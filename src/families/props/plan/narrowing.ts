import { type Formula, mayHold, without } from "../../../base/formula.js";
import type { Style } from "../../../base/options.js";
import { isOnlyTested } from "../../../react/demand.js";
import { hookWithDependencies } from "../../../react/hooks.js";
import type { PropRead, PropsUse } from "../../../react/prop-reads.js";
import { guardReaderOf } from "../../../semantics/conditions.js";
import { guardOf } from "../../../semantics/guards.js";
import { valuesOfType } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { isIntrinsic } from "../../../syntax/elements.js";
import { enclosingFunction, isDereferenced, isFunctionNode, readInto, wrapped } from "../../../syntax/nodes.js";
import { isLogical } from "../../../syntax/operators.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { atomReaderOf, boundaryOf } from "../read/reads.js";
import { factsWhere, propNamed } from "../table/body.js";
import type { Outcome } from "../table/rungs.js";
import { selectorsOn } from "./callers.js";
import type { Draft } from "./confirm-ladder.js";
import type { Hindrance } from "./plain-props.js";

/** What the compiler knows at a read. `tests` are the reads whose conditions it narrows by. */
export function narrowingAt(read: PropRead, tests: readonly PropRead[], isNested: boolean): Formula {
  const source = sourceOf(read);
  const isMember = isNested && !ts.isBindingElement(read.through);
  const endsNarrowing = (node: ts.Node): boolean =>
    isMember ? isFunctionNode(node) : ts.isFunctionDeclaration(node) || ts.isClassLike(node);
  const boundary = ts.findAncestor(read.node, (node) => node === boundaryOf(read.moment) || endsNarrowing(node));
  const alike = source === undefined ? [] : tests.filter((test) => sourceOf(test) === source);
  return guardOf(read.node, guardReaderOf(atomReaderOf(alike, read.moment, false), boundary ?? read.node));
}

/** One field narrows another only if both come from the same constant destructuring, or the same object. */
function sourceOf({ through }: PropRead): ts.Node | string | undefined {
  if (!ts.isBindingElement(through)) return through.getText();
  const declaration = through.parent.parent;
  const isConstant = ts.isParameter(declaration) || ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isConstant ? through.parent : undefined;
}

/** A read that would not compile, or not hold, once the payload is missing from the other variants. */
export function unnarrowedRead(
  draft: Draft,
  name: string,
  owners: readonly Outcome[],
  style: Style,
): Hindrance | undefined {
  const { survey, order, rungs } = draft;
  const { workspace, body, readers, selectors } = survey;
  const prop = propNamed(body, name);
  const isNested = style === "nested";
  const isRequired =
    prop !== undefined &&
    (prop.kind === "required" || (prop.fallback === undefined && !prop.values.includes("undefined")));
  if (isNested && prop?.fallback !== undefined) {
    const at = readers.flatMap(({ use }) => use.bindings).find((each) => each.prop === name)?.element;
    return { at: at ?? survey.home, why: `\`${name}\` has a default, for which a nested payload has no place.` };
  }
  const stranded = strandedRead(draft, (read) => read.prop === name && isReadInto(read), owners);
  if (stranded) return { at: stranded.node, why: `\`${name}\` is used here, where no variant has it.` };
  if (!isNested && !isRequired) return undefined;

  const elsewhere = without([...rungs.map((rung) => rung.name), undefined], owners).map((outcome) =>
    factsWhere(order, selectorsOn(draft, outcome)),
  );
  const isAtRisk = (read: PropRead, { reads, entangled }: PropsUse): boolean => {
    if (isRequired ? takesUndefined(read.node, workspace) : !isDereferenced(read.node)) return false;
    if (isNested ? isPickedAnew(read) : entangled.size > 0 || isPickedAnew(read)) return true;
    const tests = reads.filter(
      ({ prop: tested, node }) => selectors.includes(tested) && (tested !== name || isOnlyTested(node, workspace)),
    );
    const guard = narrowingAt(read, tests, isNested);
    return elsewhere.some((facts) => mayHold(guard, facts));
  };
  const [read] = readers.flatMap(({ use }) => use.reads.filter((each) => each.prop === name && isAtRisk(each, use)));
  return read && { at: read.node, why: `The compiler would not know here that \`${name}\` is there.` };
}

/** Without `strictNullChecks`, no test keeps the member that leaves the tag out, so past them all each prop is `never`. */
export function readLosingRestingVariant(draft: Draft): ts.Node | undefined {
  const { workspace, home, readers, selectors } = draft.survey;
  if (workspace.projectOf(home.getSourceFile().fileName).strictNullChecks) return undefined;
  const tagged = draft.rungs.map(({ name }) => name);
  const reads = readers.flatMap(({ use }) => use.reads);
  const direct = reads.find(({ prop, through }) => selectors.includes(prop) && !ts.isBindingElement(through));
  return (direct ?? strandedRead(draft, isReadInto, tagged))?.node;
}

/** Where no variant rests, the props are `never` past the tests of them all. */
export function readPastEveryVariant(draft: Draft): ts.Node | undefined {
  const needsType = (read: PropRead): boolean => !ts.isBindingElement(read.through) || isReadInto(read);
  const tagged = draft.rungs.map(({ name }) => name);
  return strandedRead(draft, needsType, tagged)?.node;
}

function isReadInto({ node }: PropRead): boolean {
  return readInto(node) !== undefined;
}

/** There the payload is `undefined` to the compiler, and past a test of it `never`. */
function strandedRead(
  draft: Draft,
  isMeant: (read: PropRead) => boolean,
  owners: readonly Outcome[],
): PropRead | undefined {
  const { survey, order } = draft;
  const having = owners.map((outcome) => factsWhere(order, selectorsOn(draft, outcome)));
  return survey.readers
    .flatMap(({ use: { reads } }) => {
      const tests = reads.filter(
        ({ prop, node }) => survey.selectors.includes(prop) && isOnlyTested(node, survey.workspace),
      );
      return reads.filter(
        (read) => isMeant(read) && !having.some((facts) => mayHold(narrowingAt(read, tests, false), facts)),
      );
    })
    .at(0);
}

/** What is known of `props.x` ends at a function's edge. */
function isPickedAnew({ node, through, moment }: PropRead): boolean {
  return !ts.isBindingElement(through) && enclosingFunction(node) !== ts.findAncestor(moment, isFunctionNode);
}

function takesUndefined(read: ts.Expression, workspace: Workspace): boolean {
  const node = wrapped(read);
  const { parent } = node;
  const isChild = ts.isJsxExpression(parent) && !ts.isJsxAttribute(parent.parent);
  if (isChild && ts.isJsxElement(parent.parent) && isIntrinsic(parent.parent.openingElement)) return true;
  if (isOnlyTested(node, workspace) || ts.isTemplateSpan(parent) || hookWithDependencies(parent)) return true;
  if (ts.isOptionalChain(parent)) return parent.expression === node;
  if ((isLogical(parent, "||") || isLogical(parent, "??")) && parent.left === node) return true;
  const wanted = workspace.checkerFor(node.getSourceFile()).getContextualType(node);
  const isSlot = ts.isJsxExpression(parent) || ts.isPropertyAssignment(parent);
  return isSlot && wanted !== undefined && valuesOfType(wanted).includes("undefined");
}
