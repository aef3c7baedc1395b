import { groupBy } from "../../../../base/collections.js";
import { valueReferences } from "../../../../semantics/references.js";
import { outsidePathOf, ownFunctionOf, referentOf } from "../../../../semantics/referents.js";
import { mayThrow } from "../../../../semantics/throws.js";
import { ts } from "../../../../syntax/compiler.js";
import {
  callOf,
  chainFrom,
  type FunctionNode,
  isFunctionNode,
  memberName,
  unwrapped,
  valueOfProperty,
} from "../../../../syntax/nodes.js";
import { referencesTo } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { StoreEntry } from "../../lower/context.js";
import { excerpt } from "../../read/literals.js";
import { objectBehind, propertyOf } from "../../read/state-objects.js";
import type { Obstacle } from "../../read/writes.js";
import { entityMethodAt } from "./entities.js";
import type { Slice } from "./find.js";

const PHASES = ["pending", "fulfilled", "rejected"] as const;

/** What a reducer answers to. An action that is no thunk's is told by its text. */
type Trigger = { thunk: ts.CallExpression; phase: (typeof PHASES)[number] } | { thunk?: undefined; action: string };

export interface Case {
  reducer: FunctionNode;
  /** Absent where they cannot be told. */
  triggers: readonly Trigger[] | undefined;
  node: ts.Node;
}

const THUNK = /^@reduxjs\/toolkit:createAsyncThunk(\.withTypes\(\))?\(\)$/;

/** The slice's reducers in the order that they run in: the case, and then each matcher. */
export function casesOf(
  { options }: Slice,
  adapterIsHarmless: boolean,
  workspace: Workspace,
): { cases: Case[]; obstacles: Obstacle[] } {
  const [cases, obstacles]: [Case[], Obstacle[]] = [[], []];
  const functionAt = (node: ts.Node | undefined): FunctionNode | undefined =>
    node && (isFunctionNode(node) ? node : ts.isExpression(node) ? ownFunctionOf(node, workspace) : undefined);
  const refuse = (node: ts.Node): void =>
    void obstacles.push({ code: "unsupported-flow", node, message: "This reducer cannot be read." });
  const add = (given: ts.Node | undefined, triggers: Case["triggers"], node: ts.Node): void => {
    const prepared = given && ts.isObjectLiteralExpression(given) ? optionOf(given, "reducer") : given;
    const reducer = functionAt(prepared);
    if (reducer) cases.push({ reducer, triggers, node });
    else if (!adapterIsHarmless || !entityMethodAt(prepared, workspace)) refuse(node);
  };
  const addAll = (map: ts.Node): void => {
    if (!ts.isObjectLiteralExpression(map)) return refuse(map);
    for (const property of map.properties) {
      const { name } = property;
      const key =
        name && ts.isComputedPropertyName(name)
          ? triggersOfAction(name.expression, workspace)
          : [{ action: memberName(name) ?? "" }];
      add(valueOfProperty(property) ?? property, key, property);
    }
  };

  const [own, extra] = [optionOf(options, "reducers"), optionOf(options, "extraReducers")];
  if (own) addAll(own);
  const build = functionAt(extra);
  if (extra && !build) addAll(extra);
  const calls = build ? callsOfBuilder(build) : [];
  if (build && !calls) refuse(build);
  for (const call of calls ?? []) {
    const method = ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : "";
    const [subject, reducer] = call.arguments;
    if (subject && method === "addCase") add(reducer, triggersOfAction(subject, workspace), call);
    else if (subject && method === "addMatcher") add(reducer, triggersOfMatcher(subject, workspace), call);
    else add(subject, undefined, call);
  }
  return { cases, obstacles };
}

export function optionOf(object: ts.ObjectLiteralExpression, key: string): ts.Node | undefined {
  return propertyOf(object, key) ?? object.properties.find(({ name }) => memberName(name) === key);
}

/** `builder.addCase(…).addMatcher(…)`, in source order; `undefined` where the builder goes anywhere else. */
function callsOfBuilder({ parameters: [builder], body }: FunctionNode): ts.CallExpression[] | undefined {
  const linksFrom = (node: ts.Node): ts.CallExpression[] | undefined => {
    const call = ts.isPropertyAccessExpression(node.parent) ? callOf(node.parent) : undefined;
    const ends = node === body || (ts.isExpressionStatement(node.parent) && node.parent.parent === body);
    const rest = call && linksFrom(call);
    return call && rest ? [call, ...rest] : ends ? [] : undefined;
  };
  const chains = builder && ts.isIdentifier(builder.name) ? referencesTo(builder.name).map(linksFrom) : [undefined];
  return chains.every((chain) => chain !== undefined) ? chains.flat() : undefined;
}

