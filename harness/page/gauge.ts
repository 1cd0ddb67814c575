// A fixed piece of work beside each sample shows how fast the core was just then. docs/method.md says why.
import { native } from "./clock/tasks.ts";
import type { Gauged } from "./protocol.ts";

const SORTS = 6;
const scrambled = Int32Array.from({ length: 1500 }, (_, i) => Math.imul(i * i + 7, 2654435761));
const numbers = new Int32Array(scrambled.length);

/** The engine's own sort takes the same time whatever V8 has optimized, and it makes no garbage. */
function timeSorts(): number {
  const start = native.now();
  for (let i = 0; i < SORTS; i++) {
    numbers.set(scrambled);
    numbers.sort();
  }
  return native.now() - start;
}

/** The better of two, since the first finds the caches as the store left them, and either may be interrupted. */
const read = (): number => Math.min(timeSorts(), timeSorts());

export async function gauged<Value>(work: () => Promise<Value>): Promise<Gauged<Value>> {
  const before = read();
  const value = await work();
  return { value, gaugeUs: 1000 * Math.sqrt(before * read()) };
}
