import { camelCase, wordsOf } from "../../../base/naming.js";
import { ts } from "../../../syntax/compiler.js";
import { calleeName, memberName, unwrapped } from "../../../syntax/nodes.js";

/** `useRemote()` gives `remote`; `{ data: user }` gives `userState`. */
export function holderNames(pattern: ts.ObjectBindingPattern, source: ts.Expression | undefined): string[] {
  const call = source && unwrapped(source);
  if (call && ts.isIdentifier(call)) return [camelCase(["current", ...wordsOf(call.text)])];
  const origin =
    call && ts.isCallExpression(call)
      ? /^use(Context)?$/.test(calleeName(call) ?? "")
        ? call.arguments[0]?.getText()
        : calleeName(call)
      : undefined;
  const key = ts.isBindingElement(pattern.parent) ? memberName(pattern.parent.propertyName) : undefined;
  const stem = camelCase(wordsOf((origin ?? key ?? "").replace(/^use(?=[A-Z])|Context$|^.*\./g, "")));
  const renamed = pattern.elements
    .find(({ propertyName }) => /^(data|value|result)$/.test(memberName(propertyName) ?? ""))
    ?.name.getText();
  const isUsable = /^[a-z]\w+$/.test(stem) && !RESERVED.test(stem);
  return [
    ...(renamed ? [`${renamed}State`] : []),
    ...(isUsable ? [stem] : []),
    ...(stem && !stem.endsWith("State") ? [`${stem}State`] : ["state"]),
  ];
}

const RESERVED =
  /^(async|fetch|delete|import|export|function|class|default|switch|new|case|try|this|void|static|package|public|private|interface|enum|location|window|document|history)$/;
