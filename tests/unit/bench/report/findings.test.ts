import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { presetsOf } from "../../../../harness/bench/report/choice.ts";
import { scenarioReport } from "../../../../harness/bench/report/scenario-report.tsx";
import { answers, shortAnswers, speedNote } from "../../../../harness/bench/report/sections/answers.ts";
import { figuresOf } from "../../../../harness/core/results/figures.ts";
import { cellName } from "../../../../harness/core/results/keys.ts";
import { readResults } from "../../../../harness/core/results/read.ts";
import { summarize } from "../../../../harness/core/results/summary.ts";
import { seededRandom } from "../../../../harness/core/support/random.ts";
import { buildReport } from "../../../../harness/report/report.ts";
import { fixture, root, scratch } from "../../../support/harness.ts";
import { DEFAULT_RUN, sample, withPresses, withTimes } from "../../../support/sample.ts";

const wordsOf = ({ opening, text }) => `${opening} ${text}`.trim();
const said = (results) => wordsOf(answers(summarize(results))[0]);

const STORES = { zustand: [5], redux: [5.1], "redux-toolkit": [5.2], jotai: [5.1] };
const CART = {
  floor: [4],
  "context-naive": [54],
  "context-memo": [56],
  "context-split": [55],
  "context-props": [5.5],
  ...STORES,
};
const cart = (times, options) => withPresses("cart", (id) => times[id], options);

