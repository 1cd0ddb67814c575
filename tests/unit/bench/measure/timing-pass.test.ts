// The choice of the next round, with pages that give made-up times.
import { expect, test, vi } from "vitest";
import { findingsPass, warmedPass } from "../../../../harness/bench/measure/timing-pass.ts";
import { emptyCells } from "../../../../harness/core/results/keys.ts";
import { seededRandom } from "../../../../harness/core/support/random.ts";
import { clock } from "../../../support/clock.ts";

vi.mock("node:timers/promises", async () => (await import("../../../support/clock.ts")).timers);

vi.mock("../../../../harness/bench/measure/store-pages.ts", () => ({
  openPage: (driver, request) => driver.open(request),
}));
vi.mock("../../../../harness/bench/measure/affinity.ts");

const KINDS = { mount: "mount", stream: "stream", main: "update", other: "update" };
const CONTENDERS = [
  { id: "zustand", group: "external", file: "stores/zustand.ts" },
  { id: "mine", group: "custom", file: "/project/mine.tsx" },
];

/** Opening a page takes a second, and each page's times are off by up to `noise`. */
async function timed({ noise = 0, ...given }) {
  const random = seededRandom(29);
  const calls = { zustand: [], mine: [] };
  async function open({ contender }) {
    clock.pass(1000);
    const time = 1000 * (1 + (noise * random(100)) / 100);
    const answers = {
      answer: time,
      warmUp: { steps: 100, stepMs: 1 },
      slice: [time],
      frames: [time],
      stream: { latencies: [time], frames: 14, dropped: 0 },
    };
    return {
      async call(name, ...args) {
        calls[contender.id].push([name, ...args]);
        return answers[name];
      },
      throttled: (_, work) => work(),
      close() {},
    };
  }
  const settings = { baseline: "zustand", precision: 5, cpuThrottle: 1, seed: 1, ...given };
  const operations = Object.entries(KINDS).map(([id, kind]) => ({ id, kind }));
  const comparisons = operations.map(({ id }) => ({ scenario: "screen", operation: id, size: 1 }));
  const cells = CONTENDERS.flatMap(({ id }) => emptyCells(comparisons, id));
  const results = { settings, stores: CONTENDERS, comparisons, cells, seconds: 0, timingSeconds: 0 };
  const driver = {
    options: {},
    open,
    retrying: (_, work) => work(),
    setUpFor() {},
  };
  const plan = { settings, scenarios: [{ id: "screen", operations }] };
  const job = { plan, contenders: CONTENDERS, results, driver, save() {} };
  await findingsPass(job, job.plan.scenarios);
  await warmedPass(job);

  const roundsOf = (id) => cells.find(({ operation }) => operation === id).rounds;
  const rounds = Object.fromEntries(
    Object.keys(KINDS).map((id) => [id, roundsOf(id).filter(({ early }) => !early).length]),
  );
  return {
    results,
    calls,
    rounds: { newPages: roundsOf("main").filter(({ early }) => early).length, ...rounds },
  };
}

test("with no time, each operation gets the rounds that it is owed", async () => {
  expect((await timed({ maxTime: 0.1 })).rounds).toEqual({
    newPages: 3,
    main: 2,
    stream: 3,
    other: 1,
    mount: 1,
  });
  expect((await timed({ maxTime: 0.1, against: "main" })).rounds).toEqual({
    newPages: 3,
    main: 3,
    stream: 3,
    other: 3,
    mount: 3,
  });
  expect((await timed({ maxTime: 0.1, quick: true })).rounds).toEqual({
    newPages: 0,
    main: 3,
    stream: 3,
    other: 1,
    mount: 1,
  });
});

test("steady times stop at six rounds, and a stream takes half as many", async () => {
  const { rounds, results } = await timed({ maxTime: 600 });
  expect(rounds).toEqual({ newPages: 6, main: 6, stream: 3, other: 6, mount: 6 });
  expect(results.comparisons.map(({ stopped }) => stopped)).toEqual([
    "precision",
    "time",
    "precision",
    "precision",
  ]);
});

test("noisy times go on to the limit, of which new pages take two thirds, and start no round that would pass it", async () => {
  const { rounds, results } = await timed({ maxTime: 61, noise: 2 });
  // A round of new pages takes 2.5 s, and any other 2 s, such as the last one that the stream is owed.
  expect([rounds.newPages, rounds.main, results.timingSeconds]).toEqual([16, 9, 60]);
  expect(results.comparisons.map(({ stopped }) => stopped)).toEqual(Array(4).fill("time"));
});

test("a user's store is asked for exactly what a built-in one is, with the main operation first and mounts last", async () => {
  const { calls } = await timed({ maxTime: 0.1 });
  expect(calls.mine).toEqual(calls.zustand);
  const selected = calls.mine.flatMap(([name, operation]) => (name === "select" ? operation : []));
  expect([...new Set(selected)]).toEqual(["main", "stream", "other", "mount"]);
});
