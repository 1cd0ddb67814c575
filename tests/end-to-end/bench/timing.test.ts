// These check what is measured, by margins that a busy machine cannot close. How well is in `npm run calibrate`.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { judge } from "../../../harness/bench/report/judge.ts";
import { diagnose } from "../../../harness/cli/commands/doctor.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { summarize } from "../../../harness/core/results/summary.ts";
import {
  cellOf,
  cli,
  figureOf,
  filesFor,
  measured,
  root,
  scratch,
  startCli,
  testStore,
} from "../../support/harness.ts";

const COUNTER = { scenarios: ["counter"], operations: ["increment"], sizes: [5], maxTime: 1 };

test("work that a store defers is charged to the update, and a cancelled timer is not", async () => {
  const results = await measured({ ...COUNTER, stores: [testStore("deferred")] });
  const samples = results.cells[0].rounds.flatMap(({ slices }) => slices.flat());
  expect(Math.min(...samples)).toBeGreaterThanOrEqual(9900);
  expect(Math.min(...samples)).toBeLessThan(1_000_000);
  expect(figureOf(results, { metric: "update-ms" }).value).toBeGreaterThanOrEqual(9.9);
});

describe("a page that is new", () => {
  const names = ["slowAtFirst", "slowForLong", "everySecondStep", "plain"];
  let results;
  beforeAll(async () => {
    results = await measured({
      ...COUNTER,
      operations: ["increment", "burst"],
      stores: [
        ...filesFor(testStore("warming"), names.slice(0, 2)),
        ...filesFor(path.join(root, "calibration/variants.ts"), names.slice(2)),
      ],
      baseline: "plain",
    });
  });
  const ms = (store, metric, operation = "increment") =>
    figureOf(results, { store, metric, operation })?.value;

  test("first-ms is the very first update, and early-ms the next nine, both before any warm-up", () => {
    const earlies = (store) =>
      cellOf(results, { store, operation: "increment" }).rounds.flatMap(({ early }) =>
        early ? [early] : [],
      );
    expect(earlies("slowAtFirst")).toHaveLength(3);
    for (const early of earlies("slowAtFirst")) expect(early[0]).toBeGreaterThanOrEqual(150_000);
    for (const early of earlies("slowForLong")) {
      expect(early).toHaveLength(10);
      expect(Math.min(...early)).toBeGreaterThanOrEqual(40_000);
    }
    expect(ms("slowAtFirst", "first-ms")).toBeGreaterThanOrEqual(150);
    expect(ms("slowAtFirst", "early-ms")).toBeLessThan(75);
    expect(ms("slowForLong", "early-ms")).toBeGreaterThanOrEqual(40);
    expect(ms("slowForLong", "update-ms")).toBeLessThan(20);
  });

  test("a store that is slow only while the page is new is over a frame", () => {
    // Every round gets the presses of the first, since three rounds of a busy machine can be too rough to judge.
    const steady = structuredClone(results);
    for (const { rounds } of steady.cells) for (const round of rounds) round.early &&= rounds[0].early;
    const tables = summarize(steady);
    const main = tables.find(({ operation }) => operation === "increment");
    expect(judge(tables, main).find(({ store }) => store.id === "slowForLong").fit).toBe("over");
  });

  test("only a screen's first update finds the page new", () => {
    expect([ms("plain", "early-ms", "burst"), ms("plain", "frame-ms", "burst") > 0]).toEqual([
      undefined,
      true,
    ]);
  });

  test("new pages come first and are not warmed, and another operation makes do with one round", () => {
    const kinds = (operation) =>
      cellOf(results, { store: "plain", operation }).rounds.map(({ early, warmUp }) => [!!early, warmUp > 0]);
    expect(kinds("increment")).toEqual([...Array(3).fill([true, false]), ...Array(2).fill([false, true])]);
    expect(kinds("burst")).toEqual([[false, true]]);
    expect(ms("slowForLong", "early-ratio")).toBeGreaterThan(2);
  });

  test("a store that is slow on every second step reads as slower", () => {
    expect(ms("everySecondStep", "update-ms")).toBeGreaterThan(0.5);
    expect(ms("everySecondStep", "update-ratio")).toBeGreaterThan(1.5);
  });
});

test("the findings are printed once, before the warmed figures are measured", async () => {
  const args =
    "run --store zustand,context-naive --scenario counter --size 5 --skip-memory --max-time 1 --out";
  const out = scratch();
  const { child, done } = startCli([...args.split(" "), out]);
  await once(child.stdout, "data");
  const early = readResults(out);
  const { code, stdout } = await done;
  expect([code, early.partial, cellOf(early, { operation: "burst" })?.rounds ?? []]).toEqual([0, true, []]);
  expect(stdout.match(/^- Counter/gm)).toHaveLength(2);
  expect(stdout.replace(/\s+/g, " ")).toMatch(/60 times a second .* of the main thread/);
});

test("a slow store cannot hide in a stream: it does every update, late, and drops frames", async () => {
  const results = await measured({
    ...COUNTER,
    operations: ["stream"],
    stores: [testStore("sluggish")],
    quick: true,
  });
  for (const { stream } of results.cells[0].rounds) {
    expect(stream.latencies).toHaveLength(6);
    // Six updates of 40 ms end at least 240 ms in, and the last was due at 83 ms.
    expect(stream.latencies.at(-1)).toBeGreaterThan(150_000);
  }
  expect(figureOf(results, { metric: "dropped-frames" }).value).toBeGreaterThan(0.3);
  expect(figureOf(results, { metric: "latency-ms" }).value).toBeGreaterThan(40);
});

