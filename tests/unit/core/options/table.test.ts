import { readFileSync } from "node:fs";
import path from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { withRunFlags } from "../../../../harness/cli/commands/run.ts";
import { underKeys } from "../../../../harness/cli/flags.ts";
import { scenarioSettingsSchema, settingsOf } from "../../../../harness/core/options/settings.ts";
import { ALL_OPTIONS, flagName, flagsFor } from "../../../../harness/core/options/table.ts";
import { root } from "../../../support/harness.ts";

const EVERY_OPTION = {
  ...Object.fromEntries(
    ALL_OPTIONS.filter(([, { schema }]) => schema.safeParse(true).success).map(([key]) => [key, true]),
  ),
  countsOnly: undefined,
  stores: ["zustand", "jotai"],
  scenarios: ["cart"],
  operations: ["clear"],
  sizes: [100, 200],
  react: ["18"],
  memo: ["hand"],
  baseline: "jotai",
  precision: 3,
  maxTime: 20,
  timeout: 5,
  cpuThrottle: 4,
  seed: 0,
  shard: { index: 1, count: 2 },
  against: "main",
  journey: "my.journey.ts",
  apps: ["a=dist", "b=http://127.0.0.1/?a,b"],
  viteFrom: "other.config.ts",
  thresholds: { calls: 5, renders: 0 },
};

test("every option with a flag comes back from the command that reproduces it", () => {
  expect(Object.keys(EVERY_OPTION).sort()).toEqual(
    ALL_OPTIONS.flatMap(([key, { flag }]) => (flag ? key : [])).sort(),
  );
  const typed = withRunFlags(new Command()).parse(flagsFor(EVERY_OPTION), { from: "user" }).opts();
  expect(underKeys(typed)).toEqual({ ...EVERY_OPTION, sandbox: true });
});

test("and from the stored settings, which --resume reads, but for the apps' addresses", () => {
  const stored = JSON.stringify({ ...settingsOf(EVERY_OPTION), journey: undefined });
  expect(scenarioSettingsSchema.parse(JSON.parse(stored))).toEqual({
    ...EVERY_OPTION,
    countsOnly: false,
    journey: undefined,
    apps: undefined,
  });
});

test("docs/commands.md gives each flag once, beside its key in a config", () => {
  const rows = readFileSync(path.join(root, "docs/commands.md"), "utf8").matchAll(
    /^\| `(--[a-z-]+)[^|]*\| (?:`(\w+)` )?\|/gm,
  );
  const declared = ALL_OPTIONS.filter(([, { flag }]) => flag).map(([key, option]) => [
    flagName(option),
    option.isNotInConfig ? undefined : key,
  ]);
  const others = ["--out", "--details", "--resume", "--browser"].map((flag) => [flag, undefined]);
  expect(Array.from(rows, ([, flag, key]) => [flag, key]).sort()).toEqual([...declared, ...others].sort());
});
