import { randomUUID } from "node:crypto";
import { chunk, sum } from "simple-statistics";
import { HARNESS } from "../../core/build/owners.ts";
import { emptyCells, unique } from "../../core/results/keys.ts";
import { fromShares } from "../../core/results/shares.ts";
import { cached } from "../../core/support/cache.ts";
import { ownerAtOffset } from "../build/source-map.ts";
import type { StepCounts } from "../page/protocol.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Cell, Comparison, Counts, Results } from "../results.ts";
import { auditClock, failIfRightOnlyLater } from "./audit.ts";
import { blameScenario } from "./culprit.ts";
import { inPairs } from "./in-pairs.ts";
import { eachCell, findCell, type Job, type Screen, screensOf } from "./job.ts";
import { StoreFailure, type Tab } from "./tab.ts";
import { type Trace, traced } from "./trace.ts";

/** React takes shortcuts on the first updates after a mount, and libraries set themselves up. */
const SETTLING_STEPS = 2;
const COUNTED_STEPS = 2;

/** The scheduler reads the clock to decide what to call, so its calls differ from run to run. */
const UNCOUNTED = [HARNESS, "scheduler"];

export async function startCoverage(tab: Tab): Promise<void> {
  await tab.send("Profiler.enable");
  await tab.send("Profiler.startPreciseCoverage", { callCount: true, detailed: false });
}

/** The calls since the last time that V8 was asked, by whose code was called. */
async function takeCalls(tab: Tab): Promise<Record<string, number>> {
  const { result } = await tab.send("Profiler.takePreciseCoverage");
  const calls: Record<string, number> = {};
  for (const { ranges } of result.find(({ url }) => url.endsWith("/bundle.js"))?.functions ?? []) {
    const [range] = ranges;
    const owner = range?.count ? ownerAtOffset(tab.options.bundle, range.startOffset) : HARNESS;
    if (range && !UNCOUNTED.includes(owner)) calls[owner] = (calls[owner] ?? 0) + range.count;
  }
  return calls;
}

function meanByName(steps: Record<string, number>[]): Record<string, number> {
  const names = unique(steps.flatMap(Object.keys)).sort();
  return Object.fromEntries(
    names.map((name) => [name, sum(steps.map((step) => step[name] ?? 0)) / steps.length]),
  );
}

/** For counts whose trace has yet to be read: the name of their marks, and each step's growth of the heap. */
const untraced = new WeakMap<Counts, { mark: string; growths: number[] }>();

function readTrace(counts: Counts, trace: Trace): void {
  const { mark = "", growths = [] } = untraced.get(counts) ?? {};
  const allocated = growths.flatMap((growth, step) => {
    const stretch = trace(`${mark} ${step}`);
    // The first step may be spared work that the later ones have, such as copying a history that is still empty.
    return stretch && step > 0 ? growth + stretch.collectedBytes : [];
  });
  // The least, since the engine now and then adds to a step for its own ends.
  counts.allocatedBytes = allocated.length > 0 ? Math.max(0, Math.min(...allocated)) : undefined;
  counts.styledElements = trace(mark)?.styledElements;
}

async function countOperation(tab: Tab, operation: string): Promise<Counts> {
  await tab.call("select", operation);
  const steps: (StepCounts & Pick<Counts, "callsBy">)[] = [];
  const growths: number[] = [];
  const mark = randomUUID();
  for (let step = 0; step < SETTLING_STEPS + COUNTED_STEPS; step++) {
    const isCounted = step >= SETTLING_STEPS;
    await tab.call("prepare");
    if (isCounted) await tab.send("Profiler.takePreciseCoverage");
    growths.push(await tab.call("fire", `${mark} ${growths.length}`));
    const callsBy = isCounted ? await takeCalls(tab) : {};
    const counts = await tab.call("finish");
    if (isCounted) steps.push({ ...counts, callsBy });
  }
  // A step of its own, since working out styles can start transitions, whose events would be counted.
  growths.push(await tab.call("restyle", mark, `${mark} ${growths.length}`));
  const rendersBy = meanByName(steps.map((step) => step.rendersBy));
  const shared = Object.keys(steps[0]?.sharesOf ?? {}) as (keyof StepCounts["sharesOf"])[];
  const shares = shared.map((metric) => [metric, meanByName(steps.map(({ sharesOf }) => sharesOf[metric]))]);
  const counts = {
    rendersBy,
    ...fromShares(Object.fromEntries(shares), rendersBy),
    commits: sum(steps.map(({ commits }) => commits)) / steps.length,
    domMutations: sum(steps.map(({ domMutations }) => domMutations)) / steps.length,
    callsBy: meanByName(steps.map(({ callsBy }) => callsBy)),
  };
  untraced.set(counts, { mark, growths });
  return counts;
}

