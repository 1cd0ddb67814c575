import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { scenarioReport } from "../../../harness/bench/report/scenario-report.tsx";
import { readResults } from "../../../harness/core/results/read.ts";
import { summarize } from "../../../harness/core/results/summary.ts";
import { barChart } from "../../../harness/report/charts.ts";
import { colourOf } from "../../../harness/report/colours.ts";
import { chartsIn } from "../../../harness/report/document.ts";
import { operationCharts } from "../../../harness/report/sections/operations.ts";
import { storeCatalog } from "../../../stores/catalog.ts";
import { fixture } from "../../support/harness.ts";

const defaultRun = readResults(fixture("formats/default-run.json"));

test("a store's colour follows from its id, whatever its variant, and no two built-in ones share one", () => {
  expect(["zustand+react@18", "zustand+memo@none"].map(colourOf)).toEqual(Array(2).fill(colourOf("zustand")));
  const ids = [...storeCatalog.map(({ id }) => id), "zustand@4", "my-store"];
  expect(new Set(ids.map(colourOf)).size).toBe(ids.length);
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

  test("a whisker is drawn beyond the leader's bar exactly when its store starts a new rank", () => {
    const seen = { ties: 0, newRanks: 0 };
    for (const table of summarize(defaultRun)) {
      const [chart] = chartsIn(operationCharts([table], scenarioReport));
      const { document } = parseHTML(`<html><body>${chart.draw()}</body></html>`);
      const number = (element, name) => Number(element.getAttribute(name));
      const bars = [...document.querySelectorAll("rect")];
      const whiskers = [...document.querySelectorAll('g[stroke-width="1.5"] line')];
      const whiskerOf = (bar) => whiskers.find((line) => Math.abs(number(line, "y1") - number(bar, "y")) < 5);
      const [first, ...others] = table.rows
        .map((row, place) => ({ ...row, bar: bars[place] }))
        .filter(({ rank }) => rank);
      let leader = first;
      for (const row of others) {
        const whisker = whiskerOf(row.bar);
        const gap = whisker && number(whisker, "x1") - number(leader.bar, "x") - number(leader.bar, "width");
        const isNewRank = row.rank !== leader.rank;
        // Under 0.02 ms, stores tie whatever their whiskers. A bar that is cut short has none, and places are rounded.
        if (
          Math.abs(gap) > 0.02 &&
          row.metrics["update-ms"].value - leader.metrics["update-ms"].value >= 0.02
        ) {
          expect(gap > 0, `${table.name} ${row.store.id}`).toBe(isNewRank);
          seen[isNewRank ? "newRanks" : "ties"]++;
        }
        if (isNewRank) leader = row;
      }
    }
    expect(Math.min(seen.ties, seen.newRanks)).toBeGreaterThan(5);
  });
});
