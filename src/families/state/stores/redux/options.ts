import type { ts } from "../../../../syntax/compiler.js";
import { memberName } from "../../../../syntax/nodes.js";
import { propertyOf } from "../../read/state-objects.js";

/** Its value, or the method itself. */
export function optionOf(object: ts.ObjectLiteralExpression, key: string): ts.Node | undefined {
  return propertyOf(object, key) ?? object.properties.find(({ name }) => memberName(name) === key);
}
