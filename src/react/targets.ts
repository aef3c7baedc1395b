import { memoized, memoizedAssuming } from "../base/collections.js";
import { referentOf } from "../semantics/referents.js";
import { type FlowStep, type KeyPath, stepsIntoParameter, stepsIntoPattern } from "../semantics/value-flow.js";
import { ts } from "../syntax/compiler.js";
import { attributeNamed, isIntrinsic } from "../syntax/elements.js";
import { memberName, unwrapped } from "../syntax/nodes.js";
import { alternativesOf } from "../syntax/operators.js";
import { bindingOf, constantValue } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { type CodeComponent, componentMadeOf } from "./components.js";
import { knownWrapper, type LibraryComponent, libraryComponent } from "./known-components.js";
import { propsParametersOf, thisPropsOf } from "./prop-reads.js";
import { styledOf } from "./styled.js";

/** What an element's tag stands for, through `memo`, `styled` and the like. */
export type ElementTarget =
  /** `tag` is absent where it can be any. */
  | { kind: "dom"; tag: string | undefined }
  /** With a comparison of its own, a memoised component can go on with props that it was given long ago. */
  | { kind: "own"; component: CodeComponent; memo: "none" | "shallow" | "compared" }
  | ({ kind: "library" } & LibraryComponent)
  | { kind: "unknown" };

const UNKNOWN_TARGET: ElementTarget = { kind: "unknown" };

/** There are several where the tag is chosen at run time: `asChild ? Slot : "button"`. */
export function elementTargetsOf(element: ts.JsxOpeningLikeElement, workspace: Workspace): readonly ElementTarget[] {
  const { tagName } = element;
  if (isIntrinsic(element) || ts.isJsxNamespacedName(tagName)) return [{ kind: "dom", tag: tagName.getText() }];
  const isRetagged = attributeNamed(element, "as") !== undefined;
  return targetsIn(workspace)(tagName).map((target) =>
    isRetagged && target.kind === "dom" ? { kind: "dom", tag: undefined } : target,
  );
}

export function targetsOfTag(tag: ts.Expression, workspace: Workspace): readonly ElementTarget[] {
  return targetsIn(workspace)(tag);
}

/** The functions of the workspace that render an element. */
export function ownComponentsAt(element: ts.JsxOpeningLikeElement, workspace: Workspace): CodeComponent[] {
  return elementTargetsOf(element, workspace).flatMap((target) => (target.kind === "own" ? [target.component] : []));
}

const targetsIn = memoized((workspace: Workspace) => {
  const targets = memoizedAssuming([UNKNOWN_TARGET], (tag: ts.Expression): ElementTarget[] =>
    findTargets(unwrapped(tag), workspace, targets),
  );
  return targets;
}, new WeakMap());

type Finder = (tag: ts.Expression) => ElementTarget[];

function findTargets(tag: ts.Expression, workspace: Workspace, inner: Finder): ElementTarget[] {
  if (ts.isStringLiteralLike(tag)) return [{ kind: "dom", tag: tag.text }];
  const referent = referentOf(tag, workspace);
  if (referent.kind === "unknown") {
    const value = ts.isIdentifier(tag) ? constantValue(bindingOf(tag)) : tag;
    return (value && alternativesOf(unwrapped(value))?.flatMap(inner)) ?? [byType(tag, workspace)];
  }
  const maker = referent.kind === "own" ? referent.node : referent.call;
  const styled = maker && styledOf(maker);
  if (styled) return styled.target ? inner(styled.target) : [{ kind: "dom", tag: styled.tag }];
  if (referent.kind === "own") return ownTargets(referent.node, inner);
  const [wrapped, comparison] = referent.call?.arguments ?? [];
  const wrapper = knownWrapper(referent.path);
  if (wrapper && wrapped) {
    const memo = comparison ? "compared" : "shallow";
    return inner(wrapped).map((target) =>
      wrapper.memoises && target.kind === "own" && target.memo !== "compared" ? { ...target, memo } : target,
    );
  }
  const animated = /^(?:framer-motion|motion\/react):(?:motion|m)\.(\w+)$/.exec(referent.path)?.[1];
  if (animated) return [{ kind: "dom", tag: animated }];
  const isMadeOfOthers = referent.call !== undefined && !referent.path.startsWith("react:createContext()");
  return [isMadeOfOthers ? UNKNOWN_TARGET : { kind: "library", ...libraryComponent(referent.path) }];
}

function ownTargets(node: ts.Node, inner: Finder): ElementTarget[] {
  if (ts.isCallExpression(node) && node.arguments[0]) return inner(node.arguments[0]);
  const component = componentMadeOf(node);
  if (!component) return [UNKNOWN_TARGET];
  const compares =
    component.kind === "class" &&
    component.node.members.some(({ name }) => memberName(name) === "shouldComponentUpdate");
  return [{ kind: "own", component, memo: compares ? "compared" : "none" }];
}

function byType(tag: ts.Expression, workspace: Workspace): ElementTarget {
  const type = workspace.checkerFor(tag.getSourceFile()).getTypeAtLocation(tag).getNonNullableType();
  const isName = (type.isUnion() ? type.types : [type]).every(({ flags }) => flags & ts.TypeFlags.StringLike);
  return isName ? { kind: "dom", tag: undefined } : UNKNOWN_TARGET;
}

/** Where one of its props goes inside a component. */
export function stepsIntoComponent(component: CodeComponent, path: KeyPath, workspace: Workspace): FlowStep[] {
  if (component.kind === "function") return stepsIntoParameter(component.node, 0, path, workspace);
  const steps = thisPropsOf(component).map((node): FlowStep => ({ kind: "moves", node, path }));
  return [...steps, ...propsParametersOf(component).flatMap(({ name }) => stepsIntoPattern(name, path, workspace))];
}
