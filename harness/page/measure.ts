import { Bench } from "tinybench";
import type { Operation, Random, Scenario } from "../../scenarios/scenario-contract.ts";
import type { Store } from "../../scenarios/store-contract.ts";
import { seededRandom } from "../random.ts";
import { type App, createApp } from "./app.tsx";
import { timerStepUs, timeTask } from "./clock.ts";
import { expose } from "./failures.ts";
import { nextFrame, timeWithFrames } from "./frames.ts";
import type { PageApi, StepCounts } from "./protocol.ts";
import { apply, nextStep, prepareStep, type ReadyStep, ready } from "./steps.ts";
import { playStream, toMicroseconds } from "./stream.ts";

type Async<Api> = {
  [Method in keyof Api]: Api[Method] extends (...args: infer Args) => infer Value
    ? (...args: Args) => Value | Promise<Value>
    : never;
};

/** After another page's turn the processor's caches are cold, until about this much work is done. */
const LEAD_IN_STEPS = 5;
const LEAD_IN_MS = 3;

type Timer = (trigger: () => void) => Promise<number>;

export interface PageContents {
  store: Store;
  scenarios: Record<string, Scenario>;
  /** Present in counting bundles only. */
  takeCounts?(): StepCounts;
}

/** Serves the measuring calls of `PageApi`. */
export function start({ store, scenarios, takeCounts }: PageContents): void {
  let app: App;
  let seed: number;
  let selected: { id: string; operation: Operation; random: Random; steps: number };
  let step: ReadyStep;

  const prepare = (): Promise<ReadyStep> => prepareStep(app, selected.operation, selected.random);

  /** Unlike `display: none`, this still does any layout that a script asks for, on the script's time. */
  function setDrawing(isOn: boolean): void {
    app.container.style.contentVisibility = isOn ? "" : "hidden";
  }

  async function timeStep(time: Timer): Promise<number> {
    const next = await prepare();
    const ms = await time(next.trigger);
    next.record();
    await next.cleanUp();
    return ms;
  }

  /** Takes steps until either limit, and gives how long each took with its set-up and clean-up. */
  async function repeat(steps: number, ms: number, time: Timer): Promise<number[]> {
    const deadline = performance.now() + ms;
    const durations: number[] = [];
    do {
      const start = performance.now();
      await timeStep(time);
      durations.push(performance.now() - start);
    } while (durations.length < steps && performance.now() < deadline);
    return durations;
  }

  const api: Async<Omit<PageApi, "observe">> = {
    describe: () => ({ title: store.title, timerStepUs: timerStepUs() }),
    open(options) {
      const scenario = scenarios[options.scenario] as Scenario;
      (document.getElementById("style") as HTMLElement).textContent = scenario.css ?? "";
      seed = options.seed;
      app = createApp(store, scenario, options.size, seed);
      setDrawing(false);
    },
    async mount() {
      await timeTask(await app.prepareMount());
      app.check("the mount");
    },
    unmount: () => app.unmount(),
    check: (name) => app.check(name),
    select(id) {
      selected = {
        id,
        operation: app.scenario.operations[id] as Operation,
        random: seededRandom(seed + 1),
        steps: 0,
      };
    },
    async prepare() {
      step = await prepare();
      takeCounts?.();
    },
    async fire() {
      await timeTask(step.trigger);
    },
    async finish() {
      const counts = takeCounts?.() as StepCounts;
      const name = `${selected.id} step ${++selected.steps}`;
      step.record();
      app.check(name);
      await step.cleanUp();
      app.check(`the clean-up of ${name}`);
      return counts;
    },
    async warmUp({ leastSteps, leastMs, mostMs }) {
      const start = performance.now();
      const durations = await repeat(leastSteps, mostMs, timeTask);
      const msLeft = start + leastMs - performance.now();
      if (msLeft > 0) durations.push(...(await repeat(Number.POSITIVE_INFINITY, msLeft, timeTask)));
      const later = durations.slice(durations.length / 2).sort((a, b) => a - b);
      return { steps: durations.length, stepMs: later[Math.floor(later.length / 2)] as number };
    },
    async windows(steps, ms) {
      const windows: [number, number][] = [];
      await repeat(steps, ms, async (trigger) => {
        const from = toMicroseconds(performance.now());
        await timeTask(trigger);
        return windows.push([from, toMicroseconds(performance.now())]);
      });
      return windows;
    },
    async slice(leadIn, timed) {
      if (leadIn) await repeat(LEAD_IN_STEPS, LEAD_IN_MS, timeTask);
      const bench = new Bench({
        iterations: timed,
        time: 0,
        warmup: false,
        retainSamples: true,
        throws: true,
      });
      // Declared async, or tinybench would call it once more to find out.
      bench.add(selected.id, async () => ({ overriddenDuration: await timeStep(timeTask) }), { async: true });
      const result = (await bench.run())[0]?.result;
      return result?.state === "completed" ? Array.from(result.latency.samples ?? [], toMicroseconds) : [];
    },
    async draw(isOn) {
      setDrawing(isOn);
      await nextFrame();
    },
    async frames(count) {
      const samples: number[] = [];
      for (let i = 0; i < count; i++) samples.push(toMicroseconds(await timeStep(timeWithFrames)));
      return samples;
    },
    stream: (updates) =>
      playStream(updates, () => ready(app, nextStep(app, selected.operation, selected.random))),
    async play(events) {
      for (const calls of events) {
        await apply(app, (actions) => {
          for (const [name, ...args] of calls) {
            if (typeof actions[name] !== "function") throw new Error(`The store's actions have no ${name}`);
            (actions[name] as (...args: unknown[]) => void)(...args);
          }
        });
        app.check(calls.map(([name, ...args]) => `${name}(${JSON.stringify(args).slice(1, -1)})`).join(", "));
      }
    },
  };
  expose(api);
}
