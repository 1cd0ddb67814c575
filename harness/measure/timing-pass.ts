import { Crash } from "../browser/tab.ts";
import { comparisonName, sameComparison } from "../results/keys.ts";
import type { Cell, Comparison } from "../results/schema.ts";
import { precisionOf } from "../results/summary.ts";
import { failCell, findCell, type Job, kindOf, type Screen, screensOf } from "./job.ts";
import { asFailure } from "./lab.ts";
import { Pages } from "./pages.ts";
import { timeRound } from "./round.ts";
import { budgetFor, fewestRounds, nextSlicesMs, type Pace, timingSeconds } from "./schedule.ts";

const cellsOf = ({ results }: Job, comparison: Comparison): Cell[] =>
  results.cells.filter((cell) => cell.status === "ok" && sameComparison(cell, comparison));

const roundsOf = (job: Job, comparison: Comparison): number =>
  Math.max(0, ...cellsOf(job, comparison).map(({ rounds }) => rounds.length));

function isNarrowEnough(job: Job, comparison: Comparison): boolean {
  const cells = cellsOf(job, comparison);
  return cells.every((cell) => precisionOf(cell, cells, job.results)?.met ?? true);
}

/**
 * The screens that still need rounds. A scenario's first update is its headline, so it comes when the page
 * is warmest. Mounts come last, or their garbage would be collected in other operations.
 */
function unfinished(job: Job): Screen[] {
  const isMount = (comparison: Comparison): number => Number(kindOf(job, comparison) === "mount");
  return screensOf(job).flatMap((screen) => {
    const comparisons = screen.comparisons
      .filter(({ stopped }) => !stopped)
      .reverse()
      .sort((a, b) => isMount(a) - isMount(b));
    return comparisons.length > 0 ? { ...screen, comparisons } : [];
  });
}

/** One round of one screen. Gives the seconds that were no overhead of the next. */
async function timeScreen(job: Job, screen: Screen, slicesMs: number): Promise<number> {
  const budget = budgetFor(job.plan.settings, {
    operations: screen.comparisons.length,
    slicesMs,
    isWide: job.results.comparisons.length > 4,
    warmUps: job.warmUps,
  });
  const pages = new Pages(job, screen, budget.warmUp);
  let sliceSeconds = 0;
  for (const comparison of screen.comparisons) {
    try {
      sliceSeconds += await job.lab.retrying(comparisonName(comparison), () =>
        timeRound(job, comparison, pages, budget).catch(async (error) => {
          await pages.close();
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
  await pages.close(true);
  return sliceSeconds;
}

/**
 * Adds rounds to every comparison that is still too wide, until none is or time runs out. A round goes
 * through all of them, so a comparison's rounds are spread over the run and a slow minute hits only one.
 */
export async function timingPass(job: Job): Promise<void> {
  const { results } = job;
  const { settings } = job.plan;
  const limit = timingSeconds(settings, results.comparisons.length);
  const secondsLeft = (): number => limit - results.timingSeconds;
  const open = (): Comparison[] => results.comparisons.filter(({ stopped }) => !stopped);
  let last: Pace | undefined;

  while (open().length > 0) {
    const cells = Math.max(1, open().flatMap((comparison) => cellsOf(job, comparison)).length);
    const slicesMs = secondsLeft() > 0 ? nextSlicesMs(settings, secondsLeft(), cells, last) : undefined;
    for (const comparison of slicesMs === undefined ? open() : []) {
      if (roundsOf(job, comparison) >= fewestRounds(settings, results.comparisons.length))
        comparison.stopped = "time";
    }

    const before = results.timingSeconds;
    let slices = 0;
    for (const screen of unfinished(job)) {
      job.lab.options.onProgress?.({
        label: `Timing ${screen.scenario} ${screen.size}: round ${roundsOf(job, screen.comparisons[0] as Comparison) + 1}`,
        secondsLeft: Math.max(1, secondsLeft()),
      });
      const start = performance.now();
      slices += await timeScreen(job, screen, slicesMs ?? (nextSlicesMs(settings, 0, cells) as number));
      results.timingSeconds += (performance.now() - start) / 1000;
      job.save();
    }
    last = { overhead: results.timingSeconds - before - slices };
  }
}
