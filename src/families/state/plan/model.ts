import { ts } from "../../../syntax/compiler.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { StateCode } from "../lower/context.js";
import type { Field } from "../machine/rows.js";
import { literal, truthOf } from "../machine/values.js";
import { constituentsOf, type Types } from "../read/appraise.js";
import { spelledValue } from "../read/literals.js";
import type { StateNominee } from "../read/nominee.js";
import type { HolderTrail, Subject } from "../read/state-holders.js";
import type { FieldTraits, ReadSite } from "../read/state-reads.js";
import type { Member } from "../read/store.js";
import type { Obstacle } from "../read/writes.js";
import type { ObjectShape } from "../stores/object-model.js";
import type { Outlet } from "./outlets.js";

/** One choice of fields, with every use of them classified. */
export interface Model {
  nominee: StateNominee;
  members: readonly Member[];
  code: StateCode;
  /** Each field's declared type, where it has one. */
  declaredTypes: readonly (ts.TypeNode | undefined)[];
  sites: readonly ReadSite[];
  obstacles: readonly Obstacle[];
  /** Where the fields go once they leave the owner's own variables. */
  trail: HolderTrail | undefined;
  /** For cells: the object that hands them to consumers, where those are rewritten too. */
  outlet: Outlet | undefined;
  shape: ObjectShape | undefined;
  /** The calls of a hook, or of `useContext`: each caller renders whenever the state changes. */
  callers: readonly ts.Node[];
}

export function typesFor(node: ts.Node, workspace: Workspace): Types {
  const file = node.getSourceFile();
  const { strictNullChecks } = workspace.projectOf(file.fileName);
  return { workspace, checker: workspace.checkerFor(file), strictNullChecks };
}

export function isUnbatched(node: ts.Node, workspace: Workspace): boolean {
  return (workspace.projectOf(node.getSourceFile().fileName).reactMajor ?? 18) < 18;
}

export function fieldOf(member: Member): Field {
  const { name, initial } = member;
  const first = initial ? spelledValue(initial) : literal(undefined);
  if (member.role === "flag") return { name, role: "flag", meaning: member.meaning, cleared: literal(false) };
  const isBlank = first && (first.kind === "empty" || truthOf(first) === false);
  return { name, role: member.role, cleared: isBlank ? first : literal(null) };
}

export function traitsOf(member: Member, type: ts.TypeNode | undefined, { checker }: Types): FieldTraits {
  const first = member.initial && spelledValue(member.initial);
  const firstKind = first?.kind === "literal" ? typeof first.literal : undefined;
  const isOptional =
    type !== undefined && ts.isPropertySignature(type.parent) && type.parent.questionToken !== undefined;
  const isBoolean =
    member.role === "flag" && member.initial !== undefined && !isOptional && (!type || type.getText() === "boolean");
  const parts = type && member.role !== "flag" ? constituentsOf(checker.getTypeFromTypeNode(type)) : [];
  const isNumeric =
    firstKind === "number" || parts.some(({ flags }) => flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike));
  return { isBoolean: isBoolean && firstKind !== "object", isNumeric };
}

/** A property path is narrowed less than a name. */
export function isNamed(subject: Subject, isNested: boolean): boolean {
  return subject.kind !== "object" || !(isNested || subject.text.includes("."));
}
