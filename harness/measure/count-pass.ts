import { sum } from "simple-statistics";
import { StoreFailure, type Tab } from "../browser/tab.ts";
import { HARNESS } from "../build/owners.ts";
import { ownerAtOffset } from "../build/source-map.ts";
import type { Contender } from "../plan/contenders.ts";
import { emptyCells, unique } from "../results/keys.ts";
import type { Cell, Counts } from "../results/schema.ts";
import { auditClock, blameOutsiders } from "./audit.ts";
import { blameScenario } from "./culprit.ts";
import { inPairs } from "./in-pairs.ts";
import { eachCell, findCell, type Job, type Screen, screensOf } from "./job.ts";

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

async function countOperation(tab: Tab, operation: string): Promise<Counts> {
  await tab.call("select", operation);
  const steps: Counts[] = [];
  for (let step = 0; step < SETTLING_STEPS + COUNTED_STEPS; step++) {
    const isCounted = step >= SETTLING_STEPS;
    await tab.call("prepare");
    if (isCounted) await tab.send("Profiler.takePreciseCoverage");
    await tab.call("fire");
    const callsBy = isCounted ? await takeCalls(tab) : {};
    const counts = await tab.call("finish");
    if (isCounted) steps.push({ ...counts, callsBy });
  }
  return {
    rendersBy: meanByName(steps.map(({ rendersBy }) => rendersBy)),
    commits: sum(steps.map(({ commits }) => commits)) / steps.length,
    domMutations: sum(steps.map(({ domMutations }) => domMutations)) / steps.length,
    callsBy: meanByName(steps.map(({ callsBy }) => callsBy)),
  };
}

async function countScreen(job: Job, screen: Screen, contender: Contender): Promise<Cell[]> {
  const cells = emptyCells(screen.comparisons, contender.id);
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
        if (isAudited && isStale) await blameOutsiders(tab);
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

function countingUnits(job: Job): { screen: Screen; contender: Contender }[] {
  return screensOf(job).flatMap((screen) =>
    job.contenders
      .filter((contender) => !contender.skips?.includes(screen.scenario))
      .filter((contender) => screen.comparisons.some((key) => !findCell(job, key, contender)))
      .map((contender) => ({ screen, contender })),
  );
}

/** Creates every cell, with its exact counts or its failure. */
export async function countPass(job: Job): Promise<void> {
  const counted = new Map<string, Promise<Cell[]>>();
  const floors = new Map<Cell, Cell>();
  function cellsOf(screen: Screen, contender: Contender): Promise<Cell[]> {
    const key = `${screen.scenario}/${screen.size}/${contender.id}`;
    const cells = counted.get(key) ?? countScreen(job, screen, contender);
    counted.set(key, cells);
    return cells;
  }

  await inPairs(countingUnits(job), async ({ screen, contender }, left) => {
    job.report(`Counting ${screen.scenario} ${screen.size}: ${contender.id}`, left);
    const cells = await cellsOf(screen, contender);
    const floor = contender.reference ? await cellsOf(screen, contender.reference) : [];
    for (const [place, least] of floor.entries()) {
      const cell = cells[place] as Cell;
      floors.set(cell, least);
      if (cell.counts && least.counts) cell.counts.floorRenders = sum(Object.values(least.counts.rendersBy));
    }
    job.results.cells.push(...cells);
    job.save();
  });

  // In the order of the plan, whichever page finished first.
  job.results.cells = job.results.comparisons.flatMap((key) =>
    job.contenders.flatMap((contender) => findCell(job, key, contender) ?? []),
  );
  blameScenario(job, floors);
}
