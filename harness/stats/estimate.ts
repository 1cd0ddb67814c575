import jStat from "jstat";
import { mean, sampleVariance } from "simple-statistics";
import { moderated, type Prior } from "./variance.ts";

/** A figure, with its 95% interval if it has one. */
export interface Estimate {
  value: number;
  low?: number;
  high?: number;
}

/**
 * Sampling stops when an interval is narrow, which favours intervals that are narrow by luck. Taking
 * Student's t at 97% pays for that: tests/coverage.test.ts shows that the result covers 95%.
 */
const ALPHA = 0.03;

/**
 * The mean of the middle half. Like a median it ignores the machine's hiccups. Unlike one it does not
 * snap to the timer's step, which would make the rounds of a fast store agree by accident.
 */
export function midmean(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const cut = Math.floor((sorted.length + 1) / 4);
  return mean(sorted.slice(cut, sorted.length - cut));
}

/** The mean of independent values, with its 95% interval; `family` such intervals hold together. */
export function estimateMean(values: readonly number[], family = 1, prior?: Prior): Estimate {
  const value = mean([...values]);
  if (values.length < 2) return { value };
  const own = { variance: sampleVariance([...values]), freedom: values.length - 1 };
  const { variance, freedom } = moderated(own, prior);
  const t = jStat.studentt.inv(1 - ALPHA / family / 2, freedom);
  const margin = (t * Math.sqrt(variance)) / Math.sqrt(values.length);
  return { value, low: value - margin, high: value + margin };
}

export function mapEstimate({ value, low, high }: Estimate, map: (value: number) => number): Estimate {
  return low === undefined || high === undefined
    ? { value: map(value) }
    : { value: map(value), low: map(low), high: map(high) };
}

/** The geometric mean and its interval. A machine's noise scales times, so it is even on this scale. */
export function estimateGeometric(values: readonly number[], prior?: Prior): Estimate {
  return mapEstimate(estimateMean(values.map(Math.log), 1, prior), Math.exp);
}

/** The wider side of an interval, as a percentage of the value. */
export function marginPercent({ value, high }: Estimate): number {
  return high === undefined ? Number.POSITIVE_INFINITY : (high / value - 1) * 100;
}
