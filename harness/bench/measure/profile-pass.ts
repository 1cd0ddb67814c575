import type { Bundle } from "../../core/build/bundle.ts";
import { APP, HARNESS } from "../../core/build/owners.ts";
import { cellName, slug } from "../../core/results/keys.ts";
import { isReact } from "../../core/support/react-packages.ts";
import { ownerAt } from "../build/source-map.ts";
import { eachCell, type Job, pendingCells } from "./job.ts";
import { profiled, type Sample } from "./profiler.ts";
import { WARM_UP } from "./schedule.ts";

type Part = "react" | "library" | "app" | "gc";

const INTERVAL_US = 100;
const MOST_STEPS = 200;
const PROFILE_MS = 250;

/** Whose code a sample ran. A built-in function, or the bundler's glue, belongs to its caller. */
function partOf({ stack }: Sample, bundle: Bundle): Part | undefined {
  for (const { functionName, url, lineNumber, columnNumber } of stack) {
    if (functionName === "(garbage collector)") return "gc";
    const owner = url.endsWith("/bundle.js") ? ownerAt(bundle, lineNumber + 1, columnNumber) : HARNESS;
    if (owner !== HARNESS) return owner === APP ? "app" : isReact(owner) ? "react" : "library";
  }
  return undefined;
}

/** The share of each part, among the samples that fall inside the timed steps. */
function split(
  samples: Sample[],
  bundle: Bundle,
  windows: readonly [number, number][],
): Record<Part, number> {
  const parts = samples
    .filter(({ time }) => windows.some(([from, to]) => time >= from && time <= to))
    .flatMap((sample) => partOf(sample, bundle) ?? []);
  const share = (wanted: Part): number =>
    Math.round((parts.filter((part) => part === wanted).length / Math.max(parts.length, 1)) * 1000) / 1000;
  return { react: share("react"), library: share("library"), app: share("app"), gc: share("gc") };
}

export async function profilePass(job: Job): Promise<void> {
  const units = pendingCells(job, ({ profile }) => !profile);
  for (const [index, unit] of units.entries()) {
    const { screen, contender } = unit;
    job.report(`Profiling ${screen.scenario} ${screen.size}: ${contender.id}`, units.length - index);
    await eachCell(job, unit, { kind: "profiled" }, async (tab, cell) => {
      await tab.call("select", cell.operation);
      await tab.call("warmUp", WARM_UP);
      const steps = (): Promise<[number, number][]> => tab.call("windows", MOST_STEPS, PROFILE_MS);
      const { value: windows, profile, samples } = await profiled(tab, INTERVAL_US, steps);
      await tab.call("check", `the profile of ${cell.operation}`);

      const file = `profiles/${slug(cellName(cell))}.cpuprofile`;
      job.writeFile(file, JSON.stringify(profile));
      cell.profile = { ...split(samples, tab.options.bundle, windows), file };
    });
    job.save();
  }
}
