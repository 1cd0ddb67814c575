// The loop of rounds, for scenarios and journeys alike.

import { sameComparison } from "../results/keys.ts";
import type { Cell, Comparison, Results } from "../results/schema.ts";
import { isSettled, type Table } from "../results/summary.ts";
import type { Running } from "./kind.ts";

/** Comparisons that are timed in the same pages: those of a screen, or the steps of a journey. */
export interface Stage<Run extends Results = Results> {
  /** What its next round takes. Nothing, if it is done. */
  next(secondsLeft: number): Comparison<Run>[];
  label(due: Comparison<Run>[]): string;
  take(due: Comparison<Run>[]): Promise<void>;
}

/** Rounds that are taken even when time has run out, by what rests on them. */
export const FEWEST_ROUNDS = { answer: 3, warmedMain: 2, other: 1 };

export const timedCells = <Run extends Results>({ cells }: Run, comparison: Comparison): Cell<Run>[] =>
  cells.filter((cell) => cell.status === "ok" && !cell.isNeverIdle && sameComparison(cell, comparison));

/** Records why sampling has ended, by the time that the comparison is ranked by. */
export function endSampling(results: Results, comparison: Comparison, rankedBy: Table["rankedBy"]): void {
  comparison.stopped = isSettled(timedCells(results, comparison), results, rankedBy) ? "precision" : "time";
}

/**
 * Adds rounds to every comparison that is still too wide, until none is or time runs out. A round goes
 * through all the stages, so a comparison's rounds are spread over the run and a slow minute hits only one.
 */
export async function takeRounds(
  { results, driver, save }: Omit<Running, "writeFile">,
  stages: readonly Stage[],
  seconds: number,
  secondsLater = 0,
): Promise<void> {
  for (let isBusy = true; isBusy; ) {
    isBusy = false;
    for (const stage of stages) {
      const secondsLeft = seconds - results.timingSeconds;
      const due = stage.next(secondsLeft);
      if (due.length === 0) continue;
      isBusy = true;
      driver.options.onProgress?.({
        label: `Timing ${stage.label(due)}`,
        secondsLeft: Math.max(1, secondsLeft + secondsLater),
      });
      const start = performance.now();
      await stage.take(due);
      results.timingSeconds += (performance.now() - start) / 1000;
      save();
    }
  }
}
