import { native } from "./clock/tasks.ts";

/** When the browser sent an event of its own during `work`, as it does for each field that is given a value. */
export async function browserEventsDuring(work: () => Promise<unknown>): Promise<number[]> {
  const times: number[] = [];
  const over = new AbortController();
  const note = ({ isTrusted }: Event): unknown => isTrusted && times.push(native.now());
  for (const key in document) {
    if (key.startsWith("on"))
      document.addEventListener(key.slice(2), note, { capture: true, passive: true, signal: over.signal });
  }
  await work().finally(() => over.abort());
  return times;
}
