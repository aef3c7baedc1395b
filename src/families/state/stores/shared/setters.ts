import { firstFree } from "../../../../base/naming.js";
import { type Code, code, insert, replace } from "../../../../edit/edits.js";
import {
  compare,
  conditional,
  type Expression,
  expressionOf,
  operand,
  Precedence,
  primary,
} from "../../../../edit/precedence.js";
import { isPure } from "../../../../semantics/effects.js";
import { isReassigned } from "../../../../syntax/assignments.js";
import { ts } from "../../../../syntax/compiler.js";
import {
  type Access,
  descendants,
  enclosingFunction,
  isAccess,
  keyReadBy,
  memberName,
} from "../../../../syntax/nodes.js";
import { isLogical } from "../../../../syntax/operators.js";
import { type Binding, bindingOf, isNameFree, lookUp } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { isLiteral, type SetterPlan, targetsOf } from "../../machine/setter-plans.js";
import { partingTest } from "../../machine/tag-tests.js";
import type { StateDesign } from "../../plan/design.js";
import { assignmentsAt, choiceAt } from "../../plan/setter-slots.js";
import type { Write, WriteCondition } from "../../read/writes.js";
import type { Changes } from "../../rewrite/changes.js";
import { dropSetters } from "../../rewrite/dropped-setters.js";
import { choosing, type Payloads, Printer } from "../../rewrite/printer.js";
import type { StoreRewrite } from "../../rewrite/rewrite-state.js";
import type { ObjectUses } from "../object-store.js";
import { keyStateType } from "../object-types.js";
import type { ObjectWrites } from "../object-writes.js";
import { orderedFirst } from "../value-order.js";
import { withoutBlankDefault } from "./obstacles.js";

type Design = StateDesign<ObjectUses>;
type Arms = ReadonlyMap<number, SetterPlan>;

/** A store runs an updater at once, so all that it takes is a name for the state, and values that may go unused. */
export function canUpdateInPlace(slot: readonly Write[], writes: ObjectWrites, workspace: Workspace): boolean {
  const values = [...assignmentsAt(slot, 0), ...assignmentsAt(slot, 1)].flatMap(({ expression }) => expression ?? []);
  const hasName = ({ node }: Write): boolean =>
    previousAround(node, writes) !== undefined ||
    (writes.setterCalls.has(node.parent) &&
      descendants(node, ts.isAwaitExpression).length === 0 &&
      !writes.takesRecipes &&
      keepsNarrowing(node, workspace));
  return slot.every(hasName) && values.every((value) => isPure(value, workspace));
}

/** Inside a function, the compiler forgets what it knew of a member, or of a variable that can be assigned. */
function keepsNarrowing(object: ts.Node, workspace: Workspace): boolean {
  const file = object.getSourceFile();
  const checker = workspace.checkerFor(file);
  const mayChange = (name: ts.Identifier): boolean => {
    const binding = bindingOf(name);
    return binding !== undefined && (isReassigned(binding) || isSharedVariable(binding));
  };
  const mayBeNarrowed = (access: Access): boolean => {
    const holder = checker.getApparentType(checker.getTypeAtLocation(access.expression).getNonNullableType());
    const member = holder.getProperty(keyReadBy(access) ?? "");
    if (member) return !checker.isTypeAssignableTo(checker.getTypeOfSymbol(member), checker.getTypeAtLocation(access));
    // No declaration says what an item is at first, so any earlier mention may be a test.
    const earlier = descendants(enclosingFunction(object) ?? file, isAccess).filter(({ end }) => end <= object.pos);
    return earlier.some((other) => other.getText() === access.getText());
  };
  return !descendants(object, ts.isIdentifier).some(mayChange) && !descendants(object, isAccess).some(mayBeNarrowed);
}

function isSharedVariable({ parent }: Binding): boolean {
  return (
    ts.isVariableDeclaration(parent) &&
    !(ts.getCombinedNodeFlags(parent) & ts.NodeFlags.Const) &&
    !enclosingFunction(parent)
  );
}

/** `set({ isLoading: false, user: null })`, where `user` is none of the fields. */
export function mergesOtherKeys({ node }: Write, writes: ObjectWrites): boolean {
  const { parent } = node;
  if (!ts.isObjectLiteralExpression(node) || !ts.isCallExpression(parent) || !writes.setterCalls.has(parent))
    return false;
  const names = node.properties.map(({ name }) => memberName(name));
  return !isReplacing(parent) && !names.includes(undefined) && names.some((name) => !writes.isField(name));
}

/** `set(state, true)`. */
export function isReplacing({ arguments: [, mode] }: ts.CallExpression): boolean {
  return mode !== undefined && !/^(false|undefined)$/.test(mode.getText());
}

function previousAround(node: ts.Node, { previous }: ObjectWrites): string | undefined {
  const name = previous.find(({ parent }) => parent === enclosingFunction(node))?.name;
  return name && ts.isIdentifier(name) ? name.text : undefined;
}

