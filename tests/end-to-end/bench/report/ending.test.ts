import { describe, expect, test } from "vitest";
import { details, summary } from "../../../../harness/bench/report/ending.ts";
import { readResults } from "../../../../harness/core/results/read.ts";
import { summarize } from "../../../../harness/core/results/summary.ts";
import { renderTerminal } from "../../../../harness/report/terminal.ts";
import { cli, fixture, root, scratch } from "../../../support/harness.ts";
import { DEFAULT_RUN, sample } from "../../../support/sample.ts";

const printed = (results, write = summary) => renderTerminal(write(results, summarize(results)));
const defaultRun = readResults(fixture("formats/default-run.json"));

describe("the end of a run", () => {
  test.each([
    ["the default run", defaultRun],
    ["the reference run", readResults(`${root}/reports/reference`)],
    ["the released reference run", readResults(fixture("formats/reference-2551848"))],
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
