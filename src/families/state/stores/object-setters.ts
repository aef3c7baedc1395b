import { isTypeScript } from "../../../base/paths.js";
import { commentsWithin } from "../../../edit/comments.js";
import { type Code, code, type Edit, joinCode, replace } from "../../../edit/edits.js";
import {
  conditional,
  type Expression,
  expressionOf,
  Precedence,
  primary,
  replaceExpression,
} from "../../../edit/precedence.js";
import { isPure } from "../../../semantics/effects.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { isVolatile } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { returningFunction } from "../../../syntax/functions.js";
import { contains, memberName, wrapped } from "../../../syntax/nodes.js";
import { referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { isLiteral, type SetterPlan } from "../machine/setter-plans.js";
import type { StateDesign } from "../plan/design.js";
import type { Draft } from "../plan/draft.js";
import { isKeptUnderKey } from "../plan/model.js";
import type { StateNames } from "../plan/names.js";
import type { Write } from "../read/writes.js";
import type { Changes } from "../rewrite/changes.js";
import { choosing, type Payloads, Printer } from "../rewrite/printer.js";
import type { ObjectShape, ObjectUses } from "./object-store.js";
import type { ObjectDialect } from "./object-writes.js";
import { orderedFirst } from "./value-order.js";

/** Whether a state object can be swapped for one that depends on the previous state. */
export function canUpdateIn(
  { writes, hasLeftovers }: ObjectShape,
  { node, arms, choice }: Write,
  { traits, types }: ObjectDialect,
): boolean {
  if (!ts.isObjectLiteralExpression(node) || choice || commentsWithin(node).length > 0) return false;
  const parameter = previousAround(node, writes.previous);
  // What throws in an updater throws in the render, where no `catch` of the handler sees it.
  const canWait = (): boolean =>
    writes.setterCalls.has(wrapped(node).parent) && isPure(node, types.workspace) && !isVolatile(node, types.workspace);
  const spreads = node.properties.filter(ts.isSpreadAssignment);
  const keepsRest =
    !writes.mayBeAbsent && (!hasLeftovers || traits.update === "merge")
      ? true
      : spreads.length === 1 && spreads[0]?.expression.getText() === parameter?.getText();
  const writesOnlyFields =
    node.properties.length - spreads.length <= (arms[0]?.length ?? 0) &&
    node.properties.every((each) => !each.name || writes.isField(memberName(each.name)));
  return keepsRest && writesOnlyFields && (parameter ? ts.isIdentifier(parameter) : canWait());
}

function previousAround(node: ts.Node, previous: readonly ts.ParameterDeclaration[]): ts.BindingName | undefined {
  return previous.find(({ parent }) => contains(parent, node))?.name;
}

export function rewriteObjectSetters({ draft, names }: StateDesign<ObjectUses>, changes: Changes): void {
  const { shape } = draft.model;
  const stillUsed = new Set<ts.Node>();
  const dropped: ts.Node[] = [];
  const plain = new Map<ts.Node, Expression>();
  draft.layout.slots.forEach((slot, index) => {
    const [write] = slot.kind === "written" ? slot.writes : [];
    const object = write?.node;
    if (!write || !object || !ts.isObjectLiteralExpression(object)) return;
    const writer = new ObjectWriter(draft, shape, names, write, object);
    const arms = write === draft.model.code.initial ? startingArms(draft) : draft.transitions.get(index);
    const transitions = [...(arms ?? [])].sort(([a], [b]) => a - b).map(([, transition]) => transition);
    const parameter = previousAround(object, shape.writes.previous);
    dropped.push(...writer.gone);
    if (!transitions.every(isLiteral)) {
      if (parameter) stillUsed.add(parameter);
      changes.edits.push(replaceExpression(object, writer.updater(transitions, parameter?.getText())));
    } else if (writer.isWhollyReplaced || write.choice) {
      plain.set(object, writer.whole(transitions));
    } else {
      changes.replaceElements(
        orderedFirst(writer.gone, object, draft.model.code.types.workspace).toSorted(
          (a, b) => Number(ts.isSpreadAssignment(a)) - Number(ts.isSpreadAssignment(b)),
        ),
        writer.properties(transitions),
      );
      if (writer.gone.length === 0) changes.edits.push(...writer.appended(transitions));
    }
  });

  for (const { name, parent: fn } of shape.writes.previous) {
    const isQuoted = (use: ts.Node): boolean =>
      [...draft.model.code.writes.values()].some(({ arms, choice }) =>
        [choice, ...arms.flat()].some((each) => each?.expression && contains(each.expression, use)),
      );
    if (!ts.isIdentifier(name) || stillUsed.has(name) || referencesTo(name).length === 0) continue;
    if (!referencesTo(name).every((use) => dropped.some((node) => contains(node, use)) && !isQuoted(use))) continue;
    const [object, value] =
      [...plain].find(
        ([each]) => ts.isExpression(each) && returningFunction(wrapped(each)) === fn && wrapped(each).parent === fn,
      ) ?? [];
    if (
      object &&
      value &&
      ts.isArrowFunction(fn) &&
      ts.isCallExpression(fn.parent) &&
      fn.parameters.length === 1 &&
      isPure(object, draft.model.code.types.workspace) &&
      !isVolatile(object, draft.model.code.types.workspace) &&
      !draft.lowered.throwingUpdaters.has(fn)
    ) {
      plain.delete(object);
      changes.edits.push(replaceExpression(fn, value));
    } else {
      changes.edits.push(withoutUse(name, fn));
    }
  }
  for (const [object, value] of plain)
    if (ts.isExpression(object)) changes.edits.push(replaceExpression(object, value));
}

function withoutUse(name: ts.Identifier, fn: ts.SignatureDeclaration): Edit {
  if (fn.parameters.length > 1 || !ts.isCallExpression(fn.parent)) return replace(name, `_${name.text}`);
  return replace(name.parent, name.getStart() === fn.getStart() ? "()" : "");
}

/** Without `strictFunctionTypes`, `useReducer` infers the state from its first value, and not from the reducer. */
function widensAsFirstState(object: ts.ObjectLiteralExpression, workspace: Workspace): boolean {
  const { fileName } = object.getSourceFile();
  const { strictFunctionTypes, strict = true } = workspace.projectOf(fileName).compilerOptions;
  const call = object.parent;
  const isInferred = ts.isCallExpression(call) && reactCallOf(call) === "useReducer" && !call.typeArguments;
  return isInferred && isTypeScript(fileName) && !(strictFunctionTypes ?? strict);
}

function startingArms({ lowered, union }: Draft): Map<number, SetterPlan> {
  return new Map(lowered.machine.starts.map(({ row }, arm) => [arm, { cases: [], otherwise: union.variantOf(row) }]));
}

class ObjectWriter {
  /** The properties and spreads that the union's own give way to. */
  readonly gone: ts.ObjectLiteralElementLike[];
  readonly isWhollyReplaced: boolean;

  private readonly printer: Printer;
  private readonly key: string | undefined;
  private readonly widens: boolean;

  constructor(
    draft: Draft,
    shape: ObjectShape,
    private readonly names: StateNames,
    private readonly write: Write,
    private readonly object: ts.ObjectLiteralExpression,
  ) {
    this.printer = new Printer(draft, names, object.getSourceFile());
    this.key = isKeptUnderKey(draft.model) ? names.state : undefined;
    this.widens = widensAsFirstState(object, draft.model.code.types.workspace);
    this.gone = object.properties.filter((each) =>
      ts.isSpreadAssignment(each) ? !shape.hasLeftovers : shape.writes.isField(memberName(each.name)),
    );
    this.isWhollyReplaced = this.gone.length === object.properties.length && commentsWithin(object).length === 0;
  }

  /** What stands among the object's other properties. */
  properties([transition]: readonly SetterPlan[], arm = 0): Code {
    return this.propertiesFor(transition?.otherwise ?? 0, arm);
  }

  appended(transitions: readonly SetterPlan[]): Changes["edits"] {
    const last = this.object.properties.at(-1);
    return last ? [replace(last, code`${last}, ${this.properties(transitions)}`)] : [];
  }

  whole(transitions: readonly SetterPlan[]): Expression {
    const [first, second] = transitions.map(({ otherwise }, arm) => this.objectFor(otherwise ?? 0, arm));
    const { choice } = this.write;
    return choice && first && second
      ? conditional(choosing(choice, expressionOf(choice.expression)), first, second)
      : (first ?? primary("{}"));
  }

  updater([transition]: readonly SetterPlan[], parameter: string | undefined): Expression {
    const previous = parameter ?? this.names.previous;
    const access = this.printer.accessTo(this.key ? `${previous}.${this.key}` : previous);
    const unchanged = primary(this.key ? "null" : previous);
    const next = transition
      ? this.printer.next(transition, access, unchanged, (variant, carried) => this.objectFor(variant, 0, carried))
      : unchanged;
    return parameter ? next : { code: code`(${previous}) => (${next.code})`, precedence: Precedence.Assignment };
  }

  private objectFor(variant: number, arm: number, carried?: Payloads): Expression {
    const kept = this.object.properties.filter((each) => !this.gone.includes(each));
    return primary(code`{ ${joinCode([...kept, this.propertiesFor(variant, arm, carried)], ", ")} }`);
  }

  private propertiesFor(variant: number, arm: number, carried: Payloads = new Map()): Code {
    const assignments = (this.write.arms[arm] ?? []).flatMap(({ field, expression }) =>
      expression ? [{ field, expression }] : [],
    );
    const inOrder = assignments.sort((a, b) => a.expression.pos - b.expression.pos);
    const payloads: Payloads = new Map([
      ...carried,
      ...inOrder.map(({ field, expression }) => [field, expressionOf(expression)] as const),
    ]);
    return this.key
      ? code`${this.key}: ${this.printer.object(variant, payloads).code}`
      : this.printer.properties(variant, payloads, this.widens);
  }
}
