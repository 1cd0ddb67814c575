// Times a journey. In a round, each app takes the whole of it once, in a seeded order.

import { isSettled } from "../../core/results/summary.ts";
import { endSampling, FEWEST_ROUNDS, type Stage, takeRounds, timedCells } from "../../core/run/rounds.ts";
import { seededRandom, shuffled } from "../../core/support/random.ts";
import type { JourneyPlan, PlannedApp } from "../plan/plan.ts";
import type { Cell } from "../results.ts";
import { fail, type JourneyJob, travel } from "./job.ts";
import { Stopwatch } from "./stopwatch.ts";

/** With one app there is no ratio to settle, so a rough time will do. */
function secondsFor({ settings }: JourneyPlan, apps: number): number {
  return settings.maxTime ?? (settings.quick || apps === 1 ? 15 : 90);
}

const isTimed = ({ status, isNeverIdle }: Cell): boolean => status === "ok" && !isNeverIdle;

async function timeApp(job: JourneyJob, app: PlannedApp, index: number): Promise<void> {
  const cells = job.results.cells.filter(({ store }) => store === app.id);
  if (!cells.some(isTimed)) return;
  const { steps, failure } = await travel(
    job,
    app,
    { cells, isWanted: isTimed },
    () => new Stopwatch(job.plan.settings.cpuThrottle),
  );
  for (const [place, { reading, neverIdle }] of steps.entries()) {
    const cell = cells[place] as Cell;
    if (isTimed(cell) && !neverIdle)
      cell.rounds.push({ index, update: reading.update, frames: [reading.frame] });
  }
  if (failure) await fail(job, app, cells, steps.length, failure);
}

export async function timeJourney(job: JourneyJob, apps: readonly PlannedApp[]): Promise<void> {
  const { results, plan } = job;
  let index = Math.max(-1, ...results.cells.flatMap(({ rounds }) => rounds.map((round) => round.index))) + 1;
  let lastSeconds = 0;
  const stage: Stage = {
    label: () => `${plan.id}: round ${index + 1}`,
    next(secondsLeft) {
      const hasTime = index < FEWEST_ROUNDS.answer || lastSeconds < secondsLeft;
      const isDone = results.comparisons.every((key) =>
        isSettled(timedCells(results, key), results, "update-ms"),
      );
      return hasTime && !isDone ? results.comparisons : [];
    },
    async take() {
      const start = performance.now();
      for (const app of shuffled(apps, seededRandom(plan.settings.seed + index)))
        await timeApp(job, app, index);
      index++;
      lastSeconds = (performance.now() - start) / 1000;
    },
  };
  await takeRounds(job, [stage], secondsFor(plan, apps.length));
  for (const comparison of results.comparisons) endSampling(results, comparison, "update-ms");
}
