import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { claimCatalog } from "../../harness/bench/experiments/claim-catalog.ts";
import { basisOf, sizesOf } from "../../harness/bench/report/judge.ts";
import { readResults } from "../../harness/core/results/read.ts";
import { isBroken, summarize } from "../../harness/core/results/summary.ts";
import { renderCsv } from "../../harness/report/csv.ts";
import { reportFiles } from "../../harness/write.ts";
import { builtInScenarios, defaultScenarios } from "../../scenarios/catalog.ts";
import { storeCatalog } from "../../stores/catalog.ts";
import { fixture, root } from "../support/harness.ts";

const folder = path.join(root, "reports/reference");
const results = readResults(folder);
const files = readdirSync(folder, { recursive: true }).filter((name) =>
  statSync(path.join(folder, name)).isFile(),
);

const tables = summarize(results);

test("the reference is a whole run of a clean commit, with every store, in under 15 MB", () => {
  expect([results.partial, results.git.dirty]).toEqual([false, false]);
  const ids = storeCatalog.map(({ id }) => id);
  expect(results.stores.filter(({ variant }) => !variant).map(({ id }) => id)).toEqual(ids);
  expect(results.hydration.map(({ store }) => store)).toEqual(ids);
  expect(results.claims).toHaveLength(claimCatalog.length);
  expect(new Set(results.concurrent.map(({ store }) => store)).size).toBe(ids.length);
  expect(files.reduce((sum, name) => sum + statSync(path.join(folder, name)).size, 0)).toBeLessThan(15e6);
});

test("each of its failures has been traced to the store's library", () => {
  const isTraced = ({ store, failure }) =>
    Object.keys(storeCatalog.find(({ id }) => id === store).faults ?? {}).some((sign) =>
      failure.message.includes(sign),
    );
  expect(
    [...results.cells, ...results.concurrent, ...results.hydration].filter(
      (cell) => isBroken(cell) && !isTraced(cell),
    ),
  ).toEqual([]);
});

test.each(["theme", "counter", "cart", "cart-mui"])("it has early-ms for %s at three sizes", (id) => {
  const drawn = tables.filter((table) => table.scenario === id && basisOf([table]) === "early-ms");
  expect(new Set(drawn.map(({ size }) => size)).size).toBe(3);
});

test("it has every operation for the default stores, and the default screens in each way to memoize", () => {
  const defaults = storeCatalog.filter(({ byDefault }) => byDefault).map(({ id }) => id);
  const storesOf = (scenario, operation) =>
    results.cells
      .filter((cell) => cell.scenario === scenario && cell.operation === operation)
      .map(({ store }) => store);
  for (const { id, scenario } of builtInScenarios) {
    const operations = Object.keys(scenario.operations);
    for (const operation of operations)
      expect(storesOf(id, operation), `${id} ${operation}`).toEqual(expect.arrayContaining(defaults));
    if (id in defaultScenarios)
      expect(operations.flatMap((operation) => storesOf(id, operation))).toEqual(
        expect.arrayContaining(["zustand+memo@none", "context-memo+memo@compiler"]),
      );
  }
});

test("every working cell has the counts of work", () => {
  const working = results.cells.filter(({ status }) => status === "ok");
  expect(working.length).toBeGreaterThan(600);
  expect(working.filter(({ counts }) => !(counts.allocatedBytes > 0 && counts.styledElements >= 0))).toEqual(
    [],
  );
});

test.each(["2551848", "9ed6534"])(
  "a part of release %s's reference opens with the figures that it was published with",
  (release) => {
    const earlier = fixture(`formats/reference-${release}`);
    expect(renderCsv(readResults(earlier))).toBe(readFileSync(path.join(earlier, "results.csv"), "utf8"));
  },
);

test("its figures are what its results give", async () => {
  const rebuilt = await reportFiles(results);
  expect(files.map((name) => name.replaceAll("\\", "/")).sort()).toEqual(
    [...Object.keys(rebuilt), "results.json"].sort(),
  );
  // The page's own script depends on the bundler's version, and holds no figures.
  const figures = (text) => text.split("\n<script>")[0];
  const stale = Object.keys(rebuilt).filter(
    (name) => figures(readFileSync(path.join(folder, name), "utf8")) !== figures(rebuilt[name]),
  );
  expect(stale).toEqual([]);
});

test("links into the reference of release 2551848 lead to the same subjects, wherever this one has them", () => {
  const subjects = new Set(
    tables.flatMap(({ scenario, operation, size }) => [
      scenario,
      // Only curves against size have such a name, and one size makes no curve.
      ...(sizesOf(tables, { scenario, operation }).length > 1 ? [`${scenario}.${operation}`] : []),
      `${scenario}.${operation}.${size}`,
    ]),
  );
  const weighed = tables.filter(({ rows }) => rows.some(({ cell }) => cell.memory));
  for (const { size } of weighed) subjects.add(`memory.${size}`);
  const subjectOf = (id) =>
    /^(?:table\.scaling|finding|chart|scaling|table)\.((?:theme|counter|cart|form|ticker|memory)\b.*)/.exec(
      id,
    )?.[1];
  const kept = readFileSync(fixture("formats/report-anchors-v1.txt"), "utf8")
    .trim()
    .split(/\s+/)
    .filter((id) => subjectOf(id) === undefined || subjects.has(subjectOf(id)));
  expect(kept.length).toBeGreaterThan(80);
  const report = readFileSync(path.join(folder, "report.md"), "utf8");
  expect(kept.filter((id) => !report.includes(` id="${id}"`))).toEqual([]);
});
