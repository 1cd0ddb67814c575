import { setTimeout as setDelay } from "node:timers/promises";
import { sum } from "simple-statistics";
import { seededRandom } from "../../core/support/random.ts";
import type { Slice } from "../page/protocol.ts";
import type { Comparison, Round } from "../results.ts";
import { findCell, type Job, operationKind, scenarioOf } from "./job.ts";
import { type } from "./keys.ts";
import type { PageAction, Pages, Participant } from "./pages.ts";
import { EARLY, routineFor, sliceFor, turnsFor } from "./schedule.ts";
import type { Tab } from "./tab.ts";
import { calibrateThrottle } from "./throttle.ts";

interface Entry extends Participant {
  round: Round;
  slice: Slice;
  turns: number;
}

interface OpenRound {
  prepare(work: PageAction<Entry>): Promise<void>;
  takeTurn(work: PageAction<Entry>, rate?: number): Promise<void>;
  /** Restarts the operation's steps, so that every contender plays the same ones. */
  select(tab: Tab): Promise<void>;
  /** Keeps the samples of each contender whose screen is right. */
  finish(): Promise<void>;
}

/** One round of one comparison. All contenders are alive, and one at a time is active. */
function startRound(job: Job, comparison: Comparison, pages: Pages): OpenRound {
  const participants = job.contenders.flatMap((contender) => {
    const cell = findCell(job, comparison, contender);
    return cell?.status === "ok" ? { contender, cell } : [];
  });
  const index = Math.max(0, ...participants.map(({ cell }) => cell.rounds.length));
  const place = job.results.comparisons.indexOf(comparison);
  const random = seededRandom(job.plan.settings.seed + index * 7919 + place);
  const entries = participants.map(
    (participant): Entry => ({
      ...participant,
      round: { index, warmUp: 0, slices: [] },
      slice: sliceFor(1, false),
      turns: 0,
    }),
  );
  return {
    prepare: (work) => pages.prepare(entries, random, work),
    takeTurn: (work, rate) => pages.takeTurn(entries, random, work, rate),
    select: (tab) => tab.call("select", comparison.operation),
    async finish() {
      await pages.takeTurn(entries, random, (tab) =>
        tab.call("check", `round ${index + 1} of ${comparison.operation}`),
      );
      for (const { cell, round } of entries) if (cell.status === "ok") cell.rounds.push(round);
    },
  };
}

/** The throttle's rate is found on warmed pages, and kept for the new ones. */
const throttleRates = new WeakMap<Comparison, number>();

async function timeEarlyStep(tab: Tab, { round }: Entry): Promise<void> {
  const { early = [] } = round;
  if (early.length < EARLY.fewestSteps || sum(early) < EARLY.mostMs * 1000)
    round.early = [...early, await tab.call("answer")];
}

async function timeTyping(tab: Tab, { round }: Entry): Promise<void> {
  round.typing = await type(tab);
}

/** The first steps of pages that have done nothing else, or at most been typed in. */
export async function timeNewPages(job: Job, comparison: Comparison, pages: Pages): Promise<void> {
  if (job.plan.settings.cpuThrottle > 1 && !throttleRates.has(comparison)) {
    await timeWarmedPages(job, comparison, pages);
    await pages.close();
  }
  const { prepare, takeTurn, select, finish } = startRound(job, comparison, pages);
  await prepare((tab) => select(tab).then(() => tab.call("draw", true)));
  const rate = throttleRates.get(comparison);
  if (operationKind(job, comparison) === "typing") await takeTurn(timeTyping, rate);
  else {
    for (let step = 0; step < EARLY.steps; step++)
      await Promise.all([takeTurn(timeEarlyStep, rate), setDelay(EARLY.apartMs)]);
  }
  await finish();
}

export async function timeWarmedPages(job: Job, comparison: Comparison, pages: Pages): Promise<void> {
  const { settings } = job.plan;
  const routine = routineFor(settings);
  const kind = operationKind(job, comparison);
  const isThrottled = settings.cpuThrottle > 1;
  const { prepare, takeTurn, select, finish } = startRound(job, comparison, pages);

  await prepare(async (tab, entry) => {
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

  // Mounts are drawn only on request or for a gate, since that takes long. A default run has drawn its updates already.
  const isUndrawn =
    kind === "mount"
      ? !settings.frames && settings.against === undefined
      : kind === "update" && scenarioOf(job, comparison).isBrief;
  const frameSamples = isUndrawn ? 0 : routine.frameSamples;
  if (frameSamples > 0 || kind === "stream") {
    await takeTurn(async (tab, { round }) => {
      await tab.call("draw", true);
      if (frameSamples > 0) round.frames = await tab.call("frames", frameSamples);
      if (kind === "stream") round.stream = await tab.call("stream", routine.streamUpdates);
      await tab.call("draw", false);
    }, rate);
  }
  await finish();
}
