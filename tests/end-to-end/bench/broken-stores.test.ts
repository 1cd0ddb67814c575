import { readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { buildPage } from "../../../harness/bench/build/store-bundles.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { summarize } from "../../../harness/core/results/summary.ts";
import { cellOf, cli, measured, planned, scratch, testStore } from "../../support/harness.ts";

describe("a run with broken stores", () => {
  const BROKEN = [
    "drops-update",
    "loops",
    "never-settles",
    "throws",
    "throws-at-load",
    "no-build",
    "unstable-selector",
  ];
  const out = scratch();
  let run;
  let results;
  const cell = (store, operation = "update-quantity") => cellOf(results, { store, operation });

  beforeAll(async () => {
    const stores = [...BROKEN.map(testStore), "zustand"].flatMap((store) => ["--store", store]);
    run = await cli([
      "run",
      ...stores,
      ..."--scenario cart --operation update-quantity,clear --size 5 --counts-only --timeout 6 --baseline zustand --out".split(
        " ",
      ),
      out,
    ]);
    results = readResults(out);
  });

  test("exits with 1, and the other stores finish", () => {
    expect(run.code).toBe(1);
    expect(cell("zustand").status).toBe("ok");
    expect(Math.max(...run.stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
  });

  test("a dropped update is wrong-output, with the step, what was expected and what was found", () => {
    const { status, failure } = cell("drops-update");
    expect(status).toBe("wrong-output");
    expect(failure.step).toBe("update-quantity step 2");
    const [expected, found] = [failure.expected, failure.found].map((text) =>
      Number(/^item count = "(\d+)"$/.exec(text)[1]),
    );
    expect(expected).toBe(found + 1);
  });

  test("an endless loop is a timeout, and the store's other operations are still measured", () => {
    expect(cell("loops").status).toBe("timeout");
    expect(cell("loops", "clear").status).toBe("ok");
  });

  test("work that never settles is a timeout", () => {
    expect(cell("never-settles").status).toBe("timeout");
  });

  test("an error has its message and its source line", () => {
    expect(cell("throws")).toMatchObject({ status: "error", failure: { message: "No stock" } });
    expect(cell("throws").failure.at[0]).toBe("tests/fixtures/stores/throws.tsx:5");
    expect(cell("throws-at-load").failure).toMatchObject({ message: "No such store" });
    expect(cell("throws-at-load").failure.at[0]).toBe("tests/fixtures/stores/throws-at-load.tsx:2");
  });

  test("a store that does not build names the missing import", () => {
    expect(cell("no-build").status).toBe("error");
    expect(cell("no-build").failure.message).toContain("a-package-that-is-not-installed");
  });

  test("a Zustand selector that returns a new array ends with React's error, not a hang", () => {
    expect(cell("unstable-selector").status).toBe("error");
    expect(cell("unstable-selector").failure.message).toMatch(
      /Maximum update depth exceeded.*React error #185/,
    );
  });

  test("a failed cell has one CSV row, with no value", () => {
    const rows = readFileSync(path.join(out, "results.csv"), "utf8").split("\n");
    expect(rows[0]).toBe("scenario,operation,size,store,metric,value,low,high,status");
    expect(rows.filter((row) => row.includes("update-quantity,5,loops"))).toEqual([
      "cart,update-quantity,5,loops,,,,,timeout",
    ]);
  });
});

test("a screen that goes wrong only in a timed round is caught there, and is not ranked", {
  tags: "slow",
}, async () => {
  const results = await measured({
    stores: ["zustand", testStore("drops-late")],
    scenarios: ["counter"],
    operations: ["increment"],
    sizes: [5],
    maxTime: 1,
  });
  const [good, bad] = summarize(results)[0].rows;
  expect(good.rank).toBe(1);
  expect(bad.cell).toMatchObject({ status: "wrong-output", failure: { step: "round 1 of increment" } });
  expect(bad.rank).toBeUndefined();
  expect(bad.metrics).toEqual({});
});

describe("the module graph", () => {
  test("refuses a bundle that lacks the library that its store claims", async () => {
    const { contenders, plan } = await planned({ stores: ["zustand", "context-naive"] });
    const impostor = { ...contenders[0], file: contenders[1].file };
    await expect(buildPage(impostor, plan.scenarios, "timed")).rejects.toThrow(
      "must hold one copy of zustand, and holds 0",
    );
  });

  test("shows that a timed bundle is a production build with no counters and no other store", async () => {
    const { contenders, plan } = await planned({ stores: ["zustand"] });
    const { modules, packages } = await buildPage(contenders[0], plan.scenarios, "timed");
    expect(Object.keys(packages)).toEqual(["react", "react-dom", "scheduler", "zustand"]);
    expect(modules.filter((id) => /development|counters\.ts|jotai|redux/.test(id))).toEqual([]);
    expect(modules.some((id) => id.endsWith("react-dom-client.production.js"))).toBe(true);
  });

  test("refuses a compiler build in which nothing was compiled", async () => {
    const { contenders } = await planned({ stores: ["context-compiler"] });
    const bare = { id: "bare", file: testStore("throws-at-load") };
    await expect(buildPage(contenders[0], [bare], "timed")).rejects.toThrow("compiled no component");
  });
});