async function countScreen(job: Job, screen: Screen, contender: Contender): Promise<Cell[]> {
  const cells = emptyCells<Results>(screen.comparisons, contender.id);
  // The built-in code is known to do nothing that the clock cannot see.
  const isAudited =
    job.contenders.includes(contender) &&
    (contender.group === "custom" ||
      job.plan.scenarios.some(({ id, isUsers }) => id === screen.scenario && isUsers));
  const used = new WeakSet<Tab>();
  await eachCell(
    job,
    { screen, contender, cells },
    { kind: "counted", beforeLoad: startCoverage },
    async (tab, cell) => {
      // From a fresh mount, so that a count does not depend on which other operations the run has.
      if (used.has(tab)) await tab.call("mount");
      used.add(tab);
      const counts = await countOperation(tab, cell.operation).catch(async (error) => {
        // A screen that is stale because its update waits on a worker is not a wrong one.
        const isStale =
          error instanceof StoreFailure &&
          error.status === "wrong-output" &&
          error.failure.step?.startsWith(cell.operation);
        if (isAudited && isStale) await failIfRightOnlyLater(tab);
        throw error;
      });
      const laterMs = await tab.call("laterTimerMs");
      if (isAudited) await auditClock(tab);
      cell.counts = counts;
      if (laterMs)
        cell.notes = [`It sets a timer for ${laterMs / 1000} s later, whose work is not in its figures.`];
      job.results.environment.timerStepUs ??= (await tab.call("describe")).timerStepUs;
    },
  );
  return cells;
}

const UNTRACED = "The browser gave no trace, so the bytes allocated and the elements restyled are missing.";

/** The pages that share one trace. Their cells are saved when it ends. */
const PAGES_A_TRACE = 12;

type Wanted = (key: Comparison) => boolean;

function batchesOf(job: Job, isWanted: Wanted): { screen: Screen; contenders: Contender[] }[] {
  return screensOf(job).flatMap((whole) => {
    const screen = { ...whole, comparisons: whole.comparisons.filter(isWanted) };
    const pending = job.contenders
      .filter((contender) => !contender.skips?.includes(screen.scenario))
      .filter((contender) => screen.comparisons.some((key) => !findCell(job, key, contender)));
    return (pending.length > 0 ? chunk(pending, PAGES_A_TRACE) : []).map((contenders) => ({
      screen,
      contenders,
    }));
  });
}

/** Creates the cells of the comparisons that are wanted, each with its counts or its failure. */
export async function countPass(job: Job, isWanted: Wanted): Promise<void> {
  const counted = new Map<string, Promise<Cell[]>>();
  const floors = new Map<Cell, Cell>();
  const keyOf = (screen: Screen, { id }: Contender): string => `${screen.scenario}/${screen.size}/${id}`;
  const cellsOf = (screen: Screen, contender: Contender): Promise<Cell[]> =>
    cached(counted, keyOf(screen, contender), () => countScreen(job, screen, contender));

  const batches = batchesOf(job, isWanted);
  if (batches.length > 0) await job.driver.setUpFor("counting");
  for (const [place, { screen, contenders }] of batches.entries()) {
    const later = sum(batches.slice(place + 1).map((batch) => batch.contenders.length));
    function countBatch(): Promise<Trace | undefined> {
      for (const contender of contenders) counted.delete(keyOf(screen, contender));
      return traced(job.driver.browser, () =>
        inPairs(contenders, async (contender, left) => {
          job.report(`Counting ${screen.scenario} ${screen.size}: ${contender.id}`, left + later);
          await cellsOf(screen, contender);
          if (contender.reference) await cellsOf(screen, contender.reference);
        }),
      );
    }
    const { browser } = job.driver;
    // A browser that dies takes its trace with it.
    const trace = (await countBatch()) ?? (browser.connected ? undefined : await countBatch());
    for (const contender of contenders) {
      const cells = await cellsOf(screen, contender);
      const floor = contender.reference ? await cellsOf(screen, contender.reference) : [];
      for (const [index, cell] of cells.entries()) {
        const least = floor[index];
        if (least) floors.set(cell, least);
        if (cell.counts && least?.counts)
          cell.counts.floorRenders = sum(Object.values(least.counts.rendersBy));
        if (cell.counts && trace) readTrace(cell.counts, trace);
        else if (cell.counts) cell.notes = [...(cell.notes ?? []), UNTRACED];
      }
      job.results.cells.push(...cells);
    }
    job.save();
  }

  // In the order of the plan, whichever page finished first.
  job.results.cells = job.results.comparisons.flatMap((key) =>
    job.contenders.flatMap((contender) => findCell(job, key, contender) ?? []),
  );
  blameScenario(job, floors);
}
