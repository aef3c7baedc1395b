import { closure, memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { memberName } from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";
import { unaliased } from "../syntax/symbols.js";
import { ambientFilesIn } from "../workspace/ambient.js";
import type { ProjectConfig, Workspace } from "../workspace/workspace.js";
import { memberNamesOf } from "./fields.js";

/** Where a value stands in an element: the attribute's name, and then those of the members within it. */
interface Slot {
  tag: ts.JsxTagNameExpression;
  path: readonly string[];
}

/** No rewrite changes what a dependency declares, so these answers outlast the checker that gave them. */
const lastingNames = memoized(
  (_project: ProjectConfig) => memoized((_component: ts.Declaration) => new Map<string, string[]>(), new WeakMap()),
  new WeakMap(),
);

/**
 * The members of `props` in `<Markdown components={{ p: ({ node, ...props }) => … }} />`, if they can be told so.
 * Asked for the type of `props`, the checker would first check the whole element, which can take seconds. Where nothing
 * is generic or overloaded, the declarations say the same.
 */
export function callbackPropNames(value: ts.Node, workspace: Workspace): { names: string[] | undefined } | undefined {
  const declaration = ts.isIdentifier(value) ? bindingOf(value)?.parent : undefined;
  const isRest = declaration && ts.isBindingElement(declaration) && declaration.dotDotDotToken;
  const pattern = isRest && ts.isObjectBindingPattern(declaration.parent) ? declaration.parent : undefined;
  const parameter = pattern ? pattern.parent : declaration;
  if (!parameter || !ts.isParameter(parameter) || parameter.type || parameter.initializer || parameter.dotDotDotToken)
    return undefined;
  const slot = parameter.parent.parameters[0] === parameter ? slotOf(parameter.parent) : undefined;
  const given = slot && namesGivenAt(slot, workspace);
  const taken = pattern?.elements.filter((element) => element !== declaration) ?? [];
  const without = taken.map(({ name, propertyName }) => memberName(propertyName ?? name));
  return given && { names: given.names?.filter((name) => !without.includes(name)) };
}

function slotOf({ parent }: ts.Node): Slot | undefined {
  if (ts.isPropertyAssignment(parent)) {
    const [outer, name] = [slotOf(parent.parent), memberName(parent.name)];
    return outer && name !== undefined ? { ...outer, path: [...outer.path, name] } : undefined;
  }
  if (!ts.isJsxExpression(parent) || !ts.isJsxAttribute(parent.parent)) return undefined;
  const name = memberName(parent.parent.name);
  return name === undefined ? undefined : { tag: parent.parent.parent.parent.tagName, path: [name] };
}

function namesGivenAt({ tag, path }: Slot, workspace: Workspace): { names: string[] | undefined } | undefined {
  const file = tag.getSourceFile();
  const checker = workspace.checkerFor(file);
  const isForeign = (declaration: ts.Declaration): boolean => !workspace.has(declaration.getSourceFile().fileName);
  const component = declarationOfTag(tag, checker);
  const project = workspace.projectOf(file.fileName);
  const isLasting = component && isForeign(component) && !hasEditedAmbientTypes(workspace, project);
  const lasting = isLasting ? lastingNames(project)(component) : undefined;
  const key = JSON.stringify(path);
  if (lasting?.has(key)) return { names: lasting.get(key) };

  const props = firstParameterOf(checker.getTypeAtLocation(tag));
  const type = firstParameterOf(path.reduce((holder, name) => holder && memberOf(holder, name, checker), props));
  if (!type) return undefined;
  const names = memberNamesOf(type, file, workspace);
  // A dependency can itself import a package of the workspace.
  const members = type.isUnion() ? [] : type.getProperties();
  if (names && members.length > 0 && members.every(({ declarations }) => declarations?.every(isForeign)))
    lasting?.set(key, names);
  return { names };
}

/** By `declare module` or `declare global`, the workspace's own types can shape a dependency's. */
function hasEditedAmbientTypes(workspace: Workspace, project: ProjectConfig): boolean {
  const sources = closure(ambientFilesIn(workspace)(project), workspace.importsOf);
  return [...workspace.texts.keys()].some((path) => sources.has(path));
}

function declarationOfTag(tag: ts.JsxTagNameExpression, checker: ts.TypeChecker): ts.Declaration | undefined {
  const symbol = ts.isIdentifier(tag) ? checker.getSymbolAtLocation(tag) : undefined;
  return symbol && unaliased(symbol, checker).valueDeclaration;
}

function memberOf(holder: ts.Type, name: string, checker: ts.TypeChecker): ts.Type | undefined {
  const type = holder.getNonNullableType();
  const member = type.isUnion() ? undefined : type.getProperty(name);
  return member && checker.getTypeOfSymbol(member);
}

function firstParameterOf(type: ts.Type | undefined): ts.Type | undefined {
  const options = type?.isUnion() ? type.types : type ? [type] : [];
  const [only, other] = options.flatMap((option) => option.getCallSignatures());
  return only?.parameters[0] && !other && !only.typeParameters ? only.getTypeParameterAtPosition(0) : undefined;
}
