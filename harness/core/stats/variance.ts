// A variance from a few rounds is itself uncertain, and Student's t pays for that with a wide interval.
// The stores of one comparison meet the same noise, so each ratio borrows from all of theirs, as in
// Smyth's moderated t.
import jStat from "jstat";
import { median, sampleVariance } from "simple-statistics";

/** What like series say about the variance of one, and how many degrees of freedom that is worth. */
export interface Prior {
  variance: number;
  freedom: number;
}

export const varianceOf = (values: readonly number[]): Prior => ({
  variance: sampleVariance([...values]),
  freedom: values.length - 1,
});

/** Stores do differ in how noisy they are, so the others never count for more than this. */
export const MOST_FREEDOM = 8;

/** `series` are the log ratios, by round, of every pair among `stores` stores. */
export function priorOf(series: readonly (readonly number[])[], stores: number): Prior | undefined {
  const usable = series.filter(({ length }) => length > 1);
  if (stores < 4 || usable.length === 0) return undefined;
  // The median, so that one wild store does not widen the others. It runs low by a known factor.
  const unbiased = (values: readonly number[]): number =>
    (sampleVariance([...values]) * (values.length - 1)) / jStat.chisquare.inv(0.5, values.length - 1);
  const rounds = median(usable.map(({ length }) => length));
  return {
    variance: median(usable.map(unbiased)),
    freedom: Math.min(MOST_FREEDOM, ((stores - 2) * (rounds - 1)) / 2),
  };
}

/**
 * A series that is noisier than this share of like ones would be is not like them, and borrows nothing.
 * In few rounds a noisy one can look calm, so the test is stricter. tests/unit/stats/coverage.test.ts holds both.
 */
const alikeShare = (freedom: number): number => (freedom < 3 ? 0.65 : 0.85);

export function moderated(own: Prior, prior: Prior | undefined): Prior {
  if (
    !prior ||
    own.variance * own.freedom > prior.variance * jStat.chisquare.inv(alikeShare(own.freedom), own.freedom)
  )
    return own;
  const freedom = own.freedom + prior.freedom;
  return { variance: (own.variance * own.freedom + prior.variance * prior.freedom) / freedom, freedom };
}
