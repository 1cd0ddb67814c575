import { describe, expect, test } from "vitest";
import { advise } from "../harness/report/advice.ts";
import { answers } from "../harness/report/sections/answers.ts";
import { breakEvenTables } from "../harness/report/sections/break-even.ts";
import { summarize } from "../harness/results/summary.ts";
import { cli } from "./support/harness.ts";
import { SAMPLE, sample, withTimes } from "./support/sample.ts";

/** Tables in which each store takes so many ms for each 1,000 lines. */
function tables(perThousand, noise) {
  const results = sample();
  results.cells = results.cells.filter(({ store }) => store in perThousand);
  return summarize(withTimes(results, ({ store, size }) => (perThousand[store] * size) / 1000, noise));
}

describe("the first screen", () => {
  const answer = (...args) => answers(tables(...args))[0];

  test("names the leader, the gap and the share of a frame, and says when Context is fine", () => {
    const { verdict, text } = answer({ floor: 0.1, zustand: 0.5, "context-split": 4 });
    expect(verdict).toMatch(/^Context is fine as context-split, at 1,000 lines of plain markup on \w/);
    expect(text).toContain(
      "zustand leads at 0.5 ms. The slowest, context-split, takes 8× as long: 4 ms, 24% of a 16.7 ms frame",
    );
    expect(text).not.toContain("floor");
  });

  test("does not say so when it is not", () => {
    expect(answer({ zustand: 0.5, "context-split": 12 }).verdict).toMatch(
      "Context leaves little room, even as context-split",
    );
    expect(answer({ zustand: 0.5, "context-split": 30 }).verdict).toMatch("Context misses frames");
  });

  test("does not hold a wide interval against Context", () => {
    expect(answer({ zustand: 0.5, "context-split": 7.5 }, 0.5).verdict).toMatch(
      "Context needs more rounds to be called fine",
    );
    expect(answer({ zustand: 0.5, "context-split": 19 }, 0.5).verdict).toMatch("Context may miss frames");
  });

  test("does not blame Context when every approach is slow", () => {
    expect(answer({ zustand: 28, "context-split": 30 }).verdict).toMatch("Context is fine");
  });

  test("beside a form that only keeps up, names those that are surely slower", () => {
    function beside(times, noise) {
      const results = sample(({ stores, cells }) => {
        stores.push({ ...stores.find(({ id }) => id === "context-split"), id: "other-form" });
        const copied = cells.filter(({ store }) => store === "context-split");
        cells.push(...copied.map((cell) => ({ ...cell, store: "other-form" })));
      });
      const [zustand, split, other] = times;
      const ms = { floor: 1, zustand, "context-split": split, "other-form": other };
      return answers(summarize(withTimes(results, ({ store }) => ms[store] ?? zustand, noise)))[0].text;
    }
    expect(beside([1, 2, 90])).toContain("Frames are missed by other-form (90 ms).");
    expect(beside([28, 30, 90])).toContain(
      "may miss frames, but keeps up with the best, unlike other-form (90 ms)",
    );
    expect(beside([28, 28, 33], 0.2)).not.toMatch(/missed by|unlike/);
  });

  test("calls a tie a tie", () => {
    expect(answer({ zustand: 1, "context-split": 1.03 }, 0.2).text).toMatch(
      /zustand and context-split tie|context-split and zustand tie/,
    );
  });

  test("has no ranking for one store, and no verdict on speed from counts", () => {
    expect(answer({ zustand: 1 })).toMatchObject({
      verdict: undefined,
      text: expect.stringContaining("nothing to rank it against"),
    });
    const counted = sample(({ cells }) => {
      for (const cell of cells) cell.rounds = [];
    });
    expect(answers(summarize(counted))[0]).toMatchObject({
      verdict: undefined,
      text: expect.stringContaining("Nothing was timed"),
    });
  });
});

