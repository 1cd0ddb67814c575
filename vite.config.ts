// The playground of `npm run dev`, and the tests. Measured bundles never read this file: harness/build
// configures those.
import { defineConfig } from "vitest/config";
import { playgroundSides } from "./harness/playground/plugin.ts";
import { inPackage, packageRoot } from "./harness/support/paths.ts";

/** These install whole projects or kill processes, which takes minutes. */
const SLOW = ["workflows", "against", "package", "faults"].map((name) => `tests/${name}.test.ts`);

/** Most tests drive a real browser, and some install packages. */
const shared = { root: packageRoot, testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  root: inPackage("harness/playground"),
  plugins: [playgroundSides()],
  server: { host: "127.0.0.1" },
  test: {
    root: packageRoot,
    maxWorkers: 2,
    projects: [
      { test: { ...shared, name: "main", include: ["tests/**/*.test.ts"], exclude: SLOW } },
      { test: { ...shared, name: "slow", include: SLOW } },
    ],
  },
});
