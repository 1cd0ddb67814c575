import { expect, test } from "vitest";
import { calibrateThrottle } from "../../../../harness/bench/measure/throttle.ts";

/** Each store's page is slowed by its own factor more than the rate asks for. */
async function calibrated(wanted, overshoots) {
  const entries = overshoots.map((overshoot) => ({ overshoot, round: {} }));
  const rate = await calibrateThrottle(wanted, async (work) => {
    for (const entry of entries) {
      let slowdown = 1;
      const tab = {
        call: async () => [1000 * slowdown],
        throttled(asked, time) {
          slowdown = 1 + (asked - 1) * entry.overshoot;
          return time();
        },
      };
      await work(tab, entry);
    }
  });
  return [rate, entries.map(({ round }) => round.slowdown)];
}

test.each([
  ["a throttle that is right", [1], 4, [4]],
  ["one that overshoots", [1.5], 3, [4]],
  ["one that falls short", [0.75], 5, [4]],
  ["a wild reading, which is corrected only so far", [10], 2, [11]],
  ["no working store", [], 4, []],
])("finds the rate that gives 4× for %s", async (_, overshoots, rate, slowdowns) => {
  expect(await calibrated(4, overshoots)).toEqual([expect.closeTo(rate), slowdowns]);
});

test("gives every store one rate, and records what each gets", async () => {
  const [, [less, more]] = await calibrated(4, [1, 2]);
  expect([less < 3.5, more > 4.5, Math.sqrt(less * more)]).toEqual([true, true, expect.closeTo(4, 1)]);
});
