import { camelCase, firstFree, wordsOf } from "../../../base/naming.js";
import { codeStyleOf, indentAt, reindented } from "../../../edit/code-style.js";
import { commentsAfter, commentsBefore } from "../../../edit/comments.js";
import { declareBefore } from "../../../edit/declarations.js";
import { type Code, code, type Edit, insert, replace, replaceSpan } from "../../../edit/edits.js";
import { dropNeedlessGuards } from "../../../edit/narrowing.js";
import {
  conditional,
  type Expression,
  expressionOf,
  precedenceOf,
  primary,
  replaceExpression,
} from "../../../edit/precedence.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, enclosingFunction, isMarkup, memberName } from "../../../syntax/nodes.js";
import { bindingOf, isNameFree, lookUp } from "../../../syntax/scopes.js";
import { opposite, type TagTest } from "../machine/tag-tests.js";
import type { Draft } from "../plan/draft.js";
import type { Fold } from "../plan/folds.js";
import { isKeptUnderKey } from "../plan/model.js";
import type { StateNames } from "../plan/names.js";
import type { Derived, Reading, SubjectPlan } from "../plan/readings.js";
import { isSnapshotCall, statementStartingWith } from "../read/snapshots.js";
import type { Subject } from "../read/state-holders.js";
import type { Changes } from "./changes.js";
import { holderNames } from "./holder-names.js";
import { Printer, type UnionAccess } from "./printer.js";

type Pattern = Extract<Subject, { kind: "pattern" }>;

/** Rewrites every read. Gives the constants that must follow the declaration of a new variable. */
export function rewriteReads(draft: Draft, names: StateNames, changes: Changes): Code[] {
  const unread = draft.model.holders.patterns.filter(
    (pattern) => !draft.subjects.some(({ subject }) => subject === pattern),
  );
  const plans = [...draft.subjects, ...unread.map((subject) => ({ subject, readings: [], derived: [] }))];
  const claimed = new Map<ts.Node, string[]>();
  return plans.flatMap((plan) => new ReadWriter(draft, names, plan, changes, claimed).write());
}

class ReadWriter {
  private readonly file: ts.SourceFile;
  private readonly printer: Printer;

  constructor(
    private readonly draft: Draft,
    private readonly names: StateNames,
    private readonly plan: SubjectPlan,
    private readonly changes: Changes,
    /** The new names in each function. */
    private readonly claimed: Map<ts.Node, string[]>,
  ) {
    const { subject, readings } = plan;
    this.file = (
      subject.kind === "pattern" ? subject.pattern : (readings[0]?.node ?? draft.model.code.owner.node)
    ).getSourceFile();
    this.printer = new Printer(draft, names, this.file);
  }

  write(): Code[] {
    const { subject, readings, derived } = this.plan;
    const constants = new Map(derived.map(({ field }) => [field, this.constantName(field)]));
    const { access, vanishing } = this.reach();
    for (const reading of readings) this.changes.edits.push(...this.editsFor(reading, access, constants));
    const declarations = derived.map((each) => this.declaration(each, constants.get(each.field) ?? "", access));
    if (subject.kind === "new-variable") return declarations;
    this.declareAfterSubject(declarations, vanishing);
    return [];
  }

  private get key(): string | undefined {
    return isKeptUnderKey(this.draft.model) ? this.names.state : undefined;
  }

  private reach(): { access: UnionAccess; vanishing?: ts.Statement } {
    const { subject } = this.plan;
    if (subject.kind === "pattern") return this.reachThrough(subject);
    const holder = subject.kind === "new-variable" ? this.names.state : subject.text;
    const statement = isSnapshotCall(subject) && this.needsPayload() ? this.statementOfRead() : undefined;
    if (statement && this.key) return { access: this.printer.accessTo(this.takeBefore(statement, this.key, holder)) };
    return { access: this.printer.accessTo(this.key ? `${holder}.${this.key}` : holder) };
  }

  /** Such a subject has one read. */
  private statementOfRead(): ts.Statement | undefined {
    const read = this.draft.model.holders.reads.find(({ subject }) => subject === this.plan.subject);
    return read && statementStartingWith(read.node);
  }

  /** The compiler narrows a constant, and not what a call gives. */
  private takeBefore(statement: ts.Statement, key: string, call: string): string {
    const name = this.claim([key], statement);
    const start = commentsBefore(statement)[0]?.start ?? statement.getStart();
    const startsLine = /\n\s*$/.test(this.file.text.slice(statement.pos, start));
    const ending = startsLine ? `${codeStyleOf(this.file).semicolon}\n${indentAt(this.file, start)}` : "; ";
    this.changes.edits.push(insert(this.file, start, `const { ${elementFor(key, name)} } = ${call}${ending}`));
    return name;
  }

