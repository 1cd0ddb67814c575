import { median } from "simple-statistics";
import { NO_LEAK_BYTES } from "../../core/metrics.ts";
import type { Cell } from "../results.ts";
import { startCoverage } from "./count-pass.ts";
import { inPairs } from "./in-pairs.ts";
import { eachCell, type Job, operationKind, pendingCells, scenarioOf, showScreen } from "./job.ts";
import { settledSize } from "./settled.ts";
import type { Tab } from "./tab.ts";

/**
 * V8 compiles a function, and gives it caches, once it has run several times. Code that runs once a mount
 * therefore grows the heap until the ninth cycle, by amounts that differ between stores and are no leak.
 */
const SETTLING_CYCLES = 10;
const MEASURED_CYCLES = 3;

const SMALL_SIZE = 12;
const FIRST_BATCH = { steps: 60, ms: 50 };
const MOST_BATCHES = 5;

const roundKb = (bytes: number): number => Math.round(bytes / 100) / 10;

async function collectedBytes(tab: Tab): Promise<number> {
  await tab.send("HeapProfiler.collectGarbage");
  return (await tab.send("Runtime.getHeapUsage")).usedSize;
}

const liveBytes = (tab: Tab): Promise<number> => settledSize(() => collectedBytes(tab));

async function cycle(tab: Tab, times: number): Promise<void> {
  for (let done = 0; done < times; done++) {
    await tab.call("mount");
    await tab.call("unmount");
  }
}

/** The median, because V8 now and then adds compiled code in one step, and a leak grows in every one. */
async function leakPerCycle(tab: Tab): Promise<number> {
  const sizes = [await collectedBytes(tab)];
  while (sizes.length <= MEASURED_CYCLES) {
    await cycle(tab, 1);
    sizes.push(await collectedBytes(tab));
  }
  return median(sizes.slice(1).map((size, index) => size - (sizes[index] as number)));
}

/** The least growth over ever longer batches: the engine's own dies away, and a leak's does not. */
async function leakPerUpdate(tab: Tab, operation: string, read = collectedBytes): Promise<number> {
  await tab.call("select", operation);
  await tab.call("replay", FIRST_BATCH.steps, FIRST_BATCH.ms);
  let before = await read(tab);
  let least = Number.POSITIVE_INFINITY;
  for (let batch = 0; batch < MOST_BATCHES && least >= NO_LEAK_BYTES * 0.8; batch++) {
    const steps = await tab.call("replay", FIRST_BATCH.steps * 2 ** batch, FIRST_BATCH.ms * 2 ** batch);
    const after = await read(tab);
    least = Math.min(least, (after - before) / steps);
    before = after;
  }
  await tab.call("check", `weighing ${operation}`);
  return Math.max(0, Math.round(least));
}

const isBuiltIn = ({ plan, contenders }: Job, scenario: string): boolean =>
  !plan.scenarios.some(({ id, isUsers }) => id === scenario && isUsers) &&
  contenders.every(({ group }) => group !== "custom");

async function weigh(job: Job, unit: ReturnType<typeof pendingCells>[number]): Promise<void> {
  const { screen } = unit;
  // Steps on a small screen are quick, and so show a leak sooner. Only built-in code is sure to act alike at any size.
  const small = {
    ...screen,
    size: isBuiltIn(job, screen.scenario) ? Math.min(screen.size, SMALL_SIZE) : screen.size,
  };
  let empty = 0;
  let ofScreen: Cell["memory"];
  const beforeMount = async (tab: Tab): Promise<void> => {
    empty = await liveBytes(tab);
  };
  const started = new WeakSet<Tab>();
  await eachCell(job, unit, { kind: "timed", beforeMount }, async (tab, cell) => {
    if (!started.has(tab)) {
      started.add(tab);
      const heapKb = roundKb((await liveBytes(tab)) - empty);
      // This keeps the optimizer off, whose output would grow the heap for dozens of cycles.
      await startCoverage(tab);
      await showScreen(job, tab, small);
      await cycle(tab, SETTLING_CYCLES);
      await showScreen(job, tab, screen);
      await tab.call("unmount");
      ofScreen ??= { heapKb, leakKb: roundKb(await leakPerCycle(tab)) };
      await showScreen(job, tab, small);
    }
    let updateLeakBytes =
      operationKind(job, cell) === "mount" ? undefined : await leakPerUpdate(tab, cell.operation);
    if ((updateLeakBytes ?? 0) >= NO_LEAK_BYTES) {
      await showScreen(job, tab, screen);
      updateLeakBytes = await leakPerUpdate(tab, cell.operation, liveBytes);
      await showScreen(job, tab, small);
    }
    cell.memory = ofScreen && { ...ofScreen, updateLeakBytes };
  });
}

/** heap-kb and leak-kb belong to a screen, so all its cells get the same figures. */
export async function memoryPass(job: Job): Promise<void> {
  await inPairs(
    // A default run has the search for its keys alone.
    pendingCells(
      job,
      (cell) => !cell.memory && !(scenarioOf(job, cell).isBrief && operationKind(job, cell) === "typing"),
    ),
    async (unit, left) => {
      job.report(`Weighing ${unit.screen.scenario} ${unit.screen.size}: ${unit.contender.id}`, left);
      await weigh(job, unit);
      job.save();
    },
  );
}
