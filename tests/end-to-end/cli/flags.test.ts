import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { cli, scratch, start } from "../../support/harness.ts";

describe("bad usage exits with 2, before anything is built or written", () => {
  test.each([
    ["run --store zustnd", /Unknown store "zustnd". Did you mean "zustand"/],
    ["run --scenario kart", /Did you mean "cart"/],
    ["run --operation togle", /Did you mean "toggle"/],
    ["run --size 1,000", /ambiguous/],
    ["run --size 200k", /from 1 to 100,000/],
    ["run --stor zustand", /Did you mean --store/],
    ["run --store ./missing.tsx", /no store file .\/missing.tsx/],
    ["run --store context-naive@2", /no library.*--react/],
    ["run --store zustand@file:x", /is not a package/],
    ["run --store redux@7+redux@4", /two versions of redux.*redux and react-redux/],
    ["run --allow-missing", /needs --against/],
    ["run --seed 1.5", /seed cannot be 1.5/],
    ["run --shard 3/2", /I from 1 to N/],
    ["run --threshold heap-kb=1", /heap-kb cannot gate/],
    ["run --counts-only --profile", /times nothing/],
    ["run --against main", /needs a git repository/],
    ["run --resume x --quick", /takes its settings from the folder/],
    ["claims --claim 99", /numbered 1 to 23/],
  ])("%s", async (args, message) => {
    const cwd = scratch();
    const { code, stdout, stderr } = await cli(args, { cwd });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/Building|Starting/);
    expect([code, stdout, readdirSync(cwd)]).toEqual([2, "", []]);
  });

  test("an unknown config key names the nearest one", async () => {
    const cwd = scratch();
    writeFileSync(
      path.join(cwd, "statebench.config.ts"),
      'import { defineConfig } from "statebench";\nexport default defineConfig({ scenario: ["cart"] });',
    );
    const { code, stderr } = await cli("run", { cwd });
    expect([code, stderr]).toEqual([
      2,
      'error: statebench.config.ts: unknown key "scenario". Did you mean "scenarios"?\n',
    ]);
  });
});

test("list and --help fit 100 columns", async () => {
  for (const args of ["list", "--help", "run --help"]) {
    const { code, stdout } = await cli(args);
    expect(code).toBe(0);
    expect(stdout).toMatch(args === "list" ? /context-split[\s\S]*update-quantity/ : /Usage: statebench/);
    expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
  }
});

test("a checkout's command runs its sources", async () => {
  const { code, stdout } = await start(process.execPath, ["bin/statebench.js", "list"]).done;
  expect([code, stdout]).toEqual([0, expect.stringContaining("context-split")]);
});

test("a Node that Vite does not support is refused", async () => {
  const pretend = 'data:text/javascript,Object.defineProperty(process.versions,"node",{value:"22.11.0"})';
  const { code, stderr } = await start(process.execPath, ["--import", pretend, "bin/statebench.js", "list"])
    .done;
  expect([code, stderr]).toEqual([2, expect.stringContaining("22.12")]);
});
