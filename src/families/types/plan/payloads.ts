import { without } from "../../../base/formula.js";
import { hasNullGuard, type NullGuard, nullGuardsAt } from "../../../edit/narrowing.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, isAccess, readInto, wrapped } from "../../../syntax/nodes.js";
import { isLogical } from "../../../syntax/operators.js";
import { nodesIn } from "../../../syntax/tree.js";
import type { Optional } from "../read/tags.js";
import type { TypeUses } from "../read/type-uses.js";
import { writtenTypeOf } from "../read/written-type.js";
import { hasValue, isRequired, type Made, type PayloadFacts, type Presence, type Shapes } from "../table/tag-shapes.js";
import { isObserved } from "./evidence.js";
import { type Group, groupsAt, type Narrower } from "./narrowing.js";
import { isFixed, type NarrowedValue, outlastsCalls, subjectOf, valuesRead, type View } from "./subjects.js";

/** The keys of the variants that a subject can be at a node. */
export type VariantsAt = (node: ts.Node, subject: NarrowedValue, view: View) => string[];

export function variantsAmong(groups: readonly Group[], narrower: Omit<Narrower, "view">): VariantsAt {
  return (node, subject, view) => groupsAt(node, subject, groups, { ...narrower, view }).flat();
}

/** One optional member, and all that is done with it. */
export class OptionalMember {
  private readonly uses: TypeUses["fields"];
  private readonly reads: { node: ts.Expression; subject: NarrowedValue; hasDefault: boolean; isPartial: boolean }[];
  private readonly valueType: string;

  constructor(
    readonly name: string,
    readonly member: Optional,
    private readonly typeUses: TypeUses,
  ) {
    this.valueType = writtenTypeOf(member).value;
    this.uses = typeUses.fields.filter((use) => use.name === name);
    this.reads = this.uses.flatMap(({ node: use, isPartial = false }) => {
      const hasDefault = ts.isBindingElement(use) && use.initializer !== undefined;
      return valuesRead(use)
        .filter((node) => !isAssigned(node))
        .map((node) => ({ node, subject: subjectOf(use), hasDefault, isPartial }));
    });
  }

  facts(variantsAt: VariantsAt, namedEverywhere: readonly string[], checker: ts.TypeChecker): PayloadFacts {
    const { allowsNull, allowsUndefined } = writtenTypeOf(this.member);
    const declared: Presence[] = ["value"];
    if (this.member.questionToken) declared.push("missing");
    if (allowsNull) declared.push("null");
    if (allowsUndefined) declared.push("undefined");
    const isFunction = (): boolean =>
      checker.getTypeAtLocation(this.member).getNonNullableType().getCallSignatures().length > 0;
    const reads = this.reads
      .filter(({ node }) => isObserved(node))
      .map(({ node, subject, hasDefault }) => ({
        hasDefault,
        asksForFunction: this.isTestedAlone(node) && isFunction(),
        reaches: variantsAt(node, subject, "runtime"),
        asserts: hasNullGuard("assertion", node, this.valueType),
      }));
    const named = this.uses.flatMap(({ node }) =>
      variantsAt(isAccess(node) ? node : node.parent, subjectOf(node), "compiler"),
    );
    return { name: this.name, declared, reads, namedIn: [...new Set([...named, ...namedEverywhere])] };
  }

  /** The variants in which nothing can get at it, not even a dependency array. */
  unreadIn(variants: readonly string[], variantsAt: VariantsAt): string[] {
    const { flows, unfollowed, lookups } = this.typeUses;
    if (flows.some(({ kind }) => kind === "escape") || unfollowed.length + lookups.length > 0) return [];
    const nested = this.uses.some(({ node }) => ts.isBindingElement(node) && !ts.isIdentifier(node.name));
    return nested
      ? []
      : without(
          variants,
          this.reads.flatMap(({ node, subject }) =>
            isFixed(subject) ? variantsAt(node, subject, "runtime") : variants,
          ),
        );
  }

  /** `value.name = …` and `delete value.name` can leave anything in each variant that they may meet. */
  writes(variantsAt: VariantsAt, declared: readonly Presence[]): Made[] {
    return this.uses.flatMap(({ node }) =>
      isAccess(node) && isAssigned(node)
        ? [{ variants: variantsAt(node, node.expression, "compiler"), given: new Map([[this.name, declared]]) }]
        : [],
    );
  }