describe("the finding of a screen", () => {
  test("says what Context costs, which form closes the gap, and whether the stores differ", () => {
    expect(said(cart(CART))).toBe(
      "When every row reads the context, an update takes 11 times as long as with a store: 55 ms (over a frame) against 5.1. When the list hands each row its data, it takes about as long as a store. Zustand, Redux, Redux Toolkit and Jotai take about the same time.",
    );
  });

  test.each([
    [{ "context-props": [10] }, "When the list hands each row its data, it still takes 2 times as long."],
    [{ "context-props": [6.1, 0.04] }, "When the list hands each row its data, the gap is 30% at most."],
    [{ "context-props": [2] }, "When the list hands each row its data, it is faster than a store."],
    [{ jotai: [10] }, "Of the stores, Jotai takes 2 times as long as Zustand."],
    [{ jotai: [6, 0.04] }, "Zustand, Redux, Redux Toolkit and Jotai are within 30% of each other."],
    [
      { jotai: [5, 1] },
      "against 5.1. When the list hands each row its data, it takes about as long as a store. Zustand, Redux and Redux Toolkit take",
    ],
  ])("with %j", (changed, words) => {
    expect(said(cart({ ...CART, ...changed }))).toContain(words);
  });

  test.each([
    [{ zustand: [5] }, "An update takes 5 ms with Zustand, within a frame."],
    [
      { zustand: [5], redux: [5] },
      "An update takes 5 ms, within a frame. Zustand and Redux take about the same time.",
    ],
    [
      { "context-naive": [30], "context-props": [5] },
      "An update takes 5 to 30 ms. Plain Context takes 6 times as long as Context with props.",
    ],
    [
      { "context-props": [4], zustand: [8] },
      "When the list hands each row its data, an update takes 50% less time than with Zustand: 4 ms against 8, both within a frame.",
    ],
    [
      { "context-split": [30], zustand: [5, 1] },
      "When every row reads the context, an update takes roughly 30 ms, and 5 with Zustand: too rough to compare.",
    ],
    [{ floor: [4] }, "No approach that can be ranked has a result."],
  ])("of a run with only %j", (times, words) => {
    expect(said(cart(times))).toBe(words);
  });

  test("names no store as over or within a frame alone, among those that it cannot be told from", () => {
    const words = said(withPresses("theme", (id) => [{ zustand: 15.5, redux: 17.5 }[id] ?? 16.5]));
    expect(words).toBe(
      "With one context for everything, an update takes about the same time as with a store: 16 to 17 ms. Zustand, Redux, Redux Toolkit and Jotai take about the same time.",
    );
  });

  test("keeps its ratios when the machine's speed changes, and a line says so", () => {
    const [calm, busy] = [cart(CART), cart(CART, { speeds: [1, 1.8, 1.8, 1] })];
    const ratios = (results) => figuresOf(results).filter(({ metric }) => metric === "early-ratio");
    for (const [place, { value, high }] of ratios(calm).entries()) {
      expect(ratios(busy)[place].value / value).toBeCloseTo(1, 2);
      expect(ratios(busy)[place].high / high).toBeCloseTo(1, 2);
    }
    expect(speedNote(summarize(calm))).toEqual([]);
    expect(speedNote(summarize(busy))[0].text).toMatch(/varied 1\.8-fold .* Ratios move far less/);
  });

  test("says when its time is a warmed page's, and gives no verdict on speed from counts", () => {
    const [warmed] = answers(summarize(withTimes(sample(), ({ store }) => (store === "zustand" ? 0.5 : 4))));
    expect([warmed.title, warmed.opening]).toEqual([
      "Shopping cart, 1,000 lines of plain markup (script time alone, on a warmed page); memoized by hand, without React Compiler",
      expect.stringContaining("8 times as long as with Zustand: 4 ms against 0.5"),
    ]);
    const counted = sample(({ cells }) => {
      for (const cell of cells) cell.rounds = [];
    });
    expect(said(counted)).toBe(
      "An update takes from 2 renders with Zustand, to 1,003 with split Context. Nothing was timed, and renders alone do not say what is faster.",
    );
  });

  test("has at most three sentences and 60 words, however many stores ran and whatever their times", () => {
    const random = seededRandom(26);
    const stored = [
      DEFAULT_RUN,
      path.join(root, "reports/reference"),
      ...["9ed6534", "2551848"].map((release) => fixture(`formats/reference-${release}`)),
    ];
    const invented = Array.from({ length: 40 }, () => {
      const times = Object.keys(CART).map((id) => [id, random(4) > 0 && [2 + random(60), random(30) / 100]]);
      return cart(Object.fromEntries(times));
    });
    for (const finding of [...stored.map(readResults), ...invented].flatMap((results) =>
      answers(summarize(results)).filter(({ type }) => type === "finding"),
    )) {
      expect(wordsOf(finding).split(" ").length).toBeLessThanOrEqual(60);
      expect(wordsOf(finding).split(/\.(?: |$)/).length - 1).toBeLessThanOrEqual(3);
      expect(wordsOf(finding)).not.toMatch(/NaN|undefined|context-[a-z]|redux-|-ms/);
    }
  });
});

