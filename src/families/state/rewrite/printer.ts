import { codeStyleOf, propertyKey, quoted } from "../../../edit/code-style.js";
import { type Code, code, joinCode, textOf } from "../../../edit/edits.js";
import {
  and,
  compare,
  conditional,
  type Expression,
  not,
  operand,
  or,
  Precedence,
  primary,
} from "../../../edit/precedence.js";
import type { ts } from "../../../syntax/compiler.js";
import { unwrapped } from "../../../syntax/nodes.js";
import type { Atom } from "../machine/formula.js";
import { literalIn } from "../machine/rows.js";
import type { SetterPlan } from "../machine/setter-plans.js";
import { blankOf } from "../machine/shapes.js";
import { partingTest, type TagTest } from "../machine/tag-tests.js";
import type { Literal, Value } from "../machine/values.js";
import type { Draft } from "../plan/draft.js";
import { type StateNames, valueCodeOf } from "../plan/names.js";
import type { WriteCondition } from "../read/writes.js";

/** How one holder's tag and payloads are spelled. */
export interface UnionAccess {
  tag: string;
  payload(field: number): string;
}

export type Payloads = ReadonlyMap<number, Expression>;

/** Spells tests and values of one union, in one file's style. */
export class Printer {
  constructor(
    private readonly draft: Draft,
    private readonly names: StateNames,
    private readonly file: ts.SourceFile,
  ) {}

  accessTo(holder: string): UnionAccess {
    const { tag } = this.names;
    const member = propertyKey(tag, codeStyleOf(this.file)) === tag ? `.${tag}` : `[${this.text(tag)}]`;
    return { tag: `${holder}${member}`, payload: (field) => `${holder}.${this.names.keys[field]}` };
  }

  fieldName(field: number): string {
    return this.draft.model.code.fields[field]?.name ?? "";
  }

  /** With `asBoolean`, a payload's truth is given as `true` or `false`. */
  test(test: TagTest, access: UnionAccess, asBoolean = false): Expression {
    switch (test.kind) {
      case "constant":
        return primary(String(test.value));
      case "tag":
        return compare(primary(access.tag), test.is ? "===" : "!==", primary(this.variant(test.variant)));
      case "payload": {
        const holds = this.atom(test.atom, primary(access.payload(test.atom.field)));
        if (!test.is) return not(holds);
        return asBoolean && test.atom.test === "truthy" ? not(not(holds)) : holds;
      }
      case "all":
      case "any":
        return (test.kind === "all" ? and : or)(...test.parts.map((part) => this.test(part, access, asBoolean)));
    }
  }

  value(value: Value): Expression {
    return this.literal(literalIn(value));
  }

  /** `status: "error", error: text`. */
  properties(variant: number, payloads: Payloads, isConst = false): Code {
    const { payload: held = [], fills = [] } = this.draft.union.variants[variant] ?? {};
    const blanks = fills.filter((field) => !payloads.has(field)).flatMap((field) => this.blankEntry(field));
    const voids = [this.names.voids?.[variant] ?? []].flat().map((key) => `${key}: undefined`);
    const entries = [...payloads]
      .filter(([field]) => held.includes(field))
      .map(([field, value]) => {
        const name = this.names.keys[field] ?? "";
        return textOf(value.code, this.file) === name && !this.isRead(value)
          ? name
          : code`${name}: ${operand(value, Precedence.Assignment)}`;
      });
    return joinCode(
      [
        `${propertyKey(this.names.tag, codeStyleOf(this.file))}: ${this.variant(variant)}${isConst ? " as const" : ""}`,
        ...entries,
        ...blanks,
        ...voids,
      ],
      ", ",
    );
  }

  object(variant: number, payloads: Payloads): Expression {
    return primary(code`{ ${this.properties(variant, payloads)} }`);
  }

  /** The next state, given the previous one's tag. */
  next(
    { cases, otherwise }: SetterPlan,
    previous: UnionAccess,
    unchanged: Expression,
    target: (variant: number, carried: Payloads) => Expression,
  ): Expression {
    const all = [...this.draft.union.variants.keys()];
    return cases.reduceRight(
      (rest, { from, to, carried = [] }, index) => {
        const value = target(to, new Map(carried.map((field) => [field, primary(previous.payload(field))])));
        const decided = cases.slice(0, index + 1).flatMap((each) => each.from);
        const others = all.filter((variant) => !decided.includes(variant));
        if (others.length === 0 && index === cases.length - 1) return value;
        const isFlipped = index === cases.length - 1 && others.length < from.length;
        return isFlipped
          ? conditional(this.test(partingTest(others, from), previous), rest, value)
          : conditional(this.test(partingTest(from, others), previous), value, rest);
      },
      otherwise === undefined ? unchanged : target(otherwise, new Map()),
    );
  }

  /** The old variable's name would be rewritten as a read, so it cannot serve as a shorthand. */
  private isRead({ code: [first] }: Expression): boolean {
    return (
      typeof first === "object" &&
      this.draft.model.code.reads.some(({ node }) => node.end === first.end && node.getSourceFile() === this.file)
    );
  }

  private variant(variant: number): string {
    return valueCodeOf(this.names, variant, codeStyleOf(this.file).quote);
  }

  /** A payload that starts as `undefined` is left out. */
  private blankEntry(field: number): string[] {
    const { code, members } = this.draft.model;
    const blank = blankOf(code.fields, field);
    const start = members[field]?.initial;
    const text =
      blank.kind === "empty" && start ? unwrapped(start).getText() : textOf(this.value(blank).code, this.file);
    return text === "undefined" ? [] : [`${this.names.keys[field]}: ${text}`];
  }

  private atom(atom: Atom, value: Expression): Expression {
    if (atom.test === "truthy") return value;
    return atom.test === "nullish"
      ? compare(value, "==", primary("null"))
      : compare(value, "===", this.literal(atom.literal));
  }

  private literal(value: Literal): Expression {
    return primary(typeof value === "string" ? this.text(value) : String(value));
  }

  private text(text: string): string {
    return quoted(text, codeStyleOf(this.file).quote);
  }
}

/** The test of a write that has two arms. */
export function choosing({ absent }: WriteCondition, subject: Expression): Expression {
  return absent ? compare(subject, "!==", primary(absent)) : subject;
}
