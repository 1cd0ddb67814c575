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
  private last?: { process: string; thread: number; tasks: number; layout: number };

  async attach(_page: Page, session: CDPSession): Promise<void> {
    this.session = session;
    await session.send("Performance.enable", { timeDomain: "threadTicks" });
  }

  async read(): Promise<Times> {
    const { metrics } = await this.session.send("Performance.getMetrics");
    const of = (wanted: string): number => (metrics.find(({ name }) => name === wanted)?.value ?? 0) * 1e6;
    const { id: process } = await this.session.send("Runtime.getIsolateId");
    const now = {
      process,
      thread: of("ThreadTime"),
      tasks: of("TaskDuration"),
      layout: of("LayoutDuration") + of("RecalcStyleDuration"),
    };
    const last = this.last?.process === process ? this.last : undefined;
    this.last = now;

    // The thread's time runs on through a navigation, unless that brings a new process, whose start is not the app's work.
    const frame = last ? now.thread - last.thread : now.tasks;
    // The durations start again with a new document. Tasks are nearly all of the thread's time, so they tell which happened.
    const goesOn = last && Math.abs(now.tasks - last.tasks - frame) <= Math.abs(now.tasks - frame);
    const layout = now.layout - (goesOn ? last.layout : 0);
    return { update: Math.max(0, Math.round(frame - layout)), frame: Math.round(frame) };
  }
}
