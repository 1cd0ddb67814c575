import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { findBrowser, installedCandidates } from "../harness/browser/find.ts";
import * as flags from "../harness/cli/flags.ts";
import { commandFor, makePlan } from "../harness/plan/plan.ts";
import { cli, root, scratch, start } from "./support/harness.ts";

describe("sizes", () => {
  test.each([
    ["10k", [10_000]],
    ["1.5K", [1500]],
    ["10_000", [10_000]],
    ["100,1000,5000", [100, 1000, 5000]],
    ["100,500", [100, 500]],
    ["10,100,1000", [10, 100, 1000]],
    ["10, 100", [10, 100]],
    ["1,100000", [1, 100_000]],
  ])("%s is read", (typed, sizes) => expect(flags.sizes(typed)).toEqual(sizes));

  test.each([
    ["1,000", /ambiguous.*Write 1000/],
    ["2,500", /ambiguous/],
    ["100, 1,000", /ambiguous/],
    ["1.000", /ambiguous/],
    ["0", /from 1 to 100,000/],
    ["-5", /from 1 to 100,000/],
    ["101k", /from 1 to 100,000/],
    ["1m", /from 1 to 100,000/],
    ["1.5", /not a whole number/],
    ["lots", /not a whole number/],
    [",", /names nothing/],
  ])("%s is refused", (typed, message) => expect(() => flags.sizes(typed)).toThrow(message));
});

describe("names", () => {
  test("are taken in any case, with spaces, and repeated", async () => {
    const stores = flags.list("Redux Toolkit", flags.list("Zustand, jotai ,zustand"));
    const { settings } = await makePlan(
      { stores, scenarios: ["CART"], operations: ["Update_Quantity"] },
      root,
    );
    expect(settings).toMatchObject({
      stores: ["zustand", "jotai", "redux-toolkit"],
      scenarios: ["cart"],
      operations: ["update-quantity"],
      baseline: "zustand",
    });
  });

  test("a baseline joins the run, and an operation brings its scenario", async () => {
    const { settings } = await makePlan({ stores: ["jotai"], baseline: "Redux", operations: ["type"] }, root);
    expect(settings).toMatchObject({ stores: ["jotai", "redux"], baseline: "redux", scenarios: ["form"] });
  });

  test("the command that a run records has sizes that can be read back", async () => {
    const command = commandFor((await makePlan({ sizes: [10, 100] }, root)).settings);
    expect(flags.sizes(command[command.indexOf("--size") + 1])).toEqual([10, 100]);
  });
});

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

test("installed browsers are looked for where macOS and Windows keep them", () => {
  expect(installedCandidates("darwin", { HOME: "/Users/me" })).toContain(
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  );
  expect(installedCandidates("win32", { "PROGRAMFILES(X86)": "C:\\Programs" })).toContain(
    "C:\\Programs\\Microsoft\\Edge\\Application\\msedge.exe",
  );
});

test("a named scenario that lacks the operation is left out, and the plan says so", async () => {
  const { notes } = await makePlan({ scenarios: ["cart", "counter"], operations: ["clear"] }, root);
  expect(notes).toEqual(["The scenario counter is left out: it has no operation clear."]);
});

test.each([
  [{ arch: "arm64", isMusl: false }, /arm64.*apt-get install chromium/],
  [{ arch: "x64", isMusl: true }, /glibc.*apk add chromium/],
])("on Linux %o the system's browser is used, or the way to get one is given", async (system, advice) => {
  const folder = scratch();
  vi.stubEnv("PATH", folder);
  vi.stubEnv("CHROME_PATH", "");
  try {
    const find = () => findBrowser(undefined, { platform: "linux", ...system });
    await expect(find()).rejects.toThrow(advice);
    writeFileSync(path.join(folder, "chromium"), "");
    expect((await find()).path).toBe(path.join(folder, "chromium"));
  } finally {
    vi.unstubAllEnvs();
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
