import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { reportFiles } from "../harness/report/write.ts";
import { readResults } from "../harness/results/read.ts";
import { hasFailures } from "../harness/results/summary.ts";
import { claimCatalog } from "../scenarios/claims/catalog.ts";
import { storeCatalog } from "../stores/catalog.ts";
import { root } from "./support/harness.ts";

const folder = path.join(root, "reports/reference");
const results = readResults(folder);
const files = readdirSync(folder, { recursive: true }).filter((name) =>
  statSync(path.join(folder, name)).isFile(),
);

test("the reference is a whole run of a clean commit, in under 15 MB", () => {
  expect([results.partial, results.git.dirty, hasFailures(results)]).toEqual([false, false, false]);
  expect(results.settings.sizes).toEqual([100, 1000, 5000]);
  // Released ids are never withdrawn.
  expect(storeCatalog.map(({ id }) => id)).toEqual(
    expect.arrayContaining(results.stores.map(({ id }) => id)),
  );
  expect(results.stores).toHaveLength(21);
  expect(results.cells).toHaveLength(results.stores.length * results.comparisons.length);
  expect([results.scenarios.length, results.claims.length]).toEqual([5, claimCatalog.length]);
  expect(new Set(results.concurrent.map(({ store }) => store)).size).toBe(results.stores.length);
  expect(files.reduce((sum, name) => sum + statSync(path.join(folder, name)).size, 0)).toBeLessThan(15e6);
});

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
