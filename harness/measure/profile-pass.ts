import type { Protocol } from "puppeteer-core";
import type { Bundle } from "../build/bundle.ts";
import { APP, HARNESS, isReact } from "../build/owners.ts";
import { ownerAt } from "../build/source-map.ts";
import { cellName, slug } from "../results/keys.ts";
import { eachCell, type Job, pendingCells } from "./job.ts";
import { WARM_UP } from "./schedule.ts";

type Part = "react" | "library" | "app" | "gc";
type Profile = Protocol.Profiler.Profile;

const INTERVAL_US = 100;
const MOST_STEPS = 200;
const PROFILE_MS = 250;

/** Whose code each node of a profile runs. A built-in function belongs to its caller. */
function partsOf({ nodes }: Profile, bundle: Bundle): Map<number, Part | undefined> {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const parts = new Map<number, Part | undefined>();
  function visit({ id, callFrame, children = [] }: Protocol.Profiler.ProfileNode, inherited?: Part): void {
    let part = inherited;
    if (callFrame.functionName === "(garbage collector)") part = "gc";
    else if (callFrame.url.endsWith("/bundle.js")) {
      const owner = ownerAt(bundle, callFrame.lineNumber + 1, callFrame.columnNumber);
      // Below the app or React, code with no source is the bundler's glue.
      part = owner === HARNESS ? inherited : owner === APP ? "app" : isReact(owner) ? "react" : "library";
    }
    parts.set(id, part);
    for (const child of children) visit(byId.get(child) as Protocol.Profiler.ProfileNode, part);
  }
  if (nodes[0]) visit(nodes[0]);
  return parts;
}

/** The share of each part, among the samples that fall inside the timed steps. */
function split(profile: Profile, bundle: Bundle, windows: readonly [number, number][]): Record<Part, number> {
  const parts = partsOf(profile, bundle);
  const hits = { react: 0, library: 0, app: 0, gc: 0 };
  let time = profile.startTime;
  let total = 0;
  for (const [index, id] of (profile.samples ?? []).entries()) {
    time += profile.timeDeltas?.[index] ?? 0;
    const part = parts.get(id);
    if (!part || !windows.some(([from, to]) => time >= from && time <= to)) continue;
    hits[part]++;
    total++;
  }
  const share = (part: Part): number => Math.round((hits[part] / Math.max(total, 1)) * 1000) / 1000;
  return { react: share("react"), library: share("library"), app: share("app"), gc: share("gc") };
}

export async function profilePass(job: Job): Promise<void> {
  const units = pendingCells(job, ({ profile }) => !profile);
  for (const [index, unit] of units.entries()) {
    job.report(
      `Profiling ${unit.screen.scenario} ${unit.screen.size}: ${unit.contender.id}`,
      units.length - index,
    );
    await eachCell(job, unit, { kind: "profiled" }, async (tab, cell) => {
      await tab.call("select", cell.operation);
      await tab.call("warmUp", WARM_UP);
      await tab.send("Performance.enable");
      const { metrics } = await tab.send("Performance.getMetrics");
      // The page's clock starts here on the profiler's.
      const origin = (metrics.find(({ name }) => name === "NavigationStart")?.value ?? 0) * 1e6;
      await tab.send("Profiler.enable");
      await tab.send("Profiler.setSamplingInterval", { interval: INTERVAL_US });
      await tab.send("Profiler.start");
      const windows = await tab.call("windows", MOST_STEPS, PROFILE_MS);
      const { profile } = await tab.send("Profiler.stop");
      await tab.call("check", `the profile of ${cell.operation}`);

      const file = `profiles/${slug(cellName(cell))}.cpuprofile`;
      job.writeFile(file, JSON.stringify(profile));
      const shifted = windows.map(([from, to]): [number, number] => [origin + from, origin + to]);
      cell.profile = { ...split(profile, tab.options.bundle, shifted), file };
    });
    job.save();
  }
}
