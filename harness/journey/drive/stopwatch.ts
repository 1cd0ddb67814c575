// Times a step by the processor time of its tabs' main threads. That sees work however it was scheduled,
// sees no waiting, and needs no hook in the page.
import type { CDPSession, Page } from "puppeteer-core";
import { sum } from "simple-statistics";
import { performanceOf } from "../../core/browser/performance.ts";
import { groupBy } from "../../core/results/keys.ts";
import type { Tabs } from "./tabs.ts";
import type { Observer } from "./visit.ts";

/** In microseconds. */
export interface Times {
  /** Without style and layout. */
  update: number;
  frame: number;
}

/** One tab's time since it was last taken. Chrome's own figures start again with each document. */
class Meter {
  spent = { thread: 0, layout: 0 };
  private last?: { document: number; thread: number; layout: number };

  constructor(readonly tab: CDPSession) {}

  async update(): Promise<void> {
    const total = await performanceOf(this.tab).catch(() => undefined);
    if (!total) return;
    const of = (name: string): number => total(name) * 1e6;
    const now = {
      document: of("NavigationStart"),
      // The thread's whole time would hold the start of its process, and the throttle's spinning while it waits.
      thread: of("TaskDuration"),
      layout: of("LayoutDuration") + of("RecalcStyleDuration"),
    };
    const last =
      this.last?.document === now.document && this.last.thread <= now.thread ? this.last : undefined;
    this.spent.thread += now.thread - (last?.thread ?? 0);
    this.spent.layout += Math.max(0, now.layout - (last?.layout ?? 0));
    this.last = now;
  }
}

/** Makes each of an object's methods wait for `first`. */
function before<Owner extends object>(
  owner: Owner,
  names: (keyof Owner)[],
  first: () => Promise<unknown>,
): void {
  for (const name of names) {
    const original = (owner[name] as (...args: unknown[]) => unknown).bind(owner);
    Reflect.set(owner, name, (...args: unknown[]) => first().then(() => original(...args)));
  }
}

export class Stopwatch implements Observer<Times> {
  readonly script = "quiet.ts";
  private readonly meters: Meter[] = [];
  /** Set while the journey looks for an element. Calling it leaves that stretch out, if the app did nothing in it. */
  private looking?: Promise<() => Promise<void>>;
  private resuming: Promise<unknown> = Promise.resolve();

  constructor(private readonly throttle: number) {}

  attach(tab: CDPSession): Promise<unknown> {
    const meter = new Meter(tab);
    this.meters.push(meter);
    // What the page did before it was left.
    tab.on("Page.frameStartedNavigating", () => meter.update());
    return Promise.all([
      tab.send("Performance.enable", { timeDomain: "threadTicks" }),
      this.throttle > 1 && tab.send("Emulation.setCPUThrottlingRate", { rate: this.throttle }),
    ]);
  }

  private update(): Promise<unknown> {
    return Promise.all(this.meters.map((meter) => meter.update()));
  }

  private async pause(tabs: Tabs): Promise<() => Promise<void>> {
    const actsOf = async (afterFrame: boolean): Promise<string> =>
      [...(await tabs.ask("acts", afterFrame)).values()].join();
    await this.resuming;
    // The frame that shows the last action is the app's.
    const acts = await actsOf(true);
    await this.update();
    const spent = this.meters.map((meter) => ({ meter, spent: { ...meter.spent } }));
    return async () => {
      if ((await actsOf(false)) !== acts) return;
      await this.update();
      for (const earlier of spent) earlier.meter.spent = earlier.spent;
    };
  }

  /** Also for the end of a step's own code. */
  stopLooking(): Promise<unknown> {
    if (this.looking) this.resuming = this.looking.then((resume) => resume()).catch(() => {});
    this.looking = undefined;
    return this.resuming;
  }

  watch(page: Page, tabs: Tabs): void {
    // Every selector and locator of Puppeteer's goes through these.
    before(page.mainFrame(), ["$", "$$", "waitForSelector"], () => {
      this.looking ??= this.pause(tabs);
      return this.looking;
    });
    const act = (): Promise<unknown> => this.stopLooking();
    before(page.mouse, ["click", "move", "down", "up", "wheel"], act);
    before(page.keyboard, ["type", "press", "down", "up", "sendCharacter"], act);
    before(page.touchscreen, ["tap", "touchStart", "touchMove", "touchEnd"], act);
  }

  async read(): Promise<Times> {
    await this.stopLooking();
    await this.update();
    const taken = await Promise.all(
      this.meters.map(async (meter, place) => {
        const { spent, tab } = meter;
        meter.spent = { thread: 0, layout: 0 };
        const isolate =
          this.meters.length > 1 && (await tab.send("Runtime.getIsolateId").catch(() => undefined));
        return { ...spent, process: isolate ? isolate.id : String(place) };
      }),
    );
    // A popup may share its opener's thread, whose time both then report.
    const threads = [...groupBy(taken, ({ process }) => process).values()];
    const frame = sum(threads.map((same) => Math.max(...same.map(({ thread }) => thread))));
    const layout = sum(taken.map((tab) => tab.layout));
    return { update: Math.max(0, Math.round(frame - layout)), frame: Math.round(frame) };
  }
}
