import { sum } from "simple-statistics";
import { Crash } from "../browser/tab.ts";
import { comparisonName } from "../results/keys.ts";
import type { Comparison } from "../results/schema.ts";
import { failCell, findCell, type Job, kindOf, type Screen, screensOf } from "./job.ts";
import { asFailure } from "./lab.ts";
import { Pages } from "./pages.ts";
import { timeRound } from "./round.ts";
import { type Stage, takeRounds, timedCells } from "./rounds.ts";
import { FEWEST_ROUNDS, isFullRound, ROUNDS, timingSeconds } from "./schedule.ts";

const roundsOf = (job: Job, comparison: Comparison): number =>
  Math.max(0, ...timedCells(job.results, comparison).map(({ rounds }) => rounds.length));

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
  }
  await pages.close();
}

export function timingPass(job: Job): Promise<void> {
  const costs: Costs = new Map();
  const stages = screensOf(job)
    .map((screen) => inOrder(job, screen))
    .map(
      (screen): Stage => ({
        next: (secondsLeft) => nextOf(job, screen, costs, secondsLeft),
        label: ([first]) =>
          `${screen.scenario} ${screen.size}: round ${roundsOf(job, first as Comparison) + 1}`,
        take: (due) => timeScreen(job, screen, due, costs),
      }),
    );
  return takeRounds(job, stages, timingSeconds(job.plan.settings, job.results));
}
