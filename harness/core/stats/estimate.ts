import jStat from "jstat";
import { mean } from "simple-statistics";
import { moderated, type Prior, varianceOf } from "./variance.ts";

/** A figure, with its 95% interval if it has one. */
export interface Estimate {
  value: number;
  low?: number;
  high?: number;
}

/**
 * Sampling stops when an interval is narrow, which favours intervals that are narrow by luck. Taking
 * Student's t at 97% pays for that: tests/unit/stats/coverage.test.ts shows that the result covers 95%.
 */
const ALPHA = 0.03;

/** For an interval that has no say in when sampling stops. */
export const PLAIN_ALPHA = 0.05;

/**
 * The mean of the middle half. Like a median it ignores the machine's hiccups. Unlike one it does not
 * snap to the timer's step, which would make the rounds of a fast store agree by accident.
 */
export function midmean(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const cut = Math.floor((sorted.length + 1) / 4);
  return mean(sorted.slice(cut, sorted.length - cut));
}

/** Student's interval around the mean of `count` values. */
export function intervalAround(
  value: number,
  count: number,
  { variance, freedom }: Prior,
  alpha: number,
): Estimate {
  const margin = (jStat.studentt.inv(1 - alpha / 2, freedom) * Math.sqrt(variance)) / Math.sqrt(count);
  return { value, low: value - margin, high: value + margin };
}

/** The mean of independent values, with its 95% interval; `family` such intervals hold together. */
export function estimateMean(values: readonly number[], family = 1, prior?: Prior, alpha = ALPHA): Estimate {
  const value = mean([...values]);
  if (values.length < 2) return { value };
  return intervalAround(value, values.length, moderated(varianceOf(values), prior), alpha / family);
}

export function mapEstimate({ value, low, high }: Estimate, map: (value: number) => number): Estimate {
  return low === undefined || high === undefined
    ? { value: map(value) }
    : { value: map(value), low: map(low), high: map(high) };
}

/** The geometric mean and its interval. A machine's noise scales times, so it is even on this scale. */
export function estimateGeometric(values: readonly number[]): Estimate {
  return mapEstimate(estimateMean(values.map(Math.log)), Math.exp);
}

/** The wider side of an interval, as a percentage of the value. */
export function marginPercent({ value, high }: Estimate): number {
  return high === undefined ? Number.POSITIVE_INFINITY : (high / value - 1) * 100;
}

/** A measured figure from one round, or whose interval spans over a factor of two. It is never ranked or judged. */
export const isRough = ({ low, high }: Estimate): boolean =>
  low === undefined || high === undefined || high > 2 * low;
