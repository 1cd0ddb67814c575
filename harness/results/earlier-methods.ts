// Reads runs of statistical methods 1 to 4, so that they keep the figures that were cited from them.
// Nothing is measured this way.
import { mean } from "simple-statistics";
import { midmean } from "../stats/estimate.ts";
import { timingMethod } from "./differences.ts";
import type { Results, Round } from "./schema.ts";

/** A gauge gave the load of the core beside each slice, and times are as they would be on a quiet one. */
const unloaded = (slices: readonly number[][], loads: readonly number[] = []): number[][] =>
  slices.map((slice, turn) => slice.map((time) => time / (loads[turn] ?? 1)));

/** A round with its samples as its method read them. */
export function scaled(round: Round): Round {
  const { slices, frames, loads } = round;
  if (!loads) return round;
  return {
    ...round,
    slices: unloaded(slices, loads.slices),
    frames: frames?.map((time, place) => time / (loads.frames?.[place] ?? 1)),
  };
}

const fastestQuarter = (values: readonly number[]): number =>
  mean(values.toSorted((a, b) => a - b).slice(0, Math.max(1, Math.round(values.length / 4))));

const logOf = (microseconds: number): number => Math.log(Math.max(microseconds, 1));

const kept = new WeakMap<Round, Round>();

/** A round as the statistics take it. Built-in code had one time for all of a round's pages, in place of paired slices. */
export function timed(round: Round): Round {
  const { slices, fastest, loads, copies = [] } = round;
  if (!loads && !fastest) return round;
  const pageLog = (page: number[][], place: number): number => {
    const samples = unloaded(page, place === 0 ? loads?.slices : loads?.copies?.[place - 1]);
    return fastest ? logOf(fastestQuarter(samples.flat())) : midmean(samples.map(midmean).map(logOf));
  };
  const one = kept.get(round) ?? {
    ...scaled(round),
    slices: [[Math.exp(mean([slices, ...copies].map(pageLog)))]],
  };
  kept.set(round, one);
  return one;
}

/** The first method shared no variance between cells, and until the fifth a gate shared none. */
export function sharesVariance(results: Results, use: "report" | "gate"): boolean {
  return timingMethod(results) >= (use === "gate" ? 5 : 2);
}
