import type { Protocol } from "puppeteer-core";
import { performanceOf } from "../../core/browser/performance.ts";
import type { Tab } from "./tab.ts";

type Profile = Protocol.Profiler.Profile;

export interface Sample {
  /** Microseconds on the page's clock. */
  time: number;
  /** Innermost first. */
  stack: Protocol.Runtime.CallFrame[];
}

function samplesOf({ nodes, samples = [], timeDeltas = [], startTime }: Profile, origin: number): Sample[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const stacks = new Map<number, Sample["stack"]>();
  const pending: [number, Sample["stack"]][] = nodes[0] ? [[nodes[0].id, []]] : [];
  for (const [id, callers] of pending) {
    const { callFrame, children = [] } = byId.get(id) as Protocol.Profiler.ProfileNode;
    const stack = [callFrame, ...callers];
    stacks.set(id, stack);
    for (const child of children) pending.push([child, stack]);
  }
  let time = startTime - origin;
  return samples.map((id, index) => {
    time += timeDeltas[index] ?? 0;
    return { time, stack: stacks.get(id) ?? [] };
  });
}

/** Runs `work` under V8's sampling profiler. */
export async function profiled<Value>(
  tab: Tab,
  interval: number,
  work: () => Promise<Value>,
): Promise<{ value: Value; profile: Profile; samples: Sample[] }> {
  await tab.send("Performance.enable");
  const total = await performanceOf(tab);
  // The page's clock starts here on the profiler's.
  const origin = (total?.("NavigationStart") ?? 0) * 1e6;
  await tab.send("Profiler.enable");
  await tab.send("Profiler.setSamplingInterval", { interval });
  await tab.send("Profiler.start");
  const value = await work();
  const { profile } = await tab.send("Profiler.stop");
  return { value, profile, samples: samplesOf(profile, origin) };
}
