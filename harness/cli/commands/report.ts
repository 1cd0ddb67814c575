import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { parseJsonFile } from "../../core/results/json-file.ts";
import { merge, type Part } from "../../core/results/merge.ts";
import { claimOutFolder } from "../../core/results/out-folder.ts";
import { readResults, resultsFile } from "../../core/results/read.ts";
import type { Results } from "../../core/results/schema.ts";
import { hasFailures } from "../../core/results/summary.ts";
import type { Run } from "../../run.ts";
import { writeReports, writeResults } from "../../write.ts";
import { failIf, shownPath, tell } from "../console.ts";
import { OUT_FLAG } from "../flags.ts";

const readParts = (runs: readonly string[]): Part[] =>
  runs.map((name) => ({ name, results: readResults(name) }));

const folderOf = (run: string): string => path.resolve(path.dirname(resultsFile(run)));

/** Writes reports. Results and profiles go along with them, unless they are there already. */
async function publish(
  parts: readonly Part[],
  results: Results,
  folder: string | undefined,
): Promise<string> {
  const out = claimOutFolder(folder, process.cwd());
  try {
    const copied = parts.find((part) => part.results === results);
    const isInPlace = !!copied && folderOf(copied.name) === out.path;
    for (const part of isInPlace ? [] : parts) {
      for (const { profile } of part.results.cells) {
        const name = profile && `profiles/${path.basename(profile.file)}`;
        const source = name && path.join(folderOf(part.name), name);
        if (source && existsSync(source)) out.write(name, readFileSync(source, "utf8"));
      }
    }
    // A run's id is the hash of what was stored, so a copy keeps the format that it was written in.
    if (!copied) writeResults(out, results);
    else if (!isInPlace)
      out.write("results.json", `${JSON.stringify(parseJsonFile(resultsFile(copied.name)))}\n`);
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
