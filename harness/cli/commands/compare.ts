import { rmSync } from "node:fs";
import path from "node:path";
import { type Command, Option } from "commander";
import { compareRuns, compareWithin, type Excuses } from "../../ci/gate/compare.ts";
import { benchmarkEntries } from "../../ci/gate/export.ts";
import { verdictReport } from "../../ci/gate/verdict-report.ts";
import { loadConfig } from "../../core/options/config-file.ts";
import { checkThresholds } from "../../core/options/thresholds.ts";
import { refuseForeign, writeAtomically } from "../../core/results/out-folder.ts";
import { readResults } from "../../core/results/read.ts";
import { UsageError } from "../../core/support/errors.ts";
import { kindOf } from "../../kinds.ts";
import { text } from "../../report/document.ts";
import { renderMarkdown } from "../../report/markdown.ts";
import { jsonOf } from "../../report/terminal.ts";
import { exitWith, print, tell } from "../console.ts";
import { flagOf } from "../flags.ts";

interface Flags extends Excuses {
  format: "terminal" | "markdown" | "json";
  threshold?: Record<string, number>;
  config?: string;
}

async function compare(
  basePath: string,
  headPath: string | undefined,
  { format, threshold, config, ...excuses }: Flags,
): Promise<void> {
  const thresholds = checkThresholds({
    ...(await loadConfig(config, process.cwd())).thresholds,
    ...threshold,
  });
  const base = readResults(basePath);
  const both = base.against ? base : kindOf(base).asPair?.(base);
  if (headPath === undefined && !both) {
    throw new UsageError(
      `Give two runs to compare. One is enough only if it was measured with --against or has two apps, and ${basePath} is neither.`,
    );
  }
  const verdict =
    headPath === undefined
      ? compareWithin(both ?? base, thresholds, excuses)
      : compareRuns(base, readResults(headPath), thresholds, excuses);
  const report = verdictReport(verdict);
  if (format === "terminal") print([text(report.title), ...report.lead]);
  else process.stdout.write(format === "json" ? jsonOf(verdict) : renderMarkdown(report));
  exitWith(verdict);
}

function exportRun(run: string, { out }: { out: string }): void {
  const files = Object.entries(benchmarkEntries(readResults(run))).map(([name, entries]) => ({
    file: path.join(out, `${name}.json`),
    entries,
  }));
  if (files.every(({ entries }) => entries.length === 0))
    throw new UsageError(`${run} has no figures to export.`);
  for (const { file } of files) refuseForeign(file);
  for (const { file, entries } of files) {
    // github-action-benchmark fails on an empty list.
    if (entries.length === 0) rmSync(file, { force: true });
    else writeAtomically(file, `${JSON.stringify(entries, null, 2)}\n`);
    tell(
      `${file}: ${entries.length > 0 ? `${entries.length} entries` : "not written, as the run has no such figures"}`,
    );
  }
}

export function addCompare(program: Command): void {
  program
    .command("compare")
    .description("say what rose and fell between two runs, and exit 1 on a regression")
    .argument("<base>", "a results file or its folder")
    .argument("[head]", "the same; leave it out for a run made with --against, or with two apps")
    .addOption(
      new Option("--format <format>", "how to write it")
        .choices(["terminal", "markdown", "json"])
        .default("terminal"),
    )
    .addOption(flagOf("allowMissing"))
    .addOption(flagOf("accept"))
    .addOption(flagOf("thresholds"))
    .addOption(flagOf("viteFrom"))
    .action(compare);

  program
    .command("export")
    .description("write counts.json and timings.json for github-action-benchmark")
    .argument("<run>", "a results file or its folder")
    .requiredOption("--out <dir>", "the folder to write to")
    .action(exportRun);
}