function thunkBehind(expression: ts.Expression, workspace: Workspace): ts.CallExpression | undefined {
  const referent = referentOf(expression, workspace);
  return referent.kind === "outside" && THUNK.test(referent.path) ? referent.call : undefined;
}

/** `load.pending`, `load.pending.type`, or any other action. */
function triggersOfAction(expression: ts.Expression, workspace: Workspace): Trigger[] {
  const node = unwrapped(expression);
  if (!ts.isPropertyAccessExpression(node)) return [{ action: excerpt(node) }];
  if (node.name.text === "type") return triggersOfAction(node.expression, workspace);
  const [thunk, phase] = [thunkBehind(node.expression, workspace), PHASES.find((each) => each === node.name.text)];
  return [thunk && phase ? { thunk, phase } : { action: excerpt(node) }];
}

/** `isAnyOf(a.pending, b.pending)`, `isPending(a, b)` and its kin. */
function triggersOfMatcher(expression: ts.Expression, workspace: Workspace): Trigger[] | undefined {
  const node = unwrapped(expression);
  if (!ts.isCallExpression(node) || node.arguments.length === 0) return undefined;
  const name = /^@reduxjs\/toolkit:is(\w+)$/.exec(outsidePathOf(node.expression, workspace) ?? "")?.[1]?.toLowerCase();
  const phase = PHASES.find((each) => each === name);
  const all = node.arguments.map((argument): Trigger[] | undefined => {
    if (name === "anyof") {
      const triggers = ts.isCallExpression(argument)
        ? triggersOfMatcher(argument, workspace)
        : triggersOfAction(argument, workspace);
      return triggers?.every(({ thunk }) => thunk) ? triggers : undefined;
    }
    const thunk = thunkBehind(argument, workspace);
    return thunk && phase && [{ thunk, phase }];
  });
  return all.every((each) => each !== undefined) ? all.flat() : undefined;
}

/** A thunk is a request between its `pending` and one of its two ends. Any other action can come at any time. */
export function entriesOf(cases: readonly Case[], workspace: Workspace): StoreEntry[] {
  const pairs = cases.flatMap(({ reducer, triggers = [] }) => triggers.map((trigger) => ({ reducer, trigger })));
  return [...groupBy(pairs, ({ trigger }) => trigger.thunk ?? trigger.action)].flatMap(([key, own]): StoreEntry[] => {
    const at = (phase: string | undefined): FunctionNode[] =>
      own.filter(({ trigger }) => !trigger.thunk || trigger.phase === phase).map(({ reducer }) => reducer);
    const action = (name: string, phase?: string): StoreEntry => ({
      kind: "action",
      words: `\`${name}\` is dispatched`,
      reducers: at(phase),
      isLonePhase: phase !== undefined,
    });
    if (typeof key === "string") return [action(key)];
    const name = ts.isVariableDeclaration(key.parent) ? key.parent.name.getText() : "the thunk";
    return [
      {
        kind: "thunk",
        name,
        hasCondition: conditionOf(key.arguments[2], workspace) !== undefined,
        words: `\`${name}\` is dispatched`,
        reducers: at("pending"),
        fulfilled: at("fulfilled"),
        rejected: at("rejected"),
      },
      ...PHASES.filter((phase) => isSentAlone(key, phase, workspace)).map((phase) => action(`${name}.${phase}`, phase)),
    ];
  });
}

/** Code can make such an action itself, and a thunk whose condition fails can be told to end without having begun. */
function isSentAlone(thunk: ts.CallExpression, phase: string, workspace: Workspace): boolean {
  const name = ts.isVariableDeclaration(thunk.parent) ? thunk.parent.name : undefined;
  if (!name || !ts.isIdentifier(name)) return true;
  const isMade = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) &&
    parent.name.text === phase &&
    (callOf(parent) !== undefined || ts.isPropertyAssignment(chainFrom(parent).parent));
  const endsUnbegun = phase === "rejected" && mayFailAtOnce(thunk.arguments[2], workspace);
  return endsUnbegun || valueReferences(workspace, name).references.some(isMade);
}

function conditionOf(given: ts.Expression | undefined, workspace: Workspace): ts.Node | undefined {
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
