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

test("its table of decisions, and the findings below it, are the reference run's", () => {
  // reference.test.ts holds the report to its results.
  const report = readFileSync(path.join(root, "reports/reference/report.md"), "utf8");
  const decisionsIn = (text) =>
    /^\| Screen \|.*?\n\n/ms
      .exec(text.replaceAll("**", "").replaceAll("<br>", ". "))[0]
      .trim()
      .split("\n")
      .map((row) => row.split(" | ").slice(1).join());
  expect(decisionsIn(source)).toEqual(decisionsIn(report));
  expect(decisionsIn(source)).toHaveLength(7);

  const react = results.stores[0].packages.react.replace(/\.\d+$/, "");
  expect(readme).toContain(`React ${react}, Chrome ${/\d+/.exec(results.environment.browser)[0]},`);
  expect(readme).toContain(`a frame is ${roughly(FRAME_MS)} ms`);
  const quoted = [...source.matchAll(/^- \*\*(?:Typing|Server rendering)\.\*\* (.*)/gm)].map(
    ([, words]) => words,
  );
  expect(quoted.map((words) => report.includes(words))).toEqual([true, true]);
});

test("so are its number of approaches and its precision", () => {
  const margin = (metric) =>
    median(
      tables
        .filter(({ rankedBy }) => rankedBy === "early-ms")
        .flatMap(({ rows }) => rows)
        .filter(({ store, metrics }) => !store.floor && metrics[metric])
        .map(({ metrics }) => marginPercent(metrics[metric])),
    );
  const [ratio, early, warmed] = ["early-ratio", "early-ms", "update-ratio"].map(margin);
  expect(readme).toContain(`with ${storeCatalog.length} approaches`);
  expect(readme.match(/±[\d.]+%/g)).toEqual([ratio, early, warmed].map((each) => `±${roughly(each)}%`));
  expect(ratio).toBeLessThanOrEqual(5);
  expect(warmed).toBeLessThanOrEqual(10);
});

test("the ending that it quotes is what a stored run prints", () => {
  const runs = ["work-list-run"];
  const quoted = [...source.matchAll(/```text\n(.*?)```/gs)].map(([, block]) => block);
  expect(quoted).toHaveLength(runs.length);
  runs.forEach((name, index) => {
    const run = readResults(fixture(`formats/${name}`));
    const printed = renderTerminal(kindOf(run).summary(run, summarize(run)));
    expect(quoted[index].split("\n").filter((line) => !printed.includes(line))).toEqual([]);
  });
});
