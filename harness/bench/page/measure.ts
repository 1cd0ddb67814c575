import type { Operation, Random, Scenario } from "../../../contracts/scenario-contract.ts";
import type { Store } from "../../../contracts/store-contract.ts";
import { seededRandom } from "../../core/support/random.ts";
import { timeAnswer } from "./answer.ts";
import { type App, createApp } from "./app.tsx";
import { browserEventsDuring } from "./browser-events.ts";
import { outsiders } from "./clock/outsiders.ts";
import { busyMs, native, spansDuring, timerStepUs } from "./clock/tasks.ts";
import { laterTimerMs } from "./clock/timers.ts";
import { setDrawing } from "./drawing.ts";
import { expose } from "./failures.ts";
import { nextFrame, timeWithFrames } from "./frames.ts";
import { heapGrowthOver, restyleAfter } from "./marks.ts";
import type { Limits, PageApi, Slice, StepCounts } from "./protocol.ts";
import { type Samples, sample } from "./sampler.ts";
import { apply, nextStep, prepareStep, type ReadyStep, ready } from "./steps.ts";
import { playStream, toMicroseconds } from "./stream.ts";
import { awaitKeys, type Typing } from "./typing.ts";
import { timeUpdate, watchForSuspense } from "./update.ts";

type Async<Api> = {
  [Method in keyof Api]: Api[Method] extends (...args: infer Args) => infer Value
    ? (...args: Args) => Value | Promise<Value>
    : never;
};

/** After another page's turn the processor's caches are cold, until about this much work is done. */
const LEAD_IN: Limits = { leastSteps: 5, mostMs: 1.5 };

const FRAME_SAMPLE_MS = 40;

/** How long an audit waits for stragglers: longer where a worker or a server may answer. */
const LINGER_MS = 40;
const LINGER_FOR_OUTSIDERS_MS = 600;

/** A row that updates for the first time gets a second copy of its tree, which is no leak. */
const REPLAYED_STEPS = 4;

const linger = (): Promise<unknown> =>
  new Promise((done) => native.setTimeout(done, outsiders.exist ? LINGER_FOR_OUTSIDERS_MS : LINGER_MS));

type Timer = (step: ReadyStep) => Promise<number>;

const undrawn: Timer = ({ trigger }) => timeUpdate(trigger);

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
  let typing: Typing;
  let drawnAt = 0;

  const prepare = (): Promise<ReadyStep> => prepareStep(app, selected.operation, selected.random);

  async function timeStep(time: Timer): Promise<number> {
    const next = await prepare();
    const ms = await time(next);
    next.record();
    await next.cleanUp();
    return ms;
  }

  const repeat = (limits: Limits, time = undrawn): Promise<Samples> => sample(() => timeStep(time), limits);

  /** What a set-up or a clean-up changed is drawn first, and the update then starts early in a frame. */
  const drawn = (time: Timer): Promise<number> =>
    timeStep(async (next) => {
      if (busyMs() !== drawnAt) await nextFrame();
      const ms = await time(next);
      drawnAt = busyMs();
      return ms;
    });

  async function slice({ leadIn, samples, stepsEach }: Slice): Promise<number[]> {
    if (leadIn) await repeat(LEAD_IN);
    async function meanOfSteps(): Promise<number> {
      let ms = 0;
      for (let taken = 0; taken < stepsEach; taken++) ms += await timeStep(undrawn);
      return ms / stepsEach;
    }
    return (await sample(meanOfSteps, { leastSteps: samples })).times.map(toMicroseconds);
  }

  const api: Async<Omit<PageApi, "hydrate" | "observe" | "outline">> = {
    describe: () => ({ title: store.title, timerStepUs: timerStepUs() }),
    async open(options) {
      await app?.unmount();
      const scenario = scenarios[options.scenario] as Scenario;
      (document.getElementById("style") as HTMLElement).textContent = scenario.css ?? "";
      seed = options.seed;
      app = createApp(store, scenario, options.size, seed);
      setDrawing(false);
    },
    async mount() {
      watchForSuspense();
      await timeUpdate(await app.prepareMount());
      app.check("the mount");
    },
    unmount: () => app.unmount(),
    check: (name) => app.check(name),
    select(id) {
      watchForSuspense();
      if (!app.scenario.operations[id]) throw new Error(`The scenario has no operation ${id}`);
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
    fire: (mark) => heapGrowthOver(() => timeUpdate(step.trigger), mark),
    restyle: (mark, markOfFire) =>
      timeStep((next) =>
        restyleAfter(() => heapGrowthOver(() => timeUpdate(next.trigger), markOfFire), mark),
      ),
    async finish() {
      const counts = takeCounts?.() as StepCounts;
      const name = `${selected.id} step ${++selected.steps}`;
      step.record();
      app.check(name);
      await step.cleanUp();
      app.check(`the clean-up of ${name}`);
      return counts;
    },
    async audit() {
      const next = await prepare();
      const from = toMicroseconds(native.now());
      let events: number[] = [];
      const spans = await spansDuring(async () => {
        events = await browserEventsDuring(() => timeUpdate(next.trigger).then(linger));
      });
      const to = toMicroseconds(native.now());
      next.record();
      await next.cleanUp();
      return {
        from,
        to,
        spans: spans.map(([start, end]) => [toMicroseconds(start), toMicroseconds(end)]),
        events: events.map(toMicroseconds),
      };
    },
    comesRight: () => linger().then(() => app.isRight()),
    laterTimerMs,
    async replay(steps, ms) {
      const deadline = native.now() + ms;
      let taken = 0;
      do {
        selected.random = seededRandom(seed + 1);
        for (let i = 0; i < REPLAYED_STEPS; i++, taken++) await timeStep(undrawn);
      } while (taken < steps && native.now() < deadline);
      return taken;
    },
    async warmUp(loops) {
      const durations: number[] = [];
      for (const limits of loops) durations.push(...(await repeat(limits)).durations);
      const later = durations.slice(durations.length / 2).sort((a, b) => a - b);
      return { steps: durations.length, stepMs: later[Math.floor(later.length / 2)] as number };
    },
    async windows(steps, ms) {
      const windows: [number, number][] = [];
      await repeat({ leastSteps: steps, mostMs: ms }, async ({ trigger }) => {
        const from = toMicroseconds(native.now());
        await timeUpdate(trigger);
        return windows.push([from, toMicroseconds(native.now())]);
      });
      return windows;
    },
    slice,
    async draw(isOn) {
      setDrawing(isOn);
      if (isOn) await nextFrame();
      drawnAt = busyMs();
    },
    answer: async () => toMicroseconds(await drawn((next) => timeAnswer(app, next))),
    async frames(count) {
      // A slow step has far less noise for its length, so one that uses up the time is enough.
      const limits = { leastSteps: count, mostMs: count * FRAME_SAMPLE_MS };
      const { times } = await sample(() => drawn((next) => timeWithFrames(() => undrawn(next))), limits);
      return times.map(toMicroseconds);
    },
    stream: (updates) =>
      playStream(updates, () => ready(app, nextStep(app, selected.operation, selected.random))),
    async awaitKeys(count) {
      typing = await awaitKeys(app, count, () => nextStep(app, selected.operation, selected.random));
      return typing.keys;
    },
    typed: () => typing.sample,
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
