// What a history calls its charts.

import { METRICS, type Metric } from "../../core/metrics.ts";
import { formatCount } from "../../report/format.ts";
import { capitalized } from "../../report/names.ts";
import type { Series } from "./timeline.ts";

export function chartTitle(metric: Metric, { baseline }: Series): string {
  const { unit } = METRICS[metric];
  const words = capitalized(METRICS[metric].words);
  if (unit === "×") return `${words}, as a multiple of ${baseline}'s`;
  if (unit === "ms") return `${words} in ms, which follows the runner`;
  if (metric === "bundle-bytes") return `${words} in bytes, beyond floor's`;
  return unit === "kB" ? `${words}, in kB` : words;
}

/** Such as "cart update-quantity, size 1,000". */
export function comparisonTitle({ comparison, hasSizes }: Series): string {
  const parts = comparison.split("/");
  const size = formatCount(Number(parts.pop()));
  return `${parts.join(" ")}${hasSizes ? `, size ${size}` : ""}`;
}

/** What a comparison's charts leave out, or cannot show. */
export function notesOn({ runs, runCount, figures }: Series): string[] {
  return [
    runs.length < runCount &&
      `The charts draw ${formatCount(runs.length)} of ${formatCount(runCount)} runs: the latest, those around recent regressions, and others at even distances.`,
    !!figures["frame-ms"] &&
      "There is no store in these runs to take a ratio over, so times follow the runner's speed, and none is flagged. Go by the counts.",
  ].filter((note) => note !== false);
}
