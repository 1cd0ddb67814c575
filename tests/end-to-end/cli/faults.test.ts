// @module-tag slow
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { readResults } from "../../../harness/core/results/read.ts";
import { alike, cli, counted, scratch, startCli, testStore } from "../../support/harness.ts";

const SMALL =
  "run --store floor,zustand,jotai --scenario counter,cart --operation increment,add-line --size 10 --quick --max-time 4".split(
    " ",
  );
const COUNTS = "run --store zustand --scenario counter --size 3 --counts-only".split(" ");

function processes() {
  const lines = execFileSync("ps", ["-Ao", "pid=,ppid=,pgid=,stat=,args="], { encoding: "utf8" })
    .trim()
    .split("\n");
  return lines
    .map((line) => line.trim().split(/\s+/))
    .map(([pid, parent, group, state, ...args]) => ({
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
      state,
      args: args.join(" "),
    }));
}

const browserOf = (child) =>
  processes().find(({ parent, args }) => parent === child.pid && args.includes("--user-data-dir")).pid;
const survivorsOf = (browser) =>
  processes().filter(({ group, state }) => group === browser && !state.startsWith("Z"));
const leftIn = (temp) => readdirSync(temp).filter((name) => !/^(tsx-|node-compile-cache)/.test(name));

const everyCellIsTimed = ({ cells }) => cells.length === 6 && cells.every(({ rounds }) => rounds.length > 0);
const firstCellIsCounted = ({ cells }) => cells.length > 0;

function startRun(args = SMALL) {
  const [out, temp] = [scratch(), scratch()];
  const file = path.join(out, "results.json");
  const saved = (holds) =>
    expect
      .poll(() => existsSync(file) && holds(readResults(file)), { interval: 10, timeout: 120_000 })
      .toBe(true);
  return { ...startCli([...args, "--out", out], { env: { TMPDIR: temp } }), out, temp, saved };
}

describe.skipIf(process.platform === "win32")("a run survives", () => {
  test.each([
    ["counting", firstCellIsCounted],
    ["timing", everyCellIsTimed],
  ])("the browser's death while %s", async (_, moment) => {
    const { child, done, saved, out, temp } = startRun();
    await saved(moment);
    const browser = browserOf(child);
    process.kill(browser, "SIGKILL");
    expect((await done).code).toBe(0);
    const { cells, incidents } = readResults(out);
    expect(cells.map(({ status, rounds }) => status === "ok" && rounds.length >= 3)).toEqual(
      Array(6).fill(true),
    );
    expect(incidents[0].message).toMatch(/crashed during .*; retried/);
    expect([survivorsOf(browser), leftIn(temp)]).toEqual([[], []]);
  });

  test("Ctrl-C: the report is marked partial, and --resume finishes it with nothing lost", async () => {
    const { child, done, saved, out, temp } = startRun();
    await saved(everyCellIsTimed);
    const browser = browserOf(child);
    child.kill("SIGINT");
    const { code, stderr } = await done;
    expect([code, survivorsOf(browser), leftIn(temp)]).toEqual([130, [], []]);
    expect(stderr).toContain("--resume");
    expect(readFileSync(path.join(out, "report.md"), "utf8")).toContain("Partial results");
    const before = readResults(out);
    expect(before.cells.map(({ status, rounds }) => status === "ok" && rounds.length > 0)).toEqual(
      Array(6).fill(true),
    );

    expect((await cli(["run", "--resume", out])).code).toBe(0);
    const after = readResults(out);
    expect(after.partial).toBe(false);
    for (const [index, cell] of before.cells.entries()) {
      expect({
        ...after.cells[index],
        rounds: after.cells[index].rounds.slice(0, cell.rounds.length),
      }).toEqual(cell);
      expect(after.cells[index].rounds.length).toBeGreaterThanOrEqual(3);
    }
    expect(readFileSync(path.join(out, "report.md"), "utf8")).not.toContain("Partial results");
  });

  test("being killed outright: the browser goes, and a resume cleans up, or refuses if anything changed", async () => {
    const { child, done, out, temp, saved: untilSaved } = startRun([...SMALL, "--counts-only"]);
    await untilSaved(firstCellIsCounted);
    const browser = browserOf(child);
    child.kill("SIGKILL");
    await done;
    await expect.poll(() => survivorsOf(browser), { timeout: 20_000 }).toEqual([]);

    const file = path.join(out, "results.json");
    const saved = readResults(out);
    expect(saved.cells.length).toBeGreaterThan(0);
    const changed = structuredClone(saved);
    changed.environment.cpu = "Another CPU";
    changed.stores[1].packages.zustand = "4.0.0";
    changed.stores[2].hash = "other";
    writeFileSync(file, JSON.stringify(changed));
    const refused = await cli(["run", "--resume", out]);
    expect(refused.code).toBe(2);
    expect(refused.stderr).toMatch(/code of the store jotai.*zustand: 4.0.0 →.*machine: Another CPU/);
    expect(readResults(out)).toEqual(changed);

    writeFileSync(file, JSON.stringify(saved));
    expect((await cli(["run", "--resume", out], { env: { TMPDIR: temp } })).code).toBe(0);
    expect(readResults(out).cells).toEqual(expect.arrayContaining(saved.cells));
    expect([readResults(out).cells.length, leftIn(temp)]).toEqual([6, []]);
  });
});

