import { groupBy } from "../../../../base/collections.js";
import { outsidePathOf, ownFunctionOf, referentOf } from "../../../../semantics/referents.js";
import { ts } from "../../../../syntax/compiler.js";
import {
  callOf,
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
import type { Obstacle } from "../../read/writes.js";
import { entityMethodAt } from "./entities.js";
import type { Slice } from "./find.js";
import { optionOf } from "./options.js";
import { conditionOf, phasesSentAlone } from "./phases.js";

const PHASES = ["pending", "fulfilled", "rejected"] as const;

/** What a reducer answers to. Two actions may be one, and are then run in turn. But no two may be taken for one. */
type Trigger = { thunk: ts.CallExpression; phase: (typeof PHASES)[number] } | { thunk?: undefined; action: ts.Node };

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
          : [{ action: name ?? property }];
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
  if (!ts.isPropertyAccessExpression(node)) return [{ action: node }];
  if (node.name.text === "type") return triggersOfAction(node.expression, workspace);
  const [thunk, phase] = [thunkBehind(node.expression, workspace), PHASES.find((each) => each === node.name.text)];
  return [thunk && phase ? { thunk, phase } : { action: node }];
}

/** `isAnyOf(a.pending, b.pending)`, `isPending(a, b)` and its kin. */
function triggersOfMatcher(expression: ts.Expression, workspace: Workspace): Trigger[] | undefined {
  const node = unwrapped(expression);
  const settling =
    ts.isPropertyAccessExpression(node) && node.name.text === "settled" && thunkBehind(node.expression, workspace);
  if (settling) return PHASES.slice(1).map((phase) => ({ thunk: settling, phase }));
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
    const thunk = own[0]?.trigger.thunk;
    if (!thunk) return [action(memberName(key) ?? excerpt(key))];
    const name = ts.isVariableDeclaration(thunk.parent) ? thunk.parent.name.getText() : "the thunk";
    return [
      {
        kind: "thunk",
        name,
        hasCondition: conditionOf(thunk.arguments[2], workspace) !== undefined,
        words: `\`${name}\` is dispatched`,
        reducers: at("pending"),
        fulfilled: at("fulfilled"),
        rejected: at("rejected"),
      },
      ...phasesSentAlone(thunk, PHASES, workspace).map((phase) => action(`${name}.${phase}`, phase)),
    ];
  });
}
