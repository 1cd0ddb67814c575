import { readFileSync } from "node:fs";
import path from "node:path";
import { median } from "simple-statistics";
import { expect, test } from "vitest";
import { FRAME_MS } from "../../contracts/metrics.ts";
import { roughly } from "../../harness/report/format.ts";
import { judge } from "../../harness/report/judge.ts";
import { renderTerminal } from "../../harness/report/terminal.ts";
import { summarize } from "../../harness/results/summary.ts";
import { kindOf } from "../../harness/runs/kind-of.ts";
import { readResults } from "../../harness/runs/read.ts";
import { marginPercent } from "../../harness/stats/estimate.ts";
import { storeCatalog } from "../../stores/catalog.ts";
import { fixture, root } from "../support/harness.ts";

const source = readFileSync(path.join(root, "README.md"), "utf8");
const readme = source.replace(/\s+/g, " ");
const results = readResults(path.join(root, "reports/reference"));
const tables = summarize(results);

const rowOf = (scenario, size, id) =>
  tables
    .find((table) => table.scenario === scenario && table.size === size)
    .rows.find(({ store }) => store.id === id);
const ms = (...cell) => `${roughly(rowOf(...cell).metrics["early-ms"].value)} ms`;
const renders = (...cell) =>
  `${Math.round(rowOf(...cell).metrics.renders.value).toLocaleString("en")} renders`;

test("every figure among the README's findings is the reference run's", () => {
  const react = results.stores[0].packages.react.replace(/\.\d+$/, "");
  const chrome = /\d+/.exec(results.environment.browser)[0];
  const same = (id) => `${ms("cart-mui", 100, id)} with \`${id}\``;
  const cart = (id) => `${ms("cart-mui", 100, id)} and ${renders("cart-mui", 100, id)}`;
  const statements = [
    `React ${react}, Chrome ${chrome}`,
    `A frame is ${roughly(FRAME_MS)} ms`,
    `plain cart of 1,000 lines, \`context-memo\` takes ${ms("cart", 1000, "context-memo")} and \`zustand\` ${ms("cart", 1000, "zustand")}.`,
    `At 5,000 lines, \`context-memo\` takes roughly ${ms("cart", 5000, "context-memo")}.`,
    `Material UI cart of 100 lines, \`context-split\` is over a frame. It takes ${cart("context-split")}, where \`zustand\` takes ${cart("zustand")}.`,
    `The same update takes ${same("context-memo-child")}, and ${same("context-compiler")}.`,
  ];
  let findings = /From \[the reference run\].*?(?= ## )/.exec(readme)[0];
  for (const statement of statements) {
    expect(findings).toContain(statement);
    findings = findings.replace(statement, "");
  }
  expect(findings).not.toMatch(/\d/);

  const split = judge(tables, { scenario: "cart-mui", operation: "update-quantity", size: 100 });
  expect(split.find(({ store }) => store.id === "context-split").fit).toBe("over");
});

test("so are its number of approaches and its precision", () => {
  const margin = (metric) =>
    median(
      tables
        .flatMap(({ rows }) => rows)
        .filter(({ store, metrics }) => !store.floor && metrics[metric])
        .map(({ metrics }) => marginPercent(metrics[metric])),
    );
  const [ratio, early] = ["update-ratio", "early-ms"].map(margin);
  expect(readme).toContain(`on ${storeCatalog.length} approaches`);
  expect(readme.match(/±[\d.]+%/g)).toEqual([`±${roughly(ratio)}%`, `±${roughly(early)}%`]);
  expect(ratio).toBeLessThanOrEqual(10);
  expect(early).toBeLessThanOrEqual(20);
});

test("the endings that it quotes are what two stored runs print", () => {
  const runs = ["default-run-method-6.json", "what-if-run.json"];
  const quoted = [...source.matchAll(/```text\n(.*?)```/gs)].map(([, block]) => block);
  expect(quoted).toHaveLength(runs.length);
  runs.forEach((name, index) => {
    const run = readResults(fixture(`formats/${name}`));
    const printed = renderTerminal(kindOf(run).summary(run, summarize(run)));
    expect(quoted[index].split("\n").filter((line) => !printed.includes(line))).toEqual([]);
  });
});
