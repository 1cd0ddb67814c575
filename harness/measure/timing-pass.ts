import { sum } from "simple-statistics";
import { Crash } from "../browser/tab.ts";
import { comparisonName, sameComparison } from "../results/keys.ts";
import type { Cell, Comparison } from "../results/schema.ts";
import { isSettled } from "../results/summary.ts";
import { failCell, findCell, type Job, kindOf, type Screen, screensOf } from "./job.ts";
import { asFailure } from "./lab.ts";
import { Pages } from "./pages.ts";
import { timeRound } from "./round.ts";
import { FEWEST_ROUNDS, isFullRound, ROUNDS, timingSeconds } from "./schedule.ts";

const cellsOf = ({ results }: Job, comparison: Comparison): Cell[] =>
  results.cells.filter((cell) => cell.status === "ok" && sameComparison(cell, comparison));

const roundsOf = (job: Job, comparison: Comparison): number =>
  Math.max(0, ...cellsOf(job, comparison).map(({ rounds }) => rounds.length));

/**
 * A screen's first update is its main operation, and comes before others have shown V8 other shapes.
 * Mounts come last, or their garbage would be collected in the others.
 */
function inOrder(job: Job, screen: Screen): Screen {
  const place = (key: Comparison): number => ["update", "stream", "mount"].indexOf(kindOf(job, key) ?? "");
  return { ...screen, comparisons: screen.comparisons.toSorted((a, b) => place(a) - place(b)) };
}

/** The seconds that each comparison's last round took. */
type Costs = Map<Comparison, number>;

/** What a screen's next round takes: all that is due if that fits, or else its main operation, or else what is owed. */
function nextOf(job: Job, { comparisons }: Screen, costs: Costs, secondsLeft: number): Comparison[] {
  const [main] = comparisons as [Comparison];
  const open = comparisons.filter(({ stopped }) => !stopped);
  const owed = open.filter((key) => roundsOf(job, key) < (key === main ? FEWEST_ROUNDS : ROUNDS.forAll));
  const least = open.filter((key) => key === main || owed.includes(key));
  const due = main.stopped || isFullRound(job.plan.settings, roundsOf(job, main)) ? open : least;
  return [due, least].find((keys) => sum(keys.map((key) => costs.get(key) ?? 0)) < secondsLeft) ?? owed;
}

async function timeScreen(job: Job, screen: Screen, due: Comparison[], costs: Costs): Promise<void> {
  const pages = new Pages(job, screen);
  for (const comparison of due) {
    const start = performance.now();
    const isMain = comparison === screen.comparisons[0];
    try {
      await job.lab.retrying(comparisonName(comparison), () =>
        timeRound(job, comparison, pages, isMain).catch(async (error) => {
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
    costs.set(comparison, (performance.now() - start) / 1000);
    if (isSettled(cellsOf(job, comparison), job.results)) comparison.stopped = "precision";
  }
  await pages.close();
}

/**
 * Adds rounds to every comparison that is still too wide, until none is or time runs out. A round goes
 * through all the screens, so a comparison's rounds are spread over the run and a slow minute hits only one.
 */
export async function timingPass(job: Job): Promise<void> {
  const { results } = job;
  const limit = timingSeconds(job.plan.settings, results);
  const screens = screensOf(job).map((screen) => inOrder(job, screen));
  const costs: Costs = new Map();
  for (let isBusy = true; isBusy; ) {
    isBusy = false;
    for (const screen of screens) {
      const secondsLeft = limit - results.timingSeconds;
      const due = nextOf(job, screen, costs, secondsLeft);
      if (!due[0]) continue;
      isBusy = true;
      job.lab.options.onProgress?.({
        label: `Timing ${screen.scenario} ${screen.size}: round ${roundsOf(job, due[0]) + 1}`,
        secondsLeft: Math.max(1, secondsLeft),
      });
      const start = performance.now();
      await timeScreen(job, screen, due, costs);
      results.timingSeconds += (performance.now() - start) / 1000;
      job.save();
    }
  }
  for (const comparison of results.comparisons) comparison.stopped ??= "time";
}
