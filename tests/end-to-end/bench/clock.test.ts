import { beforeAll, expect, test } from "vitest";
import { measureInMemory } from "../../../harness/bench/measure/measure.ts";
import { openPage } from "../../../harness/bench/measure/store-pages.ts";
import { Driver } from "../../../harness/core/run/driver.ts";
import { cellOf, planned, testStore } from "../../support/harness.ts";

const SEEN = [
  "yielding",
  "windowMessage",
  "lateListener",
  "broadcast",
  "intervalOnce",
  "runningInterval",
  "debounced",
  "hashing",
  "fetching",
  "persisting",
];
const NEVER_RUN = ["closedPort", "transferredPort", "crossCleared", "housekeeping"];
const UNSEEN = ["workerReply", "updatesInWorker"];

const microseconds = {};
let results;

beforeAll(async () => {
  const request = { scenarios: ["counter"], operations: ["increment"], sizes: [1], countsOnly: true };
  const { plan, contenders } = await planned({ ...request, stores: [testStore("deferring")] });
  const named = (id) => ({ ...contenders[0], id, exportName: id, reference: undefined });
  await Driver.use({}, async (driver) => {
    results = await measureInMemory(
      driver,
      plan,
      ["debounced", "persisting", "transferredPort", "housekeeping", ...UNSEEN].map(named),
    );
    for (const id of [...SEEN, ...NEVER_RUN]) {
      const tab = await openPage(driver, {
        contender: named(id),
        scenarios: plan.scenarios,
        kind: "timed",
        timeoutSeconds: 30,
      });
      await tab.call("open", { scenario: "counter", size: 1, seed: 1 });
      await tab.call("mount");
      await tab.call("select", "increment");
      microseconds[id] = await tab.call("slice", { leadIn: false, samples: 12, stepsEach: 1 });
      await tab.close();
    }
  });
});

test.each(SEEN)("4 ms of work put off by %s is in every sample", (id) => {
  expect(Math.min(...microseconds[id])).toBeGreaterThanOrEqual(3990);
});

test.each(NEVER_RUN)("%s neither hangs the clock nor is charged", (id) => {
  expect(Math.min(...microseconds[id])).toBeLessThan(3000);
});

test.each(UNSEEN)("%s gets a status, and no figures", (store) => {
  const { status, counts, failure } = cellOf(results, { store });
  expect([status, counts, failure.message]).toEqual([
    "unmeasurable",
    undefined,
    expect.stringContaining("worker"),
  ]);
});

test("work that the clock follows is not taken for unseen, and a far timer is noted", () => {
  for (const store of ["debounced", "persisting", "transferredPort"])
    expect(cellOf(results, { store })).toMatchObject({ status: "ok", counts: { rendersBy: { Count: 3 } } });
  expect(cellOf(results, { store: "housekeeping" }).notes).toEqual([expect.stringContaining("300 s")]);
  expect(cellOf(results, { store: "workerReply" }).failure.at).toHaveLength(1);
});
