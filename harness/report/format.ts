import { isExact, isSampled, METRICS, type Metric } from "../core/metrics.ts";
import type { Estimate } from "../core/results/schema.ts";
import { isRough } from "../core/stats/estimate.ts";

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const significant = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const rough = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });
const list = new Intl.ListFormat("en-GB");

export const NONE = "–";

/** A mean over steps that differ is rounded, or if it is small, given as the whole numbers that it lies between. */
export const formatCount = (value: number): string =>
  Number.isInteger(value) || Math.abs(value) >= 10
    ? whole.format(value)
    : `${Math.floor(value)}–${Math.ceil(value)}`;

/** For sentences, and for a measured figure that has no interval. */
export const roughly = (value: number): string => rough.format(value);

export const formatPercent = (share: number): string => `${roughly(share * 100)}%`;

export const ROUGH = "~ marks a rough figure: it has one round, or its interval spans over a factor of two.";

const hasInterval = (estimate: Estimate): estimate is Required<Estimate> =>
  estimate.low !== undefined && estimate.high !== undefined && estimate.low !== estimate.high;

const placeOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)));

/** Writes down to the first digit that the interval leaves in doubt, with two to four digits in all. */
function writerFor(estimate: Estimate): (value: number) => string {
  if (!hasInterval(estimate))
    return (value) => (Math.abs(value) >= 1000 ? formatCount(value) : significant.format(value));
  const first = placeOf(Number((estimate.value || estimate.high || estimate.low).toPrecision(2)));
  const last = Math.max(first - 3, Math.min(first - 1, placeOf((estimate.high - estimate.low) / 2)));
  return (value) => {
    // The far ends of a very wide interval get digits of their own.
    if (value === 0 || placeOf(value) < last || placeOf(value) > first + 1) return roughly(value);
    const digits = Math.min(20, Math.max(0, -last));
    return (Math.round(value / 10 ** last) * 10 ** last).toLocaleString("en", {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    });
  };
}

export const formatValue = (estimate: Estimate | undefined): string =>
  estimate ? writerFor(estimate)(estimate.value) : NONE;

export function formatEstimate(estimate: Estimate | undefined): string {
  if (!estimate || !hasInterval(estimate)) return formatValue(estimate);
  const write = writerFor(estimate);
  return `${write(estimate.value)} (${write(estimate.low)}–${write(estimate.high)})`;
}

/** A count in full, and a measured figure with the digits that it supports. */
export function formatMetric(metric: Metric, estimate: Estimate | undefined, withInterval = false): string {
  if (!estimate) return NONE;
  if (isExact(metric)) {
    const range = withInterval && hasInterval(estimate) && [estimate.low, estimate.high].map(formatCount);
    return formatCount(estimate.value) + (range ? ` (${range.join("–")})` : "");
  }
  if (isSampled(metric) && isRough(estimate)) return `~${roughly(estimate.value)}`;
  if (!hasInterval(estimate)) return roughly(estimate.value);
  return withInterval ? formatEstimate(estimate) : formatValue(estimate);
}

/** Such as "renders 2 → 1,001". A bundle's size is counted from floor's, and can be negative, so it gets the difference alone. */
export function formatChange(metric: Metric, from: number, to: number): string {
  if (metric === "bundle-bytes")
    return `${METRICS[metric].words} ${to > from ? "+" : ""}${formatCount(to - from)} bytes`;
  const { unit } = METRICS[metric];
  const write = unit === "ms" || unit === "×" ? roughly : formatCount;
  return `${METRICS[metric].words} ${write(from)} → ${write(to)}${unit === "ms" ? " ms" : unit === "×" ? "×" : ""}`;
}

/** How large a change is, up or down, for putting changes in order. */
export const sizeOfChange = (from: number, to: number): number =>
  Math.abs(Math.log((Math.abs(to) + 1) / (Math.abs(from) + 1)));

export function listOf(names: readonly string[], most = 4): string {
  return list.format(
    names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} others`] : names,
  );
}

export const plural = (count: number, word: string): string =>
  `${formatCount(count)} ${word}${count === 1 ? "" : "s"}`;

/** A command as a POSIX shell needs it written. */
export function shellCommand(args: readonly string[]): string {
  return args
    .map((arg) => (/^[\w@%+:,./-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`))
    .join(" ");
}
