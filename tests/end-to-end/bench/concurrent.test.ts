// @module-tag slow
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { checkConcurrency } from "../../../harness/bench/experiments/concurrent.ts";
import { readResults } from "../../../harness/core/results/read.ts";
import { Driver } from "../../../harness/core/run/driver.ts";
import { cli, planned, scratch, testStore } from "../../support/harness.ts";

async function failedChecks(request, repeats = 1) {
  const { contenders } = await planned(request);
  return Driver.use({}, async (driver) => {
    const tables = [];
    for (let repeat = 0; repeat < repeats; repeat++) {
      const table = {};
      for (const contender of contenders) {
        table[contender.id] = (await checkConcurrency(driver, contender))
          .filter(({ passed }) => !passed)
          .map(({ check }) => check);
      }
      tables.push(table);
    }
    return tables;
  });
}

const SYNCHRONOUS = ["a transition can be interrupted", "pending state can branch"];

test("React's own state passes everything, a synchronous store cannot interrupt or branch, and a naive one tears: five times over", async () => {
  const [first, ...repeats] = await failedChecks(
    { stores: ["context-split", "zustand", testStore("tears")] },
    5,
  );
  expect(first).toMatchObject({ "context-split": [], zustand: SYNCHRONOUS });
  expect(first.tears).toEqual(
    expect.arrayContaining([
      "no tearing during a mount in a transition",
      "no tearing after a mount in a transition",
    ]),
  );
  expect(repeats).toEqual([first, first, first, first]);
});

test("the published results on React 18.2 are reproduced", async () => {
  const [table] = await failedChecks({
    stores: ["context-naive", "redux+react-redux@8", "zustand@4", "context-selector"],
    react: ["18.2"],
  });
  expect(table).toEqual({
    "context-naive": [],
    "redux+react-redux@8": SYNCHRONOUS,
    "zustand@4": SYNCHRONOUS,
    "context-selector": [],
  });
});

test("the command stores its findings, and an incompatible store does not fail it", async () => {
  const out = scratch();
  expect((await cli(["concurrent", "--store", "zustand,recoil", "--out", out])).code).toBe(0);
  expect(readResults(out).concurrent.map(({ status }) => status)).toEqual([
    ...Array(10).fill("ok"),
    ...Array(10).fill("incompatible"),
  ]);
  expect(readFileSync(path.join(out, "report.md"), "utf8")).toContain("Concurrent rendering");
});
