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

  test("gives each figure, says that it is a warmed page's, and ranks", () => {
    const { title, verdict, text } = answer({ floor: 0.1, zustand: 0.5, "context-split": 4 });
    expect(title).toBe("Shopping cart, 1,000 lines of plain markup");
    expect(verdict).toContain(
      "An update takes 4 ms with context-split and 0.5 ms with zustand. These are times on a warmed page, before layout and paint.",
    );
    expect(text).toContain("Every approach is within a frame.");
    expect(text).toContain("zustand leads at 0.5 ms. The slowest, context-split, takes 8× as long: 4 ms.");
    expect(text).not.toContain("floor");
  });

  test.each([
    ["with no drawing measured, more than half a frame", 12, 0.01, "Too close to call: context-split."],
    ["a wide interval below half a frame", 9.5, 0.3, "Too close to call: context-split."],
    ["a wide interval above a frame", 19, 0.5, "Too close to call: context-split."],
    ["a miss", 30, 0.01, "Over a frame: context-split."],
    ["a long task", 59, 0.01, "Over a frame, and a long task (50 ms or more): context-split."],
    ["a poor INP", 210, 0.01, "Over a frame, and a poor INP (200 ms or more): context-split."],
  ])("names %s", (_, ms, noise, words) => {
    expect(answer({ zustand: 0.5, "context-split": ms }, noise).text.split("\n")[0]).toBe(
      `${words} Within a frame: zustand.`,
    );
  });

  test("where every approach is over a frame, says so and compares them", () => {
    expect(answer({ zustand: 28, "context-split": 59 }).text.split("\n")[0]).toBe(
      "Every approach is over a frame, from 28 ms with zustand to 59 ms with context-split. Over a frame, and a long task (50 ms or more): context-split.",
    );
  });

  test("names a store that is far slower than its group, and leaves it out of the group's range", () => {
    const verdictWith = (slowest) => {
      const times = { zustand: 1, jotai: 1.5, redux: 2, valtio: slowest };
      const results = sample();
      const store = results.stores.find(({ id }) => id === "zustand");
      const cells = results.cells.filter((cell) => cell.store === "zustand");
      results.stores = Object.keys(times).map((id) => ({ ...store, id }));
      results.cells = results.stores.flatMap(({ id }) => cells.map((cell) => ({ ...cell, store: id })));
      return answers(summarize(withTimes(results, (cell) => times[cell.store])))[0].verdict;
    };
    expect(verdictWith(4)).toContain("An update takes 1 to 4 ms with a store.");
    expect(verdictWith(40)).toContain("An update takes 40 ms with valtio and 1 to 2 ms with a store.");
  });

  test("calls a tie a tie", () => {
    expect(answer({ zustand: 1, "context-split": 1.03 }, 0.2).text).toMatch(
      /zustand and context-split tie|context-split and zustand tie/,
    );
  });

  test("has no ranking for one store, and no verdict on speed from counts", () => {
    expect(answer({ zustand: 1 }).text).toMatch(
      /^zustand is within a frame[\s\S]*nothing to rank it against/,
    );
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
    expect(ask(500, 10).recommended).toBe("context-split");
    expect(ask(500, 120).recommended).toBe("zustand");
    expect(ask(1000, 10).recommended).toBe("zustand");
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
    const source = async (question, size = 100) =>
      (await cli(`advise ${question} --size ${size} --rate 10`)).stdout.split("(")[0];
    expect(await source("--scenario cart-mui")).toMatch(/from the reference run $/);
    expect(await source("--scenario cart --operation clear")).toMatch(/reference run of release 2551848 $/);
    expect(await source("--scenario counter --operation burst", 1000)).toMatch(/from the reference run $/);
    expect(await source("--scenario counter --operation burst", 3000)).toMatch(/release 2551848 $/);
    expect(await source("--scenario cart", 50_000)).toMatch(/from the reference run $/);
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

  test("a verdict rests on drawn time, and speaks of its own screen alone", () => {
    const [plain, real] = answers(both());
    expect(plain.verdict).toContain("5 ms with context-split and 2 ms with zustand");
    expect(plain.verdict + plain.text).not.toContain("mui");
    expect(real.text).toMatch(/^Over a frame: context-split\. Within a frame: zustand/);
  });

  test("advice for the plain screen also answers for its twin, and warns when there is none", () => {
    expect(ask()).toMatchObject({
      recommended: "context-split",
      twins: [{ scenario: "cart-mui", recommended: "zustand" }],
    });
    expect(ask().summary).toMatch(
      /300 lines of plain markup.*300 lines of Material UI.*a long task .*: context-split/,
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

  test("where every approach is over a frame, none is recommended", () => {
    const { recommended, summary } = ask({ scenario: "cart-mui", size: 1000, rate: 1 });
    expect([recommended, summary]).toEqual([
      undefined,
      expect.stringContaining(
        "Every approach is over a frame, from 40 ms with zustand to 400 ms with context-split.",
      ),
    ]);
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
