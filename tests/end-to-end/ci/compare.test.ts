import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { compareRuns, compareWithin } from "../../../harness/ci/gate/compare.ts";
import { verdictReport } from "../../../harness/ci/gate/verdict-report.ts";
import { entryOf } from "../../../harness/ci/history/entries.ts";
import { buildTimeline } from "../../../harness/ci/history/timeline.ts";
import { renderMarkdown } from "../../../harness/report/markdown.ts";
import { renderTerminal } from "../../../harness/report/terminal.ts";
import { cellOf, cli, scratch } from "../../support/harness.ts";
import { SAMPLE, sample, withTimes } from "../../support/sample.ts";

const WHERE = { store: "zustand", operation: "update-quantity", size: 100 };
const CELL = "cart/update-quantity/100/zustand";
const edited = (edit) => sample((results) => edit(cellOf(results, WHERE), results));
const regressions = ({ counts }) => counts.filter(({ regression }) => regression);

function moreCalls(share) {
  return edited(({ counts }) => {
    counts.callsBy.zustand += Object.values(counts.callsBy).reduce((sum, calls) => sum + calls) * share;
  });
}

function saved(results) {
  const file = path.join(scratch(), "results.json");
  writeFileSync(file, JSON.stringify(results));
  return file;
}

test("one more render is a regression, and its component is named; one fewer is not", () => {
  const more = edited(({ counts }) => counts.rendersBy.Row++);
  expect(regressions(compareRuns(sample(), more))).toEqual([
    { cell: CELL, metric: "renders", base: 2, head: 3, regression: true, causes: ["Row +1"] },
  ]);
  expect(compareRuns(more, sample())).toMatchObject({
    passed: true,
    counts: [{ metric: "renders" }, { metric: "wasted-renders" }],
  });
});

test("one more commit is a regression", () => {
  expect(
    compareRuns(
      sample(),
      edited(({ counts }) => counts.commits++),
    ).passed,
  ).toBe(false);
});

test("calls may rise by 2%, or by what the threshold says", () => {
  expect(compareRuns(sample(), moreCalls(0.019)).passed).toBe(true);
  expect(regressions(compareRuns(sample(), moreCalls(0.021)))[0].causes[0]).toMatch(/^zustand \+/);
  expect(compareRuns(sample(), moreCalls(0.05), { calls: 10 }).passed).toBe(true);
});

test("a larger bundle is one regression for its store, with the version that changed", () => {
  const verdict = compareRuns(
    sample(),
    sample(({ stores }) => {
      const store = stores.find(({ id }) => id === "zustand");
      store.bundleBytes += 100;
      store.packages.zustand = "9.0.0";
    }),
  );
  expect(regressions(verdict)).toMatchObject([
    { cell: "zustand", metric: "bundle-bytes", causes: [expect.stringMatching(/^zustand: .* → 9.0.0$/)] },
  ]);
  expect(verdict.differences).toHaveLength(1);
});

test("a bundle may grow by a few bytes, unless its threshold is 0", () => {
  const larger = sample(({ stores }) => {
    stores.find(({ id }) => id === "zustand").bundleBytes += 99;
  });
  expect(compareRuns(sample(), larger).passed).toBe(true);
  expect(compareRuns(sample(), larger, { "bundle-bytes": 0 }).passed).toBe(false);
});

test("a leak on each update is a regression, and the engine's wobble is not even listed", () => {
  const keeping = (updateLeakBytes) =>
    edited((cell) => Object.assign(cell, { memory: { heapKb: 1, leakKb: 1, updateLeakBytes } }));
  expect(regressions(compareRuns(keeping(10), keeping(8000)))).toMatchObject([
    { cell: CELL, metric: "update-leak-bytes" },
  ]);
  expect(compareRuns(keeping(10), keeping(90))).toMatchObject({ passed: true, counts: [] });
});

test.each([
  ["allocatedBytes", "allocated-bytes", 50_000, 1000],
  ["styledElements", "styled-elements", 500, 2],
])(
  "%s may rise by 10%% or a little, and does not gate against a base that lacks it",
  (key, metric, large, small) => {
    const having = (value) =>
      edited(({ counts }) => Object.assign(counts, { allocatedBytes: value && 1, [key]: value }));
    const passes = (from, to) => compareRuns(having(from), having(to)).passed;
    expect(regressions(compareRuns(having(large), having(1.12 * large)))).toMatchObject([
      { cell: CELL, metric },
    ]);
    expect([
      passes(large, 1.08 * large),
      passes(small, 2 * small),
      passes(undefined, large),
      passes(large, undefined),
    ]).toEqual([true, true, true, false]);
    const upgraded = having(2 * large);
    upgraded.environment.browser = "Chrome/200";
    expect(compareRuns(having(large), upgraded)).toMatchObject({
      passed: true,
      notes: [expect.stringContaining(`do not gate here: allocated-bytes, styled-elements`)],
    });
  },
);

