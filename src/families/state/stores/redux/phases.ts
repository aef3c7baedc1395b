import { outsideCallAt, ownFunctionOf } from "../../../../semantics/referents.js";
import { mayThrow } from "../../../../semantics/throws.js";
import { usesOfValue } from "../../../../semantics/value-uses.js";
import { hookDependingOn } from "../../../../react/hooks.js";
import { ts } from "../../../../syntax/compiler.js";
import { calleeName, callOf, chainFrom, isFunctionNode, wrapped } from "../../../../syntax/nodes.js";
import { nodesIn } from "../../../../syntax/tree.js";
import { filesByMatch, filesWithText } from "../../../../workspace/search.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { objectBehind } from "../../read/state-objects.js";
import { optionOf } from "./options.js";

const MATCHER = /^@reduxjs\/toolkit:is\w+$/;
const BINDER = /^(react-redux:connect|(redux|@reduxjs\/toolkit):bindActionCreators)$/;

const filesNamingPhase = filesByMatch(/\/(pending|fulfilled|rejected)["'`]/g);

/** Code can make such an action itself, and a thunk whose condition fails can be told to end without having begun. */
export function phasesSentAlone(
  thunk: ts.CallExpression,
  phases: readonly string[],
  workspace: Workspace,
): readonly string[] {
  const { uses, unfollowed } = usesOfValue(thunk, workspace);
  if (unfollowed.length > 0 || isPutTogether(thunk, workspace)) return phases;
  return phases.filter(
    (phase) =>
      (phase === "rejected" && mayFailAtOnce(thunk.arguments[2], workspace)) ||
      uses.some((use) => mayMake(use, phase, workspace)) ||
      isSpelledOut(thunk, phase, workspace),
  );
}

function mayMake(thunk: ts.Expression, phase: string, workspace: Workspace): boolean {
  const { parent } = thunk;
  if (ts.isPropertyAccessExpression(parent))
    return [phase, "typePrefix"].includes(parent.name.text) && !isOnlyMatched(parent, workspace);
  const isBound = ts.isObjectLiteralElementLike(parent) && BINDER.test(outsideCallAt(parent.parent.parent, workspace));
  return !callOf(thunk) && !isBound && !MATCHER.test(outsideCallAt(parent, workspace)) && !hookDependingOn(thunk);
}

/** `load.pending`, its `type` or its `match`, where an action is only compared with it. */
function isOnlyMatched(creator: ts.PropertyAccessExpression, workspace: Workspace): boolean {
  const chain = chainFrom(creator);
  return (ts.isPropertyAccessExpression(chain) && chain.name.text === "match") || isTested(wrapped(chain), workspace);
}

function isTested(value: ts.Node, workspace: Workspace): boolean {
  const { parent } = value;
  if (ts.isCallExpression(parent)) {
    const matches = /^(addCase|addMatcher|startsWith|endsWith|take(Every|Latest|Leading)?)$/.test(
      calleeName(parent) ?? "",
    );
    if (ownFunctionOf(parent.expression, workspace)) return false;
    return parent.expression !== value && (matches || MATCHER.test(outsideCallAt(parent, workspace)));
  }
  if (ts.isPropertyAssignment(parent)) return parent.name.getText() === "actionCreator";
  const isCompared = ts.isBinaryExpression(parent) && /^[!=]==?$/.test(parent.operatorToken.getText());
  return isCompared || ts.isCaseClause(parent) || ts.isComputedPropertyName(parent) || ts.isTypeQueryNode(parent);
}

function isSpelledOut({ arguments: [prefix] }: ts.CallExpression, phase: string, workspace: Workspace): boolean {
  const type = prefix && ts.isStringLiteralLike(prefix) ? `${prefix.text}/${phase}` : undefined;
  return filesNamingPhase(phase, workspace)
    .flatMap((file) => nodesIn(file, isEndOfText))
    .filter(({ text }) => text.endsWith(`/${phase}`) && (type?.endsWith(text) ?? true))
    .some((end) => !isTested(ts.isTemplateTail(end) ? end.parent.parent : end, workspace));
}

/** `"users/load/" + phase`. */
function isPutTogether({ arguments: [prefix] }: ts.CallExpression, workspace: Workspace): boolean {
  if (!prefix || !ts.isStringLiteralLike(prefix)) return false;
  const start = `${prefix.text}/`;
  const isStart = (node: ts.Node): node is ts.StringLiteralLike | ts.TemplateHead =>
    ts.isStringLiteralLike(node) || ts.isTemplateHead(node);
  return filesWithText(start, workspace)
    .flatMap((file) => nodesIn(file, isStart))
    .some((node) => node.text === start && !isTested(node, workspace));
}

function isEndOfText(node: ts.Node): node is ts.StringLiteralLike | ts.TemplateTail {
  return ts.isStringLiteralLike(node) || ts.isTemplateTail(node);
}

export function conditionOf(given: ts.Expression | undefined, workspace: Workspace): ts.Node | undefined {
  const options = given && objectBehind(given, workspace)?.literal;
  return options && optionOf(options, "condition");
}

function mayFailAtOnce(given: ts.Expression | undefined, workspace: Workspace): boolean {
  if (!given) return false;
  const options = objectBehind(given, workspace)?.literal;
  const condition = conditionOf(given, workspace);
  const isSmooth =
    !condition || (isFunctionNode(condition) && condition.body !== undefined && !mayThrow(condition.body, workspace));
  return !options || !isSmooth || optionOf(options, "dispatchConditionRejection") !== undefined;
}
