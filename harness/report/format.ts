import type { Estimate } from "../results/schema.ts";

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
const significant = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const rough = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });
const list = new Intl.ListFormat("en-GB");

export const NONE = "–";

export const formatCount = (value: number): string => whole.format(value);

/** For sentences. Tables give the figures of results.csv in full. */
export const roughly = (value: number): string =>
  value >= 100 ? whole.format(Math.round(value)) : rough.format(value);

export const formatPercent = (share: number): string => `${roughly(share * 100)}%`;

export function formatValue(estimate: Estimate | undefined): string {
  if (!estimate) return NONE;
  return Math.abs(estimate.value) >= 1000 ? formatCount(estimate.value) : significant.format(estimate.value);
}

export function formatEstimate(estimate: Estimate | undefined): string {
  if (estimate?.low === undefined || estimate.high === undefined || estimate.low === estimate.high)
    return formatValue(estimate);
  return `${formatValue(estimate)} (${formatValue({ value: estimate.low })}–${formatValue({ value: estimate.high })})`;
}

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
