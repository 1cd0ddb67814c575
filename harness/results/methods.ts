// The versions of the method. Only this file knows what the earlier ones did, so that stored runs keep the
// figures that were cited from them. docs/results.md says what each version is.
import { mean } from "simple-statistics";
import { midmean } from "../stats/estimate.ts";
import { inPlainWords } from "./earlier-words.ts";
import type { Results, Round } from "./schema.ts";

/** What measures today. */
export const METHOD = { steps: 2, statistics: 6 };

/** A run as the statistics take it. */
export interface Reading extends Results {
  /** Whether the cells of a comparison share their variance, in a report and in a gate. */
  sharesVariance: Record<"report" | "gate", boolean>;
  /** Whether early-ms is paired by turn, and so has an early-ratio, which ranks. */
  pairsNewPages: boolean;
}

/** A gauge gave the load of the core beside each slice, and times are as they would be on a quiet one. */
const unloaded = (slices: readonly number[][], loads: readonly number[] = []): number[][] =>
  slices.map((slice, turn) => slice.map((time) => time / (loads[turn] ?? 1)));

const fastestQuarter = (values: readonly number[]): number =>
  mean(values.toSorted((a, b) => a - b).slice(0, Math.max(1, Math.round(values.length / 4))));

const logOf = (microseconds: number): number => Math.log(Math.max(microseconds, 1));

/** In statistical methods 2 to 4, built-in code had one time for all of a round's pages, in place of paired slices. */
export function upToDateRound(round: Round): Round & { oneTime?: number } {
  const { slices, frames, fastest, loads, copies = [] } = round;
  if (!loads && !fastest) return round;
  const pageLog = (page: number[][], place: number): number => {
    const samples = unloaded(page, place === 0 ? loads?.slices : loads?.copies?.[place - 1]);
    return fastest ? logOf(fastestQuarter(samples.flat())) : midmean(samples.map(midmean).map(logOf));
  };
  return {
    ...round,
    slices: unloaded(slices, loads?.slices),
    frames: frames?.map((time, place) => time / (loads?.frames?.[place] ?? 1)),
    oneTime: Math.exp(mean([slices, ...copies].map(pageLog))),
  };
}

/** Whatever reads figures from a run starts here. It is a copy, since a run's id is the hash of what was stored. */
export function upToDate(results: Results): Reading {
  const statistics = results.method?.statistics ?? 1;
  return {
    ...results,
    scenarios: results.scenarios.map(inPlainWords),
    cells: results.cells.map((cell) =>
      statistics < 5 ? { ...cell, rounds: cell.rounds.map(upToDateRound) } : cell,
    ),
    sharesVariance: { report: statistics >= 2, gate: statistics >= 5 },
    pairsNewPages: statistics >= 6,
  };
}

/** What a report must add about a run that was not measured as runs are today. */
export function methodNotes({ cells, method }: Results): string[] {
  const rounds = cells.flatMap((cell) => cell.rounds);
  return [
    (method?.statistics ?? 1) < 6 &&
      "This run is of an earlier method, and keeps its figures. Its drawn times have no ratios, and the script time of a warmed page ranks every operation.",
    rounds.some(({ loads }) => loads) &&
      "A fixed piece of work was timed beside every slice and drawn update, and each time is scaled by it to the speed of a quiet core.",
    rounds.some(({ fastest }) => fastest) &&
      "A warmed round's time is the mean of its fastest quarter of samples, and not of its middle half.",
  ].filter((note) => note !== false);
}

/** A run's versions, under the names that a history entry gives them. */
export type Versions = { method?: unknown; timing?: unknown; journeys?: unknown };

/** Whether two runs can be compared: for each kind of figure that cannot, the change of method that moved it. */
export function methodChanges(
  a: Versions,
  b: Versions,
): Partial<Record<"calls" | "times" | "counts", string>> {
  const parts = [
    ["calls", "measuring", a.method ?? 1, b.method ?? 1],
    ["times", "timing", a.timing ?? "4 or earlier", b.timing ?? "4 or earlier"],
    ["counts", "journeys", a.journeys ?? "none", b.journeys ?? "none"],
  ];
  return Object.fromEntries(
    parts
      .filter(([, , before, after]) => before !== after)
      .map(([moved, what, before, after]) => [
        moved,
        `method of ${what}, which moves ${moved}: ${before} → ${after}`,
      ]),
  );
}
