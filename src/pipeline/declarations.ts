import type { DeclaredStates, OwnerField } from "../base/declared-states.js";
import { relative } from "../base/paths.js";
import { isMet } from "../base/states/met.js";
import { resolveStates } from "../base/states/resolve.js";
import { onOneLine, parseStates, StatesError, type WrittenStates } from "../base/states/syntax.js";
import { fieldLists } from "../base/states/words.js";
import { UserError } from "../base/user-error.js";
import type { DeclareContext, Declared, Family } from "../finding/family.js";
import { ID_FORM } from "./ids.js";
import { allFieldsOf, type KnownOwner, ownersNamed } from "./owners.js";
import { assertOwnerExists, type OwnerSelector, parseSelector } from "./selectors.js";
import type { Session } from "./session.js";

/** One of the user's declarations, with the file that its owner is in. */
export interface Declaration {
  path: string;
  owner: string;
  text: string;
}

type Scope = Pick<Session, "options" | "location" | "original" | "families" | "chosen" | "only">;

/** The declarations that this run is about. One that names no owner, or several, is an error. */
export function findDeclarations(scope: Scope): Declaration[] {
  const { options, location, only, chosen } = scope;
  return Object.entries(options.states).flatMap(([key, texts]) => {
    const selector = parseSelector(key, location);
    if (ID_FORM.test(key) || selector.field !== undefined)
      throw new UserError(`States are declared for an owner, and ${key} is none.`, "Give `Owner` or `file:Owner`.");
    const isAskedFor = only.some(({ owner, text }) => owner === selector.owner || ID_FORM.test(text));
    if (only.length > 0 && !isAskedFor) return [];
    const path = soleOwner(selector, scope).file.fileName;
    return chosen.includes(path) ? texts.map((text) => ({ path, owner: selector.owner, text })) : [];
  });
}

function soleOwner(selector: OwnerSelector, scope: Scope): KnownOwner {
  const { original, chosen, location } = scope;
  const near = ownersNamed(selector, chosen, scope);
  const [owner, ...others] = near.length > 0 ? near : ownersNamed(selector, original.paths, scope);
  if (!owner) {
    assertOwnerExists(selector, original.paths, original);
    throw new UserError(
      `${selector.owner} has no props, state, members or parameters that unflag can read.`,
      "Declare the states for the component, hook or type that has the fields.",
    );
  }
  if (others.length === 0 || near.length === 0) return owner;
  const files = near.map(({ file }) => relative(location.cwd, file.fileName));
  throw new UserError(
    `${selector.owner} is in ${files.length} files: ${files.join(", ")}.`,
    `Say which one the states are for, as in ${files[0]}:${selector.owner}.`,
  );
}

/** A declaration that is not met yet, with the family that has taken it. */
export type OpenDeclaration = Exclude<Declared, { kind: "met" }> & { family: Family };

/** Hands one owner's declarations to the families. Throws a `UserError` for one that does not fit the owner. */
export function openDeclarations(
  owner: KnownOwner,
  texts: readonly string[],
  context: DeclareContext,
  spelt: (name: string) => string,
): OpenDeclaration[] {
  const taken = new Map<string, string>();
  return texts.flatMap((text): OpenDeclaration[] => {
    try {
      const written = parseStates(text);
      if (sightsOf(owner).some((fields) => isMet(written, fields, spelt))) return [];
      const readings = readingsOf(written, owner);
      claimFields(written, readings[0]?.states.fields ?? [], taken);
      for (const { family, states } of readings) {
        const declared = family.declare(owner, states, context);
        if (declared?.kind === "met") return [];
        if (declared?.kind === "cluster") return [{ ...declared, family }];
        if (declared) return [{ ...declared, family, nomination: { ...declared.nomination, declared: states } }];
      }
      throw new StatesError("these fields cannot be one union", { start: 0, end: written.text.length });
    } catch (error) {
      throw error instanceof StatesError ? asUserError(error, text, owner) : error;
    }
  });
}

/** A hook whose state is the union meets the declaration, though it may go on handing out the old flags. */
function sightsOf({ views }: KnownOwner): (readonly OwnerField[])[] {
  const all = views.flatMap(({ fields }) => fields);
  return all.every(({ holder }) => holder === "cell" || holder === "member")
    ? views.map(({ fields }) => fields)
    : [all];
}

interface Reading {
  family: Family;
  states: DeclaredStates;
}

/** A name that selects a field for one family is the resting variant for another. Those that match the most count. */
function readingsOf(written: WrittenStates, owner: KnownOwner): Reading[] {
  const readings = owner.views.flatMap(({ family, fields }): Reading[] => {
    try {
      return [{ family, states: resolveStates(written, fields) }];
    } catch (error) {
      if (error instanceof StatesError) return [];
      throw error;
    }
  });
  if (readings.length === 0) {
    const { fields } = resolveStates(written, allFieldsOf(owner));
    const lists = fieldLists(allFieldsOf(owner).filter(({ name }) => fields.includes(name)));
    const message = `one union cannot hold both ${lists.map(([holder]) => holder).join(" and ")}`;
    throw new StatesError(message, { start: 0, end: written.text.length });
  }
  const most = Math.max(...readings.map(({ states }) => states.fields.length));
  return readings.filter(({ states }) => states.fields.length === most);
}

function claimFields({ text }: WrittenStates, fields: readonly string[], taken: Map<string, string>): void {
  for (const field of fields) {
    const other = taken.get(field);
    if (other !== undefined)
      throw new StatesError(`\`${field}\` is in \`${other}\` already`, { start: 0, end: text.length });
    taken.set(field, text);
  }
}

function asUserError({ message, at, guess }: StatesError, text: string, owner: KnownOwner): UserError {
  const lists = fieldLists(allFieldsOf(owner)).map(([holder, list]) => `${owner.name}'s ${holder}: ${list}.`);
  return new UserError(
    `In the states of ${owner.name}, at character ${at.start + 1}: ${message}.`,
    [...(guess === undefined ? [] : [`Did you mean \`${guess}\`?`]), ...lists].join(" "),
    { text: onOneLine(text), start: at.start, end: at.end },
  );
}
