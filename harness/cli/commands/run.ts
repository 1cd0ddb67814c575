import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Command } from "commander";
import { compareWithin, type Excuses } from "../../ci/gate/compare.ts";
import { verdictReport } from "../../ci/gate/verdict-report.ts";
import type { BrowserOptions } from "../../core/browser/launch.ts";
import { configName, loadConfig } from "../../core/options/config-file.ts";
import type { Options } from "../../core/options/table.ts";
import { hasFailures, summarize } from "../../core/results/summary.ts";
import { UsageError } from "../../core/support/errors.ts";
import { kindOf, kindOfRequest } from "../../kinds.ts";
import { type Block, text } from "../../report/document.ts";
import { shellCommand } from "../../report/format.ts";
import { describeThrottle } from "../../report/sections/about.ts";
import { renderTerminal, wrap } from "../../report/terminal.ts";
import { type Run, type RunOptions, resume, run } from "../../run.ts";
import { exitWith, failIf, print, shownPath, supervised, tell } from "../console.ts";
import * as flags from "../flags.ts";

export type RunFlags = Options & BrowserOptions & { out?: string; resume?: string };

/** `printed` gets the findings that went to stdout before the run ended. `adjust` has the last word on the options. */
export async function start(
  { browser, sandbox, resume: folder, apps, ...chosen }: RunFlags,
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
  const loaded = await loadConfig(chosen.viteFrom, process.cwd());
  const kind = kindOfRequest({ ...chosen, apps });
  const config = kind.configFor(loaded);
  const request = {
    ...config,
    ...chosen,
    apps,
    thresholds: chosen.thresholds ? { ...config.thresholds, ...chosen.thresholds } : config.thresholds,
    viteFrom: config.vite && configName(chosen.viteFrom, process.cwd()),
  };
  return supervised({ browser, sandbox }, (options, meanwhile) =>
    run({
      ...adjust(request),
      ...options,
      onFirstCounts: (results) => meanwhile(() => tell(renderTerminal(kind.countsSoFar?.(results) ?? []))),
      onFindings(results) {
        const blocks = newAmong(kind.findingsSoFar?.(results) ?? [], printed);
        printed.push(...blocks);
        if (blocks.length > 0) meanwhile(() => process.stdout.write(`${renderTerminal(blocks)}\n\n`));
      },
    }),
  );
}

/** A finding comes again only if it has changed, as it does when a store fails late. */
const newAmong = (blocks: readonly Block[], printed: readonly Block[]): Block[] =>
  blocks.filter((block) => !printed.some((earlier) => isDeepStrictEqual(earlier, block)));

export function show(
  { results, folder, notes }: Run,
  isDetailed: boolean,
  printed: readonly Block[],
  excuses?: Excuses,
): void {
  const verdict = results.against && compareWithin(results, {}, excuses);
  const report = verdict && verdictReport(verdict);
  // A gate's verdict is never shortened.
  const gate = report ? [text(report.title), ...report.lead] : [];
  const { details, summary } = kindOf(results);
  print([...newAmong((isDetailed ? details : summary)(results, summarize(results)), printed), ...gate]);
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
export const withRunFlags = (command: Command, keys = flags.RUN_FLAGS): Command =>
  flags.withBrowserFlags(flags.withFlags(command, keys).option(...flags.OUT_FLAG));

export function addRun(program: Command): void {
  withRunFlags(program.command("run"))
    .description("measure stores on scenarios, and write a report")
    .option("--details", "end with every table, in place of the summary")
    .option("--resume <dir>", "finish an interrupted run")
    .action(async ({ details = false, ...chosen }: RunFlags & { details?: boolean }) => {
      const printed: Block[] = [];
      show(await start(flags.underKeys(chosen), printed), details, printed);
    });
}
