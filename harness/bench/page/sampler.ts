// tinybench runs every loop of steps. Its own timer would include the waits between an update's tasks, so
// each step hands it the time on our clock. Its statistics are not used: one page's steps are not independent.
import { Bench } from "tinybench";
import { native } from "./clock/tasks.ts";
import type { Limits } from "./protocol.ts";

export interface Samples {
  /** What each step gave, from least to most. */
  times: number[];
  /** The real time of each step, with its set-up and clean-up, in the order in which they were taken. */
  durations: number[];
}

/** Repeats `step`, which gives its milliseconds, at least once. */
export async function sample(
  step: () => Promise<number>,
  { leastSteps, leastMs = 0, mostMs = Number.POSITIVE_INFINITY }: Limits,
): Promise<Samples> {
  const overdue = new AbortController();
  const bench = new Bench({
    iterations: leastSteps,
    time: leastMs,
    warmup: false,
    retainSamples: true,
    throws: true,
    now: native.now,
    signal: overdue.signal,
  });
  const durations: number[] = [];
  const deadline = native.now() + mostMs;
  async function timed(): Promise<{ overriddenDuration: number; overriddenIterationCost: number }> {
    const start = native.now();
    const overriddenDuration = await step();
    const end = native.now();
    durations.push(end - start);
    if (end >= deadline) overdue.abort();
    return { overriddenDuration, overriddenIterationCost: end - start };
  }
  const [task] = await bench.add("step", timed, { async: true }).run();
  const result = task?.result;
  return { times: result && "latency" in result ? [...(result.latency.samples ?? [])] : [], durations };
}
