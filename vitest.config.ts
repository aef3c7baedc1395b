import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    // Built files are for Node to load as they are.
    server: { deps: { external: [/\/dist\/vendor\//, /\/dist\/syntax\/ts-morph\.cjs$/] } },
    // Generous: these only end a test that hangs. Speed is the benchmark's business.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
