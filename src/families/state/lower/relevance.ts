import { hookDependingOn, isEffect } from "../../../react/hooks.js";
import { hidersOf } from "../../../react/remounts.js";
import { usesOfSetter } from "../../../react/setter-uses.js";
import { classMemberAt, holderOf } from "../../../semantics/functions.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import {
  calleeName,
  descendants,
  enclosingFunction,
  type FunctionNode,
  isFunctionNode,
  memberName,
  wrapped,
} from "../../../syntax/nodes.js";
import { operatorOf } from "../../../syntax/operators.js";
import { type Binding, bindingOf, constantValue, referencesTo } from "../../../syntax/scopes.js";
import { dependenciesAt, type HookDependencies } from "../read/dependencies.js";
import { isNewController, spelledValue } from "../read/literals.js";
import { standsAlone, type StateCode } from "./context.js";

export interface TrackedRef {
  index: number;
  initial: ts.Expression | undefined;
  /** It is only ever counted up, to tell the latest request from the others. */
  isCounter: boolean;
}

/** Which parts of an owner bear on its cluster. Only these are lowered. */
export class Relevance {
  readonly refs = new Map<Binding, TrackedRef>();
  readonly effects = new Map<ts.CallExpression, HookDependencies>();
  /** The setter calls that make an effect run again, with the name of what they change. */
  readonly touches = new Map<ts.Node, string>();
  readonly outsideTriggers = new Set<string>();
  /** The variables that closures share and that a setter depends on. */
  readonly guards = new Set<Binding>();

  private readonly seeds = new Set<ts.Node>();
  private readonly acting = new Set<ts.Node>();
  /** What acts before any cancel flag is counted. */
  private readonly writing: ReadonlySet<ts.Node>;

  constructor(private readonly code: StateCode) {
    const owned = [...code.writes.keys()].filter((node) => standsAlone(node, code));
    for (const node of [...owned, ...code.setterCalls, ...code.dispatches.keys()]) this.seed(node);
    this.trackRefs();
    this.writing = new Set(this.acting);
    this.trackGuards();
    this.trackEffects();
  }

  /** Whether running this node, or a function in it, can change anything that is tracked. */
  acts(node: ts.Node): boolean {
    return this.acting.has(node);
  }

  isSeed(node: ts.Node): boolean {
    return this.seeds.has(node);
  }

  refAt(node: ts.Node): TrackedRef | undefined {
    if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
    const binding = bindingOf(node.expression);
    return binding && this.refs.get(binding);
  }

  /** The triggers, such as `state.page`, whose key this object of the state gives. */
  triggersSetBy(object: ts.Node): string[] {
    const keys = ts.isObjectLiteralExpression(object) ? object.properties.map(({ name }) => memberName(name)) : [];
    return [...this.outsideTriggers].filter((trigger) => keys.includes(trigger.split(".").at(-1)));
  }

  /** What can run a mount effect again while the state stays. */
  remounts(isLayout: boolean): string[] {
    const names = hidersOf(this.code.owner.node, isLayout, this.code.types.workspace).map((hider) => `<${hider}>`);
    for (const name of names) this.outsideTriggers.add(name);
    return names;
  }

  private seed(node: ts.Node): void {
    this.seeds.add(node);
    this.markActing(node);
  }

  private markActing(start: ts.Node): void {
    for (
      let node = start;
      node !== this.code.owner.node && !ts.isSourceFile(node) && !this.acting.has(node);
      node = node.parent
    ) {
      this.acting.add(node);
      for (const use of isFunctionNode(node) ? this.mentionsOf(node) : aliasesOf(node)) this.markActing(use);
    }
  }

  private mentionsOf(fn: FunctionNode): ts.Node[] {
    const declaration = holderOf(fn) ?? fn;
    if (ts.isClassElement(declaration)) {
      return descendants(declaration.parent, ts.isPropertyAccessExpression).filter(
        (use) => classMemberAt(use) === declaration,
      );
    }
    const names = [declaration.name, fn.name].flatMap((name) =>
      name && ts.isIdentifier(name) ? [bindingOf(name) ?? name] : [],
    );
    return ts.isMethodDeclaration(fn) ? [] : names.flatMap(referencesTo).filter((use) => !hookDependingOn(use));
  }

