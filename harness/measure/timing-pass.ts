import { Crash } from "../browser/tab.ts";
import { comparisonName, sameComparison } from "../results/keys.ts";
import type { Cell, Comparison } from "../results/schema.ts";
import { precisionOf } from "../results/summary.ts";
import { failCell, findCell, type Job, kindOf, type Screen, screensOf } from "./job.ts";
import { asFailure } from "./lab.ts";
import { Pages } from "./pages.ts";
import { timeRound } from "./round.ts";
import { budgetFor, fewestRounds, firstTurns, nextTurns, type Pace, timingSeconds } from "./schedule.ts";

const cellsOf = ({ results }: Job, comparison: Comparison): Cell[] =>
  results.cells.filter((cell) => cell.status === "ok" && sameComparison(cell, comparison));

const roundsOf = (job: Job, comparison: Comparison): number =>
  Math.max(0, ...cellsOf(job, comparison).map(({ rounds }) => rounds.length));

function isNarrowEnough(job: Job, comparison: Comparison): boolean {
  const cells = cellsOf(job, comparison);
  return cells.every((cell) => precisionOf(cell, cells, job.results)?.met ?? true);
}

/**
 * The screens that still need rounds. A scenario's first update is its headline, so it comes before other
 * operations have shown V8 other shapes. Mounts come last, or their garbage would be collected in others.
 */
function unfinished(job: Job): Screen[] {
  const isMount = (comparison: Comparison): number => Number(kindOf(job, comparison) === "mount");
  return screensOf(job).flatMap((screen) => {
    const comparisons = screen.comparisons
      .filter(({ stopped }) => !stopped)
      .sort((a, b) => isMount(a) - isMount(b));
    return comparisons.length > 0 ? { ...screen, comparisons } : [];
  });
}

/** One round of one screen. It adds what its turns and its drawing cost to `pace`. */
async function timeScreen(job: Job, screen: Screen, turns: number, pace: Pace): Promise<void> {
  const budget = budgetFor(job.plan.settings, job.results, turns, job.warmUps);
  const pages = new Pages(job, screen);
  for (const comparison of screen.comparisons) {
    try {
      const { turn, drawing } = await job.lab.retrying(comparisonName(comparison), () =>
        timeRound(job, comparison, pages, budget).catch(async (error) => {
          await pages.close();
          throw error;
        }),
      );
      pace.turn += turn;
      pace.drawing += drawing;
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
}

/**
 * Adds rounds to every comparison that is still too wide, until none is or time runs out. A round goes
 * through all of them, so a comparison's rounds are spread over the run and a slow minute hits only one.
 */
export async function timingPass(job: Job): Promise<void> {
  const { results } = job;
  const { settings } = job.plan;
  const limit = timingSeconds(settings, results);
  const secondsLeft = (): number => limit - results.timingSeconds;
  const open = (): Comparison[] => results.comparisons.filter(({ stopped }) => !stopped);
  let last: Pace | undefined;

  while (open().length > 0) {
    const cells = Math.max(1, open().flatMap((comparison) => cellsOf(job, comparison)).length);
    const roundsDone = Math.max(...open().map((comparison) => roundsOf(job, comparison)));
    const fitting = last && nextTurns(settings, results, { secondsLeft: secondsLeft(), roundsDone }, last);
    if (last ? fitting === undefined : secondsLeft() <= 0) {
      for (const comparison of open())
        if (roundsOf(job, comparison) >= fewestRounds(settings, results)) comparison.stopped = "time";
    }

    const turns = fitting ?? firstTurns(settings, results, cells);
    const before = results.timingSeconds;
    const pace: Pace = { overhead: 0, drawing: 0, turn: 0 };
    for (const screen of unfinished(job)) {
      job.lab.options.onProgress?.({
        label: `Timing ${screen.scenario} ${screen.size}: round ${roundsOf(job, screen.comparisons[0] as Comparison) + 1}`,
        secondsLeft: Math.max(1, secondsLeft()),
      });
      const start = performance.now();
      await timeScreen(job, screen, turns, pace);
      results.timingSeconds += (performance.now() - start) / 1000;
      job.save();
    }
    last = { ...pace, overhead: results.timingSeconds - before - pace.drawing - turns * pace.turn };
  }
}
