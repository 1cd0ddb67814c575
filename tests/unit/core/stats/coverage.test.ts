// Simulates whole comparisons, through the real estimator and the real stopping rule.

import { expect, test } from "vitest";
import { estimatorFor } from "../../../../harness/core/results/estimator.ts";
import { pairingOf } from "../../../../harness/core/stats/pairing.ts";
import { isPrecise } from "../../../../harness/core/stats/samples.ts";
import { differenceOf } from "../../../../harness/core/stats/ties.ts";
import { seededRandom } from "../../../../harness/core/support/random.ts";

const estimatorOf = (sides) => estimatorFor(sides.map((rounds, store) => ({ store, rounds })));

const TRIALS = 1000;
const TRUE_RATIO = 1.2;

function noises(seed) {
  const random = seededRandom(seed);
  const uniform = () => (random(2 ** 30) + 0.5) / 2 ** 30;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  // Student's t with three degrees of freedom.
  const heavy = () => normal() / Math.sqrt((normal() ** 2 + normal() ** 2 + normal() ** 2) / 3);
  return { uniform, normal, heavy };
}

function coverage({ seed, precision, drift = 0, isHeavy = false, bias = 1 }) {
  const { uniform, normal, heavy } = noises(seed);
  let covered = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const sides = [[], []];
    let speed = 0;
    let estimate;
    for (let index = 0; index < 25 && !isPrecise(estimate, index, precision); index++) {
      const rounds = sides.map(() => ({ index, slices: [], page: 0.03 * (isHeavy ? heavy() : normal()) }));
      for (let turn = 0; turn < 4; turn++) {
        for (const side of uniform() < 0.5 ? [0, 1] : [1, 0]) {
          speed = 0.995 * speed + drift * normal();
          const spike = () => (isHeavy && uniform() < 0.1 ? uniform() ** -0.8 : 1);
          const sample = () =>
            1000 *
            (side ? TRUE_RATIO * bias : 1) *
            Math.exp(speed + rounds[side].page + 0.04 * normal()) *
            spike();
          rounds[side].slices.push([sample(), sample(), sample()]);
        }
      }
      for (const side of [0, 1]) sides[side].push(rounds[side]);
      estimate = estimatorOf(sides).ratio("update-ms", 1, 0);
    }
    if (estimate.low <= TRUE_RATIO && TRUE_RATIO <= estimate.high) covered++;
  }
  return covered / TRIALS;
}

// Two standard errors of a share of 95% in this many trials.
const LEAST = 0.95 - 2 * Math.sqrt((0.95 * 0.05) / TRIALS);

test.each([
  { name: "steady noise, where stopping early matters most", seed: 1, precision: 3.5 },
  { name: "steady noise and a loose target", seed: 2, precision: 6 },
  { name: "a drifting machine", seed: 3, precision: 4, drift: 0.05 },
  { name: "heavy tails", seed: 4, precision: 5, isHeavy: true },
  { name: "drift and heavy tails", seed: 5, precision: 5, drift: 0.05, isHeavy: true },
])("intervals cover the truth with $name", (conditions) => {
  const share = coverage(conditions);
  expect(share).toBeGreaterThanOrEqual(LEAST);
  expect(share).toBeLessThan(0.99);
});

test("the simulation notices a biased measurement", () => {
  expect(coverage({ seed: 6, precision: 6, bias: 1.04 })).toBeLessThan(0.8);
});

/** Nine stores in a few rounds, as in the default run. The last is `wild` times as noisy as the others. */
function sharedCoverage({ seed, rounds, wild }) {
  const { normal } = noises(seed);
  const covered = Array(9).fill(0);
  let [shared, alone] = [0, 0];
  for (let trial = 0; trial < TRIALS; trial++) {
    const stores = covered.map((_, store) =>
      Array.from({ length: rounds }, (_, index) => {
        const page = 0.03 * normal() * (store === 8 ? wild : 1);
        const slices = Array.from({ length: 8 }, () => [
          1000 * (store ? TRUE_RATIO : 1) * Math.exp(page + 0.03 * normal()),
        ]);
        return { index, slices };
      }),
    );
    const { ratio } = estimatorOf(stores);
    for (let store = 1; store < 9; store++) {
      const { low, high } = ratio("update-ms", store, 0);
      if (low <= TRUE_RATIO && TRUE_RATIO <= high) covered[store]++;
    }
    const width = ({ low, high }) => Math.log(high / low);
    shared += width(ratio("update-ms", 1, 0));
    alone += width(estimatorOf(stores.slice(0, 2)).ratio("update-ms", 1, 0));
  }
  return { shares: covered.slice(1).map((count) => count / TRIALS), narrowing: shared / alone };
}

