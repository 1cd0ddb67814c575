// One rule judges, and every output agrees with it.
import { describe, expect, test } from "vitest";
import { adviceTable, advise } from "../harness/report/advice.ts";
import { summary } from "../harness/report/ending.ts";
import { formatMetric } from "../harness/report/format.ts";
import { judge } from "../harness/report/judge.ts";
import { buildReport } from "../harness/report/report.ts";
import { renderTerminal } from "../harness/report/terminal.ts";
import { readResults } from "../harness/results/read.ts";
import { summarize } from "../harness/results/summary.ts";
import { seededRandom } from "../harness/support/random.ts";
import { fixture } from "./support/harness.ts";

const CART = { scenario: "cart", operation: "update-quantity", size: 1000 };

/** The default run's cart, where each store's early steps take so long, give or take its noise, and its first twice that. */
function cart(earlyOf) {
  const results = readResults(fixture("formats/default-run.json"));
  results.cells = results.cells.filter(
    (cell) => cell.scenario === "cart" && cell.operation === CART.operation,
  );
  for (const cell of results.cells) {
    const [ms, noise = 0] = earlyOf(cell.store);
    cell.rounds = [-1, 1, -1, 1].map((side, index) => {
      const time = Math.round(1000 * ms * Math.exp(side * noise));
      return { index, warmUp: 1, slices: [[500]], frames: [1000], early: [2 * time, time, time] };
    });
  }
  const tables = summarize(results);
  const blocks = (id) => buildReport(results).sections.find((section) => section.id === id).blocks[0].blocks;
  return {
    tables,
    picture: blocks("picture")[0],
    finding: blocks("answer")[0],
    terminal: renderTerminal(summary(results, tables)),
    advice: advise(tables, { ...CART, rate: 1 }),
  };
}

describe("with early-ms", () => {
  const times = {
    "context-naive": [54],
    "context-memo": [56],
    "context-split": [55],
    "context-props": [7],
    jotai: [6],
  };
  const { finding, picture, terminal, advice } = cart((id) =>
    id === "redux-toolkit" ? [5.2, 1] : (times[id] ?? [5]),
  );

  test("a finding gives the groups and their figures, with the first time beside them", () => {
    expect(finding.verdict).toBe(
      "Change the quantity of one line. An update takes 54 to 56 ms when every row reads the context (110 the first time), 7 ms when the list hands each row its data (14) and 5 to 6 ms with a store (10 to 12). A frame is 17 ms.",
    );
  });

  test("the terminal's table and the picture show the finding's figure, and not the warm one", () => {
    expect(terminal).toMatch(/^ {2}context-naive .* 54!/m);
    expect(terminal).toMatch(/^ {2}redux-toolkit .* 5\.2\?/m);
    expect(picture.table.rows).toContainEqual([
      "context-props",
      expect.stringMatching(/^7/),
      expect.stringMatching(/^14/),
    ]);
  });

  test("the picture has three groups, and says who is in each", () => {
    expect([picture.verdict, picture.footnote]).toEqual([
      "Context, read by every row: over a frame, and a long task (50 ms or more). Context at its best: within a frame. Stores: within a frame, or too close to call.",
      expect.stringMatching(/ Context at its best: context-props\. Stores: .*zustand/),
    ]);
    expect(picture.svg).toContain(">54–56<");
  });

  test("a wide interval is too close to call, and never a no", () => {
    const answers = Object.fromEntries(adviceTable(advice).rows.map((row) => [row[0], row.at(-1)]));
    expect(answers).toMatchObject({
      "redux-toolkit": "too close to call",
      zustand: "yes",
      "context-naive": "no: a long task",
    });
    expect(advice).toMatchObject({ recommended: "context-props", metric: "early-ms" });
  });
});

test("the picture, the finding, the terminal and the advisor agree on any times", () => {
  const random = seededRandom(19);
  const seen = new Set();
  for (let trial = 0; trial < 12; trial++) {
    const { tables, picture, finding, terminal, advice } = cart(() => [2 + random(40), random(40) / 100]);
    const [standing] = finding.text.split("\n");
    expect(advice.summary).toContain(standing);
    expect(terminal.replace(/\s+/g, " ")).toContain(standing);
    const pictured = /Stores: [^.]*/.exec(picture.verdict)[0];
    const fits = judge(tables, CART).flatMap(({ store, fit }) => (store.group === "external" ? fit : []));
    for (const [fit, words] of Object.entries({ within: "within", "too-close": "too close", over: "over" }))
      expect(pictured.includes(words)).toBe(fits.includes(fit));
    for (const { store, fit } of judge(tables, CART)) {
      seen.add(fit);
      const line = new RegExp(`^ {2}${store.id} .*\\d$`, "m").exec(terminal.split("update-ratio")[1])[0];
      expect([line.includes("!"), line.includes("?")]).toEqual([fit === "over", fit === "too-close"]);
      expect(advice.options.find((option) => option.store === store.id).verdict).toBe(fit);
    }
  }
  expect(seen.size).toBe(3);
});

test("a count is whole, or a range", () => {
  expect([4813.5, 83, 1.5, 0.5].map((value) => formatMetric("renders", { value }))).toEqual([
    "4,814",
    "83",
    "1–2",
    "0–1",
  ]);
});
