import type { CDPSession } from "puppeteer-core";

/** Chrome's running totals for a tab, by name, with times in seconds. There are none before `Performance.enable`. */
export async function performanceOf(
  tab: Pick<CDPSession, "send">,
): Promise<((name: string) => number) | undefined> {
  const { metrics } = await tab.send("Performance.getMetrics");
  if (metrics.length === 0) return undefined;
  return (wanted) => metrics.find(({ name }) => name === wanted)?.value ?? 0;
}
