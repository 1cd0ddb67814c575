import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { root, scratch, start } from "./support/harness.ts";

test("the linter refuses an import against the direction of the folders, and allows one with it", async () => {
  const cwd = scratch();
  writeFileSync(path.join(cwd, "biome.jsonc"), readFileSync(path.join(root, "biome.jsonc")));
  const IMPORTS = {
    "harness/stats/wrong.ts": "../results/schema.ts",
    "harness/plan/wrong.ts": "../regression/compare.ts",
    "harness/report/sections/wrong.ts": "../../cli/console.ts",
    "stores/wrong.ts": "../harness/support/paths.ts",
    "harness/results/right.ts": "../stats/timing.ts",
  };
  for (const [name, target] of Object.entries(IMPORTS)) {
    mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    writeFileSync(path.join(cwd, name), `export * from "${target}";\n`);
  }
  const { stdout, stderr } = await start(
    path.join(root, "node_modules/.bin/biome"),
    ["lint", "--colors=off", "--vcs-enabled=false"],
    { cwd },
  ).done;
  const refused = Array.from(
    (stdout + stderr).matchAll(/^(\S+):\d+:\d+ lint\/style\/noRestrictedImports/gm),
    ([, name]) => name,
  );
  expect(refused.sort()).toEqual(
    Object.keys(IMPORTS)
      .filter((name) => name.includes("wrong"))
      .sort(),
  );
});
