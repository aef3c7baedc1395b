import type { Sources } from "../oracle/modules.js";
import type { Choices } from "./choices.js";
import { carried } from "./declarations.js";
import { block, type Code, element, returning, sourceFile, when } from "./text.js";

const KINDS = [
  { kind: "circle", payload: "radius" },
  { kind: "square", payload: "side" },
  { kind: "line", payload: "length" },
];

/** A type that is no one's props or state, with a tag and optionals; code that makes its values, and code that reads them. */
export function plainTypeProgram(c: Choices): Sources {
  const kinds = KINDS.slice(0, c.oneOf("kinds", [2, 3]));
  const members = [
    `kind: ${kinds.map(({ kind }) => `"${kind}"`).join(" | ")};`,
    kinds.map(({ payload }) => `${payload}?: number;`),
  ];
  const type = c.mostly("type", block("interface Shape", members), block("type Shape =", members, ";"));
  const literals = kinds.map(
    ({ kind, payload }) => `{ kind: "${kind}", ${payload}: ${c.mostly(`value of ${payload}`, "2", "0", "round")} }`,
  );
  const app = block("export function App()", [
    "const [round, setRound] = useState(0);",
    `const shapes: Shape[] = [${literals.join(", ")}];`,
    `const first = shapes[0];`,
    c.several("maker", [3, 5, 2], maker),
    returning(
      element("", [
        "<button onClick={() => setRound(round + 1)}>Again</button>",
        "{[first, ...shapes].map(measure).join()}",
      ]),
    ),
  ]);
  const variants = kinds.map(
    ({ kind, payload }) => `${kind}(${payload}${c.chance(`${payload} is optional`, 0.2) ? "?" : ""})`,
  );
  const declaration = c.chance("declared", 0.3) && carried("Shape", `kind: ${variants.slice(0, 2).join(" | ")} | *`);
  return { "App.tsx": sourceFile([declaration, type, block("function measure(shape: Shape)", reader(c, kinds)), app]) };
}

function reader(c: Choices, kinds: typeof KINDS): Code {
  const arms = kinds.map(({ kind, payload }) => {
    const read = c.oneOf(`read of ${payload}`, [
      "?.toFixed(1)",
      "!.toFixed(1)",
      ' ?? "none"',
      ' || "none"',
      '?.toFixed(1) ?? "none"',
    ]);
    return { kind, result: `return shape.${payload}${read};` };
  });
  return c.chance("switch", 0.5)
    ? block(
        "switch (shape.kind)",
        arms.map(({ kind, result }) => `case "${kind}": ${result}`),
      )
    : arms.map(({ kind, result }, index) =>
        index < arms.length - 1 ? when(`shape.kind === "${kind}"`, result) : result,
      );
}

/** Some of these keep a kind with its payload, and most do not. */
function maker(c: Choices): Code {
  const pushed = (value: string) => `shapes.push(${value});`;
  return c.oneOf("how", [
    pushed('coin("which") ? { kind: "circle", radius: 1 } : { kind: "square", side: 1 }'),
    pushed("{ ...first }"),
    pushed('{ ...first, kind: "square", side: 3 }'),
    pushed('{ ...first, kind: "square" }'),
    pushed("{ ...first, radius: undefined }"),
    pushed('{ kind: coin("which") ? "circle" : "square", radius: 1 }'),
    pushed('{ kind: "circle", radius: oneOf("radius", [1, undefined]) }'),
    pushed('{ kind: "circle", radius: oneOf<any>("radius", [1, undefined]) }'),
    pushed('{ kind: "circle", radius: [1][round] }'),
    pushed('{ kind: "circle", ...(coin("has") && { radius: 1 }) }'),
    pushed('{ kind: "circle" } as Shape'),
    pushed('JSON.parse(\'{ "kind": "circle" }\')'),
    pushed('oneOf<Shape>("outside", [{ kind: "circle", radius: 1 }, { kind: "square" }])'),
    'if (coin("changes")) first.kind = "square";',
    'if (coin("deletes")) delete first.radius;',
    'if (coin("assigns")) Object.assign(first, { kind: "square" });',
  ]);
}
