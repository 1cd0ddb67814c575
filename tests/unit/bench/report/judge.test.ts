// One rule judges, and every output agrees with it.

import { describe, expect, test } from "vitest";
import { advise, fullTable } from "../../../../harness/bench/report/advice/advice.ts";
import { summary } from "../../../../harness/bench/report/ending.ts";
import { judge } from "../../../../harness/bench/report/judge.ts";
import { scenarioReport } from "../../../../harness/bench/report/scenario-report.tsx";
import { answers } from "../../../../harness/bench/report/sections/answers.ts";
import { summarize } from "../../../../harness/core/results/summary.ts";
import { seededRandom } from "../../../../harness/core/support/random.ts";
import { formatMetric } from "../../../../harness/report/format.ts";
import { buildReport } from "../../../../harness/report/report.ts";
import { renderTerminal } from "../../../../harness/report/terminal.ts";
import { withPresses } from "../../../support/sample.ts";

const CART = { scenario: "cart", operation: "update-quantity", size: 1000 };

function cart(timeOf) {
  const results = withPresses("cart", timeOf);
  const tables = summarize(results);
  const [finding] = answers(tables);
  return {
    tables,
    card: buildReport(scenarioReport, results, "id").sections[0].blocks[1].blocks[0],
    finding,
    terminal: renderTerminal(summary(results, tables)),
    advice: advise({ tables }, { ...CART, rate: 1 }),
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
  const { finding, card, terminal, advice } = cart((id) =>
    id === "redux-toolkit" ? [5.2, 1] : (times[id] ?? [5]),
  );

  test("the terminal's table and the picture show the finding's figure, and not the warm one", () => {
    expect(finding.opening).toContain("55 ms (over a frame) against 5.3");
    expect(terminal).toMatch(/^ {2}context-naive .* 54!/m);
    expect(card.chart.table.rows).toContainEqual([
      expect.objectContaining({ text: "Context with props" }),
      expect.stringMatching(/^7/),
      "4",
    ]);
  });

  test("a rough figure has no interval, rank or verdict, and is never a no", () => {
    expect(terminal).toMatch(/^ {2}redux-toolkit +– +~1 +~5\.2 +~0\.5 /m);
    const replies = Object.fromEntries(fullTable(advice).rows.map((row) => [row[0], row.at(-1)]));
    expect(replies).toMatchObject({
      "redux-toolkit": "too rough to judge",
      zustand: "yes",
      "context-naive": "no: a long task",
    });
    expect(advice).toMatchObject({ recommended: "context-props", metric: "early-ms" });
  });
});

test("the picture, the finding, the terminal, the ranks and the advisor agree on any times", () => {
  const random = seededRandom(19);
  const seen = new Set();
  for (let trial = 0; trial < 12; trial++) {
    const times = new Map();
    const timeOf = (id) => times.get(id) ?? times.set(id, [2 + random(40), random(15) / 100]).get(id);
    const { tables, card, finding, terminal, advice } = cart(timeOf);
    expect(terminal.replace(/\s+/g, " ")).toContain(`${finding.opening} ${finding.text}`);
    const judged = judge(tables, CART);
    expect(card.text).toBe(`${finding.opening} ${finding.text}`);
    const rankOf = (store) => tables[0].rows.find((row) => row.store === store).rank;
    for (const { store, fit } of judged) {
      seen.add(fit);
      const line = new RegExp(`^ {2}${store.id} .*\\d$`, "m").exec(terminal.split("early-ratio")[1])[0];
      expect([line.includes("!"), line.includes("?")]).toEqual([fit === "over", fit === "too-close"]);
      expect(advice.options.find((option) => option.store === store.id).verdict).toBe(fit);
      for (const tied of judged.filter((other) => rankOf(other.store) === rankOf(store)))
        expect(tied.fit).toBe(fit);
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
