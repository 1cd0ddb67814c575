import { geometricMean } from "simple-statistics";
import type { Tab } from "../browser/tab.ts";
import type { Slice } from "../page/protocol.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Cell, Comparison, Round } from "../results/schema.ts";
import { midmean } from "../stats/estimate.ts";
import { seededRandom, shuffled } from "../support/random.ts";
import { findCell, isBuiltIn, type Job, kindOf } from "./job.ts";
import type { Pages } from "./pages.ts";
import { type Budget, FEWEST_TURNS, SLOW_STEP_MS, sliceFor } from "./schedule.ts";

interface Entry {
  contender: Contender;
  cell: Cell;
  round: Round;
  slice: Slice;
}

type TakeTurns = (work: (tab: Tab, entry: Entry) => Promise<unknown>, rate?: number) => Promise<void>;

const CALIBRATING_TURNS = 3;

/** How many times slower each contender's steps are at a rate. */
async function slowdownsAt(rate: number, takeTurns: TakeTurns): Promise<Map<Entry, number>> {
  const logs = new Map<Entry, number[]>();
  for (let turn = 0; turn < CALIBRATING_TURNS; turn++) {
    await takeTurns(async (tab, entry) => {
      const time = async (): Promise<number> => Math.max(1, midmean(await tab.call("slice", entry.slice)));
      const [usual, slowed] = [await time(), await tab.throttled(rate, time)];
      logs.set(entry, [...(logs.get(entry) ?? []), Math.log(slowed / usual)]);
    });
  }
  return new Map([...logs].map(([entry, all]) => [entry, Math.exp(midmean(all))]));
}

/**
 * Chrome's throttle overshoots, by an amount that depends on the machine and the work. This finds the one
 * rate, for all contenders alike, that gives the slowdown asked for, and records what each then gets.
 */
async function calibrateThrottle(wanted: number, takeTurns: TakeTurns): Promise<number> {
  const first = [...(await slowdownsAt(wanted, takeTurns)).values()];
  if (first.length === 0) return wanted;
  const overshoot = (geometricMean(first) - 1) / (wanted - 1);
  const rate = 1 + (wanted - 1) / Math.min(3, Math.max(0.5, overshoot));
  for (const [{ round }, slowdown] of await slowdownsAt(rate, takeTurns))
    round.slowdown = Number(slowdown.toPrecision(3));
  return rate;
}

/**
 * One round of one comparison. All contenders are alive, and one at a time is active, in a seeded order
 * that changes with every turn. Samples are kept only if the screen is right at the end.
 * Gives the seconds that the next round need not spend again: the slices' budget, and the last drawing.
 */
export async function timeRound(
  job: Job,
  comparison: Comparison,
  pages: Pages,
  budget: Budget,
): Promise<number> {
  const { settings } = job.plan;
  const kind = kindOf(job, comparison);
  const cells = job.contenders.flatMap((contender) => {
    const cell = findCell(job, comparison, contender);
    return cell?.status === "ok" ? { contender, cell } : [];
  });
  const index = Math.max(0, ...cells.map(({ cell }) => cell.rounds.length));
  const random = seededRandom(settings.seed + index * 7919 + job.results.comparisons.indexOf(comparison));
  // Where steps differ in cost, the fastest would stand for the cheap ones alone. Built-in ones are alike.
  const takesFastest = isBuiltIn(job, comparison.scenario) && settings.cpuThrottle === 1;
  const entries = cells.map(
    (entry): Entry => ({
      ...entry,
      round: { index, warmUp: 0, slices: [], ...(takesFastest && { fastest: true }) },
      slice: sliceFor(1, false, false),
    }),
  );
  const working = (): Entry[] => entries.filter(({ cell }) => cell.status === "ok");

  const takeTurns: TakeTurns = async (work, rate = 1) => {
    for (const entry of shuffled(working(), random)) {
      const tab = pages.get(entry.contender);
      await pages.attempt(entry.contender, [entry.cell], () => tab.throttled(rate, () => work(tab, entry)));
    }
  };

  await pages.ready(shuffled(entries, random));

  let slowestMs = 0;
  await takeTurns(async (tab, entry) => {
    await tab.call("select", comparison.operation);
    const { steps, stepMs } = await tab.call("warmUp", budget.refresh);
    entry.round.warmUp = steps + (pages.warmUps.get(entry.cell) ?? 0);
    entry.slice = sliceFor(stepMs, settings.cpuThrottle > 1, takesFastest);
    slowestMs = Math.max(slowestMs, stepMs * settings.cpuThrottle);
    // From here on, every contender plays the same sequence of steps.
    await tab.call("select", comparison.operation);
  });
  const rate = settings.cpuThrottle > 1 ? await calibrateThrottle(settings.cpuThrottle, takeTurns) : 1;

  const isSlow = slowestMs > SLOW_STEP_MS;
  const fewestTurns = isSlow || settings.quick ? 2 : FEWEST_TURNS;
  const sliceTime = budget.slicesMs * working().length * settings.cpuThrottle;
  const start = performance.now();
  for (
    let turn = 0;
    working().length > 0 && (turn < fewestTurns || performance.now() < start + sliceTime);
    turn++
  ) {
    await takeTurns(async (tab, { round, slice }) => round.slices.push(await tab.call("slice", slice)), rate);
  }

  // A verdict rests on drawn updates. Mounts are drawn only on request, since that takes long.
  const frameSamples = kind === "mount" && !settings.frames ? 0 : budget.frameSamples;
  const drawingStart = performance.now();
  await takeTurns(async (tab, { round }) => {
    if (index < budget.drawnRounds && (frameSamples > 0 || kind === "stream")) {
      // Otherwise drawing is off: one page's frames would compete with the next page's turn.
      await tab.call("draw", true);
      if (frameSamples > 0) round.frames = await tab.call("frames", frameSamples);
      if (kind === "stream") round.stream = await tab.call("stream", budget.streamUpdates);
      await tab.call("draw", false);
    }
    await tab.call("check", `round ${index + 1} of ${comparison.operation}`);
  }, rate);
  for (const { cell, round } of working()) cell.rounds.push(round);
  const lastDrawing = index === budget.drawnRounds - 1 ? performance.now() - drawingStart : 0;
  return (sliceTime / settings.cpuThrottle + lastDrawing) / 1000;
}
