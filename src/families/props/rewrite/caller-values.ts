import { allOf, type Formula, isSatisfiable, negated, UNKNOWN } from "../../../base/formula.js";
import { camelCase, capitalized, pascalCase, wordsOf } from "../../../base/naming.js";
import { isTypeScript } from "../../../base/paths.js";
import { codeStyleOf, propertyKey, quoted } from "../../../edit/code-style.js";
import { type Code, code, joinCode, textOf } from "../../../edit/edits.js";
import {
  and,
  compare,
  conditional,
  type Expression,
  expressionOf,
  not,
  operand,
  or,
  Precedence,
  primary,
} from "../../../edit/precedence.js";
import type { Entry, PropEntry } from "../../../react/prop-lists.js";
import { equalityOf, formulaOf, literalKindOf } from "../../../semantics/conditions.js";
import { valuesOf } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { attributeTextOf } from "../../../syntax/elements.js";
import { enclosingFunction, isWrapper } from "../../../syntax/nodes.js";
import { coercedBy, isLogical, isNegation, withoutBrackets } from "../../../syntax/operators.js";
import { atomReaderAt, type Test } from "../plan/callers.js";
import {
  type Arm,
  armsOf,
  type CallerPlan,
  carriedBy,
  type Feed,
  newPropOf,
  type TaggedDesign,
  testsOf,
} from "../plan/design.js";
import { tagLiteral } from "./access.js";
import type { NewDeclarations } from "./declarations.js";

export type ChoiceFeed = Feed & { kind: "choice" };

/** Writes the value that one caller gives for the tag, or for the tag and its payloads together. */
export class CallerValue {
  private readonly file: ts.SourceFile;

  constructor(
    private readonly design: TaggedDesign,
    private readonly callerPlan: CallerPlan,
    /** The entries whose values now stand in constants. */
    private readonly names: ReadonlyMap<Entry, string>,
    private readonly declarations: NewDeclarations,
  ) {
    this.file = callerPlan.site.node.getSourceFile();
  }

  /** `a ? "x" : "y"` */
  tags(choice: ChoiceFeed): Expression {
    return this.chosen(choice, ({ variant }) => this.tag(variant.value));
  }

  /** `a ? { status: "x", payload } : { status: "y" }` */
  objects(choice: ChoiceFeed): Expression {
    const { style, survey } = this.design;
    const isMemoised = style === "nested" && [...survey.typeUses.components.values()].some(({ memoised }) => memoised);
    return this.chosen(choice, (arm) => {
      const isConstant = arm.payloads.every(({ value }) => value === undefined || literalKindOf(value));
      if (!isMemoised || !isConstant) return primary(this.object(arm, this.tag(arm.variant.value)));
      const object = textOf(this.object(arm, tagLiteral(arm.variant.value, this.file)), this.file);
      const ending = `${isTypeScript(this.file.fileName) ? " as const" : ""}${codeStyleOf(this.file).semicolon}`;
      const wanted = camelCase([...wordsOf(arm.variant.name), ...wordsOf(newPropOf(this.design))]).replace(
        /^(?=\d)/,
        "_",
      );
      return primary(
        this.declarations.share(this.callerPlan.site.node, wanted, (name) => `const ${name} = ${object}${ending}`),
      );
    });
  }

  private chosen(choice: ChoiceFeed, valueOf: (arm: Arm) => Expression): Expression {
    if (this.callerPlan.evaluation.kind === "helper") return this.helperCall(choice, valueOf);
    const [[only, ...more], [step]] = [testsOf(choice), choice.steps];
    const negation = only?.asks === "truthy" && !this.names.has(only.entry) ? bare(only.expression) : undefined;
    if (step && more.length === 0 && negation && isNegation(negation) && choice.otherwise.variant.value !== undefined) {
      return conditional(expressionOf(negation.operand), valueOf(choice.otherwise), valueOf(step.arm));
    }
    const arms: { tests: Expression[]; value: Expression }[] = [];
    const atoms = atomReaderAt(this.callerPlan.site, this.design.survey.workspace, false);
    let known: Formula = true;
    for (const { tests, arm } of choice.steps) {
      const holds = tests.map(({ asks, expression }) => (asks === "truthy" ? formulaOf(expression, atoms) : UNKNOWN));
      const operands = tests.map((each, index) =>
        this.test(
          each,
          this.operandOf(each, (part) => isSatisfiable(allOf(known, ...holds.slice(0, index), formulaOf(part, atoms)))),
        ),
      );
      known = allOf(known, negated(allOf(...holds)));
      const [test, value] = [and(...operands), valueOf(arm)];
      const last = arms.at(-1);
      const isSame =
        last && arm.payloads.length === 0 && textOf(last.value.code, this.file) === textOf(value.code, this.file);
      if (isSame) last.tests.push(test);
      else arms.push({ tests: [test], value });
    }
    return arms.reduceRight(
      (rest, { tests, value }) => conditional(or(...tests), value, rest),
      valueOf(choice.otherwise),
    );
  }

