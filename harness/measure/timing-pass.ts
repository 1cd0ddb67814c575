import { Crash } from "../browser/tab.ts";
import { comparisonName, groupBy, sameComparison } from "../results/keys.ts";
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

/** The screens that still need rounds, by the pages that they can share. */
function unfinished(job: Job): Screen[][] {
  // Mounts come last: the garbage that they leave would be collected during the other operations.
  const isMount = (comparison: Comparison): number => Number(kindOf(job, comparison) === "mount");
  const screens = screensOf(job).flatMap((screen) => {
    const comparisons = screen.comparisons
      .filter(({ stopped }) => !stopped)
      .sort((a, b) => isMount(a) - isMount(b));
    return comparisons.length > 0 ? { ...screen, comparisons } : [];
  });
  // A user's scenario may leave anything behind, so it has pages of its own.
  const pageOf = ({ scenario, size }: Screen): string =>
    `${job.plan.scenarios.find(({ id }) => id === scenario)?.kit?.id ?? `own ${scenario}`}/${size}`;
  return [...groupBy(screens, pageOf).values()];
}

/** One round of screens that share pages. Gives the seconds that went into slices. */
async function timeScreens(
  job: Job,
  screens: Screen[],
  slicesMs: number,
  secondsLeft: () => number,
): Promise<number> {
  const operations = screens.flatMap(({ comparisons }) => comparisons).length;
  const budget = budgetFor(job.plan.settings, operations, slicesMs, job.warmUps);
  const pages = new Pages(job, screens, budget.warmUp);
  let sliceSeconds = 0;
  for (const screen of screens) {
    const start = performance.now();
    job.lab.options.onProgress?.({
      label: `Timing ${screen.scenario} ${screen.size}: round ${roundsOf(job, screen.comparisons[0] as Comparison) + 1}`,
      secondsLeft: Math.max(1, secondsLeft()),
    });
    for (const comparison of screen.comparisons) {
      try {
        sliceSeconds += await job.lab.retrying(comparisonName(comparison), () =>
          timeRound(job, screen, comparison, pages, budget).catch(async (error) => {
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
    if (screen === screens.at(-1)) await pages.close();
    job.results.timingSeconds += (performance.now() - start) / 1000;
    job.save();
  }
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
    for (const screens of unfinished(job))
      slices += await timeScreens(
        job,
        screens,
        slicesMs ?? (nextSlicesMs(settings, 0, cells) as number),
        secondsLeft,
      );
    last = { overhead: results.timingSeconds - before - slices };
  }
}
