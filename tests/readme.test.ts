import { readFileSync } from "node:fs";
import path from "node:path";
import { median } from "simple-statistics";
import { expect, test } from "vitest";
import { roughly } from "../harness/report/format.ts";
import { judge } from "../harness/report/judge.ts";
import { readResults } from "../harness/results/read.ts";
import { summarize } from "../harness/results/summary.ts";
import { marginPercent } from "../harness/stats/estimate.ts";
import { storeCatalog } from "../stores/catalog.ts";
import { root } from "./support/harness.ts";

const readme = readFileSync(path.join(root, "README.md"), "utf8").replace(/\s+/g, " ");
const results = readResults(path.join(root, "reports/reference"));
const tables = summarize(results);

const rowOf = (scenario, size, id) =>
  tables
    .find((table) => table.scenario === scenario && table.size === size)
    .rows.find(({ store }) => store.id === id);
const ms = (...cell) => `${roughly(rowOf(...cell).metrics["update-ms"].value)} ms`;
const renders = (...cell) =>
  `${Math.round(rowOf(...cell).metrics.renders.value).toLocaleString("en")} renders`;

test("every figure among the README's findings is the reference run's", () => {
  const react = results.stores[0].packages.react.replace(/\.\d+$/, "");
  const chrome = /\d+/.exec(results.environment.browser)[0];
  const key = (id) => `${ms("form-mui", 100, id)} with \`${id}\``;
  const cart = (id) => `${ms("cart-mui", 100, id)} and ${renders("cart-mui", 100, id)}`;
  const statements = [
    `React ${react}, Chrome ${chrome}`,
    `plain cart of 1,000 lines, \`context-memo\` takes ${ms("cart", 1000, "context-memo")} and is drawn within a frame. \`zustand\` takes ${ms("cart", 1000, "zustand")}.`,
    `At 5,000 plain lines, \`context-memo\` takes ${ms("cart", 5000, "context-memo")}.`,
    `Material UI cart of 100 lines, \`context-split\` misses frames. It takes ${cart("context-split")}, where \`zustand\` takes ${cart("zustand")}.`,
    `Material UI form of 100 fields, a key takes ${key("context-split")}, ${key("context-memo-child")}, ${key("context-compiler")} and ${key("zustand")}.`,
  ];
  let findings = /From \[the reference run\].*?(?= ## )/.exec(readme)[0];
  for (const statement of statements) {
    expect(findings).toContain(statement);
    findings = findings.replace(statement, "");
  }
  expect(findings).not.toMatch(/\d/);

  const fitOf = (scenario, size, id) =>
    judge(tables, { scenario, operation: "update-quantity", size }).find(({ store }) => store.id === id).fit;
  expect([fitOf("cart", 1000, "context-memo"), fitOf("cart-mui", 100, "context-split")]).toEqual([
    "within",
    "over",
  ]);
});

test("so are its number of approaches and its precision", () => {
  const margins = tables
    .flatMap(({ rows }) => rows)
    .filter(({ store, metrics }) => !store.floor && metrics["update-ratio"])
    .map(({ metrics }) => marginPercent(metrics["update-ratio"]));
  expect(readme).toContain(`on ${storeCatalog.length} approaches`);
  expect(readme.match(/±[\d.]+%/g)).toEqual([`±${roughly(median(margins))}%`]);
  expect(median(margins)).toBeLessThanOrEqual(10);
});
