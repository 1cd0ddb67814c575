import { existsSync } from "node:fs";
import type { Command } from "commander";
import { mainOperation } from "../../bench/plan/main-operation.ts";
import { adviceTable, advise } from "../../bench/report/advice.ts";
import type { Results } from "../../bench/results.ts";
import * as parse from "../../core/options/parse.ts";
import { describeMachine } from "../../core/results/differences.ts";
import { unique } from "../../core/results/keys.ts";
import { readResults } from "../../core/results/read.ts";
import type { Comparison } from "../../core/results/schema.ts";
import { isTimed, summarize } from "../../core/results/summary.ts";
import { UsageError } from "../../core/support/errors.ts";
import { findName, matchName } from "../../core/support/names.ts";
import { inPackage } from "../../core/support/paths.ts";
import { text } from "../../report/document.ts";
import { jsonOf } from "../../report/terminal.ts";
import { print } from "../console.ts";

interface Flags {
  scenario: string;
  operation?: string;
  size: number;
  rate: number;
  slowdown?: number;
  json?: boolean;
}

/** Newest first. The earlier one has operations and sizes that the later one lacks. */
const REFERENCES = {
  "the reference run": "reports/reference/results.json",
  "the reference run of release 2551848": "reports/reference-2551848/results.json",
};

function readScenarios(run: string): Results {
  const results = readResults(run);
  if (results.kind === "scenarios") return results;
  throw new UsageError("Advice needs scenarios measured at known sizes, and this run is a journey.");
}

/** Of the reference runs that have what is asked about, the newest whose sizes come nearest. */
function referenceFor(
  typed: Pick<Flags, "scenario" | "operation" | "size">,
): [name: string, results: Results] {
  const runs = Object.entries(REFERENCES)
    .filter(([, file]) => existsSync(inPackage(file)))
    .map(([name, file]): [string, Results] => [name, readScenarios(inPackage(file))]);
  const withScenario = runs.filter(([, { scenarios }]) =>
    findName(
      typed.scenario,
      scenarios.map(({ id }) => id),
    ),
  );
  const sizesIn = ({ comparisons }: Results): number[] =>
    comparisons.flatMap(({ scenario, operation, size }) =>
      findName(typed.scenario, [scenario]) && findName(typed.operation ?? operation, [operation]) ? size : [],
    );
  /** The factor by which the size asked for lies outside a run's sizes: 1 if it is among them. */
  const gapTo = ([, results]: [string, Results]): number => {
    const sizes = sizesIn(results);
    return Math.max(1, Math.min(...sizes) / typed.size, typed.size / Math.max(...sizes));
  };
  const [nearest] = withScenario
    .filter(([, results]) => sizesIn(results).length > 0)
    .sort((a, b) => gapTo(a) - gapTo(b));
  const found = nearest ?? withScenario.at(-1) ?? runs[0];
  if (!found) throw new UsageError("Name the run to advise from.");
  return found;
}

function answer(run: string | undefined, { size, rate, slowdown, json, ...typed }: Flags): void {
  const [source, results] = run === undefined ? referenceFor({ ...typed, size }) : [run, readScenarios(run)];
  const tables = summarize(results).filter(({ rows }) => rows.some(isTimed));
  if (tables.length === 0) throw new UsageError(`${run} has no timings. Measure without --counts-only.`);

  const scenario = matchName(
    "scenario of this run",
    typed.scenario,
    unique(tables.map((table) => table.scenario)),
  );
  const operations = unique(
    tables.filter((table) => table.scenario === scenario).map(({ operationInfo }) => operationInfo),
  );
  const isCountedOnly = ({ scenario: id, operation }: Comparison): boolean =>
    id === scenario && operation === typed.operation && !operations.some(({ id }) => id === operation);
  if (results.comparisons.some(isCountedOnly))
    throw new UsageError(
      `This run counted ${typed.operation}, and did not time it. Measure with --scenario ${scenario}.`,
    );
  const operation = matchName(
    "operation of this run",
    typed.operation ?? mainOperation(operations)?.id ?? "",
    operations.map(({ id }) => id),
  );
  const question = { scenario, operation, size, rate, slowdown };
  const advice = advise(tables, question);
  if (json) {
    process.stdout.write(jsonOf({ question, ...advice }));
    return;
  }
  print([
    text(
      `${scenario} ${operation}, ${rate} a second, from ${source} (${describeMachine(results.environment)}).`,
    ),
    ...advice.outside.map(text),
    text(advice.summary),
    ...[advice, ...advice.twins].filter(({ options }) => options.length > 0).map(adviceTable),
  ]);
}

export function addAdvise(program: Command): void {
  program
    .command("advise")
    .description("name the simplest approach that fits a screen, a size and an update rate")
    .argument("[run]", "a results file or its folder (default: the reference run)")
    .requiredOption("--scenario <id>", "the kind of screen")
    .option("--operation <id>", "what happens on it (default: its first update)")
    .requiredOption("--size <n>", "its size", parse.size)
    .requiredOption("--rate <n>", "updates a second", parse.number("/s", 0.001, 100_000))
    .option("--slowdown <n>", "estimate for a device n times slower", parse.number("x", 1, 100))
    .option("--json", "write JSON")
    .action(answer);
}
