// The playground of `npm run dev`, and the tests. Measured bundles never read this file: harness/core/build
// configures those.
import { defineConfig } from "vitest/config";
import { playgroundSides } from "./harness/bench/playground/plugin.ts";
import { refuseNodeModules } from "./harness/core/build/plugins.ts";
import { inPackage, packageRoot } from "./harness/core/support/paths.ts";

/** Most tests drive a real browser, and some install packages. */
const shared = {
  root: packageRoot,
  testTimeout: 300_000,
  hookTimeout: 300_000,
  tags: [{ name: "slow", description: "Installs projects, kills processes or repeats a check at length" }],
};

export default defineConfig({
  root: inPackage("harness/bench/playground"),
  plugins: [playgroundSides(), refuseNodeModules()],
  server: { host: "127.0.0.1" },
  test: {
    root: packageRoot,
    // One more than two cores, since a journey is mostly waiting.
    maxWorkers: 3,
    projects: [
      // These need no browser and no network.
      { test: { ...shared, name: "unit", include: ["tests/unit/**/*.test.ts"] } },
      {
        test: {
          ...shared,
          name: "end-to-end",
          include: ["tests/end-to-end/**/*.test.ts"],
          globalSetup: "tests/support/build-cli.ts",
        },
      },
    ],
  },
});
