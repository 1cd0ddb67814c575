// A history is a folder with one small file for each run, so that branches add to it without conflict.

import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { memoOf } from "../../core/memo.ts";
import type { KindName } from "../../core/metrics.ts";
import { upToDateEntry, versionsOf } from "../../core/results/earlier/methods.ts";
import { readJsonFile } from "../../core/results/json-file.ts";
import { comparisonName } from "../../core/results/keys.ts";
import { writeAtomically } from "../../core/results/out-folder.ts";
import { runId } from "../../core/results/run-id.ts";
import { environmentSchema, gitSchema, type Results, statusSchema } from "../../core/results/schema.ts";
import { summarize } from "../../core/results/summary.ts";
import { messageOf, UsageError } from "../../core/support/errors.ts";

const FORMAT = "statebench-history";
const VERSION = 1;

/** Where a history's branch keeps its entries, so that GitHub shows the README without listing them all first. */
export const RUNS_FOLDER = "runs";

/** A number, or a number with its interval. Checked by hand: a long history has millions. */
const isFigure = (figure: unknown): boolean =>
  typeof figure === "number" ||
  (Array.isArray(figure) && figure.length === 3 && figure.every((part) => typeof part === "number"));

const figuresSchema = z.custom<Record<string, number | [value: number, low: number, high: number]>>(
  (figures) => typeof figures === "object" && figures !== null && Object.values(figures).every(isFigure),
  "expected a number, or [value, low, high], for each metric",
);

const entrySchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  id: z.string(),
  startedAt: z.iso.datetime(),
  git: gitSchema.optional(),
  environment: environmentSchema,
  /** The settings that change what a figure means. */
  settings: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  /** By store. */
  packages: z.record(z.string(), z.record(z.string(), z.string())),
  /** A hash of each scenario's source. */
  scenarios: z.record(z.string(), z.string()),
  cells: z.array(
    z.object({ comparison: z.string(), store: z.string(), status: statusSchema, figures: figuresSchema }),
  ),
});

export type Entry = z.infer<typeof entrySchema>;

export const kindOfEntry = ({ settings }: Entry): KindName => (settings.journeys ? "journey" : "scenarios");

export function entryOf(results: Results): Entry {
  const { startedAt, git, environment, settings, stores, scenarios } = results;
  if (!settings || results.cells.length === 0)
    throw new UsageError("These results have no cells to add to a history.");
  if (results.partial)
    throw new UsageError(
      "This run is partial. Finish it with statebench run --resume before adding it to a history.",
    );
  if (settings.shard && settings.shard.count > 1)
    throw new UsageError("This is one shard. Put the shards together with statebench merge first.");
  const { baseline, compiler = false, cpuThrottle, seed } = settings;
  return {
    format: FORMAT,
    version: VERSION,
    id: runId(results),
    startedAt,
    git,
    environment,
    settings: {
      baseline,
      compiler,
      ...(memoOf(settings) !== "hand" && { memo: memoOf(settings) }),
      cpuThrottle,
      seed,
      ...versionsOf(results),
    },
    packages: Object.fromEntries(
      stores.filter(({ baseOf }) => !baseOf).map(({ id, packages }) => [id, packages]),
    ),
    scenarios: Object.fromEntries(scenarios.map(({ id, hash }) => [id, hash])),
    cells: summarize(results).flatMap(({ rows }) =>
      rows
        .filter(({ store }) => !store.baseOf)
        .map(({ cell, metrics }) => ({
          comparison: comparisonName(cell),
          store: cell.store,
          status: cell.status,
          figures: Object.fromEntries(
            Object.entries(metrics).map(([name, { value, low, high }]) => [
              name,
              low === undefined || high === undefined ? value : [value, low, high],
            ]),
          ),
        })),
    ),
  };
}

function readEntry(file: string): Entry {
  return upToDateEntry(readJsonFile(file, { format: FORMAT, version: VERSION, schema: entrySchema }));
}

function isWhole(file: string): boolean {
  try {
    return !!readEntry(file);
  } catch {
    return false;
  }
}

/** The name follows from the run's content, so adding it again finds it there, or mends a copy that was cut short. */
export function addEntry(folder: string, entry: Entry): { file: string; isNew: boolean } {
  const file = path.join(folder, `${entry.startedAt.slice(0, 10)}-${entry.id}.json`);
  const isNew = !isWhole(file);
  if (isNew) writeAtomically(file, `${JSON.stringify(entry)}\n`);
  return { file, isNew };
}

/** The entries in the order of their commits, and a message for each file that could not be read. */
export function readHistory(folder: string): { entries: Entry[]; damaged: string[] } {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`There is no history folder ${folder}. Start one with statebench history add.`);
  }
  const byId = new Map<string, Entry>();
  const damaged: string[] = [];
  const files = [folder, path.join(folder, RUNS_FOLDER)]
    .filter(existsSync)
    .flatMap((parent) => readdirSync(parent).map((name) => path.join(parent, name)));
  for (const file of files.filter((name) => name.endsWith(".json"))) {
    try {
      const entry = readEntry(file);
      byId.set(entry.id, entry);
    } catch (error) {
      damaged.push(messageOf(error));
    }
  }
  const committed = ({ git, startedAt }: Entry): number => Date.parse(git?.committedAt ?? startedAt);
  const entries = [...byId.values()].sort(
    (a, b) => committed(a) - committed(b) || a.startedAt.localeCompare(b.startedAt),
  );
  return { entries, damaged };
}
