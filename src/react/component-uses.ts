import { defaultExportOf } from "../semantics/definitions.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { defaultExportReferences, type References, valueReferences } from "../semantics/references.js";
import { ownFunctionOf } from "../semantics/referents.js";
import { ts } from "../syntax/compiler.js";
import { calleeName, descendants, hasModifier, memberName, unwrapped, wrapped } from "../syntax/nodes.js";
import { bindingOf, identifiersNamed } from "../syntax/scopes.js";
import type { OpaqueFile, Workspace } from "../workspace/workspace.js";
import { type Component, isMemberAssignment, staticDefaultsOf } from "./components.js";
import { argumentOf, attributesOf, type PropList } from "./prop-lists.js";
import { isStoryFile } from "./stories.js";
import { type Styled, styledOf } from "./styled.js";
import { wrapperOf } from "./wrappers.js";

/** Every use of a component and of what wraps it, whichever props are in question. */
export interface ComponentUses {
  /** Elements, `createElement` and plain calls. */
  callers: PropList[];
  /** `typeof Component`. */
  typeQueries: ts.TypeQueryNode[];
  /** `styled(Component)`, whose styles see the props too. */
  styledBy: { styled: Styled; callers: readonly PropList[] }[];
  /** Whether it renders again only when a prop changes. */
  memoised: boolean;
  /** The parameters of a `memo` comparison. */
  comparedBy: ts.ParameterDeclaration[];
  /** Code that hands the props on, or lists them, and is harmless unless it names the prop in question. */
  intermediaries: ts.Node[];
  /** What wrappers spread into it beside the props that they are given. */
  supplied: ts.Expression[];
  /** The values of `defaultProps`. */
  defaults: ts.Expression[];
  /** Storybook files whose `component` it is. */
  stories: ts.SourceFile[];
  /** Where it is handed to code that is not understood. */
  escapes: ts.Node[];
  opaqueFiles: OpaqueFile[];
  publishedBy: string | undefined;
}

const HARMLESS_CALLS = /^(expect|mocked|find(All)?ByType)$/;

const usesByWorkspace = new WeakMap<Workspace, Map<Component, ComponentUses>>();

export function usesOf(workspace: Workspace, component: Component): ComponentUses {
  const known = usesByWorkspace.get(workspace) ?? new Map<Component, ComponentUses>();
  const uses = known.get(component) ?? new Search(workspace, component.name).from(component);
  usesByWorkspace.set(workspace, known.set(component, uses));
  return uses;
}

class Search {
  private readonly seen = new Set<ts.Node>();
  private readonly uses: ComponentUses = {
    callers: [],
    typeQueries: [],
    styledBy: [],
    memoised: false,
    comparedBy: [],
    intermediaries: [],
    supplied: [],
    defaults: [],
    stories: [],
    escapes: [],
    opaqueFiles: [],
    publishedBy: undefined,
  };

  constructor(
    private readonly workspace: Workspace,
    private readonly name: string,
  ) {}

  from(component: Component): ComponentUses {
    const { node } = component;
    const name = ts.isFunctionLike(node) || ts.isClassLike(node) ? node.name : undefined;
    if (name && ts.isIdentifier(name)) this.follow(valueReferences(this.workspace, name));
    if (ts.isExpression(node)) this.classify(node);
    else if (!name && hasModifier(node, ts.SyntaxKind.DefaultKeyword)) {
      this.follow(defaultExportReferences(this.workspace, node.getSourceFile()));
    }
    if (component.kind === "class") {
      this.uses.memoised ||= /PureComponent|shouldComponentUpdate|@observer/.test(node.getText());
    }
    this.uses.escapes.push(...loadersFeeding(this.workspace, component));
    const defaults = staticDefaultsOf(component);
    if (defaults) this.uses.defaults.push(defaults);
    return this.uses;
  }

  private follow(found: References, members: readonly string[] = []): void {
    this.uses.opaqueFiles.push(...found.opaqueFiles);
    this.uses.intermediaries.push(...found.mocks.flatMap((mock) => this.standInsWithin(mock)));
    this.uses.publishedBy ??= found.publishedBy;
    for (const reference of found.references) this.classify(reference);
    for (const holder of found.unfollowed) {
      if (members.length === 0 || !isHarmlessToMembers(holder)) this.uses.escapes.push(holder);
    }
  }

  /** The part of a mocked module that stands in for the component. All of it, where that is not spelled out. */
  private standInsWithin(mock: ts.CallExpression): ts.Node[] {
    const modules = descendants(mock, ts.isObjectLiteralExpression);
    const keyed = modules
      .flatMap(({ properties }) => properties)
      .filter(({ name }) => /^(default$|\p{Lu})/u.test(memberName(name) ?? ""));
    return keyed.length > 0
      ? keyed.filter(({ name }) => ["default", this.name].includes(memberName(name) ?? ""))
      : [mock];
  }

  private classify(reference: ts.Node): void {
    const node = ts.isExpression(reference) ? wrapped(reference) : reference;
    if (this.seen.has(node)) return;
    this.seen.add(node);
    const { parent } = node;
    if (ts.isJsxOpeningLikeElement(parent)) this.uses.callers.push(attributesOf(parent));
    else if (ts.isTypeQueryNode(parent)) this.uses.typeQueries.push(parent);
    else if (ts.isCallExpression(parent)) this.classifyCall(parent, node);
    else if (ts.isPropertyAccessExpression(parent)) this.classifyMember(parent);
    else if (isMemberAssignment(parent) && parent.left === node) return;
    else if (isStoryComponent(parent)) this.uses.stories.push(parent.getSourceFile());
    else if (!isOnlyIdentified(parent)) this.followHolder(node, []);
  }

