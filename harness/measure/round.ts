import { geometricMean, median, sum } from "simple-statistics";
import type { Tab } from "../browser/tab.ts";
import type { Gauged, Slice } from "../page/protocol.ts";
import type { Cell, Comparison, Round } from "../results/schema.ts";
import { midmean } from "../stats/estimate.ts";
import { seededRandom, shuffled } from "../support/random.ts";
import { findCell, isBuiltIn, type Job, kindOf } from "./job.ts";
import type { LoadOf } from "./load.ts";
import type { Pages, Seat } from "./pages.ts";
import {
  type Budget,
  baselinePages,
  drawnRounds,
  type Pace,
  sliceFor,
  takesTurn,
  turnsWith,
} from "./schedule.ts";

interface Entry extends Seat {
  cell: Cell;
  round: Round;
  slice: Slice;
  stepMs: number;
  slices: Gauged<number[]>[];
  frames: Gauged<number>[];
}

type TakeTurns = (work: (tab: Tab, entry: Entry) => Promise<unknown>, rate?: number) => Promise<void>;

const CALIBRATING_TURNS = 3;

/** How many times slower each contender's steps are at a rate. */
async function slowdownsAt(rate: number, takeTurns: TakeTurns): Promise<Map<Entry, number>> {
  const logs = new Map<Entry, number[]>();
  for (let turn = 0; turn < CALIBRATING_TURNS; turn++) {
    await takeTurns(async (tab, entry) => {
      const time = async (): Promise<number> =>
        Math.max(1, midmean((await tab.call("slice", entry.slice)).value));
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

const valuesOf = <Value>(samples: readonly Gauged<Value>[]): Value[] => samples.map(({ value }) => value);

/** On a shared machine, one core can run at half speed for a minute while the next is quiet. */
const BUSY_LOAD = 1.15;
const TURNS_ON_A_CORE = 2;

/** A cell's round as it is stored, from its page and any further ones. */
function stored({ round, slices, frames }: Entry, copies: Entry[], loadOf?: LoadOf): Round {
  const [hasCopies, hasFrames] = [copies.length > 0, frames.length > 0];
  return {
    ...round,
    slices: valuesOf(slices),
    ...(hasCopies && { copies: copies.map((copy) => valuesOf(copy.slices)) }),
    ...(hasFrames && { frames: valuesOf(frames) }),
    ...(loadOf && {
      fastest: true,
      loads: {
        slices: slices.map(loadOf),
        ...(hasCopies && { copies: copies.map((copy) => copy.slices.map(loadOf)) }),
        ...(hasFrames && { frames: frames.map(loadOf) }),
      },
    }),
  };
}

/**
 * One round of one comparison. All contenders are alive, and one at a time is active, in a seeded order
 * that changes with every turn. Samples are kept only if the screen is right at the end.
 * Gives the seconds that it spent on drawing, and on each turn.
 */
export async function timeRound(
  job: Job,
  comparison: Comparison,
  pages: Pages,
  budget: Budget,
): Promise<Omit<Pace, "overhead">> {
  const { settings } = job.plan;
  const kind = kindOf(job, comparison);
  const cells = job.contenders.flatMap((contender) => {
    const cell = findCell(job, comparison, contender);
    return cell?.status === "ok" ? { contender, cell } : [];
  });
  const index = Math.max(0, ...cells.map(({ cell }) => cell.rounds.length));
  const random = seededRandom(settings.seed + index * 7919 + job.results.comparisons.indexOf(comparison));
  // A user's code may wait on the clock, which a busy core does not slow. The throttle would slow the gauge too.
  const isGauged = isBuiltIn(job, comparison.scenario) && settings.cpuThrottle === 1;
  const seats = cells.flatMap((entry) => {
    const length =
      isGauged && entry.contender.id === settings.baseline
        ? baselinePages(settings, job.contenders.length)
        : 1;
    return Array.from({ length }, (_, copy) => ({ ...entry, copy }));
  });
  const entries = seats.map(
    (entry): Entry => ({
      ...entry,
      round: { index, warmUp: 0, slices: [] },
      slice: sliceFor(1, false),
      stepMs: 0,
      slices: [],
      frames: [],
    }),
  );
  const working = (): Entry[] => entries.filter(({ cell }) => cell.status === "ok");

  const takeTurns: TakeTurns = async (work, rate = 1) => {
    for (const entry of shuffled(working(), random)) {
      // Another page of its cell may just have failed.
      if (entry.cell.status !== "ok") continue;
      const tab = pages.get(entry);
      await pages.attempt(entry, [entry.cell], () => tab.throttled(rate, () => work(tab, entry)));
    }
  };

  await pages.ready(shuffled(entries, random), async (tab, entry, isNew) => {
    await tab.call("select", comparison.operation);
    const warmUp = budget.warmUp[kind === "mount" ? "mount" : isNew ? "first" : "later"];
    const { steps, stepMs } = await tab.call("warmUp", warmUp);
    entry.round.warmUp = steps;
    entry.stepMs = stepMs;
    entry.slice = sliceFor(stepMs, settings.cpuThrottle > 1);
    // From here on, every contender plays the same sequence of steps.
    await tab.call("select", comparison.operation);
  });
  const rate = settings.cpuThrottle > 1 ? await calibrateThrottle(settings.cpuThrottle, takeTurns) : 1;

  const start = performance.now();
  const slowestMs = Math.max(0, ...working().map(({ stepMs }) => stepMs));
  const sliceMs = sum(working().map(({ slice, stepMs }) => slice.samples * stepMs)) / working().length;
  const turns = turnsWith(budget, sliceMs);
  let loadOf: LoadOf | undefined;
  for (let turn = 0; turn < turns; turn++) {
    const taken: Gauged<number[]>[] = [];
    // Slices that are compared turn by turn must all be there, so then the slowest decides for all.
    await takeTurns(async (tab, { slices, slice, stepMs }) => {
      if (!takesTurn(turn, turns, isGauged ? stepMs : slowestMs)) return;
      const samples = await tab.call("slice", slice);
      slices.push(samples);
      taken.push(samples);
    }, rate);
    if (settings.cpuThrottle > 1 || taken.length === 0) continue;
    loadOf = job.lab.loadScale.after(taken);
    if (turn % TURNS_ON_A_CORE === 1 && median(taken.map(loadOf)) > BUSY_LOAD) await job.lab.changeCore();
  }
  const turnSeconds = (performance.now() - start) / 1000 / budget.turns;

  // A verdict rests on drawn updates. Mounts are drawn only on request, since that takes long.
  const frameSamples = kind === "mount" && !settings.frames ? 0 : budget.frameSamples;
  const drawingStart = performance.now();
  await takeTurns(async (tab, { round, frames, copy }) => {
    if (copy === 0 && index < drawnRounds(settings, job.results) && (frameSamples > 0 || kind === "stream")) {
      // Otherwise drawing is off: one page's frames would compete with the next page's turn.
      await tab.call("draw", true);
      if (frameSamples > 0) frames.push(...(await tab.call("frames", frameSamples)));
      if (kind === "stream") round.stream = await tab.call("stream", budget.streamUpdates);
      await tab.call("draw", false);
    }
    await tab.call("check", `round ${index + 1} of ${comparison.operation}`);
  }, rate);
  for (const entry of working().filter(({ copy }) => copy === 0)) {
    const copies = entries.filter(({ cell, copy }) => cell === entry.cell && copy > 0);
    entry.cell.rounds.push(stored(entry, copies, isGauged ? loadOf : undefined));
  }
  return { turn: turnSeconds, drawing: (performance.now() - drawingStart) / 1000 };
}