test.each([
  { seed: 12, rounds: 2, wild: 1 },
  { seed: 13, rounds: 2, wild: 2 },
  { seed: 7, rounds: 3, wild: 1 },
  { seed: 8, rounds: 4, wild: 1 },
  { seed: 9, rounds: 3, wild: 5 },
  { seed: 10, rounds: 4, wild: 5 },
  { seed: 11, rounds: 6, wild: 5 },
])(
  "a shared variance covers the truth in every cell, over $rounds rounds, with one cell $wild times as noisy",
  (conditions) => {
    const { shares, narrowing } = sharedCoverage(conditions);
    expect(Math.min(...shares)).toBeGreaterThanOrEqual(LEAST);
    expect(narrowing).toBeLessThan(1);
  },
);

/**
 * New pages on a core with two speeds, 1.8 times apart, which keeps one for `stay` presses on average. Each store
 * takes TRUE_RATIO times as long as the first, and the last is `wild` times as noisy as the others.
 */
function newPages({ seed, stores, mostRounds, stay, wild = 1, precision = 5, truth = TRUE_RATIO, bias = 1 }) {
  const { uniform, normal, heavy } = noises(seed);
  const ids = [...Array(stores).keys()];
  return Array.from({ length: TRIALS }, () => {
    const samples = new Map(ids.map((id) => [id, new Map()]));
    let isSlow = uniform() < 0.5;
    let ratios = [];
    for (let index = 0; index < mostRounds; index++) {
      const noise = ids.map((id) => (id === stores - 1 ? wild : 1));
      const pages = ids.map((id) => 0.02 * noise[id] * normal());
      for (const id of ids) samples.get(id).set(index, []);
      for (let press = 0; press < 9; press++) {
        const order = ids.map((id) => [uniform(), id]).sort(([a], [b]) => a - b);
        for (const [, id] of order) {
          if (uniform() < 1 / stay) isSlow = !isSlow;
          const own = Math.exp(pages[id] + 0.05 * noise[id] * heavy() + 0.3 / (press + 1));
          const time = 5000 * (id ? truth * bias : 1) * (isSlow ? 1.8 : 1) * own;
          samples.get(id).get(index).push(time);
        }
      }
      if (index < 5 && index < mostRounds - 1) continue;
      const pairing = pairingOf(samples);
      ratios = ids.slice(1).map((id) => pairing.ratio([id], [0]));
      if (ratios.every((ratio) => isPrecise(ratio, index + 1, precision))) break;
    }
    return ratios;
  });
}

const shareCovered = (ratios) =>
  ratios.filter(({ low, high }) => low <= TRUE_RATIO && TRUE_RATIO <= high).length / ratios.length;

test.each([
  { seed: 20, stores: 9, mostRounds: 3, stay: 4 },
  { seed: 21, stores: 9, mostRounds: 4, stay: 30 },
  { seed: 22, stores: 9, mostRounds: 8, stay: 500 },
  { seed: 23, stores: 4, mostRounds: 3, stay: 30 },
  { seed: 24, stores: 4, mostRounds: 12, stay: 30 },
  { seed: 25, stores: 2, mostRounds: 3, stay: 30 },
  { seed: 26, stores: 2, mostRounds: 20, stay: 10 },
])(
  "early-ratio covers the truth with $stores stores and up to $mostRounds rounds, when the speed switches every $stay presses",
  (conditions) => {
    const share = shareCovered(newPages(conditions).flat());
    expect(share).toBeGreaterThanOrEqual(LEAST);
    expect(share).toBeLessThan(0.99);
  },
);

test("a store that is five times as noisy gets a wider early-ratio, and leaves the others theirs", () => {
  const trials = newPages({ seed: 27, stores: 9, mostRounds: 4, stay: 30, wild: 5 });
  expect(shareCovered(trials.flat())).toBeGreaterThanOrEqual(LEAST);
  // Four rounds do not always show that a store is noisy. docs/calibration.md gives this share.
  expect(shareCovered(trials.map((ratios) => ratios.at(-1)))).toBeGreaterThan(0.93);
});

test("the simulation of new pages notices a biased measurement", () => {
  expect(
    shareCovered(newPages({ seed: 28, stores: 2, mostRounds: 12, stay: 30, bias: 1.06 }).flat()),
  ).toBeLessThan(0.8);
});

test("a ratio that lies on the limit of 'about the same' is seldom put on either side", () => {
  const said = newPages({ seed: 29, stores: 4, mostRounds: 4, stay: 30, truth: 1.2 })
    .flat()
    .map(differenceOf);
  expect(said.filter((word) => word === "close").length / said.length).toBeGreaterThanOrEqual(LEAST);
});