  /** Whether the member is named where no narrowing can help: in a string, by `keyof`, or in a type that it flows into. */
  isNamedLoosely(): boolean {
    const { files, lookups, flows } = this.typeUses;
    const namesIt = ({ file, carriers }: TypeUses["files"][number]): boolean => {
      const isKey = (literal: ts.StringLiteralLike): boolean =>
        literal.text === this.name && !ts.isElementAccessExpression(literal.parent) && !isValue(literal);
      const takesKeys = ({ operator, type }: ts.TypeOperatorNode): boolean =>
        operator === ts.SyntaxKind.KeyOfKeyword && carriers.holds(carriers.checker.getTypeFromTypeNode(type));
      return nodesIn(file, ts.isStringLiteralLike).some(isKey) || nodesIn(file, ts.isTypeOperatorNode).some(takesKeys);
    };
    const escapes = flows.some(
      (flow) => flow.kind === "escape" && flow.carriers.propertyOf(flow.target.getNonNullableType(), this.name),
    );
    return lookups.length > 0 || escapes || files.some(namesIt);
  }

  /** The reads into its value where no variant has one. To the compiler that value is `never`. */
  readsIntoNothing(shapes: Shapes, variantsAt: VariantsAt): ts.Expression[] {
    return this.reads.flatMap(({ node, subject, hasDefault }) => {
      const possible = readInto(node) && !hasDefault ? variantsAt(node, subject, "compiler") : [];
      return possible.length > 0 && !possible.some((variant) => hasValue(shapes.get(variant))) ? [node] : [];
    });
  }

  /** The guards of each read that the new type covers. `?.` goes only where the types can be trusted. */
  needlessGuards(shapes: Shapes, variantsAt: VariantsAt, checker: ts.TypeChecker): NullGuard[] {
    if (this.staysNullable(checker)) return [];
    return this.reads.flatMap(({ node, subject, hasDefault, isPartial }) => {
      const possible =
        hasDefault || isPartial ? [] : variantsAt(node, subject, "compiler").map((variant) => shapes.get(variant));
      if (possible.length === 0 || !possible.every(isRequired)) return [];
      const isSure = outlastsCalls(subject) && !possible.some((shape) => shape?.has("unsure"));
      return nullGuardsAt(node, this.valueType).filter(({ kind }) => isSure || kind === "assertion");
    });
  }

  /** Whether the read decides on code that does not use the member. */
  private isTestedAlone(read: ts.Expression): boolean {
    const guarded = codeGuardedBy(read);
    return guarded !== undefined && !this.reads.some(({ node }) => node.pos >= read.end && contains(guarded, node));
  }

  /** An alias such as `ReactNode` may hold a `null` that is not written here. */
  private staysNullable(checker: ts.TypeChecker): boolean {
    const loose =
      ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable;
    const types = writtenTypeOf(this.member).parts.map((part) => checker.getTypeFromTypeNode(part));
    const isLoose = (type: ts.Type): boolean =>
      type.isUnion() ? type.types.some(isLoose) : (type.flags & loose) !== 0 && !type.isTypeParameter();
    return types.some(isLoose);
  }
}

/** The `if`, `?:` or `&&` that an expression is a test of. */
function codeGuardedBy(test: ts.Expression): ts.Node | undefined {
  const node = wrapped(test);
  const { parent } = node;
  if (ts.isIfStatement(parent) || (ts.isConditionalExpression(parent) && parent.condition === node)) return parent;
  if (!isLogical(parent, "&&") && !isLogical(parent, "||")) return undefined;
  return codeGuardedBy(parent) ?? (isLogical(parent, "&&") && parent.left === node ? parent : undefined);
}

/** A tag's value may well be spelt like a member: `status: "error"`. */
function isValue(literal: ts.StringLiteralLike): boolean {
  const { parent } = wrapped(literal);
  if (!ts.isLiteralTypeNode(parent)) return !ts.isCallExpression(parent) && !ts.isArrayLiteralExpression(parent);
  const holder = ts.isUnionTypeNode(parent.parent) ? parent.parent.parent : parent.parent;
  return ts.isPropertySignature(holder) || ts.isTypeAliasDeclaration(holder);
}