test("the verdict has a row for each cell, the largest first, and folds the rest", () => {
  const path = `src/${"a-long-folder/".repeat(8)}store.ts`;
  const sized = (bytes, edit = () => {}) =>
    sample((results) => {
      results.stores.find(({ id }) => id === "zustand").bundleBytes = bytes;
      edit(results);
    });
  const head = sized(-8, (results) => {
    results.stores.find(({ id }) => id === "zustand").sources.push({ file: path, text: "" });
    cellOf(results, WHERE).counts.rendersBy.Row++;
    const { counts } = cellOf(results, { ...WHERE, size: 1000 });
    counts.rendersBy.Row += 999;
    counts.commits++;
  });
  const report = verdictReport(compareRuns(sized(-108), head));
  const [shown, folded] = renderMarkdown(report).split("<details>");
  expect(shown.split("\n").filter((line) => line.startsWith("| worse"))).toEqual([
    "| worse | cart/update-quantity/1000/zustand | renders 2 → 1,001, React commits 1 → 2 | Row +999 |",
    `| worse | ${CELL} | renders 2 → 3 | Row +1 |`,
    `| worse | zustand | bundle size +100 bytes | ${path} |`,
  ]);
  expect([folded.includes("wasted-renders"), folded.includes("-108")]).toEqual([true, false]);
  expect(renderTerminal(report.lead).split("Counts that rose")[0]).toContain(path);
});

test("across a change of method, calls raise no alert in compare or the history, and renders still do", () => {
  const later = { ...moreCalls(1), method: { steps: 2 } };
  expect(compareRuns(sample(), later)).toMatchObject({
    passed: true,
    notes: [expect.stringContaining("method")],
  });
  const timeline = buildTimeline([sample(), later].map(entryOf));
  expect(timeline.regressions).toEqual([]);
  expect(timeline.runs[1].changes).toEqual([expect.stringContaining("method")]);
  cellOf(later, WHERE).counts.rendersBy.Row++;
  expect(compareRuns(sample(), later).passed).toBe(false);
});

test("a partial run never passes, and neither do runs in which nothing worked", async () => {
  const partial = saved({ ...sample(), partial: true });
  for (const args of [
    [SAMPLE, partial],
    [partial, SAMPLE, "--allow-missing"],
  ])
    expect(await cli(["compare", ...args])).toMatchObject({
      code: 2,
      stdout: expect.stringContaining("is partial"),
    });
  const broken = sample(({ cells }) => {
    for (const cell of cells) cell.status = "timeout";
  });
  expect(compareRuns(broken, broken).missing).toMatchObject([
    { cause: expect.stringContaining("nothing was compared") },
  ]);
});

test("a cell that newly fails is a regression, and one that is repaired needs --allow-missing", () => {
  const failing = edited((cell) => Object.assign(cell, { status: "timeout" }));
  expect(compareRuns(sample(), failing)).toMatchObject({
    passed: false,
    statuses: [{ cell: CELL, base: "ok", head: "timeout" }],
  });
  expect(compareRuns(failing, failing).passed).toBe(true);
  expect(compareRuns(failing, sample())).toMatchObject({ passed: false, missing: [{ cells: [CELL] }] });
  expect(compareRuns(failing, sample(), {}, { allowMissing: true }).passed).toBe(true);
});

test("times from separate runs are shown, and never gate", () => {
  const verdict = compareRuns(
    withTimes(sample(), () => 1),
    withTimes(sample(), () => 3),
  );
  expect(verdict.passed).toBe(true);
  expect(verdict.times[0].ratio).toEqual({ value: expect.closeTo(3, 1) });
});

test("cells on one side are listed, and nothing in common is an error", () => {
  const only = (size) =>
    sample((results) =>
      Object.assign(results, { cells: results.cells.filter((cell) => cell.size === size) }),
    );
  expect(compareRuns(only(100), sample()).onlyInHead).toContain("cart/update-quantity/1000/zustand");
  expect(compareRuns(sample(), only(1000)).onlyInBase).toContain(CELL);
  expect(() => compareRuns(only(100), only(1000))).toThrow("no cell in common");
});

