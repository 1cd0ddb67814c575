import { expect, test } from "vitest";
import {
  pairedRatio as earlierRatio,
  unpairedTime,
} from "../../../../harness/core/results/earlier/estimator.ts";
import { upToDateRound as timed } from "../../../../harness/core/results/earlier/migrate.ts";
import { estimatorFor } from "../../../../harness/core/results/estimator.ts";
import { summarize } from "../../../../harness/core/results/summary.ts";
import { METHOD } from "../../../../harness/core/run/provenance.ts";
import { estimateMean, midmean } from "../../../../harness/core/stats/estimate.ts";
import { meanMs } from "../../../../harness/core/stats/samples.ts";
import { costAt } from "../../../../harness/core/stats/scaling.ts";
import { sample, withTimes } from "../../../support/sample.ts";

const updateMs = (all) => unpairedTime("update-ms", all.map(timed));
const estimatorOf = (...sides) => estimatorFor(sides.map((rounds, store) => ({ store, rounds })));
const pairedRatio = (...sides) => estimatorOf(...sides).ratio("update-ms", 0, 1);
const rounds = (...times) => times.map((time, index) => ({ index, slices: [[time]] }));

test("the midmean ignores outliers and does not snap to a step", () => {
  expect(midmean([5, 10, 15, 9000])).toBe(12.5);
  expect(midmean([1, 2, 900])).toBe(2);
  expect(midmean([7])).toBe(7);
});

test("an interval is Student's t, and widens for a family of comparisons", () => {
  const { value, low, high } = estimateMean([1, 2, 3, 4, 5, 6]);
  // The 98.5% point of t with five degrees of freedom is 3.003.
  expect([value, high - value]).toEqual([3.5, expect.closeTo(3.003 * Math.sqrt(3.5 / 6), 2)]);
  expect(estimateMean([1, 2, 3, 4, 5, 6], 20).low).toBeLessThan(low);
  expect(estimateMean([4])).toEqual({ value: 4 });
});

test("pairing cancels a change in the machine's speed", () => {
  const { low, high } = pairedRatio(rounds(200, 600, 400), rounds(100, 300, 200));
  expect([low, high]).toEqual([expect.closeTo(2), expect.closeTo(2)]);
});

test("samples below the timer's step give a finite time", () => {
  expect(estimatorOf(rounds(0, 0, 5)).ms("update-ms", 0).value).toBeGreaterThan(0);
});

test("in earlier methods, a baseline with several pages counts as their geometric mean, each at its own load", () => {
  const round = (index, time, ...others) => ({
    index,
    slices: [[time]],
    copies: others.map((other) => [[2 * other]]),
    loads: { slices: [1], copies: others.map(() => [2]) },
  });
  const baseline = [round(0, 100, 400), round(1, 400, 100)];
  expect(earlierRatio([round(0, 600), round(1, 600)].map(timed), baseline.map(timed)).value).toBeCloseTo(3);
});

test("in earlier methods, a time is divided by its load, and a stored round without loads is read as it was taken", () => {
  const round = { index: 0, slices: [[2000], [1000], [2000], [2000]], frames: [9000, 6000] };
  const gauged = [{ ...round, loads: { slices: [2, 1, 2, 2], frames: [1.5, 1] } }];
  const values = (...estimates) => estimates.map(({ value }) => Number(value.toFixed(6)));
  expect(
    values(updateMs(gauged), meanMs(gauged.map(timed)), unpairedTime("frame-ms", gauged.map(timed))),
  ).toEqual([1, 1, 6]);
  expect(values(updateMs([round]), updateMs([{ ...round, fastest: true }]))).toEqual([2, 1]);
});

test("in earlier methods, a round's fastest quarter is taken after scaling, and is not moved by steps that met new memory", () => {
  const round = { index: 0, slices: [[2000], [1500], [3000], [3000]], loads: { slices: [2, 1, 1, 1] } };
  expect(updateMs([{ ...round, fastest: true }]).value).toBeCloseTo(1);
  expect(updateMs([round]).value).toBeCloseTo(Math.sqrt(1.5 * 3));
});

test("first-ms is a page's first step, and early-ms the typical one of the rest", () => {
  const pages = [2, 8].map((times, index) => ({
    index,
    slices: [[1]],
    early: [20_000, 9000, 5000, 5000, 4000, 5000, 70_000, 5000, 5000, 1000].map((time) => time * times),
  }));
  expect(["first-ms", "early-ms"].map((time) => estimatorOf(pages).ms(time, 0).value)).toEqual([
    expect.closeTo(80),
    expect.closeTo(20),
  ]);
  expect(estimatorOf(rounds(1, 2)).ms("early-ms", 0)).toBeUndefined();
});

test("a store that took fewer turns is paired on the turns that both took", () => {
  const quick = [{ index: 0, slices: [[100], [200], [900], [900]] }];
  expect(pairedRatio([{ index: 0, slices: [[5000], [10_000]] }], quick).value).toBeCloseTo(50);
});

test("in earlier methods, stores that cannot be told apart share a rank, and floor has none", () => {
  const ranks = (ms, noise) => {
    const { rows } = summarize(withTimes(sample(), ({ store }) => ms[store] ?? 1, noise))[0];
    return Object.fromEntries(
      rows.filter(({ store }) => store.id in ms).map(({ store, rank }) => [store.id, rank]),
    );
  };
  expect(ranks({ floor: 0.1, zustand: 1, "context-split": 1.05 }, 0.2)).toEqual({
    floor: undefined,
    zustand: 1,
    "context-split": 1,
  });
  expect(ranks({ zustand: 0.02, "context-split": 0.03 }, 0)).toEqual({ zustand: 1, "context-split": 1 });
  expect(ranks({ floor: 0.1, zustand: 1, "context-split": 1.05 }, 0.005)).toEqual({
    floor: undefined,
    zustand: 1,
    "context-split": 2,
  });
});

test("warmed times tie by the rule of new pages: unless one is surely over 20% longer", () => {
  const today = sample(({ method }) => Object.assign(method, METHOD));
  const rankAt = (ms) =>
    summarize(withTimes(today, ({ store }) => (store === "context-split" ? ms : 1), 0.005))[0].rows.find(
      ({ store }) => store.id === "context-split",
    ).rank;
  expect([rankAt(1.15), rankAt(1.3)]).toEqual([1, 2]);
});

test("costs are read between measured sizes, and never beyond them", () => {
  const points = [
    { size: 100, value: 4, low: 3, high: 5 },
    { size: 1100, value: 24, low: 23, high: 25 },
  ];
  expect(costAt(points, 600)).toEqual({ value: 14, low: 13, high: 15 });
  expect(costAt(points, 1101)).toBeUndefined();
});

test("a cost that grows faster than the size is read along a power law", () => {
  const points = [
    { size: 10, value: 1 },
    { size: 100, value: 100 },
  ];
  expect(costAt(points, 50).value).toBeCloseTo(25);
});
