// Stretches of a page's work that Node finds again in a trace. Only the browser that counts has these globals.
import { catchUpStyle } from "./drawing.ts";

declare const gc: (options: { type: "minor" }) => void;

const mark = console.timeStamp.bind(console);
const heapBytes = (): number =>
  (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize;

export async function heapGrowthOver(work: () => Promise<unknown>, name: string): Promise<number> {
  gc({ type: "minor" });
  mark(name);
  const before = heapBytes();
  await work();
  const growth = heapBytes() - before;
  mark(name);
  return growth;
}

export async function restyleAfter<Value>(work: () => Promise<Value>, name: string): Promise<Value> {
  catchUpStyle();
  mark(name);
  const value = await work();
  catchUpStyle();
  mark(name);
  return value;
}
