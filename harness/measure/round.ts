import { setTimeout as setDelay } from "node:timers/promises";
import { sum } from "simple-statistics";
import type { Tab } from "../browser/tab.ts";
import type { Slice } from "../page/protocol.ts";
import type { Comparison, Round } from "../results/schema.ts";
import { seededRandom } from "../support/random.ts";
import { findCell, type Job, kindOf } from "./job.ts";
import type { Pages, Seat } from "./pages.ts";
import { EARLY, isFullRound, routineFor, sliceFor, turnsFor } from "./schedule.ts";
import { calibrateThrottle } from "./throttle.ts";

interface Entry extends Seat {
  round: Round;
  slice: Slice;
  turns: number;
}

type Work = (tab: Tab, entry: Entry) => Promise<unknown>;

/** The throttle's rate is found on warm pages, so new ones use that of the round before. */
const throttleRates = new WeakMap<Comparison, number>();

async function timeEarlyStep(tab: Tab, { round }: Entry): Promise<void> {
  const { early = [] } = round;
  if (early.length < EARLY.fewestSteps || sum(early) < EARLY.mostMs * 1000)
    round.early = [...early, await tab.call("answer")];
}

/**
 * One round of one comparison. All contenders are alive, and one at a time is active. Samples are kept only
 * if the screen is right at the end. A screen's main operation is the one that finds the pages new.
 */
export async function timeRound(
  job: Job,
  comparison: Comparison,
  pages: Pages,
  isMain: boolean,
): Promise<void> {
  const { settings } = job.plan;
  const routine = routineFor(settings);
  const kind = kindOf(job, comparison);
  const isThrottled = settings.cpuThrottle > 1;
  const seats = job.contenders.flatMap((contender) => {
    const cell = findCell(job, comparison, contender);
    return cell?.status === "ok" ? { contender, cell } : [];
  });
  const index = Math.max(0, ...seats.map(({ cell }) => cell.rounds.length));
  const random = seededRandom(settings.seed + index * 7919 + job.results.comparisons.indexOf(comparison));
  const entries = seats.map(
    (seat): Entry => ({
      ...seat,
      round: { index, warmUp: 0, slices: [] },
      slice: sliceFor(1, false),
      turns: 0,
    }),
  );
  const takeTurn = (work: Work, rate?: number): Promise<void> => pages.takeTurn(entries, random, work, rate);
  // It restarts the operation's steps, so that every contender plays the same ones.
  const select = (tab: Tab): Promise<void> => tab.call("select", comparison.operation);

  const earlyRate = isThrottled ? throttleRates.get(comparison) : 1;
  const isEarly = isMain && kind === "update" && routine.frameSamples > 0 && earlyRate !== undefined;
  if (isEarly) {
    await pages.prepare(entries, random, (tab) => select(tab).then(() => tab.call("draw", true)));
    for (let step = 0; step < EARLY.steps; step++)
      await Promise.all([takeTurn(timeEarlyStep, earlyRate), setDelay(EARLY.apartMs)]);
  }

  await pages.prepare(entries, random, async (tab, entry) => {
    // One page's frames would compete with the next page's turn.
    await tab.call("draw", false);
    await select(tab);
    const { steps, stepMs } = await tab.call(
      "warmUp",
      Array(job.warmUps ?? 1)
        .fill(routine.warmUp)
        .flat(),
    );
    entry.round.warmUp = steps;
    entry.slice = sliceFor(stepMs, isThrottled);
    entry.turns = turnsFor(routine, stepMs);
    await select(tab);
  });
  const rate = isThrottled ? await calibrateThrottle(settings.cpuThrottle, takeTurn) : 1;
  throttleRates.set(comparison, rate);

  for (let turn = 0; turn < routine.turns; turn++) {
    await takeTurn(async (tab, { round, slice, turns }) => {
      if (turn < turns) round.slices.push(await tab.call("slice", slice));
    }, rate);
  }

  // Mounts are drawn only on request, since that takes long.
  const frameSamples = kind === "mount" && !settings.frames ? 0 : routine.frameSamples;
  const draws = !isEarly || settings.frames || isFullRound(settings, index);
  await takeTurn(async (tab, { round }) => {
    if (draws && (frameSamples > 0 || kind === "stream")) {
      await tab.call("draw", true);
      if (frameSamples > 0) round.frames = await tab.call("frames", frameSamples);
      if (kind === "stream") round.stream = await tab.call("stream", routine.streamUpdates);
      await tab.call("draw", false);
    }
    await tab.call("check", `round ${index + 1} of ${comparison.operation}`);
  }, rate);
  for (const { cell, round } of entries) if (cell.status === "ok") cell.rounds.push(round);
}
