import { readFileSync } from "node:fs";
import path from "node:path";
import { median } from "simple-statistics";
import { expect, test } from "vitest";
import { FRAME_MS } from "../../harness/core/metrics.ts";
import { readResults } from "../../harness/core/results/read.ts";
import { summarize } from "../../harness/core/results/summary.ts";
import { marginPercent } from "../../harness/core/stats/estimate.ts";
import { kindOf } from "../../harness/kinds.ts";
import { roughly } from "../../harness/report/format.ts";
import { renderTerminal } from "../../harness/report/terminal.ts";
import { storeCatalog } from "../../stores/catalog.ts";
import { fixture, root } from "../support/harness.ts";

const source = readFileSync(path.join(root, "README.md"), "utf8");
const readme = source.replace(/\s+/g, " ");
const results = readResults(path.join(root, "reports/reference"));
const tables = summarize(results);

test("every figure among the README's findings is the reference run's", () => {
  // reference.test.ts holds the report to its results.
  const cards = readFileSync(path.join(root, "reports/reference/report.md"), "utf8").split("\n### ");
  const [opening, ...paragraphs] = /From \[the reference run\].*?(?= ## )/
    .exec(readme)[0]
    .split(/ - \*\*| Those screens /);
  const react = results.stores[0].packages.react.replace(/\.\d+$/, "");
  const chrome = /\d+/.exec(results.environment.browser)[0];
  expect(opening.match(/\d[\d.]*/g)).toEqual([react, chrome, roughly(FRAME_MS)]);

  expect(paragraphs).toHaveLength(4);
  ["theme", "counter.stream", "cart", "cart-mui"].forEach((name, place) => {
    const [heading, , title, text] = cards.find((card) => card.includes(`"finding.${name}"`)).split("\n");
    const [, size, said] = /^\D*([\d,]+) \w+[:,] (.*)/.exec(paragraphs[place]);
    expect(title).toContain(`, ${size} `);
    for (const sentence of said.split(/(?<=\.)\** /))
      expect(`${heading}. ${text}`.toLowerCase()).toContain(sentence.toLowerCase());
  });
});

test("so are its number of approaches and its precision", () => {
  const margin = (metric) =>
    median(
      tables
        .flatMap(({ rows }) => rows)
        .filter(({ store, metrics }) => !store.floor && metrics[metric])
        .map(({ metrics }) => marginPercent(metrics[metric])),
    );
  const [ratio, early, warmed] = ["early-ratio", "early-ms", "update-ratio"].map(margin);
  expect(readme).toContain(`with ${storeCatalog.length} approaches`);
  expect(readme.match(/±[\d.]+%/g)).toEqual([ratio, early, warmed].map((each) => `±${roughly(each)}%`));
  expect(ratio).toBeLessThanOrEqual(10);
  expect(early).toBeLessThanOrEqual(20);
});

test("the endings that it quotes are what two stored runs print", () => {
  const runs = ["method-7/results.json", "method-7/results.json", "journey-method-3.json"];
  const quoted = [...source.matchAll(/```text\n(.*?)```/gs)].map(([, block]) => block);
  expect(quoted).toHaveLength(runs.length);
  runs.forEach((name, index) => {
    const run = readResults(fixture(`formats/${name}`));
    const printed = renderTerminal(kindOf(run).summary(run, summarize(run)));
    expect(quoted[index].split("\n").filter((line) => !printed.includes(line))).toEqual([]);
  });
});
