import { describe, expect, test } from "vitest";
import { barChart } from "../../../harness/report/charts.ts";
import { summarize } from "../../../harness/results/summary.ts";
import { readResults } from "../../../harness/runs/read.ts";
import { fixture } from "../../support/harness.ts";

const defaultRun = readResults(fixture("formats/default-run.json"));

describe("charts", () => {
  const lengthsOf = (values) => {
    const bars = values.map((value) => ({ label: "a", colour: "red", estimate: { value }, columns: ["1"] }));
    const svg = barChart("title", "ms", ["ms"], bars);
    return {
      svg,
      lengths: Array.from(svg.matchAll(/<rect [^>]*width="([\d.]+)"/g), ([, width]) => Number(width)),
    };
  };

  test("one outlier is cut short and says so, and a slow group is drawn in full", () => {
    const outlier = lengthsOf([4, 5, 5, 6, 14, 290]);
    expect(outlier.lengths[0] / outlier.lengths[5]).toBeGreaterThan(0.2);
    expect(outlier.svg.match(/cut short/g)).toHaveLength(1);
    const group = lengthsOf([7, 7, 7, 7, 8, 8, 66, 67, 70]);
    expect(group.lengths[8] / group.lengths[0]).toBeCloseTo(10, 1);
    expect(group.svg).not.toContain("cut short");
  });

  test("a whisker clears the leader's bar exactly when its store starts a new rank", () => {
    let newRanks = 0;
    for (const { rows } of summarize(defaultRun)) {
      const [first, ...others] = rows.filter(({ rank }) => rank);
      let leader = first;
      for (const row of others) {
        const [ms, leaderMs] = [row, leader].map(({ metrics }) => metrics["update-ms"].value);
        const clears = row.paired.low > leaderMs && ms - leaderMs >= 0.02;
        expect(row.rank !== leader.rank).toBe(clears);
        if (clears) [leader, newRanks] = [row, newRanks + 1];
      }
    }
    expect(newRanks).toBeGreaterThan(10);
  });
});
