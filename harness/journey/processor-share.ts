// A page's clock runs on while other visits have the processor. This tells how much of its busy time a page really ran.
import type { CDPSession } from "puppeteer-core";

export class ProcessorShare {
  private readonly last = new WeakMap<CDPSession, { ran: number; busy: number }>();

  /** Since it was last taken. It is 1 where it cannot be told, as after a new document. */
  async take(tab: CDPSession): Promise<number> {
    const { metrics } = await tab.send("Performance.getMetrics").catch(() => ({ metrics: [] }));
    const of = (wanted: string): number => metrics.find(({ name }) => name === wanted)?.value ?? 0;
    const now = { ran: of("ThreadTime"), busy: of("TaskDuration") };
    const last = this.last.get(tab) ?? now;
    this.last.set(tab, now);
    const share = (now.ran - last.ran) / (now.busy - last.busy);
    return share > 0 && share < 1 ? share : 1;
  }
}
