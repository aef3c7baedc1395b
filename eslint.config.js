import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

const folders = (...names) => `^(\\.\\./)+(${names.join("|")})(/|\\.js$)`;

const COMPILER = {
  regex: "^(typescript|#typescript-6)$",
  message: "Import the compiler from project/compiler.ts.",
};
const SYNTAX = {
  regex: `${folders("react", "rules", "uses", "flow", "plan", "rewrite", "verify", "pipeline")}|/project/(?!paths|location|collections)`,
  message: "This folder works on plain data: it may not look at syntax trees.",
};
const DISK = { regex: "^(node:)?(fs|child_process)(/|$)", message: "This folder may not touch the disk." };
const DOORS = {
  regex: folders("api", "cli", "config", "report", "write", "jscodeshift", "index"),
  message: "The engine does not know its front doors.",
};
const RULES = { regex: folders("rules"), message: "This folder may not know a rule." };
const EDITS = { regex: folders("rewrite"), message: "This folder may not edit." };
const PLANS = { regex: folders("plan"), allowTypeImports: true, message: "This folder may not plan." };
const PIPELINE = { regex: folders("pipeline"), message: "A stage does not know the pipeline." };
const STAGE = [COMPILER, DOORS, PIPELINE];

/** What each folder of src/ may not import. docs/architecture.md says why. */
const FORBIDDEN = {
  "project/**": [...STAGE, RULES, EDITS, PLANS],
  "project/{compiler.ts,typescript-6.cts}": [],
  "react/**": [...STAGE, DISK, RULES, EDITS],
  "uses/**": [...STAGE, DISK, RULES, EDITS],
  "flow/**": [...STAGE, DISK, RULES, EDITS],
  "rules/**": [
    ...STAGE,
    DISK,
    EDITS,
    PLANS,
    { regex: "^\\./(?!rule\\.js$)[^/]+$", message: "What two rules share moves down a layer." },
  ],
  "rules/registry.ts": STAGE,
  "states/**": [COMPILER, DOORS, DISK, SYNTAX],
  "plan/**": [...STAGE, DISK, RULES],
  "rewrite/**": [
    ...STAGE,
    RULES,
    { regex: "/plan/reasons/", allowTypeImports: true, message: "A rewrite may not decide a verdict." },
  ],
  "verify/**": [DOORS, RULES],
  "pipeline/**": [COMPILER, DOORS],
  "{cli,config,report,write}/**": [COMPILER, SYNTAX],
};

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
  Object.entries(FORBIDDEN).map(([files, patterns]) => ({
    files: [`src/${files}`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  })),
);
