import { memoized } from "../base/collections.js";
import { isAssigned, isReassigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { returnedBy } from "../syntax/functions.js";
import {
  enclosingFunction,
  hasModifier,
  isAccess,
  isFunctionNode,
  isThis,
  isWrapper,
  keyTakenBy,
  memberName,
  unwrapped,
  valueOfProperty,
} from "../syntax/nodes.js";
import { alternativesOf, operatorOf } from "../syntax/operators.js";
import { promiseMethodOf, receiverOf } from "../syntax/promises.js";
import { bindingOf, isGlobal, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { callbackPropNames } from "./callback-props.js";
import { traitsOfCallee } from "./callees.js";
import { isClaimedBy, isHarmlessCast, isSuppressed } from "./casts.js";
import { literalKindOf } from "./conditions.js";
import { definitionOf, exportDefinitionOf, isVariable, type Variable } from "./definitions.js";
import { type Frame, type Input, inputsOf, valuesResolvedBy, valuesStoredIn } from "./inputs.js";
import { valuesWrittenTo } from "./member-writes.js";
import { outsidePathOf, ownFunctionOf } from "./referents.js";
import { isPrimitive } from "./value-kinds.js";

/** The part of a value that is asked about: the keys that lead to it, or all of them. */
type Part = readonly string[] | "all";

/** Past these the answer is "unknown", which is not trusted. */
const MOST_ORIGINS = 300;
const LONGEST_PART = 5;

/** The second limit of `safe`: a value has its declared type, unless it comes from `any`, a cast or an index. */
export function isTrusted(expression: ts.Expression, workspace: Workspace, frame?: Frame): boolean {
  return frame ? new TrustSearch(workspace).trusts(expression, [], frame) : isTrustedIn(workspace)(expression);
}

const isTrustedIn = memoized(
  (workspace: Workspace) =>
    memoized((expression: ts.Expression) => new TrustSearch(workspace).trusts(expression, [], undefined)),
  new WeakMap(),
);

/** The same for a pattern that stands inside another, or for a parameter's. */
export function isPatternTrusted({ parent }: ts.BindingPattern, workspace: Workspace, frame?: Frame): boolean {
  return new TrustSearch(workspace).trustsDeclared(parent, [], frame);
}

function within(key: string | undefined, part: Part): Part {
  return key === undefined || part === "all" || part.length >= LONGEST_PART ? "all" : [key, ...part];
}

class TrustSearch {
  private readonly asked = new Map<Frame | undefined, Map<ts.Node, Set<string>>>();
  private budget = MOST_ORIGINS;

  constructor(private readonly workspace: Workspace) {}

  trusts(node: ts.Expression, part: Part, frame: Frame | undefined): boolean {
    if (this.wasAsked(node, part, frame)) return true;
    if (this.budget-- <= 0 || isSuppressed(node)) return false;
    const all = (values: readonly ts.Expression[], inner = part): boolean =>
      values.every((value) => this.trusts(value, inner, frame));
    if (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type))
      return isHarmlessCast(node, part.length > 0);
    if (ts.isNonNullExpression(node) || ts.isElementAccessExpression(node)) return false;
    if (isWrapper(node) || ts.isAwaitExpression(node) || ts.isSpreadElement(node)) return all([node.expression]);
    if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node))
      return this.trustsLiteral(node, part, frame);
    if (literalKindOf(node) || isFunctionNode(node) || isThis(node)) return true;
    const alternatives = alternativesOf(node);
    if (alternatives) return all(alternatives);
    if (this.isLoose(node)) return false;
    if (ts.isPropertyAccessExpression(node)) return this.trustsMember(node, part, frame);
    if (ts.isCallExpression(node)) return this.trustsResult(node, part, frame);
    if (ts.isNewExpression(node) && isGlobal(node.expression, "Promise"))
      return valuesResolvedBy(node)?.every((value) => this.trusts(value, part, frame)) ?? false;
    if (ts.isIdentifier(node)) return this.trustsName(node, part, frame);
    return !ts.isBinaryExpression(node) || !["=", ","].includes(operatorOf(node) ?? "") || all([node.right]);
  }

  private wasAsked(node: ts.Node, part: Part, frame: Frame | undefined): boolean {
    const byNode = this.asked.get(frame) ?? new Map<ts.Node, Set<string>>();
    const parts = byNode.get(node) ?? new Set<string>();
    this.asked.set(frame, byNode.set(node, parts));
    return parts.size === parts.add(JSON.stringify(part)).size;
  }

  private typeAt(node: ts.Node): ts.Type {
    return this.checkerAt(node).getTypeAtLocation(node);
  }

  private checkerAt(node: ts.Node): ts.TypeChecker {
    return this.workspace.checkerFor(node.getSourceFile());
  }

  private isLoose(node: ts.Node): boolean {
    if (callbackPropNames(node, this.workspace)?.names?.length) return false;
    const type = this.typeAt(node);
    return (
      ((this.checkerAt(node).getAwaitedType(type) ?? type).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0
    );
  }

  /** `record.key` is as unchecked as `record["key"]`, and an item of a list as unchecked as either. */
  private declares(holder: ts.Node, key: string): boolean {
    const type = this.checkerAt(holder).getApparentType(this.typeAt(holder).getNonNullableType());
    return type.getProperty(key) !== undefined;
  }

  private trustsLiteral(
    literal: ts.ObjectLiteralExpression | ts.ArrayLiteralExpression,
    part: Part,
    frame: Frame | undefined,
  ): boolean {
    if (part.length === 0) return true;
    const [key, rest] = part === "all" ? [undefined, part] : [part[0], part.slice(1)];
    if (ts.isArrayLiteralExpression(literal)) {
      const item = literal.elements.some(ts.isSpreadElement) ? undefined : literal.elements[Number(key)];
      return item
        ? this.trusts(item, rest, frame)
        : key === "length" || literal.elements.every((each) => this.trusts(each, "all", frame));
    }
    return literal.properties.every((property) => {
      if (ts.isSpreadAssignment(property)) return this.trusts(property.expression, part, frame);
      const value =
        key === undefined || (memberName(property.name) ?? key) === key ? valueOfProperty(property) : undefined;
      return !value || this.trusts(value, rest, frame);
    });
  }

  private trustsMember(
    { expression, name }: ts.PropertyAccessExpression,
    part: Part,
    frame: Frame | undefined,
  ): boolean {
    return (
      this.declares(expression, name.text) &&
      this.trusts(expression, within(name.text, part), frame) &&
      this.trustsWrites(expression, name.text, part)
    );
  }

  private trustsWrites(holder: ts.Node, key: string, part: Part): boolean {
    return valuesWrittenTo(holder, key, this.workspace)?.every((value) => this.trusts(value, part, undefined)) ?? false;
  }

  private trustsResult(call: ts.CallExpression, part: Part, frame: Frame | undefined): boolean {
    const fn = ownFunctionOf(call.expression, this.workspace);
    if (fn) return this.trustsReturns({ fn, call, outer: frame }, part);
    const fromCallback = (callback: ts.Expression, inner: Part): boolean => {
      const given = ownFunctionOf(callback, this.workspace);
      if (!given) return this.trusts(callback, inner, frame);
      return isFunctionNode(unwrapped(callback))
        ? returnedBy(given).every((value) => this.trusts(value, inner, frame))
        : this.trustsReturns({ fn: given, call: undefined, outer: frame }, inner);
    };
    const method = promiseMethodOf(call);
    if (method) {
      const handlers = method === "finally" ? [] : call.arguments;
      return (
        (method === "then" || this.trusts(receiverOf(call), part, frame)) &&
        handlers.every((each) => fromCallback(each, part))
      );
    }
    const path = outsidePathOf(call.expression, this.workspace) ?? "";
    const [first] = call.arguments;
    if (first && ["Promise.all", "Promise.resolve", "react:useMemo"].includes(path)) return fromCallback(first, part);
    const isBuiltIn = path.startsWith("react:") || traitsOfCallee(call.expression, this.workspace).pure;
    // `get<User>(url)` says what comes back, and does not check it.
    if (call.typeArguments && !isBuiltIn) return false;
    const target = unwrapped(call.expression);
    if (isAccess(target) && !this.trusts(target.expression, part.length > 0 && isBuiltIn ? "all" : [], frame))
      return false;
    const declaration = this.checkerAt(call).getResolvedSignature(call)?.declaration;
    if (declaration && isWrittenIn(this.workspace, declaration)) {
      const parameter = ts.isIdentifier(target) ? bindingOf(target)?.parent : undefined;
      if (parameter && ts.isParameter(parameter)) return this.trustsCallbacksGiven(parameter, call, part, frame);
      // Only a method's or a function's own body shows what it returns. Behind an interface or a prop it is out of sight.
      return (
        isFunctionNode(declaration) &&
        declaration.body !== undefined &&
        this.trustsReturns({ fn: declaration, call, outer: frame }, part)
      );
    }
    const isGeneric = declaration?.typeParameters !== undefined || (isBuiltIn && !isPrimitive(call, this.workspace));
    const makesItsOwn = part.length === 0 && isBuiltIn && this.checkerAt(call).isArrayType(this.typeAt(call));
    return !isGeneric || makesItsOwn || call.arguments.every((argument) => fromCallback(argument, "all"));
  }

  private trustsCallbacksGiven(
    parameter: ts.ParameterDeclaration,
    call: ts.CallExpression,
    part: Part,
    frame: Frame | undefined,
  ): boolean {
    const isSound = ({ value, key, isItem }: Input): boolean => {
      if (key !== undefined || isItem) return false;
      const fn = ownFunctionOf(value, this.workspace);
      if (fn) return this.trustsReturns({ fn, call, outer: frame }, part);
      const [signature] = this.typeAt(value).getCallSignatures();
      return (
        signature?.declaration !== undefined &&
        !signature.typeParameters &&
        !isWrittenIn(this.workspace, signature.declaration) &&
        this.checkerAt(value).getAwaitedType(signature.getReturnType())?.flags !== ts.TypeFlags.Any
      );
    };
    const isFixed = !parameter.initializer && ts.isIdentifier(parameter.name) && !isReassigned(parameter.name);
    return isFixed && (inputsOf(parameter, frame, this.workspace)?.every(isSound) ?? false);
  }

  private trustsReturns(frame: Frame, part: Part): boolean {
    const isOpen = (outer: Frame | undefined): boolean =>
      outer !== undefined && (outer.fn === frame.fn || isOpen(outer.outer));
    return (
      !frame.fn.asteriskToken &&
      !isOpen(frame.outer) &&
      returnedBy(frame.fn).every((value) => this.trusts(value, part, frame))
    );
  }

  private trustsName(name: ts.Identifier, part: Part, frame: Frame | undefined): boolean {
    const declared = definitionOf(this.workspace, name, "value");
    if (declared && ts.isExportAssignment(declared)) return this.trusts(declared.expression, part, frame);
    if (declared && ts.isSourceFile(declared)) {
      if (part === "all") return false;
      const member = exportDefinitionOf(this.workspace, declared, part[0] ?? "");
      return typeof member !== "object" || !isVariable(member) || this.trustsDeclared(member, part.slice(1), undefined);
    }
    if (!declared || !isVariable(declared) || !ts.isIdentifier(declared.name)) return true;
    // It is `any` or `unknown`, and has another type here only because a test has shown that.
    if (this.isLoose(declared.name) && !isReassigned(declared.name))
      return !referencesTo(declared.name).some((use) => isClaimedBy(use.parent, this.workspace));
    const isAssignedApart = referencesTo(declared.name).some(
      (use) => isAssigned(use) && enclosingFunction(use) !== enclosingFunction(name),
    );
    // The compiler keeps what it knows of a variable across calls that assign it.
    if (isAssignedApart && this.typeAt(name) !== this.typeAt(declared.name)) return false;
    return (
      this.trustsDeclared(declared, part, frame) &&
      valuesStoredIn(declared.name, this.workspace).every(({ value, isWhole }) =>
        isWhole
          ? value !== undefined && this.trusts(value, part, frame)
          : part.length === 0 || !value || this.trusts(value, "all", frame),
      )
    );
  }

  trustsDeclared(declared: Variable, part: Part, frame: Frame | undefined): boolean {
    if (ts.isVariableDeclaration(declared) && declared.exclamationToken) return false;
    if (declared.initializer && !this.trusts(declared.initializer, part, frame)) return false;
    if (ts.isParameter(declared)) {
      const given = inputsOf(declared, frame, this.workspace);
      const [key, rest] = part === "all" ? [undefined, part] : [part[0], part.slice(1)];
      return (
        given !== undefined &&
        given.every((input) =>
          input.key === undefined
            ? this.trusts(input.value, input.isItem ? "all" : part, input.frame)
            : part.length === 0 || (key ?? input.key) !== input.key || this.trusts(input.value, rest, input.frame),
        )
      );
    }
    if (ts.isBindingElement(declared)) {
      const key = keyTakenBy(declared);
      if (
        !declared.dotDotDotToken &&
        !declared.initializer &&
        (key === undefined || !this.declares(declared.parent, key))
      )
        return false;
      if (key !== undefined && !this.trustsWrites(declared.parent, key, part)) return false;
      return this.trustsDeclared(declared.parent.parent, declared.dotDotDotToken ? part : within(key, part), frame);
    }
    const loop = declared.parent.parent;
    return !ts.isForOfStatement(loop) || this.trusts(loop.expression, "all", frame);
  }
}

function isWrittenIn(workspace: Workspace, declaration: ts.Node): boolean {
  const isAmbient =
    ts.findAncestor(declaration, (node) => hasModifier(node, ts.SyntaxKind.DeclareKeyword)) !== undefined;
  const file = declaration.getSourceFile();
  return workspace.has(file.fileName) && !file.isDeclarationFile && !isAmbient;
}