describe("the first screen", () => {
  const cardsOf = (results, chosen) =>
    buildReport(scenarioReport, results, "id", chosen && { chosen, memo: "hand" })
      .sections.filter(({ id }) => ["answer", "screens"].includes(id))
      .flatMap(({ blocks }) => blocks.flatMap((block) => block.blocks ?? []))
      .filter(({ chart }) => chart);

  test.each([
    [{}, "A store beats Context that every row reads, but Context with props narrows the gap"],
    [{ "context-props": [55] }, "A store beats Context that every row reads"],
    [{ "context-naive": [5], "context-memo": [5], "context-split": [5] }, "Context is as fast as a store"],
    [{ "context-naive": [2], "context-memo": [2], "context-split": [2] }, "Context is faster than a store"],
  ])("heads %j with its conclusion", (changed, heading) => {
    expect(cardsOf(cart({ ...CART, ...changed }))[0].heading).toBe(heading);
  });

  test("compares just the two or three stores that are chosen", () => {
    const results = cart({ ...CART, jotai: [10] });
    for (const store of results.stores) store.bundleBytes = store.id.length * 1000;
    for (const cell of results.cells) cell.memory.heapKb = cell.store.length * 100;
    expect(cardsOf(results, ["jotai", "redux-toolkit", "zustand"])[0]).toMatchObject({
      heading: "Jotai is slower than Zustand",
      text: expect.stringMatching(
        /^An update takes 5 ms with Zustand, within a frame\. Redux Toolkit takes 1\.04 \(.*\) times as long, and Jotai 2\.00 \(.*\)\. In order, they add 7\.0, 13\.0 and 5\.0 kB to the bundle\. The screen holds 0\.7, 1\.3 and 0\.5 MB of memory\.$/,
      ),
    });
    expect(cardsOf(results, ["redux", "zustand"])[0].heading).toBe(
      "Zustand and Redux take about the same time",
    );
  });

  test("has findings of at most 60 words and the same figures, whoever is chosen", () => {
    const results = readResults(path.join(root, "reports/reference"));
    const random = seededRandom(28);
    const some = (count) =>
      Array.from({ length: count }, () => results.stores[random(results.stores.length)].id);
    const choices = [
      ...presetsOf(results.stores).map(({ ids }) => ids),
      ...[1, 2, 2, 3, 3, 3, 3, 4, 6].map(some),
    ];
    const figures = new Map();
    for (const { id, heading, text, chart } of choices.flatMap((chosen) => cardsOf(results, chosen))) {
      expect(text.split(" ").length, text).toBeLessThanOrEqual(60);
      expect(`${heading} ${text}`).not.toMatch(/NaN|undefined|false|context-(?!selector)|redux-|-ms/);
      for (const [store, ms] of chart.table.rows) {
        expect(figures.get(id + store.text) ?? ms).toBe(ms);
        figures.set(id + store.text, ms);
      }
    }
  });

  test("takes a store's name and its place among the defaults from the run alone", () => {
    const results = cart(CART);
    results.stores.find(({ id }) => id === "jotai").listing = { name: "Atoms", place: 0, byDefault: true };
    expect(cardsOf(results)[0].text).toContain("Atoms, Zustand, Redux and Redux Toolkit");
  });
});

describe("the finding of the counter at 60 updates a second", () => {
  function stream(dropping, frameMs) {
    const results = readResults(DEFAULT_RUN);
    for (const { store, rounds } of results.cells.filter(({ operation }) => operation === "stream")) {
      for (const round of rounds) {
        round.frames = [1000 * (/naive|memo/.test(store) ? frameMs : 2)];
        round.stream = { latencies: [1000], frames: 14, dropped: dropping.test(store) ? 7 : 1 };
      }
    }
    return wordsOf(answers(summarize(results)).find(({ id }) => id === "finding.counter.stream"));
  }

  test("does not speak for a store that failed", () => {
    const results = readResults(DEFAULT_RUN);
    results.cells.find(({ operation, store }) => operation === "stream" && store === "jotai").status =
      "error";
    expect(wordsOf(answers(summarize(results)).find(({ id }) => id === "finding.counter.stream"))).toMatch(
      /^Every approach that ran keeps up\. Jotai did not run\./,
    );
  });

  test("says who keeps up, and each group's share of the main thread", () => {
    expect(stream(/nobody/, 5)).toBe(
      "Every approach keeps up. The updates take 30% of the main thread with one context for everything, 12% with split Context and 12% with a store.",
    );
    expect(stream(/naive|memo/, 30)).toMatch(
      /^Plain Context and memoized Context drop frames, and the rest keep up\. The updates take all of the main thread with one/,
    );
    expect(stream(/./, 30)).toMatch(/^No approach keeps up/);
  });

  test("does not blame one store for frames that its equals did not drop", () => {
    expect(stream(/jotai/, 5)).toMatch(/^Every approach keeps up/);
  });
});