  /** The compiler rejects a comparison that the tests before it have ruled out. */
  private operandOf({ entry, expression, asks }: Test, mayHold: (part: ts.Expression) => boolean): Expression {
    const name = this.names.get(entry);
    if (name !== undefined) return primary(name);
    if (asks !== "truthy") return expressionOf(expression);
    const parts = alternativesOf(bare(expression));
    const open = parts.filter((part) => !equalityOf(part) || mayHold(part));
    return open.length < parts.length && open.length > 0
      ? or(...open.map(expressionOf))
      : expressionOf(bare(expression));
  }

  private test({ asks, entry, expression }: Test, value: Expression): Expression {
    const isWholeValue = this.names.has(entry) && expression !== entry.value;
    switch (isWholeValue ? "truthy" : asks) {
      case "truthy":
        return value;
      case "falsy":
        return not(value);
      case "defined":
        return compare(value, "!==", primary("undefined"));
      case "not-false":
        return compare(value, "!==", primary("false"));
      case "undefined-or-truthy":
        return or(compare(value, "===", primary("undefined")), value);
    }
  }

  private tag(value: string | undefined): Expression {
    const text = tagLiteral(value, this.file);
    const { site } = this.callerPlan;
    // `as const` does not reach an object in a conditional.
    const trustsConst = this.design.style === "flat" || armsOf(this.callerPlan.feed).length === 1;
    const isTyped = hasContextualType(site.node, trustsConst);
    const widens = value !== undefined && site.isPart && isTypeScript(this.file.fileName) && !isTyped;
    return widens ? { code: code`${text.code} as const`, precedence: Precedence.Relational } : text;
  }

  private object({ payloads }: Arm, tag: Expression): Code {
    const codeStyle = codeStyleOf(this.file);
    const fields = payloads.map(({ entry, value }): Code => {
      if (!value) return ts.isJsxAttribute(entry.node) ? code`${entry.name}: true` : code`${entry.node}`;
      const isAttributeText = ts.isStringLiteral(value) && ts.isJsxAttribute(value.parent);
      const name =
        this.names.get(entry) ?? (isAttributeText ? quoted(attributeTextOf(value), codeStyle.quote) : undefined);
      const given = name === undefined ? operand(expressionOf(value), Precedence.Assignment) : [name];
      return textOf(given, this.file) === entry.name
        ? [entry.name]
        : code`${propertyKey(entry.name, codeStyle)}: ${given}`;
    });
    return code`{ ${joinCode([code`${propertyKey(this.design.tag, codeStyle)}: ${tag.code}`, ...fields], ", ")} }`;
  }