/** Puts the union under one key: in the type, in each object that is merged into the state, and on each draft. */
export function rewriteSharedStore(design: Design, rewrite: StoreRewrite): void {
  const { layout, transitions, model, lowered, union } = design.draft;
  const { changes } = rewrite;
  const starts = new Map(
    lowered.machine.starts.map(({ row }, arm) => [arm, { cases: [], otherwise: union.variantOf(row) }]),
  );
  const dropped = layout.slots.flatMap((slot, index) => {
    if (slot.kind !== "written") return [];
    const nodes = slot.writes.map(({ node }) => node);
    const arms = slot.writes[0] === model.code.initial ? starts : transitions.get(index);
    const kept = arms && nodes.pop();
    if (!arms || !kept) return nodes;
    if (ts.isObjectLiteralExpression(kept) && [...arms.values()].flatMap(targetsOf).length === 0) {
      changes.elements.push(...kept.properties.filter(({ name }) => model.shape.writes.isField(memberName(name))));
      return [];
    }
    const writer = new KeyWriter(design, slot.writes, arms, kept.getSourceFile(), changes);
    if (ts.isObjectLiteralExpression(kept)) writer.intoObject(kept);
    else writer.ontoDraft(kept);
    changes.statements.push(...nodes.map(({ parent }) => parent).filter(ts.isStatement));
    changes.moved.push(...nodes.filter(ts.isBinaryExpression).map(({ right }) => right));
    return [];
  });
  const { statements, edits } = dropSetters(dropped, model.code.types.workspace, () => false);
  changes.statements.push(...statements);
  changes.edits.push(...edits);
  if (model.shape.type) keyStateType(design, model.shape.type, rewrite);
}

class KeyWriter {
  private readonly printer: Printer;
  private readonly key: string;

  constructor(
    private readonly design: Design,
    private readonly writes: readonly Write[],
    private readonly arms: Arms,
    private readonly file: ts.SourceFile,
    private readonly changes: Changes,
  ) {
    this.printer = new Printer(design.draft, design.names, file);
    this.key = design.names.state;
  }

  intoObject(object: ts.ObjectLiteralExpression): void {
    const { shape, code: stateCode } = this.design.draft.model;
    const given = previousAround(object, shape.writes);
    const previous =
      given ?? firstFree(["state", "previous"], (name) => isNameFree(name, object) && !lookUp(name, object));
    const isUntyped = ts.isVariableDeclaration(object.parent) && !object.parent.type;
    const value = operand(this.value(`${previous}.${this.key}`, isUntyped), Precedence.Assignment);
    const fields = object.properties.filter(({ name }) => shape.writes.isField(memberName(name)));
    const gone = orderedFirst(fields, object, stateCode.types.workspace);
    // It must follow a spread that it overrides.
    const last = object.properties.at(-1);
    const entry = code`${this.key}: ${value}`;
    if (
      gone.length > 0 &&
      object.properties.every((each) => !ts.isSpreadAssignment(each) || each.pos < (gone[0]?.pos ?? 0))
    )
      this.changes.replaceElements(gone, entry);
    else if (gone.length > 0 && last)
      this.changes.replaceElements(
        [last, ...gone.filter((each) => each !== last)],
        gone.includes(last) ? entry : code`${last}, ${entry}`,
      );
    if (given === undefined && ![...this.arms.values()].every(isLiteral))
      this.changes.edits.push(
        insert(this.file, object.getStart(), `(${previous}) => (`),
        insert(this.file, object.end, ")"),
      );
  }

  ontoDraft(assignment: ts.Expression): void {
    const target = `${previousAround(assignment, this.design.draft.model.shape.writes)}.${this.key}`;
    const assigning = (value: Expression): Code => code`${target} = ${operand(value, Precedence.Assignment)}`;
    const { cases = [], otherwise } = this.arms.get(0) ?? {};
    const [only, another] = cases;
    const isGuarded =
      only && !another && otherwise === undefined && !choiceAt(this.writes) && "statements" in assignment.parent.parent;
    if (!isGuarded) return void this.changes.edits.push(replace(assignment, assigning(this.value(target, false))));
    const others = [...this.design.draft.union.variants.keys()].filter((variant) => !only.from.includes(variant));
    const access = this.printer.accessTo(target);
    const carried = new Map((only.carried ?? []).map((field) => [field, primary(access.payload(field))]));
    const test = this.printer.test(partingTest(only.from, others), access);
    this.changes.edits.push(
      replace(assignment, code`if (${test.code}) ${assigning(this.variant(only.to, 0, carried, false))}`),
    );
  }

  private value(previous: string, isConst: boolean): Expression {
    const { printer } = this;
    const choice = choiceAt(this.writes);
    const arm = (index: number): Expression => {
      const plan = this.arms.get(index) ?? { cases: [], otherwise: undefined };
      return printer.next(plan, printer.accessTo(previous), primary(previous), (variant, carried) =>
        this.variant(variant, index, carried, isConst),
      );
    };
    return choice ? conditional(testOf(choice), arm(0), arm(1)) : arm(0);
  }

  private variant(variant: number, arm: number, carried: Payloads, isConst: boolean): Expression {
    const narrowed = (value: ts.Expression): ts.Expression =>
      value === choiceAt(this.writes)?.expression ? withoutBlankDefault(value) : value;
    const stored = assignmentsAt(this.writes, arm)
      .flatMap(({ field, expression }) => (expression ? [{ field, expression: narrowed(expression) }] : []))
      .sort((a, b) => a.expression.pos - b.expression.pos);
    const payloads = new Map([
      ...carried,
      ...stored.map(({ field, expression }) => [field, expressionOf(expression)] as const),
    ]);
    return primary(code`{ ${this.printer.properties(variant, payloads, isConst)} }`);
  }
}

function testOf(choice: WriteCondition): Expression {
  const subject = withoutBlankDefault(choice.expression);
  if (subject === choice.expression) return choosing(choice, expressionOf(subject));
  const asksForPresence = choice.absent !== undefined && isLogical(subject.parent, "??");
  return asksForPresence ? compare(expressionOf(subject), "!=", primary("null")) : expressionOf(subject);
}
