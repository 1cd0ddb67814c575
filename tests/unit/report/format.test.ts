import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../harness/core/support/random.ts";
import { formatEstimate, formatMetric } from "../../../harness/report/format.ts";

describe("digits", () => {
  test.each([
    [{ value: 0.5108, low: 0.4899, high: 0.5326 }, "0.51 (0.49–0.53)"],
    [{ value: 3.874, low: 3.01, high: 4.986 }, "3.9 (3.0–5.0)"],
    [{ value: 1.0362, low: 1.0321, high: 1.0403 }, "1.036 (1.032–1.040)"],
    [{ value: 1234, low: 1100, high: 1384 }, "1,200 (1,100–1,400)"],
    [{ value: 12.34, low: 0.0421, high: 3617 }, "12 (0.042–3,600)"],
    [{ value: 0, low: 0, high: 0.213 }, "0 (0–0.21)"],
  ])("stop where the interval does: %o", (estimate, written) => {
    expect(formatEstimate(estimate)).toBe(written);
  });

  test("never move a figure out of its interval's reach", () => {
    const random = seededRandom(3);
    for (let trial = 0; trial < 500; trial++) {
      const [value, times] = [10 ** (random(800) / 100 - 3), 1 + 10 ** (random(300) / 100 - 3)];
      const shown = Number(
        formatMetric("update-ms", { value, low: value / times, high: value * times }).replace(/[,~]/g, ""),
      );
      expect(Math.abs(shown - value)).toBeLessThanOrEqual((value * times - value / times) / 2);
    }
  });

  test("are all there for a count, and two for a reading with no interval", () => {
    expect([formatMetric("calls", { value: 123_456 }), formatMetric("heap-kb", { value: 2456.7 })]).toEqual([
      "123,456",
      "2,500",
    ]);
  });
});