  /** Follows the variable, object or export that a value is put into. */
  private followHolder(value: ts.Node, members: readonly string[]): void {
    const node = ts.isExpression(value) ? wrapped(value) : value;
    const { parent } = node;
    const follow = (binding: ts.Identifier, path: readonly string[]): void =>
      this.follow(valueReferences(this.workspace, binding, path), path);
    const target = isMemberAssignment(parent) ? parent.left.expression : undefined;
    const holder = target && ts.isIdentifier(target) ? bindingOf(target) : undefined;
    const key =
      ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent) ? memberName(parent.name) : undefined;

    if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) follow(parent.name, members);
    else if (ts.isExportAssignment(parent) && !parent.isExportEquals) {
      this.follow(defaultExportReferences(this.workspace, parent.getSourceFile(), members), members);
    } else if (holder && isMemberAssignment(parent)) follow(holder, [parent.left.name.text, ...members]);
    else if (key !== undefined) this.followHolder(parent.parent, [key, ...members]);
    else if (
      ts.isPropertyDeclaration(parent) &&
      parent.parent.name &&
      hasModifier(parent, ts.SyntaxKind.StaticKeyword)
    ) {
      follow(parent.parent.name, [parent.name.getText(), ...members]);
    } else if (members.length > 0 && ts.isCallExpression(parent) && isObjectAssign(parent))
      this.followAssigned(parent, members);
    else this.uses.escapes.push(node);
  }

  private followAssigned(call: ts.CallExpression, members: readonly string[]): void {
    const [target] = call.arguments;
    const binding = target && ts.isIdentifier(target) ? bindingOf(target) : undefined;
    if (binding) this.follow(valueReferences(this.workspace, binding, members), members);
    if (!ts.isExpressionStatement(call.parent)) this.followHolder(call, members);
  }

  private classifyMember(access: ts.PropertyAccessExpression): void {
    const { parent, name } = access;
    const assigned = isMemberAssignment(parent) && parent.left === access ? parent.right : undefined;
    if (name.text === "defaultProps" && assigned) this.uses.defaults.push(unwrapped(assigned));
    else if (name.text === "propTypes" && assigned) this.uses.intermediaries.push(assigned);
    else if (/^(defaultProps|call|apply|bind|render|type|getInitialProps)$/.test(name.text)) {
      this.uses.escapes.push(access);
    }
  }

  private classifyCall(call: ts.CallExpression, node: ts.Node): void {
    const name = calleeName(call) ?? "";
    const styled =
      name === "styled" && !ownFunctionOf(call.expression, this.workspace) ? styledAround(call) : undefined;
    const wrapper = call.arguments[0] === node ? wrapperOf(this.workspace, call) : undefined;
    if (call.expression === node) this.uses.callers.push(argumentOf(call, 0));
    else if (call.arguments[0] !== node) this.uses.escapes.push(node);
    else if (reactCallOf(call) === "createElement") this.uses.callers.push(argumentOf(call, 1));
    else if (styled) {
      const before = this.uses.callers.length;
      this.classify(styled.node);
      this.uses.styledBy.push({ styled, callers: this.uses.callers.slice(before) });
    } else if (isObjectAssign(call) || wrapper) {
      this.uses.memoised ||= wrapper?.memoises ?? false;
      this.uses.intermediaries.push(...(wrapper?.code ?? []));
      this.uses.comparedBy.push(...(wrapper?.comparedBy ?? []));
      this.uses.supplied.push(...(wrapper?.supplies ?? []));
      if (!ts.isExpressionStatement(call.parent)) this.classify(call);
    } else if (HARMLESS_CALLS.test(name) && !ownFunctionOf(call.expression, this.workspace))
      this.uses.intermediaries.push(ts.findAncestor(call, ts.isStatement) ?? call);
    else this.uses.escapes.push(node);
  }
}

/** Next.js gives a page's default export the props that these return. */
function loadersFeeding(workspace: Workspace, { node, declaration }: Component): ts.Node[] {
  const file = node.getSourceFile();
  const loaders = ["getServerSideProps", "getStaticProps"].flatMap((name) => identifiersNamed(file, name).slice(0, 1));
  return loaders.length > 0 && defaultExportOf(workspace, file) === declaration ? loaders : [];
}

function styledAround(call: ts.CallExpression): Styled | undefined {
  const node = ts.findAncestor(call.parent, (each) => (each.pos === call.pos ? styledOf(each) !== undefined : "quit"));
  return node && styledOf(node);
}

export function isObjectAssign(node: ts.Node): boolean {
  return ts.isCallExpression(node) && node.expression.getText() === "Object.assign";
}

function isStoryComponent(node: ts.Node): boolean {
  return ts.isPropertyAssignment(node) && memberName(node.name) === "component" && isStoryFile(node.getSourceFile());
}

/** `child.type === Component`, and `${Component}` as a selector in a style sheet. */
function isOnlyIdentified(parent: ts.Node): boolean {
  if (ts.isTemplateSpan(parent) || ts.isTypeReferenceNode(parent)) return true;
  return ts.isBinaryExpression(parent) && /^([!=]==?|instanceof)$/.test(parent.operatorToken.getText());
}

/** A component that holds another as a member is rendered, wrapped and shown in stories without it. */
function isHarmlessToMembers(holder: ts.Node): boolean {
  const { parent } = holder;
  if (isStoryComponent(parent) || isOnlyIdentified(parent)) return true;
  if (!ts.isCallExpression(parent)) return false;
  return (
    parent.expression === holder || isObjectAssign(parent) || /^(createElement|memo)$/.test(reactCallOf(parent) ?? "")
  );
}
