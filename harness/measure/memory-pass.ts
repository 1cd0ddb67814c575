import { median } from "simple-statistics";
import type { Tab } from "../browser/tab.ts";
import type { Cell } from "../results/schema.ts";
import { startCoverage } from "./count-pass.ts";
import { inPairs } from "./in-pairs.ts";
import { eachCell, type Job, pendingCells } from "./job.ts";
import { settledSize } from "./settled.ts";

/**
 * V8 compiles a function, and gives it caches, once it has run several times. Code that runs once a mount
 * therefore grows the heap until the ninth cycle, by amounts that differ between stores and are no leak.
 */
const SETTLING_CYCLES = 10;
const MEASURED_CYCLES = 3;

const roundKb = (bytes: number): number => Math.round(bytes / 100) / 10;

function liveBytes(tab: Tab): Promise<number> {
  return settledSize(async () => {
    await tab.send("HeapProfiler.collectGarbage");
    return (await tab.send("Runtime.getHeapUsage")).usedSize;
  });
}

/** The median, because V8 now and then adds compiled code in one step, and a leak grows in every one. */
async function leakPerCycle(tab: Tab): Promise<number> {
  // This keeps the optimizer off, whose output would grow the heap for dozens of cycles.
  await startCoverage(tab);
  const sizes: number[] = [];
  for (let cycle = 0; cycle <= SETTLING_CYCLES + MEASURED_CYCLES; cycle++) {
    if (cycle > 0) await tab.call("mount");
    await tab.call("unmount");
    if (cycle >= SETTLING_CYCLES) sizes.push(await liveBytes(tab));
  }
  return median(sizes.slice(1).map((size, index) => size - (sizes[index] as number)));
}

/** Memory belongs to a screen, so all its cells get the same figures. */
export async function memoryPass(job: Job): Promise<void> {
  await inPairs(
    pendingCells(job, ({ memory }) => !memory),
    async (unit, left) => {
      job.report(`Weighing ${unit.screen.scenario} ${unit.screen.size}: ${unit.contender.id}`, left);
      let empty = 0;
      let memory: Cell["memory"];
      const beforeMount = async (tab: Tab): Promise<void> => {
        empty = await liveBytes(tab);
      };
      await eachCell(job, unit, { kind: "timed", beforeMount }, async (tab, cell) => {
        memory ??= {
          heapKb: roundKb((await liveBytes(tab)) - empty),
          leakKb: roundKb(await leakPerCycle(tab)),
        };
        cell.memory = memory;
      });
      job.save();
    },
  );
}