  /** A destructured payload cannot be narrowed, so the pattern keeps the union in one piece. */
  private reachThrough({ pattern, elements }: Pattern): { access: UnionAccess; vanishing?: ts.Statement } {
    const { changes, printer, names, key } = this;
    const gone = [...elements.keys()];
    const others = pattern.elements.filter((element) => !elements.has(element));
    const source = ts.isVariableDeclaration(pattern.parent) ? pattern.parent.initializer : undefined;
    const list = pattern.parent.parent;
    const statement = ts.isVariableDeclarationList(list) && list.declarations.length === 1 ? list.parent : undefined;
    const isRead = this.plan.readings.length + this.plan.derived.length > 0;
    if (key) {
      const name = this.claim([key], pattern);
      changes.replaceElements(gone, elementFor(key, name));
      return { access: printer.accessTo(name) };
    }
    const isNamed =
      source !== undefined && this.isInSight(source) && statement !== undefined && ts.isVariableStatement(statement);
    if (isNamed || (!isRead && others.length > 0)) {
      const vanishing = isNamed && others.length === 0 ? statement : undefined;
      if (!vanishing) changes.elements.push(...gone);
      return { access: printer.accessTo(source?.getText() ?? ""), vanishing };
    }
    const keepsTag = gone.some((element) => element.getText() === names.tag) && this.plan.derived.length === 0;
    if (!this.needsPayload() && (keepsTag || this.isFree(names.tag, pattern))) {
      changes.replaceElements(gone, keepsTag ? names.tag : this.claim([names.tag], pattern));
      return { access: { tag: names.tag, payload: () => "" } };
    }
    const name = this.claim(holderNames(pattern, source), pattern);
    const last = pattern.elements.at(-1);
    if (others.length === 0 || !last) changes.edits.push(replace(pattern, name));
    else {
      const separator = pattern.getText().includes("\n") ? `\n${indentAt(this.file, last.getStart())}` : " ";
      const closing = pattern.getText().includes("\n") ? `\n${indentAt(this.file, pattern.end - 1)}` : " ";
      changes.edits.push(
        replace(pattern, [
          "{",
          ...others.flatMap((element) => code`${separator}${element},`),
          `${separator}...${name}${closing}}`,
        ]),
      );
    }
    return { access: printer.accessTo(name) };
  }

  /** Whether it is a name, and means the same at every read. */
  private isInSight(source: ts.Expression): boolean {
    return (
      ts.isIdentifier(source) && this.plan.readings.every(({ node }) => lookUp(source.text, node) === bindingOf(source))
    );
  }

  private needsPayload(): boolean {
    const testsPayload = (test: TagTest): boolean =>
      test.kind === "payload" || ((test.kind === "all" || test.kind === "any") && test.parts.some(testsPayload));
    const { readings, derived } = this.plan;
    return (
      derived.some(({ otherwise }) => otherwise) ||
      readings.some((each) =>
        each.kind === "test" ? testsPayload(each.test) : !["fold", "derived", "tag"].includes(each.kind),
      )
    );
  }

  private isFree(name: string, place: ts.Node): boolean {
    const scope = enclosingFunction(place) ?? this.file;
    const isClaimed = [...this.claimed].some(
      ([other, names]) => names.includes(name) && (contains(other, scope) || contains(scope, other)),
    );
    return /^[\p{L}_$][\w$]*$/u.test(name) && isNameFree(name, scope) && !isClaimed;
  }

  private claim(candidates: readonly string[], place: ts.Node): string {
    const scope = enclosingFunction(place) ?? this.file;
    const name = firstFree(candidates, (candidate) => this.isFree(candidate, place));
    this.claimed.set(scope, [...(this.claimed.get(scope) ?? []), name]);
    return name;
  }

  private constantName(field: number): string {
    const { subject } = this.plan;
    const own = this.printer.fieldName(field);
    if (subject.kind === "object")
      return this.claim([own, camelCase([...wordsOf(subject.text), ...wordsOf(own)])], subject.root ?? this.file);
    const element =
      subject.kind === "pattern" ? [...subject.elements].find(([, each]) => each === field)?.[0] : undefined;
    return memberName(element?.name) ?? own;
  }

  private declaration({ field, has, otherwise }: Derived, name: string, access: UnionAccess): Code {
    const isTag = this.draft.model.code.fields[field]?.role === "tag";
    const [test, payload] = [this.printer.test(has, access), primary(access.payload(field))];
    const blank = otherwise?.kind === "empty" ? this.emptyList(field) : otherwise && this.printer.value(otherwise);
    const value = isTag
      ? primary(access.tag)
      : !blank
        ? test
        : has.kind === "constant"
          ? payload
          : conditional(test, payload, blank);
    return code`const ${name} = ${value.code}${codeStyleOf(this.file).semicolon}`;
  }

  /** A constant outside the component, so that it is the same list in each render. */
  private emptyList(field: number): Expression {
    const { subject, readings } = this.plan;
    const place =
      subject.kind === "pattern"
        ? subject.pattern
        : subject.kind === "object"
          ? (readings[0]?.node ?? this.file)
          : this.draft.model.code.owner.node;
    const name = this.claim([["no", ...wordsOf(this.printer.fieldName(field))].join("_").toUpperCase()], this.file);
    this.changes.edits.push(declareBefore(place, `const ${name}: never[] = []${codeStyleOf(this.file).semicolon}`));
    this.changes.declare(place, [name]);
    return primary(name);
  }

