import { describe, expect, test } from "vitest";
import { advise as adviseFrom } from "../../../../harness/bench/report/advice/advice.ts";
import { standingOf } from "../../../../harness/bench/report/fit-words.ts";
import { judge } from "../../../../harness/bench/report/judge.ts";
import { answers } from "../../../../harness/bench/report/sections/answers.ts";
import { breakEvenTables } from "../../../../harness/bench/report/sections/break-even.ts";
import { summarize } from "../../../../harness/core/results/summary.ts";
import { cli } from "../../../support/harness.ts";
import { SAMPLE, sample, withPresses, withTimes } from "../../../support/sample.ts";

const advise = (tables, question) => adviseFrom({ tables }, question);

/** Tables in which each store takes so many ms for each 1,000 lines. */
function tables(perThousand, noise) {
  const results = sample();
  results.cells = results.cells.filter(({ store }) => store in perThousand);
  return summarize(withTimes(results, ({ store, size }) => (perThousand[store] * size) / 1000, noise));
}

test.each([
  ["with no drawing measured, more than half a frame", 12, 0.01, "Too close to call"],
  ["a wide interval below half a frame", 9.5, 0.3, "Too close to call"],
  ["a wide interval above a frame", 19, 0.3, "Too close to call"],
  ["an interval of over a factor of two", 190, 0.7, "Too rough to judge"],
  ["a miss", 30, 0.01, "Over a frame"],
  ["a long task", 59, 0.01, "Over a frame, and a long task (50 ms or more)"],
  ["a slow response", 210, 0.01, "Over a frame, and a slow response (200 ms or more)"],
])("a verdict names %s", (_, ms, noise, words) => {
  const judged = judge(tables({ "context-split": ms }, noise), {
    scenario: "cart",
    operation: "update-quantity",
    size: 1000,
  });
  expect(standingOf(judged)).toBe(`${words}: split Context.`);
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
  });

  test("where nothing surely fits, names the simplest of the cheapest and says so", () => {
    expect(ask(1000, 900)).toMatchObject({
      recommended: "zustand",
      summary: expect.stringMatching(/^Use Zustand .* and no approach is surely faster\./),
    });
  });

  test("among approaches that cannot be told apart, recommends the simplest, on whichever side of a frame each lies", () => {
    const theme = (times, noise) => summarize(withPresses("theme", (id) => [times[id] ?? 17.5, noise]));
    const question = { scenario: "theme", operation: "toggle", size: 1000, rate: 1 };
    for (const noise of [0.005, 0.05, 1])
      expect(advise(theme({ zustand: 15.5 }, noise), question).recommended).toBe("context-naive");
    expect(advise(theme({ zustand: 10 }), question).recommended).toBe("zustand");
  });

  test("from the reference, picks Context for a theme, and no form that every row reads for a cart of components", async () => {
    const pick = async (question) =>
      JSON.parse((await cli(`advise --scenario ${question} --rate 1 --json`)).stdout).recommended;
    expect(await pick("theme --size 1000")).toBe("context-naive");
    expect(await pick("cart-mui --size 100")).toBe("context-props");
  });

  test("says when a question lies outside what was measured", () => {
    expect(ask(5000, 10)).toMatchObject({
      size: 1000,
      summary: "No recommendation for 5,000 lines of plain markup: this run measured 100 to 1,000.",
    });
    expect(ask(5000, 10).recommended).toBeUndefined();
    expect(ask(500, 120).outside[0]).toContain("rate above 60");
  });

  test.each([
    [
      "",
      "context-props",
      /That assumes memo by hand: with no memo, use Zustand; with React Compiler, use plain Context/,
    ],
    ["--memo none", "zustand", /^Use Zustand for 100 lines of Material UI with no memo/],
    [
      "--memo compiler --transitions",
      "context-naive",
      /Zustand, Redux and Redux Toolkit, a transition blocks typing/,
    ],
    ["--memo none --transitions", "jotai", /useDeferredValue/],
    [
      "--memo compiler --server-rendered",
      "context-naive",
      /Set state in startTransition while the page hydrates/,
    ],
    // Jotai alone is fast here and can be interrupted, and it loses the server's HTML.
    [
      "--memo none --transitions --server-rendered",
      "context-naive",
      /no approach that suits your app is surely faster/,
    ],
  ])(
    "from the reference, answers for a table of components in the app that %j describes",
    async (flags, store, words) => {
      const { recommended, summary } = JSON.parse(
        (await cli(`advise --json --scenario cart-mui ${flags}`.trim())).stdout,
      );
      expect([recommended.split("+")[0], summary]).toEqual([store, expect.stringMatching(words)]);
      expect(summary.split(/\.(?: |$)/).length - 1).toBeLessThanOrEqual(3);
    },
  );

  test("recommends nothing for a kind of app that the run did not try, and says what to measure", async () => {
    const ask = async (flags) =>
      (await cli(["advise", SAMPLE, "--scenario", "cart", ...flags.split(" ")])).stdout;
    expect(await ask("--transitions")).toMatch(/^No recommendation: .*not tried in a transition/s);
    expect(await ask("--memo compiler")).toMatch(
      /^No recommendation.*statebench run --scenario cart --size 1000 --memo compiler/s,
    );
  });

  test("prints a short table, and the rest with --details", async () => {
    const [brief, full] = await Promise.all(
      ["", " --details"].map((flag) => cli(`advise --scenario cart-mui${flag}`)),
    );
    expect(brief.stdout.split("\n").length).toBeLessThanOrEqual(22);
    expect([brief.stdout.includes("mobx"), full.stdout.includes("mobx")]).toEqual([false, true]);
  });

  test("is a command", async () => {
    const { stdout } = await cli([
      "advise",
      SAMPLE,
      ..."--scenario Cart --size 100 --rate 1 --json".split(" "),
    ]);
    expect(JSON.parse(stdout)).toMatchObject({
      question: { operation: "update-quantity" },
      // Three rounds are rough, but all of their interval is within half a frame.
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
    expect(plain.opening).toContain("as with Zustand: 5 ms against 2, both within a frame");
    expect(plain.opening + plain.text).not.toContain("mui");
    expect(real.opening).toContain("40 ms (over a frame) against 4.");
  });

  test("advice for the plain screen also answers for its twin, and warns when there is none", () => {
    expect(ask()).toMatchObject({
      recommended: "context-split",
      twins: [{ scenario: "cart-mui", recommended: "zustand" }],
    });
    expect(ask().twins[0].summary).toMatch(/^Use Zustand for 300 lines of Material UI/);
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
      [expect.stringContaining("estimate")],
    ]);
  });

  test("on a slower device, only what fits at the far end of that estimate is said to", () => {
    const fits = (slowdown) =>
      ask({ size: 1000, slowdown }).options.find(({ store }) => store === "context-split").answer;
    // 5 ms here is an estimate of 7.5 or 10, and may be twice that.
    expect([1, 1.5, 2].map(fits)).toEqual(["yes", "yes", "too close to call"]);
  });

  test("where every approach is over a frame, the cheapest is named, with what else to do", () => {
    const { recommended, options, summary } = ask({ scenario: "cart-mui", size: 1000, rate: 1 });
    expect([recommended, options.map(({ answer }) => answer), summary]).toEqual([
      "zustand",
      ["no: over a frame", "no: a slow response"],
      expect.stringMatching(/no approach is surely faster\. Show fewer rows/),
    ]);
  });

  test("break-even sizes are given for a frame and for 200 ms", () => {
    expect(breakEvenTables(both())[1].rows).toEqual(
      expect.arrayContaining([
        ["zustand", "between 380 and 420", "not up to 1,000"],
        ["context-split", "already at 100", "between 460 and 510"],
      ]),
    );
  });

  test("stores that cannot be told apart share their break-even sizes, which their intervals widen", () => {
    const [, first, , , second] = breakEvenTables(
      tables({ zustand: 30, "context-split": 33 }, 0.1),
    )[0].rows.flat();
    expect([first, second]).toEqual([expect.stringMatching(/^between 2\d0 and [56]\d0$/), first]);
  });
});
