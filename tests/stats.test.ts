import { expect, test } from "vitest";
import { summarize } from "../harness/results/summary.ts";
import { estimateMean, midmean } from "../harness/stats/estimate.ts";
import { costAt, sizePassing } from "../harness/stats/scaling.ts";
import { pairedRatio, updateMs } from "../harness/stats/timing.ts";
import { sample, withTimes } from "./support/sample.ts";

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
  expect(updateMs(rounds(0, 0, 5)).value).toBeGreaterThan(0);
});

test("a baseline with several pages counts as their geometric mean", () => {
  const round = (index, time, ...others) => ({
    index,
    fastest: true,
    slices: [[time]],
    copies: others.map((other) => [[other, other * 9]]),
  });
  const baseline = [round(0, 100, 400), round(1, 400, 100)];
  expect(pairedRatio([round(0, 600), round(1, 600)], baseline).value).toBeCloseTo(3);
});

test("stores that cannot be told apart share a rank, and floor has none", () => {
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

test("costs are read between measured sizes, and never beyond them", () => {
  const points = [
    { size: 100, value: 4, low: 3, high: 5 },
    { size: 1100, value: 24, low: 23, high: 25 },
  ];
  expect(costAt(points, 600)).toEqual({ value: 14, low: 13, high: 15 });
  expect(costAt(points, 1101)).toBeUndefined();
  expect([14, 1, 30].map((limit) => sizePassing(points, limit))).toEqual([600, "before", "never"]);
});

test("a cost that grows faster than the size is read along a power law", () => {
  const points = [
    { size: 10, value: 1 },
    { size: 100, value: 100 },
  ];
  expect(costAt(points, 50).value).toBeCloseTo(25);
  expect(sizePassing(points, 25)).toBeCloseTo(50);
});
