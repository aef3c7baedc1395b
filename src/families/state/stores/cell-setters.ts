import { capitalized, firstFree } from "../../../base/naming.js";
import { codeStyleOf, indentAt, lineStartAt } from "../../../edit/code-style.js";
import { commentsOf, commentsWithin } from "../../../edit/comments.js";
import { type Code, code, type Edit, insert, joinCode, replace, replaceSpan } from "../../../edit/edits.js";
import { conditional, type Expression, expressionOf, operand, Precedence, primary } from "../../../edit/precedence.js";
import type { Cell } from "../../../react/cells.js";
import { isReference } from "../../../semantics/evaluation.js";
import { isReassigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { enclosingFunction, unwrapped } from "../../../syntax/nodes.js";
import { bindingOf, isNameFree, lookUp } from "../../../syntax/scopes.js";
import { isLiteral, type SetterPlan } from "../machine/setter-plans.js";
import type { StateDesign } from "../plan/design.js";
import type { Draft } from "../plan/draft.js";
import type { StateNames } from "../plan/names.js";
import { assignmentsAt, choiceAt, type LocatedSlot } from "../plan/setter-slots.js";
import { spelledValue } from "../read/literals.js";
import { isGiven, type Write } from "../read/writes.js";
import type { Changes } from "../rewrite/changes.js";
import { dropSetters } from "../rewrite/dropped-setters.js";
import { choosing, type Payloads, Printer } from "../rewrite/printer.js";

type Arms = ReadonlyMap<number, SetterPlan>;

export function rewriteCellSetters({ draft, names }: StateDesign, cells: readonly Cell[], changes: Changes): void {
  const file = draft.model.code.owner.node.getSourceFile();
  const writer = new SetterWriter(draft, names, cells, new Printer(draft, names, file), file);
  const dropped: ts.Node[] = [];
  const added = new Map<ts.Node, { slot: LocatedSlot & { kind: "spare" }; arms: Arms }>();
  draft.layout.slots.forEach((slot, index) => {
    const arms = draft.transitions.get(index);
    if (slot.kind === "spare") return void (arms && added.set(slot.node, { slot, arms }));
    const nodes = slot.writes.map(({ node }) => node);
    const kept = arms && nodes.pop();
    if (!arms || !kept) return void dropped.push(...nodes);
    changes.edits.push(...writer.replaced(kept, slot.writes, arms));
    const merged = nodes.map(({ parent }) => parent).filter(ts.isStatement);
    changes.statements.push(...merged);
    changes.moved.push(
      ...merged.filter((statement, at) => repeatsDirective(statement, [...merged.slice(at + 1), kept.parent])),
    );
    changes.moved.push(...nodes.filter(ts.isCallExpression).flatMap((call) => [...call.arguments]));
  });

  const { statements, edits } = dropSetters(dropped, draft.model.code.types.workspace, (block) => added.has(block));
  const gone = new Set(statements);
  for (const { slot, arms } of added.values()) {
    // A new setter takes the place of a last statement that goes, so that its block is never seen empty.
    const last = ts.isBlock(slot.node) ? slot.node.statements.at(-1) : undefined;
    const takesPlace = last !== undefined && commentsWithin(last).length === 0 && gone.delete(last);
    changes.edits.push(takesPlace ? replace(last, writer.statement(arms)) : writer.added(slot, arms));
  }
  changes.statements.push(...gone);
  changes.edits.push(...edits);
}

/** Above a second one, a lint directive would apply to a comment, and be reported as unused. */
function repeatsDirective(statement: ts.Node, later: readonly ts.Node[]): boolean {
  const [comment, more] = commentsOf(statement);
  return (
    comment !== undefined &&
    !more &&
    /\b(eslint|oxlint)-disable-next-line\b|\bbiome-ignore\b/.test(comment) &&
    later.some((each) => commentsOf(each).includes(comment))
  );
}

class SetterWriter {
  /** The locals made so far, by block. */
  private readonly declared = new Set<string>();

  constructor(
    private readonly draft: Draft,
    private readonly names: StateNames,
    private readonly cells: readonly Cell[],
    private readonly printer: Printer,
    private readonly file: ts.SourceFile,
  ) {}

  replaced(node: ts.Expression, writes: readonly Write[], arms: Arms): Edit[] {
    if (ts.isIdentifier(node)) return [replace(node, this.callback(writes, arms))];
    const choice = choiceAt(writes);
    const isUpdater = ![...arms.values()].every(isLiteral);
    const hoisted = new Map<ts.Expression, string>();
    const valueOf = (expression: ts.Expression, name: string): Expression => {
      const isTested =
        expression === choice?.expression && assignmentsAt(writes, 0).some((each) => each.expression === expression);
      if (!hoisted.has(expression) && (isUpdater ? needsHoisting(expression) : isTested && !isReference(expression))) {
        hoisted.set(expression, this.localName(name, node, [...hoisted.values()]));
      }
      const local = hoisted.get(expression);
      return local ? primary(local) : expressionOf(expression);
    };
    const payloadsIn = (arm: number): Payloads =>
      new Map(
        assignmentsAt(writes, arm).flatMap(({ field, expression }) =>
          expression ? [[field, valueOf(expression, this.printer.fieldName(field))]] : [],
        ),
      );
    const [first, second] = [0, 1].map((arm) =>
      arm === 0 || choice ? this.next(arms.get(arm), payloadsIn(arm)) : undefined,
    );
    const value =
      choice && first && second
        ? conditional(choosing(choice, valueOf(choice.expression, "condition")), first, second)
        : (first ?? primary(""));
    return this.withLocals(node, this.call(value, isUpdater), hoisted);
  }

  added({ node }: LocatedSlot & { kind: "spare" }, arms: Arms): Edit {
    const { semicolon, indent } = codeStyleOf(this.file);
    const statement = this.statement(arms);
    if (ts.isPropertyAccessExpression(node)) {
      const gap = /^\s*/.exec(this.file.text.slice(node.expression.end))?.[0] ?? "";
      return insert(this.file, node.expression.end, code`${gap}.then(() => ${this.plainCall(arms)})`);
    }
    const margin = indentAt(this.file, node.getStart());
    if (ts.isReturnStatement(node)) {
      const startsLine = this.file.text.slice(node.pos, node.getStart()).includes("\n");
      return replace(node, code`${statement}${startsLine ? `\n${margin}` : semicolon ? " " : "; "}${node}`);
    }
    if (ts.isIfStatement(node)) {
      const block = node.thenStatement;
      return insert(this.file, block.end, code` else {\n${margin}${indent}${statement}\n${margin}}`);
    }
    const last = node.statements.at(-1);
    const closing = node.end - 1;
    const outer = indentAt(this.file, closing);
    const closesOwnLine = lineStartAt(this.file.text, closing) + outer.length === closing;
    const inner = last && closesOwnLine ? indentAt(this.file, last.getStart()) : `${outer}${indent}`;
    if (closesOwnLine)
      return replaceSpan(
        this.file,
        { start: closing - outer.length, end: node.end },
        code`${inner}${statement}\n${outer}}`,
      );
    const text = last
      ? code`${last.getText().endsWith(";") ? "" : ";"} ${statement}`
      : code`\n${inner}${statement}\n${outer}`;
    return insert(this.file, last?.end ?? closing, text);
  }

  statement(arms: Arms): Code {
    return code`${this.plainCall(arms)}${codeStyleOf(this.file).semicolon}`;
  }

  private plainCall(arms: Arms): Code {
    const transition = arms.get(0);
    return this.call(this.next(transition, new Map()), !transition || !isLiteral(transition));
  }

  /** `.then(setUser)` becomes `.then((user) => setState({ status: "success", user }))`. */
  private callback(writes: readonly Write[], arms: Arms): Code {
    const field = assignmentsAt(writes, 0)[0]?.field ?? 0;
    const name = this.printer.fieldName(field);
    const [first, second] = [0, 1].map((arm) => this.next(arms.get(arm), new Map([[field, primary(name)]])));
    const value =
      choiceAt(writes) && first && second ? conditional(primary(name), first, second) : (first ?? primary(""));
    const isUsed =
      choiceAt(writes) ?? assignmentsAt(writes, 0).some((each) => isGiven(each, this.draft.model.code.fields[field]));
    return code`(${isUsed ? name : ""}) => ${this.call(value, ![...arms.values()].every(isLiteral))}`;
  }

  private next(transition: SetterPlan | undefined, payloads: Payloads): Expression {
    const { printer, names } = this;
    const unchanged = primary(names.previous);
    return transition
      ? printer.next(transition, printer.accessTo(names.previous), unchanged, (variant, carried) =>
          printer.object(variant, new Map([...carried, ...payloads])),
        )
      : unchanged;
  }

  private call(value: Expression, isUpdater: boolean): Code {
    const { setter, previous } = this.names;
    return isUpdater
      ? code`${setter}((${previous}) => (${value.code}))`
      : code`${setter}(${operand(value, Precedence.Assignment)})`;
  }

  private localName(name: string, place: ts.Node, taken: readonly string[]): string {
    const scope = enclosingFunction(place) ?? this.file;
    const isOldCell = (candidate: string): boolean =>
      this.cells.some(({ value }) => value === lookUp(candidate, place));
    const isDerived = (candidate: string): boolean =>
      this.draft.subjects.some(({ derived }) =>
        derived.some(({ field }) => this.printer.fieldName(field) === candidate),
      );
    const isText = this.draft.payloadTypes.some(
      ({ text }, field) => text === "string" && this.printer.fieldName(field) === name && /error/i.test(name),
    );
    const candidates = [name, ...(isText ? ["message"] : []), `next${capitalized(name)}`];
    const shadows = (candidate: string): boolean =>
      lookUp(candidate, place) !== undefined && (!isOldCell(candidate) || isDerived(candidate));
    const free = firstFree(
      candidates,
      (candidate) =>
        isNameFree(candidate, scope) &&
        !shadows(candidate) &&
        !taken.includes(candidate) &&
        !this.declared.has(`${place.parent.parent.pos} ${candidate}`),
    );
    this.declared.add(`${place.parent.parent.pos} ${free}`);
    return free;
  }

  private withLocals(node: ts.Expression, call: Code, hoisted: ReadonlyMap<ts.Expression, string>): Edit[] {
    if (hoisted.size === 0) return [replace(node, call)];
    const { semicolon, indent } = codeStyleOf(this.file);
    const margin = indentAt(this.file, node.getStart());
    const locals = [...hoisted]
      .sort(([a], [b]) => a.pos - b.pos)
      .map(([value, name]) => code`const ${name} = ${value}${semicolon}`);
    if (!ts.isArrowFunction(node.parent)) return [replace(node, joinCode([...locals, call], `\n${margin}`))];
    const body = joinCode([...locals, code`${call}${semicolon}`], `\n${margin}${indent}`);
    return [replace(node, code`{\n${margin}${indent}${body}\n${margin}}`)];
  }
}

/** An updater runs later, perhaps twice, and without the narrowing of its surroundings. */
function needsHoisting(expression: ts.Expression): boolean {
  const node = unwrapped(expression);
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  if (ts.isIdentifier(node)) return binding !== undefined && isReassigned(binding);
  return spelledValue(node)?.kind !== "literal" && spelledValue(node)?.kind !== "empty";
}

/** What an updater cannot work out itself must have a place in a constant above it. */
export function canBecomeUpdater(writes: readonly Write[]): boolean {
  const parts = [...assignmentsAt(writes, 0), ...assignmentsAt(writes, 1), choiceAt(writes)];
  const hasRoom = ({ node: { parent } }: Write): boolean =>
    (ts.isExpressionStatement(parent) && "statements" in parent.parent) || ts.isArrowFunction(parent);
  return writes.every(hasRoom) || !parts.some((part) => part?.expression && needsHoisting(part.expression));
}
