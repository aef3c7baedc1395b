import { API_DECLARATIONS } from "../oracle/api.js";
import type { Choices } from "./choices.js";

/** Lines, with gaps where a part was not chosen. */
export type Code = string | false | undefined | readonly Code[];

export function lines(...parts: Code[]): string {
  const flat = (part: Code): string[] => (typeof part === "string" ? [part] : part ? part.flatMap(flat) : []);
  return flat(parts).filter(Boolean).join("\n");
}

export function block(head: string, body: Code, tail = ""): string {
  return lines(`${head} {`.trimStart(), body, `}${tail}`);
}

/** `if`, with no braces where one short statement allows it. */
export function when(test: string, body: Code): string {
  const text = lines(body);
  return text === "" || /\n|^(const|let|if|\/\/)/.test(text) ? block(`if (${test})`, text) : `if (${test}) ${text}`;
}

export function element(tag: string, children: Code): string {
  return lines(`<${tag}>`, children, `</${tag.split(" ")[0]}>`);
}

export function returning(jsx: string): string {
  return jsx.includes("\n") ? lines("return (", jsx, ");") : `return ${jsx};`;
}

export const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

export const mentions = (code: string, name: string): boolean =>
  new RegExp(`(?<![\\w."])${name}\\b(?!["=])`).test(code);

/** Now and then a comment, which names its place so that each is unique. */
export function comment(c: Choices, place: string): Code {
  return c.chance(`comment ${place}`, 0.06) && `// about ${place}`;
}

/** No formatter would leave this line alone, so it shows whether bytes away from the edits are kept. */
export const UNTOUCHED = "export const   untouched = [ 1,2 ,3 ] ;";

const FROM_REACT = [
  ...["Component", "cloneElement", "createContext", "createElement", "forwardRef", "memo", "startTransition"],
  ...["Children", "PureComponent", "isValidElement", "type ComponentType"],
  ...["useCallback", "useContext", "useEffect", "useLayoutEffect", "useMemo", "useReducer", "useRef", "useState"],
  ...["type ComponentProps", "type FC", "type HTMLAttributes", "type ReactNode"],
];
const FROM_API = [...API_DECLARATIONS.matchAll(/function (\w+)/g)].map(([, name = ""]) => name).concat("type User");

/** A file of the given top-level parts, with the imports that they need from React, the API and `siblings`. */
export function sourceFile(parts: Code[], siblings: Record<string, string[]> = {}): string {
  const declarations = parts.map((part) => lines(part)).filter(Boolean);
  const body = [...declarations, UNTOUCHED].join("\n\n");
  const imports = Object.entries({
    react: FROM_REACT,
    "react-dom": ["flushSync"],
    "../api": FROM_API,
    ...siblings,
  }).map(([from, names]) => {
    const used = names.filter((name) => mentions(body, name.replace(/^type |.* as /, "")));
    return used.length > 0 && `import { ${used.join(", ")} } from "${from}";`;
  });
  return `${lines(imports)}\n\n${indented(body)}\n`.trimStart();
}

/** The generator opens at most one level on a line, so the ends of a line tell its depth. */
function indented(code: string): string {
  const open: number[] = [];
  const indent = (line: string): string => {
    const inside = (open.at(-1) ?? -1) + 1;
    const depth = /^([)}\]]|<\/)/.test(line) ? (open.pop() ?? 0) : inside + Number(line.startsWith("."));
    const opensElement = /^<(?!\/).*(?<!\/)>$|^<>$/.test(line) && !line.includes("</");
    if (opensElement || /[({[]$/.test(line)) open.push(depth);
    return line && "  ".repeat(depth) + line;
  };
  return code.split("\n").map(indent).join("\n");
}