  private declareAfterSubject(declarations: readonly Code[], vanishing: ts.Statement | undefined): void {
    const { subject, readings } = this.plan;
    const home = ts.findAncestor(
      subject.kind === "pattern" ? subject.pattern : subject.kind === "object" ? subject.root : undefined,
      ts.isVariableStatement,
    );
    if (!home || declarations.length === 0) return void (vanishing && this.changes.statements.push(vanishing));
    const lineBreak = `\n${indentAt(this.file, home.getStart())}`;
    const text = declarations.flatMap((declaration) => [lineBreak, ...declaration]);
    const firstUse = Math.min(...readings.map(({ node }) => node.pos));
    const checks =
      ts.isBlock(home.parent) && subject.kind === "object"
        ? home.parent.statements.filter(
            (each) =>
              ts.isIfStatement(each) &&
              each.pos >= home.end &&
              each.end <= firstUse &&
              each.expression.getText().includes(subject.root?.text ?? ""),
          )
        : [];
    const anchor = checks.at(-1) ?? home;
    this.changes.edits.push(
      vanishing
        ? replace(vanishing, text.slice(1))
        : insert(this.file, commentsAfter(anchor).at(-1)?.end ?? anchor.end, text),
    );
  }

  private editsFor(reading: Reading, access: UnionAccess, constants: ReadonlyMap<number, string>): Edit[] {
    const { node } = reading;
    const { printer } = this;
    switch (reading.kind) {
      case "test":
        return [replaceInBrackets(node, printer.test(reading.test, access, reading.asBoolean))];
      case "tag":
        return node.getText() === access.tag ? [] : [replaceExpression(node, primary(access.tag))];
      case "fold":
        return this.folded(reading.fold);
      case "derived":
        return ts.isIdentifier(node) ? [] : [replaceExpression(node, primary(constants.get(reading.field) ?? ""))];
      case "picked": {
        const { whole, field, has, otherwise } = reading;
        const value = whole === node ? primary(access.payload(field)) : expressionOf(whole);
        const edit = replaceExpression(whole, conditional(printer.test(has, access), value, printer.value(otherwise)));
        return whole === node ? [edit] : [edit, ...this.payloadEdits(node, field, access)];
      }
      case "payload":
        return reading.whole
          ? [replaceExpression(reading.whole, primary(access.payload(reading.field)))]
          : this.payloadEdits(node, reading.field, access);
      case "operand": {
        const { binary, takesRight, kept, field } = reading;
        const [test, right] = [printer.test(takesRight, access), expressionOf(binary.right)];
        const value = kept
          ? conditional(test, right, printer.value(kept))
          : conditional(printer.test(opposite(takesRight), access), primary(access.payload(field)), right);
        return [replaceExpression(binary, value)];
      }
    }
  }

  private payloadEdits(node: ts.Expression, field: number, access: UnionAccess): Edit[] {
    const type = this.draft.payloadTypes[field];
    const edit = replaceExpression(node, primary(access.payload(field)));
    return type?.isPresent ? [edit, ...dropNeedlessGuards(node, type.text)] : [edit];
  }

  private folded(fold: Fold): Edit[] {
    if (fold.kind === "constant") return [replaceExpression(fold.whole, primary(String(fold.value)))];
    if (fold.kind === "drop") {
      if (ts.isJsxExpression(fold.whole))
        return [
          replaceSpan(
            this.file,
            { start: this.file.text.slice(0, fold.whole.getStart()).trimEnd().length, end: fold.whole.end },
            "",
          ),
        ];
      if (ts.isJsxAttribute(fold.whole)) this.changes.elements.push(fold.whole);
      else this.changes.statements.push(fold.whole);
      return [];
    }
    const { whole } = fold;
    const kept = ts.isParenthesizedExpression(fold.kept) ? fold.kept.expression : fold.kept;
    const text = reindented(
      this.file,
      { start: kept.getStart(), end: kept.end },
      indentAt(this.file, whole.getStart()),
    );
    const isChild = ts.isJsxExpression(whole.parent) && !ts.isJsxAttribute(whole.parent.parent) && isMarkup(kept);
    return [
      isChild
        ? replace(whole.parent, [text])
        : replaceExpression(whole, { code: [text], precedence: precedenceOf(kept) }),
    ];
  }
}

function elementFor(key: string, name: string): string {
  return name === key ? key : `${key}: ${name}`;
}

/** Brackets that held a longer test go with it, where the new one needs none. */
function replaceInBrackets(node: ts.Expression, value: Expression): Edit {
  const isWhole =
    ts.isParenthesizedExpression(node.parent) &&
    ts.isBinaryExpression(node.parent.parent) &&
    !node.parent.getText().includes("/");
  return replaceExpression(isWhole && ts.isExpression(node.parent) ? node.parent : node, value);
}
