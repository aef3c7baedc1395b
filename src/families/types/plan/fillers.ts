import { usesOf } from "../../../react/component-uses.js";
import { entryNamed, type PropEntry, propertiesOf } from "../../../react/prop-lists.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { elementTargetsOf } from "../../../react/targets.js";
import { isPure } from "../../../semantics/effects.js";
import { isFiller } from "../../../semantics/fillers.js";
import { isPrimitive } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { elementOf } from "../../../syntax/elements.js";
import { isAccess, memberName } from "../../../syntax/nodes.js";
import { choiceAround } from "../../../syntax/operators.js";
import { bindingOf } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { isSignature } from "../read/fields/holders.js";
import type { OwnedType } from "../read/object-types.js";
import { isOptional, type Optional, type Tag } from "../read/tags.js";
import { keyByName } from "./evidence.js";
import type { PlacedMade } from "./makers.js";
import { groupsAt, type Narrower } from "./narrowing.js";
import { subjectOf } from "./subjects.js";

/** The members that a type requires, and that some caller of its components gives a filler. Going by syntax. */
export function filledMembersOf(
  { node, components }: OwnedType,
  tags: readonly Tag[],
  workspace: Workspace,
): Optional[] {
  const required: Optional[] = node.members
    .filter(isSignature)
    .filter((member) => !isOptional(member) && !tags.some((tag) => tag.member === member));
  const isConfined = (name: string, mostReaders: number): boolean => {
    const reads = components.flatMap((component) => propsUseOf(component).reads.filter(({ prop }) => prop === name));
    const uses = reads.flatMap((read) => {
      const use = isAccess(read.node)
        ? read.node
        : ts.isIdentifier(read.node)
          ? bindingOf(read.node)?.parent
          : undefined;
      return use && (isAccess(use) || ts.isBindingElement(use)) ? [{ node: read.node, subject: subjectOf(use) }] : [];
    });
    return (
      uses.length > 0 &&
      tags.some((tag) => {
        const narrower: Narrower = { tag, view: "runtime", idleDefaults: [], keyOf: (value) => keyByName(value, tag) };
        const readers = tag.values.filter(({ key }) =>
          uses.some((use) => groupsAt(use.node, use.subject, [[key]], narrower).length > 0),
        );
        return readers.length < tag.values.length && readers.length <= mostReaders;
      })
    );
  };
  const fillersOf = (name: string): ts.Expression[] =>
    components
      .flatMap((component) => usesOf(workspace, component).callers)
      .flatMap((list) => entryNamed(list, name)?.value ?? [])
      .filter(isFiller);
  return required.filter((member) => {
    const name = memberName(member.name) ?? "";
    if (!isConfined(name, Infinity)) return false;
    // Of a number that several variants read, 0 is a value like any other.
    return fillersOf(name).some((filler) => !ts.isNumericLiteral(filler) || isConfined(name, 1));
  });
}

/**
 * Takes a member out of the variants that never read it, where every place that makes them gives something that can go.
 * Gives the places as they are then, and the entries that go.
 */
export function withoutFillers(
  name: string,
  unread: readonly string[],
  made: readonly PlacedMade[],
  canGo: (entry: PropEntry, place: PlacedMade) => boolean,
): { made: PlacedMade[]; fillers: ts.Node[] } {
  const entryAt = ({ list }: PlacedMade): PropEntry | undefined => list && entryNamed(list, name);
  const gives = (place: PlacedMade): boolean => place.given.get(name)?.includes("value") === true;
  const canLose = (place: PlacedMade, among: readonly string[]): boolean => {
    const entry = entryAt(place);
    const isAlone = place.list?.entries.every(({ kind }) => kind === "prop") === true;
    return entry !== undefined && isAlone && canGo(entry, place) && place.variants.every((key) => among.includes(key));
  };
  let free = unread;
  for (let count = -1; count !== free.length;) {
    count = free.length;
    const among = free;
    free = among.filter((key) =>
      made.every((place) => !place.variants.includes(key) || !gives(place) || canLose(place, among)),
    );
  }
  const losing = made.filter((place) => gives(place) && canLose(place, free));
  return {
    made: made.map((place) =>
      losing.includes(place) ? { ...place, given: new Map(place.given).set(name, ["missing"]) } : place,
    ),
    fillers: [...new Set(losing.flatMap((place) => entryAt(place)?.node ?? []))],
  };
}

/** A fresh function gets past `memo`, and no function at all does not. */
export function canDropEntry({ node, value }: PropEntry, workspace: Workspace): boolean {
  const isPlain =
    !ts.isJsxAttribute(node) ||
    elementTargetsOf(elementOf(node), workspace).every((target) => target.kind === "own" && target.memo === "none");
  return (
    value !== undefined &&
    isPure(value, workspace) &&
    (isPlain || isPrimitive(value, workspace) || ts.isIdentifier(value))
  );
}

/** The list around such an object gives the tag, and may need the filler. */
export function isSpreadWithoutTag({ node: { parent: object } }: PropEntry, tag: string): boolean {
  const isSpread = (node: ts.Node): boolean => {
    const outer = choiceAround(node);
    return outer ? isSpread(outer) : ts.isJsxSpreadAttribute(node.parent) || ts.isSpreadAssignment(node.parent);
  };
  return ts.isObjectLiteralExpression(object) && !entryNamed(propertiesOf(object), tag) && isSpread(object);
}