test("a planted leak shows in leak-kb, and floor shows none", { tags: "slow" }, async () => {
  const results = await measured(
    {
      ...COUNTER,
      stores: ["floor", testStore("leaky")],
      scenarios: ["cart"],
      operations: ["add-line"],
      sizes: [1000],
      quick: true,
    },
    { memory: true },
  );
  const memory = (store) => cellOf(results, { store }).memory;
  expect(memory("leaky").leakKb).toBeGreaterThan(60);
  expect(Math.abs(memory("floor").leakKb)).toBeLessThan(2);
  expect(memory("floor").heapKb).toBeGreaterThan(1000);
});

test("small leaks stand out, for each mount and each update, since compiled code is not taken for one", {
  tags: "slow",
}, async () => {
  const sound = ["floor", "context-class", "context-selector"];
  const request = {
    ...COUNTER,
    stores: [
      ...sound,
      testStore("leaky"),
      ...filesFor(path.join(root, "calibration/variants.ts"), ["growingCache"]),
    ],
    scenarios: ["cart"],
    operations: ["update-quantity"],
    sizes: [100],
    quick: true,
  };
  const results = await measured(request, { memory: true });
  const leakKb = (store) => cellOf(results, { store }).memory.leakKb;
  for (const store of sound) expect(Math.abs(leakKb(store)), store).toBeLessThan(2);
  expect(leakKb("leaky")).toBeGreaterThan(6);
  const perUpdate = (store) => figureOf(results, { store, metric: "update-leak-bytes" }).value;
  for (const store of [...sound, "leaky"]) expect(perUpdate(store), store).toBeLessThan(100);
  expect(Math.abs(perUpdate("growingCache") / 8000 - 1)).toBeLessThan(0.25);
});

test("sampling stops for each comparison by itself, and says why", { tags: "slow" }, async () => {
  const request = { ...COUNTER, stores: ["floor", "zustand"], quick: true };
  const tight = await measured({ ...request, precision: 0.001 });
  expect(tight.comparisons[0].stopped).toBe("time");
  expect(tight.cells[0].rounds.length).toBeGreaterThanOrEqual(3);
  expect(summarize(tight)[0].rows.find(({ store }) => store.id === "zustand").precision.met).toBe(false);

  const loose = await measured({ ...request, precision: 100, maxTime: 200 });
  expect(loose.comparisons[0].stopped).toBe("precision");
  expect(loose.cells[0].rounds.length).toBeGreaterThanOrEqual(6);
  const [floor, zustand] = loose.cells.map(({ rounds }) => rounds.map(({ slices }) => slices.length));
  expect(zustand).toEqual(floor);
});

test("--frames, --profile and --cpu-throttle give their figures", { tags: "slow" }, async () => {
  const out = scratch();
  const { code, stderr } = await cli([
    ..."run --store redux --scenario cart --operation update-many --size 300 --quick --max-time 1 --frames --profile --cpu-throttle 2x --out".split(
      " ",
    ),
    out,
  ]);
  expect(code).toBe(0);
  expect(stderr).toMatch(/counts are exact[\s\S]*redux +\d+[\s\S]*Timing cart 300, new pages: round 1/);
  const results = readResults(out);
  expect(results.settings.cpuThrottle).toBe(2);
  // The throttle's rate is found on warmed pages, so one round of those comes before the new ones.
  expect(results.cells[0].rounds.map(({ slowdown, early }) => (early ? "new" : slowdown > 0))).toEqual([
    true,
    "new",
    "new",
    "new",
    true,
  ]);
  expect(results.environment.timerStepUs).toBeLessThanOrEqual(20);
  expect(figureOf(results, { metric: "frame-ms" }).value).toBeGreaterThan(
    figureOf(results, { metric: "update-ms" }).value,
  );

  const { file, react, library, app, gc } = results.cells[0].profile;
  expect(react + library + app + gc).toBeCloseTo(1, 1);
  expect(Math.min(react, library, app)).toBeGreaterThan(0);
  const profile = JSON.parse(readFileSync(path.join(out, file), "utf8"));
  expect(profile.samples).toHaveLength(profile.timeDeltas.length);
  expect(profile.nodes.map(({ callFrame }) => callFrame.functionName)).toContain("RowView");
});

test("doctor reports the set-up and what the machine resolves", { tags: "slow" }, async () => {
  const { stdout } = await cli("doctor --max-time 1");
  expect(stdout).toMatch(/Timer step +ok/);
  expect(stdout).toMatch(/reached ±[\d.,]+%/);
});

test("doctor finds an old Node, a coarse timer and a store that differs from itself", () => {
  const problems = (environment, ratio) =>
    diagnose({ environment }, ratio)
      .filter(({ isOk }) => !isOk)
      .map(({ what }) => what);
  expect(problems({ node: "20.19.0", timerStepUs: 5 }, { value: 1, low: 0.9, high: 1.1 })).toEqual([]);
  expect(problems({ node: "20.9.0", timerStepUs: 100 }, { value: 1.2, low: 1.1, high: 1.3 })).toEqual([
    "Node",
    "Timer step",
    "A store against itself",
  ]);
});
