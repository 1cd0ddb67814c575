// What only Chrome's trace can tell of a step: the elements that it restyled, and any garbage that was collected in it.

import type { Browser } from "puppeteer-core";
import { sum } from "simple-statistics";
import { sessionOf } from "../../core/browser/session.ts";

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  args?: {
    data?: { message?: string };
    elementCount?: number;
    usedHeapSizeBefore?: number;
    usedHeapSizeAfter?: number;
  };
}

export interface Stretch {
  styledElements: number;
  collectedBytes: number;
}

/** Reads the stretch between the two marks of one name. */
export type Trace = (mark: string) => Stretch | undefined;

const isWanted = ({ name, args }: TraceEvent): boolean =>
  name === "TimeStamp" || name === "UpdateLayoutTree" || args?.usedHeapSizeBefore !== undefined;

function traceOf(events: readonly TraceEvent[]): Trace {
  return (mark) => {
    const [from, to] = events.filter(({ args }) => args?.data?.message === mark).sort((a, b) => a.ts - b.ts);
    if (!from || !to) return undefined;
    const within = events.filter(
      ({ pid, tid, ts }) => pid === from.pid && tid === from.tid && ts >= from.ts && ts <= to.ts,
    );
    return {
      styledElements: sum(within.map(({ args }) => args?.elementCount ?? 0)),
      collectedBytes: sum(
        within.map(({ args }) => (args?.usedHeapSizeBefore ?? 0) - (args?.usedHeapSizeAfter ?? 0)),
      ),
    };
  };
}

/** Traces all the pages during `work`, since a browser takes one trace at a time. Undefined if it died, or refused. */
export async function traced(browser: Browser, work: () => Promise<void>): Promise<Trace | undefined> {
  const events: TraceEvent[] = [];
  const collect = ({ value }: { value: unknown[] }): void => {
    for (const event of (value as TraceEvent[]).filter(isWanted)) events.push(event);
  };
  const traceConfig = { includedCategories: ["devtools.timeline"], excludedCategories: ["*"] };
  const session = await sessionOf(browser)
    .then((root) => root.send("Tracing.start", { traceConfig }).then(() => root))
    .catch(() => undefined);
  session?.on("Tracing.dataCollected", collect);
  const end = (): Promise<boolean> =>
    new Promise((resolve) => {
      const lose = (): void => resolve(false);
      if (!session) return lose();
      browser.once("disconnected", lose);
      session.once("Tracing.tracingComplete", () => {
        browser.off("disconnected", lose);
        resolve(true);
      });
      session.send("Tracing.end").catch(lose);
    });
  let isWhole = false;
  try {
    await work();
  } finally {
    isWhole = await end();
    session?.off("Tracing.dataCollected", collect);
  }
  return isWhole ? traceOf(events) : undefined;
}
