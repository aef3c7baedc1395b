import { wordsOf } from "../../../base/naming.js";
import { ts } from "../../../syntax/compiler.js";
import { unwrapped } from "../../../syntax/nodes.js";
import type { FlagMeaning } from "../machine/rows.js";
import type { Role } from "./members.js";

const BUSY = /^(busy|pending|progress|flight|load|spinner|inflight|wait|.{2,}ing)$/;
/** Words in -ing that name a thing, a setting or a mode, and no work under way. */
const NO_WORK =
  /^(editing|dragging|hovering|showing|playing|typing|warning|setting|string|missing|existing|billing|pricing|onboarding|padding|heading|rating|viewing|scrolling|resizing|following|.*thing)$/;
const FAILURE = /^(errors?|err|failed|failure|fail|problem|fault|exception|errored|rejected)$/;
const DONE = /^(success|successful|succeeded|done|complete|finished|ready|sent|ok|authenticated|.{2,}ed)$/;
const NO_OUTCOME =
  /^(checked|selected|expanded|collapsed|enabled|disabled|focused|hovered|opened|closed|touched|mounted|accepted|agreed|advanced|dismissed|changed|required|allowed|pinned|locked|pressed|toggled)$/;

/** What a field's name and first value suggest. Names only nominate: the table decides. */
export function roleOf(
  name: string,
  initial: ts.Expression | undefined,
  type: ts.TypeNode | undefined,
): Role | undefined {
  const meaning = meaningOfName(name);
  if (!isBoolean(initial, type)) return meaning === "failed" ? { role: "error" } : { role: "data" };
  return meaning && { role: "flag", meaning };
}

export function meaningOfName(name: string): FlagMeaning | undefined {
  const words = wordsOf(name);
  if (words.some((word) => FAILURE.test(word))) return "failed";
  if (words.some((word) => DONE.test(word) && !NO_OUTCOME.test(word)) && !BUSY.test(words.at(-1) ?? "")) return "done";
  const isAboutView =
    /^(show|open|should|can|allow|use|enable)$/.test(words[0] ?? "") || /^(open|visible)$/.test(words.at(-1) ?? "");
  const isBusy = words.some((word) => BUSY.test(word) && !NO_WORK.test(word));
  return isBusy && (!isAboutView || words.includes("spinner")) ? "busy" : undefined;
}

export function isBoolean(initial: ts.Expression | undefined, type: ts.TypeNode | undefined): boolean {
  if (type) return /^boolean(\s*\|\s*(null|undefined))*$/.test(type.getText());
  const value = initial && unwrapped(initial);
  if (!value) return false;
  if (ts.isPrefixUnaryExpression(value)) return value.operator === ts.SyntaxKind.ExclamationToken;
  if (ts.isCallExpression(value)) return value.expression.getText() === "Boolean";
  if (ts.isBinaryExpression(value)) return /^(!==?|===?|[<>]=?)$/.test(value.operatorToken.getText());
  return value.kind === ts.SyntaxKind.TrueKeyword || value.kind === ts.SyntaxKind.FalseKeyword;
}

/** Where a flag says that work has failed, the error's text is only that variant's payload. */
export function withErrorsAsPayloads<T extends Role>(members: readonly T[]): T[] {
  const hasFailedFlag = members.some((member) => member.role === "flag" && member.meaning === "failed");
  return members.map((member) => (hasFailedFlag && member.role === "error" ? { ...member, role: "data" } : member));
}
