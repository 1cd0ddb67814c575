import { cpSync, writeFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { makePlan } from "../../../harness/bench/plan/plan.ts";
import { answers, shortAnswers } from "../../../harness/bench/report/sections/answers.ts";
import { launchBrowser } from "../../../harness/core/browser/launch.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { summarize } from "../../../harness/core/results/summary.ts";
import { storeCatalog } from "../../../stores/catalog.ts";
import { cellOf, cli, counted, fixture, planned, root, scratch } from "../../support/harness.ts";
import { openFile, rowsOf, textOf } from "../../support/pages.ts";

const SIZE = 20;
const ALL = ["hand", "none", "compiler"];
const CART = { scenarios: ["cart"], operations: ["update-quantity", "add-line"], sizes: [SIZE] };
const DEFAULT_RUN = fixture("formats/method-7/results.json");

function fileOf(name, text) {
  const file = path.join(scratch(), name);
  writeFileSync(file, text);
  return file;
}

describe("each way to memoize", () => {
  let results;
  beforeAll(async () => {
    const stores = ["context-props", "prop-drilling", "zustand", "zustand-whole", "redux-connect", "mobx"];
    results = await counted({ ...CART, stores, memo: ALL });
  });
  const rows = (store, operation) =>
    ALL.map((memo) => cellOf(results, { store: `${store}+memo@${memo}`, operation }).counts.rendersBy.Row);

  test.each(["context-props", "prop-drilling"])("%s spares its rows only with memo", (store) => {
    expect(rows(store, "update-quantity")).toEqual([1, SIZE, SIZE]);
  });

  test("a selector spares rows in each, until their list renders", () => {
    expect(rows("zustand", "update-quantity")).toEqual([1, 1, 1]);
    expect(rows("zustand", "add-line")).toEqual([1, SIZE + 1, SIZE + 1]);
  });

  test.each(["redux-connect", "mobx"])("what %s memoizes by itself stays", (store) => {
    expect(rows(store, "add-line")).toEqual([1, 1, 1]);
  });

  test("Zustand with no selector renders every row, and no finding takes it for Zustand", () => {
    expect(rows("zustand-whole", "update-quantity")).toEqual([SIZE, SIZE, SIZE]);
    expect(JSON.stringify(answers(summarize(results)))).not.toMatch(/no selector/);
  });

  test("a run of counts says what each way changes", () => {
    expect(shortAnswers(summarize(results)).at(-1).items[0]).toMatch(
      /^With no memo, "Change the quantity of one line" takes \d+ renders with .*, not \d\.$/,
    );
  });

  test("every view is compiled, except with a library that forbids it", () => {
    const compiled = (id) => results.stores.find((store) => store.id === id).compiled;
    expect(compiled("zustand+memo@compiler")).toEqual(
      expect.arrayContaining(["RowView", "ListView", "ToolbarView", "ScreenView"]),
    );
    expect([compiled("zustand+memo@none"), compiled("mobx+memo@compiler")]).toEqual([undefined, undefined]);
  });
});

test("under the compiler, rows that all render skip what they draw", async () => {
  const results = await counted({
    stores: ["context-memo"],
    scenarios: ["cart-mui"],
    operations: ["update-quantity"],
    sizes: [SIZE],
    memo: ["none", "compiler"],
  });
  const [none, compiler] = summarize(results, undefined)[0]
    .rows.toSorted((a, b) => b.store.id.localeCompare(a.store.id))
    .map(({ metrics }) => metrics.renders.value);
  expect([none > 40 * SIZE, compiler < 100 + 2 * SIZE]).toEqual([true, true]);
});

test("a user's memo goes, however it is written, and one way alone leaves the ids as they are", async () => {
  const wrappers = {
    named: "memo(Row)",
    renamed: "remember(Row, () => true)",
    whole: "React.memo(Row)",
    star: "Everything.memo(Row)",
    pure: "class extends PureComponent { render() { return <Row {...this.props} />; } }",
  };
  const stores = Object.entries(wrappers).map(([name, wrapper]) =>
    fileOf(
      `${name}.tsx`,
      `import React, { memo, memo as remember, PureComponent } from "react";
      import * as Everything from "react";
      import zustand from "statebench/stores/zustand.ts";
      export default { ...zustand, bind(binding) {
        const Row = zustand.bind(binding);
        return binding.name === "Row" ? ${wrapper} : Row;
      } };`,
    ),
  );
  const { cells } = await counted({ ...CART, operations: ["add-line"], stores, memo: ["none"] });
  expect(cells.map(({ store, counts }) => [store, counts.rendersBy.Row >= SIZE])).toEqual(
    Object.keys(wrappers).map((name) => [name, true]),
  );
});

describe("a view that the compiler skips fails the build, with its line", () => {
  const screen = (view, before = "") => `${before}
    import { useRef } from "react";
    import { connect, createState, defineScenario } from "statebench";
    const Other = () => <i />;
    export default defineScenario({
      title: "Mine", sizeMeans: "things", initial: () => createState(), expected: ({ counter }) => [["n", String(counter)]],
      Screen: connect({ name: "Screen", reads: ["counter"] }, ${view}),
      operations: { up: { title: "Up", step: () => ({ trigger: "outside", change: (actions) => actions.increment() }) } },
    });`;
  const MARKUP = '<b data-probe="n">{counter}<Other /></b>';
  const READS_A_REF = `({ counter }) => { const seen = useRef(0); seen.current++; return ${MARKUP}; }`;
  const cellFor = async (file) =>
    (await counted({ stores: ["zustand"], scenarios: [file], sizes: [1], memo: ["compiler"] })).cells[0];

  test("one that is written inside connect is compiled", async () => {
    const { counts } = await cellFor(fileOf("mine.tsx", screen(`({ counter }) => ${MARKUP}`)));
    expect(counts.rendersBy).toEqual({ Screen: 1 });
  });

  test.each([
    ["breaks a rule", screen(READS_A_REF), /mine\.tsx, line 7: .*refs/],
    ["opts out", screen(`({ counter }) => { "use no memo"; return ${MARKUP}; }`), /line 7: .*use no memo/],
    [
      "is in a file that opts out",
      screen(`({ counter }) => ${MARKUP}`, '"use no memo";'),
      /line 7: .*use no memo/,
    ],
  ])("one that %s", async (_, text, message) => {
    await expect(cellFor(fileOf("mine.tsx", text))).rejects.toThrow(message);
  });

  test("one that is imported", async () => {
    const file = fileOf("mine.tsx", screen("View", 'import { View } from "./view.tsx";'));
    const view = `import { useRef } from "react"; const Other = () => <i />; export const View = ${READS_A_REF};`;
    writeFileSync(path.join(path.dirname(file), "view.tsx"), view);
    await expect(cellFor(file)).rejects.toThrow(/view\.tsx, line 1: .*refs/);
  });
});

test.each(["none", "compiler"])(
  "every store shows the right screens with --memo %s",
  { tags: "slow", timeout: 600_000 },
  async (memo) => {
    const stores = storeCatalog.filter(({ lastReact, faults }) => !lastReact && !faults).map(({ id }) => id);
    const scenarios = ["theme", "counter", "cart", "form", "ticker"];
    const { cells } = await counted({ stores, scenarios, sizes: [10], memo: [memo] });
    expect(cells.filter(({ status }) => status !== "ok" && status !== "incompatible")).toEqual([]);
  },
);

describe("the default run", () => {
  const extras = async (request) =>
    (await planned(request)).contenders.filter(({ skips }) => skips).map(({ id }) => id);

  test("adds two ways to memoize for three stores, unless it is told what to measure", async () => {
    expect(await extras({})).toEqual(
      ["none", "compiler"].flatMap((memo) =>
        ["context-memo", "context-props", "zustand"].map((id) => `${id}+memo@${memo}`),
      ),
    );
    for (const request of [
      { memo: ["hand"] },
      { against: "main" },
      { scenarios: ["cart-mui"] },
      { stores: ["jotai"] },
    ])
      expect(await extras(request)).toEqual([]);
  });

  test("a store can be named in another way to memoize, beside those that are memoized by hand", async () => {
    const request = { stores: ["zustand", "jotai+memo@compiler"], scenarios: ["cart"] };
    expect(await extras(request)).toEqual(["jotai+memo@compiler"]);
    expect((await makePlan(request, root)).settings.stores).toEqual(request.stores);
    await expect(makePlan({ ...request, memo: ["none"] }, root)).rejects.toThrow("must stand beside a store");
  });

  test("refuses the compiler twice, and an unknown way", async () => {
    await expect(makePlan({ compiler: true, memo: ["none"] }, root)).rejects.toThrow(/--memo compiler/);
    expect(await cli("run --memo compiled")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/compiler/),
    });
  });

  test("times the main operations and the stream, and prints each finding once", {
    tags: "slow",
    timeout: 600_000,
  }, async () => {
    const out = scratch();
    const stores = "context-memo,context-props,zustand";
    const { code, stdout } = await cli(
      `run --store ${stores} --size 10 --max-time 1 --skip-memory --out ${out}`,
    );
    const timed = summarize(readResults(out)).filter(({ rows }) =>
      rows.some(({ cell }) => cell.rounds.length > 0),
    );
    expect([code, timed.map(({ name }) => name)]).toEqual([
      0,
      [
        "theme/toggle",
        "counter/increment",
        "counter/stream",
        "cart/update-quantity",
        "cart-mui/update-quantity",
        "search-mui/type-transition",
        "search-mui/type-deferred",
      ].map((name) => `${name}/10`),
    ]);
    for (const words of ["Theme toggle", "Under React Compiler", "In startTransition", "When state changes"])
      expect(stdout.split(words)).toHaveLength(2);
  });

  test("a way that changes nothing is said to", () => {
    const results = readResults(DEFAULT_RUN);
    for (const cell of results.cells.filter(({ store }) => store.endsWith("@none"))) {
      const { rounds, counts } = cellOf(results, {
        scenario: cell.scenario,
        operation: cell.operation,
        store: cell.store.split("+")[0],
      });
      Object.assign(cell, { rounds, counts });
    }
    expect(shortAnswers(summarize(results)).at(-1).items).toEqual([
      "With no memo, no approach's time surely changes by over 20%.",
      expect.stringMatching(
        /^Under React Compiler, when every row reads the context, an update takes 1\.\d times/,
      ),
    ]);
  });

  test("a slow mistake gets a sentence of its own, and no rank", () => {
    const results = readResults(DEFAULT_RUN);
    const { listing } = results.stores.find(({ id }) => id === "context-naive");
    Object.assign(listing, { isMistake: true, name: "Zustand with no selector" });
    const cart = summarize(results).filter(({ name }) => name === "cart/update-quantity/1000");
    expect(answers(cart)[0].text).toMatch(
      /With Zustand with no selector, which is a mistake, it takes 2\.\d times as long as with a store\.$/,
    );
    expect(cart[0].rows.find(({ store }) => store.id === "context-naive").rank).toBeUndefined();
  });

  test("the advisor says how to time an operation that it only counted", async () => {
    const question = "--scenario cart --operation clear --size 1000 --rate 1".split(" ");
    expect(await cli(["advise", DEFAULT_RUN, ...question])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/did not time it. Measure with --scenario cart/),
    });
  });

  test("its page has a card with the ways side by side", async () => {
    const out = scratch();
    cpSync(DEFAULT_RUN, path.join(out, "results.json"));
    expect((await cli(["report", out])).code).toBe(0);
    const running = await launchBrowser();
    try {
      const id = "finding.cart-mui.update-quantity.100.memo";
      const { page, problems } = await openFile(running.browser, path.join(out, "report.html"), {
        hash: `#${id}`,
      });
      const card = `[id="${id}"]`;
      expect(await textOf(page, card)).toMatch(/The answer changes with no memo, and with React Compiler/);
      expect((await rowsOf(page, card)).slice(-3).map(([name]) => name)).toEqual(
        ["memo by hand", "no memo", "React Compiler"].map((way) => `Zustand (${way})`),
      );
      expect(problems).toEqual([]);
    } finally {
      await running.close();
    }
  });
});
