import { defineConfig } from "vitest/config";

/** These install whole projects or kill processes, and would take `npm test` past 15 minutes on two cores. */
const SLOW = ["workflows", "against", "package", "faults"].map((name) => `tests/${name}.test.ts`);

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "slow" ? SLOW : ["tests/**/*.test.ts"],
    exclude: mode === "slow" ? [] : SLOW,
    // Most tests drive a real browser, and some install packages.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
}));
