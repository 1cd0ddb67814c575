// allocated-bytes and styled-elements, in the real browser.
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { measureInMemory } from "../../../harness/bench/measure/measure.ts";
import { compareRuns } from "../../../harness/ci/gate/compare.ts";
import { Driver } from "../../../harness/core/run/driver.ts";
import { userProject } from "../../support/app.ts";
import { counted, figureOf, planned, root } from "../../support/harness.ts";

const FAULTS = JSON.stringify(path.join(root, "calibration/faulty-stores.ts"));
const SOURCES = {
  ...Object.fromEntries(
    ["sound", "deepCopy", "restyle", "layoutOnly"].map((name) => [
      name,
      `import { ${name} } from ${FAULTS}; export default ${name}();`,
    ]),
  ),
  ...Object.fromEntries(
    Object.entries({ again: 0, littleMore: 10, overflowing: 40_000 }).map(([name, arrays]) => [
      name,
      `import zustand, { useAppStore } from "statebench/stores/zustand";
      useAppStore.subscribe(() => { for (let i = 0; i < ${arrays}; i++) globalThis.kept = new Array(1000).fill(0); });
      export default zustand;`,
    ]),
  ),
};
let results;

beforeAll(async () => {
  const { cwd } = userProject(
    Object.fromEntries(Object.entries(SOURCES).map(([name, text]) => [`${name}.ts`, text])),
  );
  const stores = Object.keys(SOURCES).map((name) => path.join(cwd, `${name}.ts`));
  results = await counted({ stores, scenarios: ["cart"], operations: ["update-quantity"], sizes: [300] });
});

const figure = (store, metric) => figureOf(results, { store, metric }).value;

function gatedOn(store) {
  const as = (id) => ({
    ...results,
    stores: [{ ...results.stores[0], id: "mine" }],
    cells: results.cells.filter((cell) => cell.store === id).map((cell) => ({ ...cell, store: "mine" })),
  });
  return compareRuns(as("sound"), as(store), { calls: 100 }).counts.flatMap(({ metric, regression }) =>
    regression ? metric : [],
  );
}

test("a deep copy fails the gate on allocated-bytes, and a restyle on styled-elements", () => {
  expect(["again", "deepCopy", "restyle", "layoutOnly"].map(gatedOn)).toEqual([
    [],
    ["allocated-bytes"],
    ["styled-elements"],
    [],
  ]);
  expect(figure("restyle", "styled-elements")).toBeGreaterThan(600);
  expect(figure("sound", "styled-elements")).toBeLessThan(10);
});

test.each([
  ["littleMore", 10],
  // More than the young generation holds, so some of it is collected during the step.
  ["overflowing", 40_000],
])("%s allocates its %i arrays of 4 kB", (store, arrays) => {
  const more = figure(store, "allocated-bytes") - figure("again", "allocated-bytes");
  expect(more / arrays / 4000).toBeCloseTo(1, 1);
});

test("a browser that will not trace still counts, and says what is missing", async () => {
  const request = { stores: ["floor"], scenarios: ["cart"], operations: ["clear"], sizes: [5] };
  const { plan, contenders } = await planned({ ...request, countsOnly: true });
  const { cells } = await Driver.use({ isForCounting: true }, async (driver) => {
    // A browser takes one trace at a time.
    await (await driver.browser.target().createCDPSession()).send("Tracing.start");
    return measureInMemory(driver, plan, contenders);
  });
  expect(cells).toMatchObject([{ counts: { commits: 1 }, notes: [expect.stringContaining("no trace")] }]);
  expect(cells[0].counts.allocatedBytes).toBeUndefined();
});