describe("the advisor", () => {
  const ask = (size, rate) =>
    advise(tables({ floor: 0.1, zustand: 1, "context-split": 12 }), {
      scenario: "cart",
      operation: "update-quantity",
      size,
      rate,
    });

  test("gives the share of the main thread between measured sizes, with its interval", () => {
    const { share } = ask(500, 20).options.find(({ store }) => store === "context-split");
    expect(share.value).toBeCloseTo(0.12, 2);
    expect([share.low < share.value, share.value < share.high]).toEqual([true, true]);
  });

  test("recommends the simplest approach that fits, and never floor", () => {
    expect(ask(1000, 10).recommended).toBe("context-split");
    expect(ask(1000, 60).recommended).toBe("zustand");
    expect(ask(1000, 900).recommended).toBeUndefined();
  });

  test("says when a question lies outside what was measured", () => {
    expect(ask(5000, 10)).toMatchObject({
      size: 1000,
      outside: [expect.stringContaining("outside what was measured (100 to 1,000)")],
    });
    expect(ask(5000, 10).recommended).toBeUndefined();
    expect(ask(500, 120).outside[0]).toContain("rate above 60");
  });

  test("with no run named, uses the earlier reference run for what the current one lacks", async () => {
    const source = async (question) =>
      (await cli(`advise ${question} --size 100 --rate 10`)).stdout.split("(")[0];
    expect(await source("--scenario cart-mui")).toMatch(/from the reference run $/);
    expect(await source("--scenario cart --operation clear")).toMatch(/reference run of release 2551848 $/);
  });

  test("is a command", async () => {
    const { stdout } = await cli([
      "advise",
      SAMPLE,
      ..."--scenario Cart --size 100 --rate 1 --json".split(" "),
    ]);
    expect(JSON.parse(stdout)).toMatchObject({
      question: { operation: "update-quantity" },
      recommended: "context-split",
    });
    expect(await cli(["advise", SAMPLE, ..."--scenario form --size 500 --rate 1".split(" ")])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("The choices are: cart"),
    });
  });
});

describe("with real components beside plain markup", () => {
  /** Every update takes 1 ms. Drawn, split Context takes 5 ms for each 1,000 plain lines, and 400 in Material UI. */
  function both() {
    const results = withTimes(sample(), () => 1);
    const twin = (item) => ({ ...structuredClone(item), scenario: "cart-mui" });
    results.cells = results.cells.filter(({ store }) => ["zustand", "context-split"].includes(store));
    results.scenarios.push({ ...results.scenarios[0], id: "cart-mui", kit: "Material UI", twinOf: "cart" });
    results.comparisons.push(...results.comparisons.map(twin));
    results.cells.push(...results.cells.map(twin));
    for (const { scenario, store, size, rounds } of results.cells) {
      const perThousand = {
        cart: { zustand: 2, "context-split": 5 },
        "cart-mui": { zustand: 40, "context-split": 400 },
      }[scenario][store];
      for (const round of rounds) round.frames = [perThousand * size];
    }
    return summarize(results);
  }
  const ask = (question) =>
    advise(both(), { scenario: "cart", operation: "update-quantity", size: 300, rate: 10, ...question });

  test("a verdict rests on drawn time, and 'fine' does not stand alone", () => {
    const [plain, real] = answers(both());
    expect(plain.verdict).toMatch(
      /^Context is fine as context-split.*But it misses frames in cart-mui, at 100 lines of Material UI \(40 ms\)/,
    );
    expect(real.verdict).toMatch("Context misses frames, even as context-split, at 100 lines of Material UI");
  });

  test("advice for the plain screen also answers for its twin, and warns when there is none", () => {
    expect(ask()).toMatchObject({
      recommended: "context-split",
      twins: [{ scenario: "cart-mui", recommended: "zustand" }],
    });
    expect(ask().summary).toMatch(
      /300 lines of plain markup.*300 lines of Material UI.*Not sure to fit: context-split/,
    );
    const alone = advise(tables({ zustand: 1 }), {
      scenario: "cart",
      operation: "update-quantity",
      size: 300,
      rate: 1,
    });
    expect(alone.summary).toContain("Components from a library cost far more");
  });

  test("a slower device multiplies the times, and is called an estimate", () => {
    const { options, outside } = ask({ slowdown: 4 });
    expect([options[0].ms.value, outside]).toEqual([
      expect.closeTo(2.4),
      [expect.stringContaining("estimates")],
    ]);
  });

  test("the best approach may pass a frame, but not a good INP", () => {
    const real = { scenario: "cart-mui", size: 1000, rate: 1 };
    expect(ask(real)).toMatchObject({
      recommended: "zustand",
      summary: expect.stringContaining("more than a frame"),
    });
    expect(ask({ ...real, slowdown: 6 }).recommended).toBeUndefined();
  });

  test("break-even sizes are given for a frame and for 200 ms", () => {
    expect(breakEvenTables(both())[1].rows).toEqual(
      expect.arrayContaining([
        ["zustand", "about 420", "not up to 1,000"],
        ["context-split", "already at 100", "about 500"],
      ]),
    );
  });
});
