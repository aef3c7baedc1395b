import path from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { layerRule } from "./scripts/lint/layers.js";

/** Each folder may import `below`, and the folders before it. */
function stacked(folders, below) {
  return Object.fromEntries(folders.map((folder, index) => [folder, [...below, ...folders.slice(0, index)]]));
}

const CORE = ["base", "syntax", "workspace", "semantics"];
const SHARED = [...CORE, "react", "edit", "finding"];

/** A family's first folder works on plain data. Its `index.ts` is all that the pipeline sees of it. */
function family(name, [plain, ...steps]) {
  const inside = (step) => `families/${name}/${step}`;
  return { [inside(plain)]: ["base"], ...stacked([...steps, "index.ts"].map(inside), [...SHARED, inside(plain)]) };
}

const FAMILIES = ["props", "types", "state"].map((name) => `families/${name}/index.ts`);
const BELOW_API = [...SHARED, "format", "verify", "pipeline", "report", "write", "config"];

/** What each folder of src/ may import. docs/architecture.md says what each is for. */
export const LAYERS = {
  ...stacked(CORE, []),
  react: CORE,
  edit: CORE,
  format: [...CORE, "edit"],
  finding: [...CORE, "edit"],
  ...family("props", ["table", "read", "plan", "rewrite", "rules"]),
  ...family("types", ["table", "read", "plan", "rewrite", "rules"]),
  ...family("state", ["machine", "read", "lower", "plan", "rewrite", "stores", "rules"]),
  verify: ["base", "syntax", "workspace", "finding"],
  pipeline: [...SHARED, "format", "verify", ...FAMILIES],
  report: ["base"],
  write: ["base"],
  config: ["base"],
  api: BELOW_API,
  "index.ts": ["base", "api"],
  cli: [...BELOW_API, "api"],
  eslint: [...BELOW_API, "api"],
  jscodeshift: [...BELOW_API, "api"],
  "ts-morph": [...BELOW_API, "api"],
};

const COMPILER = {
  regex: "^(typescript|ts-morph)$",
  allowTypeImports: true,
  message: "Import the compiler from syntax/compiler.ts.",
};
const DISK = { regex: "^(node:)?(fs|child_process)(/|$)", message: "This folder may not touch the disk." };
const restricting = (...patterns) => ({ "@typescript-eslint/no-restricted-imports": ["error", { patterns }] });

export default defineConfig(
  { ignores: ["dist", ".fuzz", "tests/differential/regressions", "fixtures"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      // The type checker knows the globals.
      "no-undef": "off",
      "@typescript-eslint/no-require-imports": ["error", { allowAsImport: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
      "@typescript-eslint/no-unnecessary-type-assertion": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ["src/**"],
    plugins: { unflag: { rules: { layers: layerRule(path.join(import.meta.dirname, "src"), LAYERS) } } },
    rules: { "unflag/layers": "error", ...restricting(COMPILER) },
  },
  { files: ["src/{semantics,react,edit,finding,families}/**"], rules: restricting(COMPILER, DISK) },
  { files: ["src/syntax/ts-morph.cts"], rules: restricting() },
);