  /** A call works out all its arguments, once each and in order, as the attributes did. */
  private helperCall({ steps, otherwise }: ChoiceFeed, valueOf: (arm: Arm) => Expression): Expression {
    const { semicolon, indent } = codeStyleOf(this.file);
    const { survey, style } = this.design;
    const prop = newPropOf(this.design);
    const carried = carriedBy(this.callerPlan);
    const typed = (text: string): string => (isTypeScript(this.file.fileName) ? text : "");
    const text = (expression: Expression): string => textOf(expression.code, this.file);
    const flagName = ({ entry: { name } }: Test): string =>
      /^(is|has|\$)/.test(name) ? name : `is${capitalized(name)}`;
    const typeName = ({ name }: PropEntry): string => `T${capitalized(name)}`;
    const inputs = [
      ...steps
        .flatMap(({ tests }) => tests)
        .map((test) => ({ name: flagName(test), type: this.typeOf(test), value: test.expression })),
      ...carried.flatMap((entry) =>
        entry.value ? [{ name: entry.name, type: typeName(entry), value: entry.value }] : [],
      ),
    ].sort((a, b) => a.value.pos - b.value.pos);

    const resultOf = (arm: Arm): string => {
      const own = text(valueOf(arm));
      const result = carried.length > 0 ? `{ ${prop}: ${own}, ${carried.map(({ name }) => name).join(", ")} }` : own;
      return result.startsWith("{") ? result + typed(" as const") : result;
    };
    const lines = [
      ...steps.map(({ tests, arm }) => {
        const holds = and(...tests.map((test) => this.test(test, primary(flagName(test)))));
        return `if (${text(holds)}) return ${resultOf(arm)}`;
      }),
      `return ${resultOf(otherwise)}`,
    ];
    const tags = armsOf(this.callerPlan.feed).map(({ variant }) => text(tagLiteral(variant.value, this.file)));
    const generics = carried.length > 0 ? `<${carried.map(typeName).join(", ")}>` : "";
    const returns = style === "flat" && carried.length === 0 ? `: ${[...new Set(tags)].join(" | ")}` : "";
    const parameters = inputs.map(({ name, type }) => name + typed(`: ${type}`)).join(", ");
    const rest = `${typed(generics)}(${parameters})${typed(returns)} {${lines.map((line) => `\n${indent}${line}${semicolon}`).join("")}\n}`;

    const wanted = `get${pascalCase([survey.owner.component.name, ...wordsOf(carried.length > 0 ? "props" : prop)])}`;
    const name = this.declarations.share(this.callerPlan.site.node, wanted, (each) => `function ${each}${rest}`);
    const given = inputs.map(({ value }) => operand(expressionOf(value), Precedence.Assignment));
    return primary(code`${name}(${joinCode(given, ", ")})`);
  }

  private typeOf({ expression }: Test): string {
    const values = valuesOf(this.design.survey.workspace, expression);
    if (values.includes("truthy") || values.includes("falsy")) return "unknown";
    return ["boolean", ...values.filter((kind) => kind === "undefined" || kind === "null")].join(" | ");
  }
}

/** As a condition, `!!x` and `Boolean(x)` are just `x`. */
function bare(expression: ts.Expression): ts.Expression {
  if (ts.isParenthesizedExpression(expression)) return bare(expression.expression);
  const inner =
    isNegation(expression) && isNegation(expression.operand) ? expression.operand.operand : coercedBy(expression);
  return inner ? bare(inner) : expression;
}

/** Whether a literal's strings keep their own types, where they would otherwise widen to `string`. */
function hasContextualType(node: ts.Node, trustsConst: boolean, isNested = false): boolean {
  const { parent } = node;
  const onward = (outer: ts.Node, nests = false): boolean => hasContextualType(outer, trustsConst, isNested || nests);
  if (ts.isSatisfiesExpression(parent)) return true;
  if (ts.isAssertionExpression(parent)) return trustsConst || !ts.isConstTypeReference(parent.type);
  if (isWrapper(parent) || ts.isConditionalExpression(parent) || isLogical(parent, "&&")) return onward(parent);
  if (ts.isSpreadAssignment(parent)) return onward(parent.parent);
  if (ts.isPropertyAssignment(parent)) return onward(parent.parent, true);
  if (ts.isArrayLiteralExpression(parent)) return onward(parent, true);
  if (ts.isVariableDeclaration(parent)) return parent.type !== undefined;
  const giver = ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? enclosingFunction(node) : undefined;
  if (giver) {
    return giver.type !== undefined || (ts.isCallExpression(giver.parent) && giver.parent.typeArguments !== undefined);
  }
  return ts.isJsxSpreadAttribute(parent) ? !isNested : ts.isBinaryExpression(parent) || ts.isJsxExpression(parent);
}

function alternativesOf(expression: ts.Expression): ts.Expression[] {
  const node = withoutBrackets(expression);
  return isLogical(node, "||") ? [node.left, node.right].flatMap(alternativesOf) : [node];
}
