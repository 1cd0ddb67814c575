// Times a step by the processor time of the page's main thread. That sees work however it was scheduled,
// sees no waiting, and needs nothing inside the page.
import type { CDPSession, Page } from "puppeteer-core";
import type { Observer } from "./visit.ts";

/** In microseconds. */
export interface Times {
  /** Without style and layout. */
  update: number;
  frame: number;
}

export class Stopwatch implements Observer<Times> {
  readonly script = "quiet.ts";
  private session!: CDPSession;
  private last?: { process: string; thread: number };

  async attach(_page: Page, session: CDPSession): Promise<void> {
    this.session = session;
  }

  private async metrics(): Promise<(name: string) => number> {
    const { metrics } = await this.session.send("Performance.getMetrics");
    return (wanted) => (metrics.find(({ name }) => name === wanted)?.value ?? 0) * 1e6;
  }

  async read(): Promise<Times> {
    const of = await this.metrics();
    const { id: process } = await this.session.send("Runtime.getIsolateId");
    // The thread's time runs on through a navigation, unless that brings a new process, whose start is not the app's work.
    const frame = this.last?.process === process ? of("ThreadTime") - this.last.thread : of("TaskDuration");
    const update = frame - of("LayoutDuration") - of("RecalcStyleDuration");

    // This sets the durations back to zero.
    await this.session.send("Performance.disable");
    await this.session.send("Performance.enable", { timeDomain: "threadTicks" });
    this.last = { process, thread: (await this.metrics())("ThreadTime") };
    return { update: Math.max(0, Math.round(update)), frame: Math.round(frame) };
  }
}
