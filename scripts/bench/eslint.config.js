import tseslint from "typescript-eslint";
import unflag from "../../dist/eslint/plugin.js";

export default [
  { ignores: ["**/*.{js,cjs,mjs}"] },
  { files: ["**/*.{ts,tsx}"], languageOptions: { parser: tseslint.parser } },
  unflag.configs.recommended,
];
