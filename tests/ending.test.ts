import { describe, expect, test } from "vitest";
import { barChart } from "../harness/report/charts.ts";
import { details, summary } from "../harness/report/ending.ts";
import { formatEstimate, formatMetric } from "../harness/report/format.ts";
import { renderTerminal } from "../harness/report/terminal.ts";
import { readResults } from "../harness/results/read.ts";
import { summarize } from "../harness/results/summary.ts";
import { seededRandom } from "../harness/support/random.ts";
import { cli, fixture, root, scratch } from "./support/harness.ts";
import { DEFAULT_RUN, sample } from "./support/sample.ts";

const printed = (results, write = summary) => renderTerminal(write(results, summarize(results)));
const defaultRun = readResults(fixture("formats/default-run.json"));

describe("the end of a run", () => {
  test.each([
    ["the default run", defaultRun],
    ["the reference run", readResults(`${root}/reports/reference`)],
    ["the released reference run", readResults(`${root}/reports/reference-2551848`)],
    ["a run with a failure", sample()],
  ])("fits a screen, with room for the notes and the path: %s", (_, results) => {
    const lines = printed(results).split("\n");
    expect(lines.length).toBeLessThanOrEqual(56);
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(100);
  });

  test("has each finding and each store's row in 40 lines, and speaks of precision once", () => {
    const results = readResults(DEFAULT_RUN);
    const text = printed(results);
    expect(text.split("\n").length).toBeLessThanOrEqual(40);
    for (const { scenarioInfo } of summarize(results)) expect(text).toContain(`- ${scenarioInfo.title}, `);
    expect(text).toMatch(
      /^ {2}zustand( +~?[\d.]+\?? +335)( +~?[\d.]+\?? +3)( +~?[\d.]+\?? +2)( +~?[\d.]+\?? +83) +[\d,]+ +0\.3$/m,
    );
    expect(text.match(/typical ratio is within ±/g)).toHaveLength(1);
    expect(printed(results, details).match(/\(\d+ round/g)).toHaveLength(results.comparisons.length);
  });

  test("prints no interval of over a factor of two, even in its details", () => {
    const intervals = [...printed(defaultRun, details).matchAll(/\(([\d.]+)–([\d.]+)\)/g)];
    expect(intervals.length).toBeGreaterThan(20);
    // Each end is rounded to two digits.
    for (const [, low, high] of intervals) expect(high / low).toBeLessThan(2.1);
    expect(printed(defaultRun, details)).toMatch(/ ~[\d.]+ .* rough$/m);
  });

  test("keeps its failures, and says how many it had no room for", () => {
    expect(printed(sample())).toContain("drops-update (wrong-output)");
    const many = sample(({ incidents }) => {
      for (let n = 0; n < 200; n++) incidents.push({ at: "noon", message: `crash ${n}` });
    });
    expect(printed(many)).toMatch(/drops-update \(wrong-output\)[\s\S]*And 1\d\d more/);
    expect(printed(many).split("\n").length).toBeLessThanOrEqual(56);
    expect(printed(many, details)).toContain("crash 199");
  });

  test("its command for a close call runs, and --details gives the tables", async () => {
    const [, command] = /^ {2}statebench (.*)$/m.exec(printed(defaultRun).replace(/ \\\n +/g, " "));
    const { code, stdout } = await cli([
      ...command.split(" "),
      "--counts-only",
      "--details",
      "--out",
      scratch(),
    ]);
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/store +renders +wasted-renders[\s\S]*Nothing\s+was\s+timed/),
    ]);
  });
});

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
