// update-ms against Chrome's own trace of updates that the harness neither drives nor times.
import { shareOneCore } from "../harness/bench/measure/affinity.ts";
import { WARM_UP } from "../harness/bench/measure/schedule.ts";
import { openPage } from "../harness/bench/measure/store-pages.ts";
import type { Tab } from "../harness/bench/measure/tab.ts";
import { estimateGeometric, midmean } from "../harness/core/stats/estimate.ts";
import { type Experiment, type Outcome, percentOff, planFor, repeat, signed } from "./experiment.ts";

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  args?: { data?: { type?: string; url?: string } };
}

const CLICKS = 20;
const SETTLING_CLICKS = 5;

// On the browser's own MessageChannel, with idle tasks between clicks for React's deferred work.
const DRIVER = `new Promise((resolve) => {
  const { port1, port2 } = new (MessageChannel.prototype.constructor)();
  const all = document.querySelectorAll(".more");
  const buttons = Array.from({ length: ${CLICKS} }, () => all[Math.floor(Math.random() * all.length)]);
  const press = ["pointerdown", "mousedown", "focusout", "focusin", "pointerup", "mouseup", "click", "", ""];
  let task = 0;
  port1.onmessage = () => {
    if (task === ${CLICKS} * press.length) return resolve();
    const type = press[task % press.length];
    if (type) buttons[Math.floor(task / press.length)].dispatchEvent(new PointerEvent(type, { bubbles: true }));
    task++;
    port2.postMessage(null);
  };
  port2.postMessage(null);
})`;

/** For each press, the microseconds of its events, of microtasks and of the bundle's tasks until the next. */
function updatesIn(events: TraceEvent[]): number[] {
  const startsPress = ({ name, args }: TraceEvent): boolean =>
    name === "EventDispatch" && args?.data?.type === "pointerdown";
  const thread = events.find(startsPress);
  const isWork = (event: TraceEvent): boolean =>
    event.name === "EventDispatch" ||
    event.name === "RunMicrotasks" ||
    (event.name === "FunctionCall" && !!event.args?.data?.url?.endsWith("bundle.js"));
  const updates: number[] = [];
  let busyUntil = 0;
  for (const event of events
    .filter((each) => each.pid === thread?.pid && each.tid === thread.tid && isWork(each))
    .sort((a, b) => a.ts - b.ts)) {
    if (startsPress(event)) updates.push(0);
    if (event.ts < busyUntil || updates.length === 0) continue;
    updates.push((updates.pop() as number) + (event.dur ?? 0));
    busyUntil = event.ts + (event.dur ?? 0);
  }
  return updates.slice(SETTLING_CLICKS);
}

async function traced(tab: Tab): Promise<number[]> {
  const events: TraceEvent[] = [];
  const collect = ({ value }: { value: unknown[] }): void => void events.push(...(value as TraceEvent[]));
  tab.session.on("Tracing.dataCollected", collect);
  await tab.send("Tracing.start", {
    traceConfig: { includedCategories: ["devtools.timeline", "v8.execute"], excludedCategories: ["*"] },
  });
  await tab.send("Runtime.evaluate", { expression: DRIVER, awaitPromise: true });
  const complete = new Promise((resolve) => tab.session.once("Tracing.tracingComplete", resolve));
  await tab.send("Tracing.end");
  await complete;
  tab.session.off("Tracing.dataCollected", collect);
  return updatesIn(events);
}

export const trace: Experiment = async (driver) => {
  const { plan, contenders } = await planFor({ stores: ["floor", "zustand", "context-naive"] });
  const outcomes: Outcome[] = [];
  for (const contender of contenders) {
    const pairs = await repeat(6, async (seed) => {
      const tab = await openPage(driver, {
        contender,
        scenarios: plan.scenarios,
        kind: "timed",
        timeoutSeconds: 60,
      });
      await shareOneCore(driver.browser);
      await tab.call("open", { scenario: "cart", size: 1000, seed });
      await tab.call("mount");
      await tab.call("select", "update-quantity");
      await tab.call("warmUp", WARM_UP);
      const own: number[] = [];
      const chromes = await repeat(4, async () => {
        own.push(...(await tab.call("slice", { leadIn: true, samples: 10, stepsEach: 1 })));
        return traced(tab);
      });
      await tab.close();
      return { own: midmean(own) / 1000, chrome: midmean(chromes.flat()) / 1000 };
    });
    const [own, chrome] = (["own", "chrome"] as const).map(
      (side) => estimateGeometric(pairs.map((pair) => pair[side])).value,
    ) as [number, number];
    const off = percentOff(own, chrome);
    outcomes.push({
      target: `${contender.id} against a Chrome trace: within 15%`,
      measured: `${own.toFixed(3)} ms against ${chrome.toFixed(3)} ms (${signed(off)})`,
      isMet: Math.abs(off) <= 15,
    });
  }
  return outcomes;
};
