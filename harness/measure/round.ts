import { StoreFailure, type Tab } from "../browser/tab.ts";
import type { Contender } from "../plan/contenders.ts";
import { seededRandom, shuffled } from "../random.ts";
import type { Cell, Comparison, Round } from "../results/schema.ts";
import { inPairs } from "./in-pairs.ts";
import { failCell, findCell, type Job, kindOf, openScreen, type Screen } from "./job.ts";
import { type Budget, FEWEST_TURNS, FRAME_SAMPLES, type Slice, sliceFor } from "./schedule.ts";

interface Entry {
  contender: Contender;
  cell: Cell;
  round: Round;
}

/** The pages of one round, which its comparisons share. */
export type Pages = Map<Contender, Tab>;

export async function closePages(pages: Pages): Promise<void> {
  await Promise.all([...pages.values()].map((tab) => tab.close()));
  pages.clear();
}

/** Otherwise drawing is off: one page's frames would compete with the next page's turn. */
async function drawing<Value>(tab: Tab, work: () => Promise<Value>): Promise<Value> {
  await tab.call("draw", true);
  const value = await work();
  await tab.call("draw", false);
  return value;
}

/**
 * One round of one comparison. All contenders are alive, and one at a time is active, in a seeded order
 * that changes with every turn. Samples are kept only if the screen is right at the end.
 */
export async function timeRound(
  job: Job,
  screen: Screen,
  comparison: Comparison,
  pages: Pages,
  budget: Budget,
): Promise<void> {
  const { settings } = job.plan;
  const working = job.contenders.flatMap((contender) => {
    const cell = findCell(job, comparison, contender);
    return cell?.status === "ok" ? { contender, cell } : [];
  });
  const index = Math.max(0, ...working.map(({ cell }) => cell.rounds.length));
  const random = seededRandom(settings.seed + index * 7919 + job.results.comparisons.indexOf(comparison));
  let entries = working.map((entry): Entry => ({ ...entry, round: { index, warmUp: 0, slices: [] } }));

  async function attempt(entry: Entry, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof StoreFailure)) throw error;
      failCell(job, entry.contender, entry.cell, error);
      entries = entries.filter((other) => other !== entry);
      await pages.get(entry.contender)?.close();
      pages.delete(entry.contender);
    }
  }

  async function takeTurns(work: (tab: Tab, round: Round) => Promise<unknown>): Promise<void> {
    for (const entry of shuffled(entries, random)) {
      const tab = pages.get(entry.contender) as Tab;
      await attempt(entry, () => tab.throttled(() => work(tab, entry.round)));
    }
  }

  const unopened = shuffled(entries, random).filter(({ contender }) => !pages.has(contender));
  await inPairs(unopened, (entry) =>
    attempt(entry, async () =>
      pages.set(entry.contender, await openScreen(job, entry.contender, screen, { kind: "timed" })),
    ),
  );
  if (unopened.length > 0) await job.lab.shareOneCore();

  const slices = new Map<Tab, Slice>();
  await takeTurns(async (tab, round) => {
    await tab.call("select", comparison.operation);
    const { steps, stepMs } = await tab.call("warmUp", budget.warmUp);
    round.warmUp = steps;
    slices.set(tab, sliceFor(stepMs));
    // From here on, every contender plays the same sequence of steps.
    await tab.call("select", comparison.operation);
  });

  if (kindOf(job, comparison) === "stream") {
    await takeTurns(async (tab, round) => {
      const { updates, ...stream } = await drawing(tab, () => tab.call("stream", budget.streamUpdates));
      Object.assign(round, { slices: [updates], stream });
    });
  } else {
    const end = performance.now() + budget.slicesMs * entries.length;
    for (let turn = 0; entries.length > 0 && (turn < FEWEST_TURNS || performance.now() < end); turn++) {
      await takeTurns(async (tab, round) => {
        const { leadIn, timed } = slices.get(tab) as Slice;
        round.slices.push(await tab.call("slice", leadIn, timed));
      });
    }
  }

  await takeTurns(async (tab, round) => {
    if (settings.frames) round.frames = await drawing(tab, () => tab.call("frames", FRAME_SAMPLES));
    await tab.call("check", `round ${index + 1} of ${comparison.operation}`);
  });
  for (const { cell, round } of entries) cell.rounds.push(round);
}