describe("the figures of a default run", () => {
  const results = readResults(DEFAULT_RUN);

  test("are all that the last release's had, and early-ratio", () => {
    const rowsOf = (run) => figuresOf(run).map((figure) => `${cellName(figure)} ${figure.metric}`);
    const [before, now] = [
      rowsOf(readResults(fixture("formats/default-run-new-pages.json"))),
      rowsOf(results),
    ];
    expect(now.filter((row) => !row.endsWith("early-ratio"))).toEqual(before);
    expect(now).toHaveLength(before.length + 4 * 9);
  });

  test("order the stores alike by milliseconds, ratio and rank, against any baseline", () => {
    for (const baseline of ["floor", "jotai"]) {
      const mains = summarize(results, baseline).filter(({ rankedBy }) => rankedBy === "early-ms");
      expect(mains).toHaveLength(4);
      for (const { rows } of mains) {
        const ratios = rows.map(({ metrics }) => metrics["early-ratio"].value);
        const ranks = rows.flatMap(({ rank }) => rank ?? []);
        expect([ratios, ranks]).toEqual([ratios, ranks].map((values) => values.toSorted((a, b) => a - b)));
        const level = rows.find(({ store }) => store.id === baseline).metrics["early-ms"].value;
        for (const { metrics } of rows)
          expect(metrics["early-ms"].value / level / metrics["early-ratio"].value).toBeCloseTo(1, 2);
      }
    }
  });

  test("have no rank where they rest on one round", () => {
    const once = summarize(results).filter(({ rows }) => rows[0].cell.rounds.length === 1);
    expect(once.length).toBeGreaterThan(0);
    expect(once.flatMap(({ rows }) => rows.flatMap(({ rank }) => rank ?? []))).toEqual([]);
  });
});

test("every finding says how its components are memoized", () => {
  const said = (edit) => {
    const tables = summarize(sample(edit));
    return [answers(tables)[0].title.split("; ")[1], shortAnswers(tables)[0].title];
  };
  const both = (words) => [`memoized by hand, ${words}`, `For components memoized by hand, ${words}:`];
  expect(said()).toEqual(both("without React Compiler"));
  expect(said(({ settings }) => Object.assign(settings, { compiler: true }))).toEqual(
    both("with React Compiler"),
  );
  expect(said(({ stores }) => Object.assign(stores[1], { compiled: ["Row"] }))).toEqual(
    both("without React Compiler unless it is named"),
  );
});

test("with two Reacts, each gets its own finding, in which the stores keep their names", () => {
  const stored = JSON.parse(readFileSync(DEFAULT_RUN, "utf8"));
  const on = (react, id) => `${id}+react@${react}`;
  const cells = stored.cells.filter(
    ({ scenario, operation }) => `${scenario} ${operation}` === "cart update-quantity",
  );
  const slower = (round) => ({ ...round, early: round.early?.map((time) => 4 * time) });
  const file = path.join(scratch(), "results.json");
  const two = {
    ...stored,
    settings: { ...stored.settings, baseline: on(19, "floor") },
    stores: ["19", "18"].flatMap((react) =>
      stored.stores.map(({ listing, ...store }) => ({ ...store, id: on(react, store.id) })),
    ),
    cells: [
      ...cells.map((cell) => ({ ...cell, store: on(19, cell.store) })),
      ...cells.map((cell) => ({ ...cell, store: on(18, cell.store), rounds: cell.rounds.map(slower) })),
    ],
  };
  writeFileSync(file, JSON.stringify(two));
  const findings = answers(summarize(readResults(file)));
  expect(findings.map(({ id, title }) => [id, /React \d+/.exec(title)[0]])).toEqual([
    ["finding.cart", "React 19"],
    ["finding.cart.react-18", "React 18"],
  ]);
  const ratios = findings.map(({ opening }) => /[\d.]+ times as long as with a store/.exec(opening)[0]);
  expect([ratios[1], findings[1].text]).toEqual([ratios[0], expect.stringContaining("Zustand")]);
});
