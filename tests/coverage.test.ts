// Simulates whole comparisons, through the real estimator and the real stopping rule.
import { expect, test } from "vitest";
import { isPrecise, pairedRatio } from "../harness/stats/timing.ts";
import { seededRandom } from "../harness/support/random.ts";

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
      estimate = pairedRatio(sides[1], sides[0]);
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
