import { firstFree } from "../../../base/naming.js";
import type { PlanContext } from "../../../finding/family.js";
import { declaredPropsOf } from "../../../react/declared-props.js";
import { originsOf } from "../../../react/origins.js";
import { mentionsOf } from "../../../semantics/mentions.js";
import { ts } from "../../../syntax/compiler.js";
import { namesSpreadBy } from "../read/sites.js";
import { tagNameOf } from "../table/names.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import { flagsOf, type TagLayout } from "./design.js";
import { needsTransientTag, reachesDom } from "./styled.js";
import type { Survey } from "./survey.js";

/** In a scan, these stand in for the attributes that a dependency's type may bring. */
const ON_EVERY_ELEMENT =
  /^(color|title|role|dir|lang|slot|content|prefix|property|about|rel|rev|resource|is|part|translate)$/;

export interface Siblings {
  /** Whether the owner has another ladder, or had one before an earlier round. */
  exist: boolean;
  /** The tags of those that come first. */
  tags: readonly string[];
}

export function tagLayoutOf(
  { survey, order }: ConfirmedLadder,
  { words, slot }: { words: readonly string[]; slot: string | undefined },
  siblings: Siblings,
  context: PlanContext,
): TagLayout {
  const { component } = survey.owner;
  const flags = flagsOf({ selectors: order });
  const prefix = needsTransientTag(component, flags, survey.workspace) ? "$" : "";
  const isTaken = takenIn(survey, flags);
  const isFree = (name: string): boolean =>
    !siblings.tags.includes(prefix + name) && !reachesDom(component, prefix + name, flags) && !isTaken(prefix + name);
  const chosen = context.names.tag ?? context.options.discriminant;
  const own = (): string => tagNameOf({ selectors: words, slot, severalLadders: siblings.exist, isFree });
  if (context.options.style === "nested") {
    return {
      style: "nested",
      tag: chosen ?? "type",
      holder: prefix + (isFree("state") ? "state" : firstFree([`${own()}State`], isFree)),
    };
  }
  const wanted = chosen?.slice(chosen.startsWith(prefix) ? prefix.length : 0);
  return { style: "flat", tag: prefix + (wanted !== undefined && isFree(wanted) ? wanted : own()) };
}

/** A name is taken if a component with these props declares, inherits or reads it, or a caller passes it. */
function takenIn({ workspace, typeUses, readers, sites }: Survey, flags: readonly string[]): (name: string) => boolean {
  const declared = [...typeUses.components.keys()].map((component) => ({
    component,
    ...declaredPropsOf(workspace, component),
  }));
  const entries = sites.flatMap((site) => site.entries);
  const written = new Set([
    ...declared.flatMap(({ members, inUnions }) => [...members.keys(), ...inUnions]),
    ...readers.flatMap(({ use }) => [...use.reads, ...use.bindings].map(({ prop }) => prop)),
    ...entries.flatMap((entry) => (entry.kind === "prop" ? [entry.name] : [])),
  ]);
  const unread = declared.flatMap((each) => each.unread).filter(ts.isTypeNode);
  const targets = declared.flatMap(({ component }) => (component.kind === "styled" && component.styled.target) || []);
  const spreads = entries.flatMap((entry) => (entry.kind === "spread" && entry.value) || []);

  const isInherited = (name: string): boolean =>
    workspace.typed
      ? unread.some((type) => hasProperty(workspace.checkerFor(type.getSourceFile()), type, name))
      : unread.length > 0 && ON_EVERY_ELEMENT.test(name);
  const isSpread = (name: string): boolean =>
    spreads.some((value) => {
      const origins = originsOf(workspace, value);
      return origins
        ? origins.some(
            (origin) => origin && mentionsOf(origin, [name]).some(({ parent }) => ts.isObjectLiteralElement(parent)),
          )
        : namesSpreadBy(workspace, value)?.includes(name);
    });
  const isTargets = (name: string): boolean => targets.length > 0 && /^(variant|size|color)$/.test(name);
  return (name) =>
    !flags.includes(name) && (written.has(name) || isTargets(name) || isInherited(name) || isSpread(name));
}

function hasProperty(checker: ts.TypeChecker, type: ts.TypeNode, name: string): boolean {
  const resolved = checker.getTypeAtLocation(type);
  const members = resolved.isUnion() ? resolved.types : [resolved];
  const isGeneric = members.some((member) => member.getProperties().length === 0);
  return members.some((member) => member.getProperty(name)) || (isGeneric && ON_EVERY_ELEMENT.test(name));
}
