// A page's clock runs on while other visits have the processor. This tells how much of its busy time a page really ran.
import type { CDPSession } from "puppeteer-core";
import { performanceOf } from "../../core/browser/performance.ts";

export class ProcessorShare {
  private readonly last = new WeakMap<CDPSession, { ran: number; busy: number }>();

  /** Since it was last taken. It is 1 where it cannot be told, as after a new document. */
  async take(tab: CDPSession): Promise<number> {
    const total = await performanceOf(tab).catch(() => undefined);
    if (!total) return 1;
    const now = { ran: total("ThreadTime"), busy: total("TaskDuration") };
    const last = this.last.get(tab) ?? now;
    this.last.set(tab, now);
    const share = (now.ran - last.ran) / (now.busy - last.busy);
    return share > 0 && share < 1 ? share : 1;
  }
}