describe("times measured together", () => {
  function paired(slowdown, noise, thresholds = {}, editRound = () => {}) {
    const results = sample();
    const heads = results.cells.filter(({ store }) => store === "zustand").slice(0, 4);
    results.cells = [...heads, ...heads.map((cell) => ({ ...cell, store: "zustand@base" }))];
    results.stores.push({
      ...results.stores.find(({ id }) => id === "zustand"),
      id: "zustand@base",
      baseOf: "zustand",
    });
    withTimes(results, ({ store }) => (store === "zustand" ? slowdown : 1), noise);
    for (const cell of results.cells) for (const round of cell.rounds) editRound(cell, round);
    return compareWithin(results, thresholds);
  }

  test("gate only when the whole interval is beyond the threshold", () => {
    expect(paired(1.15, 0.01).passed).toBe(false);
    expect(paired(1.04, 0.001).passed).toBe(true);
    expect(paired(1.07, 0.2).passed).toBe(true);
  });

  test("gate on drawn time at 15%, or as the threshold says, when script time has not moved", () => {
    const slower = (times, key, thresholds) =>
      paired(1, 0.001, thresholds, ({ store }, round) => {
        const time = (store === "zustand" ? times : 1) * 10_000 + round.index;
        round[key] = [time, time];
      });
    for (const [key, metric] of [
      ["early", "early-ms"],
      ["frames", "frame-ms"],
    ]) {
      expect(slower(1.2, key)).toMatchObject({
        passed: false,
        drawnTimes: Array(4).fill({ metric, regression: true }),
      });
      expect([slower(1.1, key).passed, slower(1.2, key, { [metric]: 30 }).passed]).toEqual([true, true]);
    }
  });

  test("never pass when the head lacks a time that the base has", () => {
    const verdict = paired(1, 0.001, {}, ({ store }, round) =>
      Object.assign(round, { frames: store === "zustand" ? undefined : [9] }),
    );
    expect(verdict).toMatchObject({
      passed: false,
      missing: [{ cause: "Only the base has frame-ms.", excusable: false }],
    });
  });

  test("have intervals corrected for the number of cells", () => {
    const width = (verdict) => verdict.times[0].ratio.high / verdict.times[0].ratio.low;
    // The same samples for the first cell on both sides, whatever the number of cells.
    const results = (cells) => {
      const run = withTimes(sample(), () => 1, 0.1);
      const [head, base] = ["zustand", "floor"].map((id) =>
        run.cells.filter(({ store }) => store === id).slice(0, cells),
      );
      run.stores.find(({ id }) => id === "floor").baseOf = "zustand";
      return { ...run, cells: [...head, ...base] };
    };
    expect(width(compareWithin(results(4)))).toBeGreaterThan(width(compareWithin(results(1))));
  });
});

test("the command writes the terminal, Markdown and JSON, and exits with 0, 1 or 2", async () => {
  const worse = saved(edited(({ counts }) => counts.rendersBy.Row++));
  expect(await cli(["compare", SAMPLE, SAMPLE])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("no regression in 16 cells"),
  });
  expect(await cli(["compare", SAMPLE, path.dirname(worse), "--format", "markdown"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`| ${CELL} | renders | 2 → 3 | +50.0% | Row +1 |`),
  });
  expect(JSON.parse((await cli(["compare", SAMPLE, worse, "--format", "json"])).stdout).passed).toBe(false);
  expect((await cli(["compare", SAMPLE, worse, "--threshold", "renders=50%"])).code).toBe(0);
  expect((await cli(["compare", SAMPLE])).code).toBe(2);
});

test("the export keeps counts and timings apart, and has no entry for what is missing", async () => {
  const out = scratch();
  expect((await cli(["export", SAMPLE, "--out", out])).code).toBe(0);
  const [counts, timings] = ["counts", "timings"].map((name) =>
    JSON.parse(readFileSync(path.join(out, `${name}.json`), "utf8")),
  );
  expect(counts).toContainEqual({
    name: `${CELL} renders`,
    unit: "renders",
    value: 2,
    extra: expect.stringContaining("zustand 5"),
  });
  expect(timings).toContainEqual({
    name: `${CELL} update-ms`,
    unit: "ms",
    value: expect.any(Number),
    range: expect.stringMatching(/^± \d/),
    extra: expect.any(String),
  });
  expect(counts.filter(({ unit }) => unit === "ms")).toEqual([]);
  expect(
    [...counts, ...timings].filter(({ name }) => name.includes("update-quantity/100/drops-update")),
  ).toEqual([]);
});

test("the export writes no empty list, and removes one that an earlier export left", async () => {
  const out = scratch();
  await cli(["export", SAMPLE, "--out", out]);
  const countsOnly = sample(({ cells }) => {
    for (const cell of cells) Object.assign(cell, { rounds: [], memory: undefined });
  });
  expect((await cli(["export", saved(countsOnly), "--out", out])).code).toBe(0);
  expect(readdirSync(out)).toEqual(["counts.json"]);
});

test("separate runs have no verdict if the head lacks a figure that gates, or a whole cell", async () => {
  const base = saved(edited(({ counts }) => Object.assign(counts, { allocatedBytes: 5000 })));
  const { code, stdout } = await cli(["compare", base, SAMPLE, "--allow-missing"]);
  expect([code, stdout]).toEqual([2, expect.stringContaining("Only the base has allocated-bytes")]);
  expect(stdout).not.toContain("No count changed");
  const fewer = edited((cell, results) => results.cells.splice(results.cells.indexOf(cell), 1));
  expect(
    [{}, { allowMissing: true }].map((excuses) => compareRuns(sample(), fewer, {}, excuses).passed),
  ).toEqual([false, true]);
});

test.each(["terminal", "markdown", "json"])(
  "a component's name is never a command in a runner's log: %s",
  async (format) => {
    const name = `A\n::error::one\n  ::warning::two ##[error]three ${"::notice::four ".repeat(20)}`;
    const head = saved(edited(({ counts }) => Object.assign(counts.rendersBy, { [name]: 1 })));
    const { stdout } = await cli(["compare", SAMPLE, head, "--format", format]);
    expect(stdout).toContain("error::one");
    expect(stdout).not.toMatch(/^\s*::|##\[/m);
  },
);
