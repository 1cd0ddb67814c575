import path from "node:path";
import type { Command } from "commander";
import { addEntry, entryOf, readHistory } from "../../ci/history/entries.ts";
import { buildTimeline } from "../../ci/history/timeline.ts";
import { refuseForeign, writeAtomically } from "../../core/results/out-folder.ts";
import { readResults } from "../../core/results/read.ts";
import { UsageError } from "../../core/support/errors.ts";
import { plural } from "../../report/format.ts";
import { tell } from "../console.ts";

const DIR_FLAG = ["--dir <dir>", "the history's folder", "statebench-history"] as const;

function add(runs: string[], { dir }: { dir: string }): void {
  for (const entry of runs.map((run) => entryOf(readResults(run)))) {
    const { file, isNew } = addEntry(dir, entry);
    tell(isNew ? `Added ${file}` : `Already there: ${file}`);
  }
}

async function chart(flags: { dir: string; out?: string }): Promise<void> {
  const { dir, out = path.join(dir, "index.html") } = flags;
  const { entries, damaged } = readHistory(dir);
  for (const message of damaged) tell(`Left out. ${message}`);
  if (entries.length === 0)
    throw new UsageError(`${dir} holds no run that can be read. Add one with statebench history add.`);
  refuseForeign(out);
  const { renderHistory } = await import("../../ci/history/page.tsx");
  writeAtomically(out, await renderHistory(buildTimeline(entries), damaged));
  tell(`Charted ${plural(entries.length, "run")}: ${out}`);
}

export function addHistory(program: Command): void {
  const history = program.command("history").description("keep runs over commits, and chart them");
  history
    .command("add")
    .description("add runs to the history")
    .argument("<run...>", "results files or their folders")
    .option(...DIR_FLAG)
    .action(add);
  history
    .command("chart")
    .description("write one page with the regressions and their charts")
    .option(...DIR_FLAG)
    .option("--out <file>", "the page (default: index.html in the history's folder)")
    .action(chart);
}