test("two runs at once, on an empty cache, each get a folder and the same counts", async () => {
  const cwd = scratch();
  const env = { STATEBENCH_CACHE: scratch() };
  const runs = await Promise.all([cli(COUNTS, { cwd, env }), cli(COUNTS, { cwd, env })]);
  expect(runs.map(({ code }) => code)).toEqual([0, 0]);
  const [first, second] = readdirSync(path.join(cwd, "reports")).map((name) =>
    readResults(path.join(cwd, "reports", name)),
  );
  expect(second.cells).toEqual(alike(first.cells));
  expect(readdirSync(cwd)).toEqual(["reports"]);
});

test("a folder that another run is writing to is refused", async () => {
  const out = scratch();
  writeFileSync(path.join(out, ".lock"), String(process.pid));
  const { code, stderr } = await cli([...COUNTS, "--out", out]);
  expect([code, readdirSync(out)]).toEqual([2, [".lock"]]);
  expect(stderr).toContain("another run");
});

test("an --out that cannot be written fails before the browser starts", async () => {
  const file = path.join(scratch(), "file");
  writeFileSync(file, "");
  const { code, stderr } = await cli([...COUNTS, "--out", path.join(file, "below")]);
  expect(code).toBe(2);
  expect(stderr).toMatch(/^error: Cannot write to .*below/);
});

test("a missing browser gets the fix, and leaves no empty run behind", async () => {
  const cwd = scratch();
  const { code, stderr } = await cli([...COUNTS, "--browser", "nowhere"], { cwd });
  expect([code, readdirSync(path.join(cwd, "reports"))]).toEqual([2, []]);
  expect(stderr).toMatch(/no browser at nowhere.*--browser or CHROME_PATH/);
});

test.skipIf(process.platform === "win32")("a browser whose sandbox cannot start gets the fix", async () => {
  const cwd = scratch();
  writeFileSync(path.join(cwd, "chrome"), '#!/bin/sh\necho "FATAL: No usable sandbox!" >&2\nexit 1\n', {
    mode: 0o755,
  });
  const { code, stderr } = await cli([...COUNTS, "--browser", "chrome", "--out", "out"], { cwd });
  expect([code, existsSync(path.join(cwd, "out/results.json"))]).toEqual([2, false]);
  expect(stderr).toContain("--no-sandbox");
});

test("a tab that crashes is retried once, recorded, and then fails its own cell only", async () => {
  const results = await counted({
    stores: [testStore("crashes-tab"), "zustand"],
    scenarios: ["counter"],
    operations: ["increment"],
    sizes: [1],
    timeout: 120,
  });
  expect(results.cells.map(({ status }) => status)).toEqual(["error", "ok"]);
  expect(results.cells[0].failure.message).toBe("The tab crashed, twice");
});
