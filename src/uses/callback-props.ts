import { ts } from "../project/compiler.js";
import { bindingOf } from "../project/scopes.js";
import { memberName } from "../project/syntax.js";

/**
 * For `props` in `<Markdown components={{ p: ({ node, ...props }) => … }} />`: the parameter's type, and the names
 * that are taken out of it. Asked for the type of `props`, the checker would first check the whole element, which can
 * take seconds. Where nothing is generic or overloaded, the declarations say the same.
 */
export function callbackPropsOf(
  value: ts.Expression,
  checker: ts.TypeChecker,
): { type: ts.Type; without: string[] } | undefined {
  const declaration = ts.isIdentifier(value) ? bindingOf(value)?.parent : undefined;
  const isRest = declaration && ts.isBindingElement(declaration) && declaration.dotDotDotToken;
  const pattern = isRest && ts.isObjectBindingPattern(declaration.parent) ? declaration.parent : undefined;
  const parameter = pattern ? pattern.parent : declaration;
  if (!parameter || !ts.isParameter(parameter) || parameter.type || parameter.initializer || parameter.dotDotDotToken)
    return undefined;
  const callback = parameter.parent;
  const type = callback.parameters[0] === parameter ? firstParameterOf(declaredFor(callback, checker)) : undefined;
  const taken = pattern?.elements.filter((element) => element !== declaration) ?? [];
  return type && { type, without: taken.flatMap(({ name, propertyName }) => memberName(propertyName ?? name) ?? []) };
}

/** The type of the attribute that a value is, or of the member of it. */
function declaredFor({ parent }: ts.Node, checker: ts.TypeChecker): ts.Type | undefined {
  const memberOf = (holder: ts.Type | undefined, name: string | undefined): ts.Type | undefined => {
    const type = holder?.getNonNullableType();
    const member = type && name !== undefined && !type.isUnion() ? type.getProperty(name) : undefined;
    return member && checker.getTypeOfSymbol(member);
  };
  if (ts.isPropertyAssignment(parent)) return memberOf(declaredFor(parent.parent, checker), memberName(parent.name));
  if (!ts.isJsxExpression(parent) || !ts.isJsxAttribute(parent.parent)) return undefined;
  const { tagName } = parent.parent.parent.parent;
  return memberOf(firstParameterOf(checker.getTypeAtLocation(tagName)), memberName(parent.parent.name));
}

function firstParameterOf(type: ts.Type | undefined): ts.Type | undefined {
  const options = type?.isUnion() ? type.types : type ? [type] : [];
  const [only, other] = options.flatMap((option) => option.getCallSignatures());
  return only?.parameters[0] && !other && !only.typeParameters ? only.getTypeParameterAtPosition(0) : undefined;
}