  /** The refs that serve as locks, request numbers, controllers and timers. */
  private trackRefs(): void {
    const { node: owner } = this.code.owner;
    const candidates = descendants(owner, ts.isVariableDeclaration).flatMap(({ name }) => {
      const creation = ts.isIdentifier(name) && enclosingFunction(name) === owner ? constantValue(name) : undefined;
      if (!ts.isIdentifier(name) || !creation || !ts.isCallExpression(creation) || reactCallOf(creation) !== "useRef")
        return [];
      const uses = referencesTo(name)
        .filter((use) => !hookDependingOn(use))
        .map(({ parent }) => parent);
      const isPlain = uses.every((use) => ts.isPropertyAccessExpression(use) && use.name.text === "current");
      const writes = uses.filter(isAssigned);
      const isGuard = uses.some((use) => this.isInActingFunction(use) && guards(use));
      const isFollowed =
        isPlain &&
        writes.every(
          (write) => enclosingFunction(write) !== owner && ts.isExpression(write) && operatorOf(wrapped(write).parent),
        );
      return isFollowed && isGuard ? [{ name, initial: creation.arguments[0], uses, writes }] : [];
    });
    for (const { name, initial, uses, writes } of candidates) {
      const isCounter = writes.length > 0 && writes.every(isIncrement);
      this.refs.set(name, { index: this.refs.size, initial, isCounter });
      for (const use of uses) if (isAssigned(use) || callsOff(use)) this.seed(use);
    }
  }

  private isInActingFunction(node: ts.Node): boolean {
    const fn = enclosingFunction(node);
    if (!fn || fn === this.code.owner.node) return false;
    return (
      this.acts(fn) ||
      this.isInActingFunction(fn) ||
      this.mentionsOf(fn).some((use) => this.acts(enclosingFunction(use) ?? use))
    );
  }

  private bearsOnWrites(use: ts.Node): boolean {
    const fn = enclosingFunction(use);
    const writes = (home: ts.Node | undefined): boolean => home !== undefined && this.writing.has(home);
    return callsOff(use) || writes(fn) || (fn !== undefined && this.mentionsOf(fn).map(enclosingFunction).some(writes));
  }

  /** A cancel flag, or a controller, that another function trips. */
  private trackGuards(): void {
    for (const { name } of descendants(this.code.owner.node, ts.isVariableDeclaration)) {
      const home = enclosingFunction(name);
      if (!ts.isIdentifier(name) || !home || !this.acts(home)) continue;
      const isController = isNewController(constantValue(name));
      if (
        !isController &&
        !referencesTo(name).some((use) => !isAssigned(use) && guards(use) && this.bearsOnWrites(use))
      )
        continue;
      this.guards.add(name);
      for (const use of referencesTo(name))
        if (enclosingFunction(use) !== home && (isAssigned(use) || callsOff(use))) this.seed(use);
    }
  }

  private trackEffects(): void {
    const all = descendants(this.code.owner.node, ts.isCallExpression).filter(isEffect);
    for (let known = -1; known !== this.effects.size;) {
      known = this.effects.size;
      for (const effect of all.filter((each) => this.acts(each) && !this.effects.has(each))) {
        const dependencies = dependenciesAt(effect, this.code.owner.node, this.code.reads);
        this.effects.set(effect, dependencies);
        dependencies.triggers.push(
          ...this.remounts(reactCallOf(effect) !== "useEffect").map((name) => ({ name, setter: undefined })),
        );
        for (const { name, setter } of dependencies.triggers) this.trackTrigger(name, setter);
      }
    }
  }

  private trackTrigger(name: string, setter: ts.Identifier | undefined): void {
    const uses = setter ? usesOfSetter(setter).filter(({ kind }) => kind !== "dependency") : undefined;
    if (!uses?.every(({ kind, node }) => kind === "call" && enclosingFunction(node) !== this.code.owner.node)) {
      this.outsideTriggers.add(name);
      return;
    }
    for (const { node } of uses) {
      this.touches.set(node, name);
      this.seed(node);
    }
  }
}

/** `const run = load` and `const run = useCallback(load, [])`. */
function aliasesOf(node: ts.Node): ts.Node[] {
  if (!ts.isVariableDeclaration(node) || !ts.isIdentifier(node.name) || !node.initializer) return [];
  const value =
    reactCallOf(node.initializer) === "useCallback" && ts.isCallExpression(node.initializer)
      ? node.initializer.arguments[0]
      : node.initializer;
  return value && ts.isIdentifier(value) ? referencesTo(node.name).filter((use) => !hookDependingOn(use)) : [];
}

function guards(use: ts.Node): boolean {
  const { parent } = use;
  if (isAssigned(use)) return isIncrement(use);
  const isTested =
    ts.isIfStatement(parent) ||
    ts.isConditionalExpression(parent) ||
    /^(!|&&|\|\||[!=]==?)$/.test(operatorOf(parent) ?? "");
  return isTested || callsOff(use) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

function callsOff({ parent }: ts.Node): boolean {
  if (ts.isCallExpression(parent)) return /^clear(Timeout|Interval)$/.test(calleeName(parent) ?? "");
  return ts.isPropertyAccessExpression(parent) && parent.name.text === "abort";
}

function isIncrement(target: ts.Node): boolean {
  const { parent } = ts.isExpression(target) ? wrapped(target) : target;
  const step = ts.isBinaryExpression(parent) && operatorOf(parent) === "+=" ? spelledValue(parent.right) : undefined;
  return operatorOf(parent) === "++" || (step?.kind === "literal" && step.literal === 1);
}
