import type { Command } from "commander";
import { adviceDetails, advise, shortTable } from "../../bench/report/advice/advice.ts";
import { completed, type Question, timedOperations } from "../../bench/report/advice/question.ts";
import { MEMOS } from "../../core/memo.ts";
import * as parse from "../../core/options/parse.ts";
import { unique } from "../../core/results/keys.ts";
import { readResults } from "../../core/results/read.ts";
import { isTimed, summarize } from "../../core/results/summary.ts";
import { UsageError } from "../../core/support/errors.ts";
import { matchName } from "../../core/support/names.ts";
import { inPackage } from "../../core/support/paths.ts";
import { text } from "../../report/document.ts";
import { shellCommand } from "../../report/format.ts";
import { inWords } from "../../report/metric-labels.ts";
import { jsonOf } from "../../report/terminal.ts";
import { print } from "../console.ts";

type Flags = Partial<Question> & Pick<Question, "scenario"> & { details?: boolean; json?: boolean };

/** A run of the screen that would answer a question which this one cannot. */
const measuring = ({ scenario, size, memo }: Question): string =>
  shellCommand([
    "statebench",
    "run",
    "--scenario",
    scenario,
    "--size",
    String(size),
    ...(memo ? ["--memo", memo] : []),
  ]);

function answer(run: string | undefined, { details, json, ...typed }: Flags): void {
  const results = readResults(run ?? inPackage("reports/reference/results.json"));
  if (results.kind !== "scenarios")
    throw new UsageError("Advice needs scenarios measured at known sizes, and this run is a journey.");
  const tables = summarize(results);
  const scenarios = unique(tables.filter(({ rows }) => rows.some(isTimed)).map((table) => table.scenario));
  if (scenarios.length === 0) throw new UsageError(`${run} has no timings. Measure without --counts-only.`);

  const scenario = matchName("scenario of this run", typed.scenario, scenarios);
  const timed = timedOperations(tables, scenario).map(({ id }) => id);
  if (
    tables.some(
      (table) =>
        table.scenario === scenario &&
        table.operation === typed.operation &&
        !timed.includes(table.operation),
    )
  )
    throw new UsageError(
      `This run counted ${typed.operation}, and did not time it. Measure with --scenario ${scenario}.`,
    );
  const operation = typed.operation && matchName("operation of this run", typed.operation, timed);
  const question = completed(tables, { ...typed, scenario, operation });
  const advice = advise({ tables, hydration: results.hydration }, question);
  if (json) {
    process.stdout.write(jsonOf({ question, ...advice }));
    return;
  }
  const hasOptions = advice.options.length > 0;
  print([
    text(advice.summary),
    ...(hasOptions && advice.size === question.size ? [] : [text(`To measure it: ${measuring(question)}`)]),
    ...(details
      ? adviceDetails(advice)
      : hasOptions
        ? inWords([shortTable(advice, results.stores)], results.stores, "scenarios")
        : []),
    text(
      `For ${scenario} ${question.operation}, ${question.rate} a second, from ${run ?? "the reference run"} (${tables[0]?.device}).${details ? "" : " --details has the rest."}`,
    ),
  ]);
}

export function addAdvise(program: Command): void {
  program
    .command("advise")
    .description("name the simplest approach that fits a screen, in your kind of app")
    .argument("[run]", "a results file or its folder (default: the reference run)")
    .requiredOption("--scenario <id>", "the kind of screen")
    .option("--operation <id>", "what happens on it (default: its first update)")
    .option("--size <n>", "its size (default: one that was measured)", parse.size)
    .option(
      "--rate <n>",
      "updates a second (default: 10, or 60 for a screen with a stream)",
      parse.number("/s", 0.001, 100_000),
    )
    .option("--memo <way>", `how the app is memoized: ${MEMOS.join(", ")}`, (way) =>
      matchName("way to memoize", way, MEMOS),
    )
    .option("--transitions", "the app updates this state in startTransition")
    .option("--server-rendered", "the app is rendered on a server, and hydrated")
    .option("--slowdown <n>", "estimate for a device n times slower", parse.number("x", 1, 100))
    .option("--details", "every approach, with its interval")
    .option("--json", "write JSON")
    .action(answer);
}
