import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Command } from "commander";
import type { BrowserOptions } from "../../browser/launch.ts";
import { forJourneys } from "../../journey/plan.ts";
import { configName, loadConfig } from "../../plan/config-file.ts";
import { compareWithin } from "../../regression/compare.ts";
import { verdictReport } from "../../regression/verdict-report.ts";
import { type Block, text } from "../../report/document.ts";
import { countsSoFar, details, findingsSoFar, summary } from "../../report/ending.ts";
import { shellCommand } from "../../report/format.ts";
import { describeThrottle } from "../../report/sections/about.ts";
import { renderTerminal, wrap } from "../../report/terminal.ts";
import { hasFailures, summarize } from "../../results/summary.ts";
import { type Run, type RunOptions, resume, run } from "../../run.ts";
import { UsageError } from "../../support/errors.ts";
import { exitWith, failIf, print, shownPath, supervised, tell } from "../console.ts";
import * as flags from "../flags.ts";

export interface RunFlags
  extends BrowserOptions,
    Omit<RunOptions, "stores" | "scenarios" | "operations" | "sizes" | "thresholds" | "apps"> {
  app?: string[];
  store?: string[];
  scenario?: string[];
  operation?: string[];
  size?: number[];
  threshold?: Record<string, number>;
  config?: string;
  resume?: string;
}

/** `printed` gets the findings that went to stdout before the run ended. `adjust` has the last word on the options. */
export async function start(
  { browser, sandbox, resume: folder, app: apps, ...chosen }: RunFlags,
  printed: Block[],
  adjust = (options: RunOptions): RunOptions => options,
): Promise<Run> {
  if (folder !== undefined) {
    if (Object.keys(chosen).length > 0)
      throw new UsageError(
        "--resume takes its settings from the folder, so only --app, --details, --browser and --no-sandbox go with it.",
      );
    return supervised({ browser, sandbox }, (options) => resume(folder, { ...options, apps }));
  }
  const { store, scenario, operation, size, threshold, config: file, ...rest } = chosen;
  const loaded = await loadConfig(file, process.cwd());
  const config = rest.journey !== undefined || apps ? forJourneys(loaded) : loaded;
  const thresholds = threshold && { ...config.thresholds, ...threshold };
  const given = flags.given({
    ...rest,
    apps,
    stores: store,
    scenarios: scenario,
    operations: operation,
    sizes: size,
    thresholds,
    viteFrom: config.vite && configName(file, process.cwd()),
  });
  return supervised({ browser, sandbox }, (options, meanwhile) =>
    run({
      ...adjust({ ...config, ...given }),
      ...options,
      onFirstCounts: (results) => meanwhile(() => tell(renderTerminal(countsSoFar(results)))),
      onFindings(results) {
        printed.push(...findingsSoFar(results));
        if (printed.length > 0) meanwhile(() => process.stdout.write(`${renderTerminal(printed)}\n\n`));
      },
    }),
  );
}

export function show({ results, folder, notes }: Run, isDetailed: boolean, printed: readonly Block[]): void {
  const verdict = results.against && compareWithin(results);
  const report = verdict && verdictReport(verdict);
  // A gate's verdict is never shortened.
  const gate = report ? [text(report.title), ...report.lead] : [];
  // The findings come again only if they have changed, as they do when a store fails late.
  const isNew = (block: Block): boolean => !printed.some((earlier) => isDeepStrictEqual(earlier, block));
  print([...(isDetailed ? details : summary)(results, summarize(results)).filter(isNew), ...gate]);
  if ((results.settings?.cpuThrottle ?? 1) > 1) tell(`CPU slowed ${describeThrottle(results)}.`);
  for (const note of notes) tell(wrap(note));
  tell(`\nReport: ${shownPath(path.join(folder, "report.html"))}`);
  if (results.partial)
    tell(
      `This run is partial. To finish it: ${shellCommand(["statebench", "run", "--resume", shownPath(folder)])}`,
    );
  failIf(hasFailures(results));
  if (verdict) exitWith(verdict);
}

/** The flags that say what to measure and how, for `run` and `ci`. */
export function withRunFlags(command: Command): Command {
  command
    .option("--store <list>", 'ids, id@version, files, "default" or "all"', flags.list)
    .option("--scenario <list>", 'ids, files, "default" or "all"', flags.list)
    .option("--operation <list>", "only these operations", flags.list)
    .option("--size <list>", "sizes from 1 to 100k (default: 1000, or the scenario's own)", flags.sizes)
    .option("--journey <file>", "measure your own app: a defineJourney file, or a DevTools recording")
    .option(
      "--app <id=dir-or-url>",
      "an app for the journey; alone, it measures load",
      (app, earlier: string[] = []) => [...earlier, app],
    )
    .option("--what-if", "for a journey: what selectors on each of its contexts would save")
    .option("--baseline <store>", "what the ratios are over (default: floor, or else the first store)")
    .option(...flags.REACT_FLAG)
    .option("--compiler", "build every store with React Compiler")
    .option("--counts-only", "exact counts, with no timing")
    .option("--quick", "rough timings, and no memory figures")
    .option("--skip-memory", "no memory figures")
    .option("--frames", "more samples of frame-ms, for mounts too")
    .option("--profile", "also split each cell's time, and save a .cpuprofile")
    .option("--precision <percent>", "stop when intervals are this narrow (default: 5)", flags.percent)
    .option(
      "--max-time <seconds>",
      "time for all timing rounds (default: 9 to 14 a comparison, at least 60)",
      flags.seconds,
    )
    .option(...flags.TIMEOUT_FLAG)
    .option("--cpu-throttle <n>", "slow the CPU n times while timing", flags.number("x", 1, 100))
    .option(
      "--seed <n>",
      "the seed of the data and the order of turns (default: 1)",
      flags.number("", 0, 2 ** 31 - 2),
    )
    .option(...flags.ALLOW_MISSING_FLAG)
    .option(...flags.THRESHOLD_FLAG)
    .option("--shard <i/n>", "measure one of n shares of the comparisons", flags.shard)
    .option(...flags.CONFIG_FLAG)
    .option(...flags.OUT_FLAG);
  return flags.withBrowserFlags(command);
}

export function addRun(program: Command): void {
  withRunFlags(program.command("run"))
    .description("measure stores on scenarios, and write a report")
    .option("--against <git-ref>", "also measure that commit, and exit 1 on a regression")
    .option("--details", "end with every table, in place of the summary")
    .option("--resume <dir>", "finish an interrupted run")
    .action(async ({ details = false, ...chosen }: RunFlags & { details?: boolean }) => {
      const printed: Block[] = [];
      show(await start(chosen, printed), details, printed);
    });
}
