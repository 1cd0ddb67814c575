import { Crash } from "../browser/tab.ts";
import { comparisonName, sameComparison } from "../results/keys.ts";
import type { Cell, Comparison } from "../results/schema.ts";
import { precisionOf } from "../results/summary.ts";
import { FEWEST_ROUNDS } from "../stats/timing.ts";
import { failCell, findCell, type Job, kindOf, type Screen, screensOf } from "./job.ts";
import { asFailure } from "./lab.ts";
import { closePages, type Pages, timeRound } from "./round.ts";
import { type Budget, roundBudget, timingSeconds } from "./schedule.ts";

const cellsOf = ({ results }: Job, comparison: Comparison): Cell[] =>
  results.cells.filter((cell) => cell.status === "ok" && sameComparison(cell, comparison));

const roundsOf = (job: Job, comparison: Comparison): number =>
  Math.max(0, ...cellsOf(job, comparison).map(({ rounds }) => rounds.length));

function isNarrowEnough(job: Job, comparison: Comparison): boolean {
  const cells = cellsOf(job, comparison);
  return cells.every((cell) => precisionOf(cell, cells, job.results)?.met ?? true);
}

async function timeScreen(
  job: Job,
  screen: Screen,
  comparisons: Comparison[],
  budget: Budget,
): Promise<void> {
  const pages: Pages = new Map();
  // Mounts come last: the garbage that they leave would be collected during the other operations.
  const isMount = (comparison: Comparison): number => Number(kindOf(job, comparison) === "mount");
  for (const comparison of comparisons.toSorted((a, b) => isMount(a) - isMount(b))) {
    try {
      await job.lab.retrying(comparisonName(comparison), () =>
        timeRound(job, screen, comparison, pages, budget).catch(async (error) => {
          await closePages(pages);
          throw error;
        }),
      );
    } catch (error) {
      const failure = asFailure(error);
      for (const contender of job.contenders) {
        const cell = findCell(job, comparison, contender);
        const isBlamed = !(error instanceof Crash && error.what === "tab") || contender.id === error.store;
        if (cell?.status === "ok" && isBlamed) failCell(job, contender, cell, failure);
      }
    }
    if (isNarrowEnough(job, comparison)) comparison.stopped = "precision";
  }
  await closePages(pages);
}

/**
 * Adds rounds to every comparison that is still too wide, until none is or time runs out. The screens
 * take turns, so a comparison's rounds are spread over the run and a slow minute hits only one of them.
 */
export async function timingPass(job: Job): Promise<void> {
  const { results, plan, contenders } = job;
  const limit = timingSeconds(plan.settings, results.comparisons.length);
  const budget = roundBudget(plan.settings, results.comparisons.length, contenders.length);
  const lastSeconds = new Map<Screen, number>();
  const screens = screensOf(job);

  while (results.comparisons.some(({ stopped }) => !stopped)) {
    for (const screen of screens) {
      const isOutOfTime = results.timingSeconds + (lastSeconds.get(screen) ?? 0) > limit;
      for (const comparison of screen.comparisons) {
        if (isOutOfTime && roundsOf(job, comparison) >= FEWEST_ROUNDS) comparison.stopped ??= "time";
      }
      const open = screen.comparisons.filter(({ stopped }) => !stopped);
      if (!open[0]) continue;

      job.lab.options.onProgress?.({
        label: `Timing ${screen.scenario} ${screen.size}: round ${roundsOf(job, open[0]) + 1}`,
        secondsLeft: Math.max(limit - results.timingSeconds, lastSeconds.get(screen) ?? 0),
      });
      const start = performance.now();
      await timeScreen(job, screen, open, budget);
      const seconds = (performance.now() - start) / 1000;
      lastSeconds.set(screen, seconds);
      results.timingSeconds += seconds;
      job.save();
    }
  }
}
