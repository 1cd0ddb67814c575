import { existsSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { merge, type Part } from "../../results/merge.ts";
import { claimOutFolder } from "../../results/out-folder.ts";
import type { Results } from "../../results/schema.ts";
import { hasFailures } from "../../results/summary.ts";
import type { Run } from "../../run.ts";
import { readResults } from "../../runs/read.ts";
import { writeReports, writeResults } from "../../runs/write.ts";
import { failIf, shownPath, tell } from "../console.ts";
import { OUT_FLAG } from "../flags.ts";

const readParts = (runs: readonly string[]): Part[] =>
  runs.map((name) => ({ name, results: readResults(name) }));

const folderOf = (run: string): string => path.resolve(statSync(run).isDirectory() ? run : path.dirname(run));

/** Writes reports. Results and profiles go along with them, unless they are there already. */
async function publish(
  parts: readonly Part[],
  results: Results,
  folder: string | undefined,
): Promise<string> {
  const out = claimOutFolder(folder, process.cwd());
  try {
    const isInPlace =
      parts.length === 1 && parts[0]?.results === results && folderOf(parts[0].name) === out.path;
    for (const part of isInPlace ? [] : parts) {
      for (const { profile } of part.results.cells) {
        const name = profile && `profiles/${path.basename(profile.file)}`;
        const source = name && path.join(folderOf(part.name), name);
        if (source && existsSync(source)) out.write(name, readFileSync(source, "utf8"));
      }
    }
    if (!isInPlace) writeResults(out, results);
    await writeReports(out, results);
    return out.path;
  } finally {
    out.release();
  }
}

const tellWhere = (folder: string): void => tell(`Report: ${shownPath(path.join(folder, "report.html"))}`);

/** Merges stored runs, and writes the whole as one. */
export async function mergeInto(runs: readonly string[], out: string | undefined): Promise<Run> {
  const parts = readParts(runs);
  const results = merge(parts);
  const notes = parts.flatMap(({ name, results }) =>
    results.partial ? `${name} is partial, so the merged results are too.` : [],
  );
  return { results, notes, folder: await publish(parts, results, out) };
}

async function report(runs: string[], { out }: { out?: string }): Promise<void> {
  const parts = readParts(runs);
  const [only] = parts as [Part];
  tellWhere(
    await (parts.length === 1
      ? publish(parts, only.results, out ?? folderOf(only.name))
      : publish(parts, merge(parts), out)),
  );
}

async function mergeRuns(runs: string[], { out }: { out?: string }): Promise<void> {
  const { results, folder, notes } = await mergeInto(runs, out);
  tellWhere(folder);
  for (const note of notes) tell(note);
  failIf(results.partial || hasFailures(results));
}

export function addReport(program: Command): void {
  program
    .command("report")
    .description("rebuild the reports from stored results, with no browser")
    .argument("<run...>", "results files or their folders")
    .option("--out <dir>", "the folder to write to (default: the run's own, or a new one for several runs)")
    .action(report);

  program
    .command("merge")
    .description("put shards and findings together as one run")
    .argument("<run...>", "results files or their folders")
    .option(...OUT_FLAG)
    .action(mergeRuns);
}
