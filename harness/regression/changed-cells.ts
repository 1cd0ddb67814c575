// What a reviewer reads first: a row for each cell that changed enough to matter.
import { exceeds } from "../plan/thresholds.ts";
import { formatChange, NONE, sizeOfChange } from "../report/format.ts";
import { groupBy, unique } from "../results/keys.ts";
import type { CountChange, Verdict } from "./compare.ts";

interface Change {
  cell: string;
  words: string;
  size: number;
  regression: boolean;
  cause?: string;
}

export interface ChangedCell {
  cell: string;
  regression: boolean;
  /** Its largest changes. */
  words: string;
  cause: string;
}

const MOST_FIGURES = 3;

export const causeOf = ({ causes, startedBy }: CountChange): string =>
  [causes.slice(0, 3).join(", "), startedBy?.slice(0, 2).join(", ")].filter(Boolean).join("; started by ");

/** Regressions, and improvements that would be regressions the other way round. */
function changesIn({ statuses, counts, times, drawnTimes, thresholds }: Verdict): Change[] {
  return [
    ...statuses.map(({ cell, base, head, cause, regression }) => ({
      cell,
      words: `${base ?? "absent"} → ${head}`,
      size: Number.MAX_VALUE,
      regression,
      cause,
    })),
    ...counts
      .filter(
        ({ metric, base, head, regression, isInexact }) =>
          regression || (!isInexact && exceeds(metric, head, base, thresholds)),
      )
      .map((change) => ({
        ...change,
        words: formatChange(change.metric, change.base, change.head),
        size: change.metric === "bundle-bytes" ? 0 : sizeOfChange(change.base, change.head),
        cause: causeOf(change),
      })),
    ...[...drawnTimes, ...times]
      .filter(
        ({ metric, ratio, regression }) =>
          regression || (ratio.high && exceeds(metric, ratio.high, 1, thresholds)),
      )
      .map(({ cell, metric, base, head, ratio, regression }) => ({
        cell,
        words: formatChange(metric, base.value, head.value),
        size: Math.abs(Math.log(ratio.value)),
        regression,
      })),
  ];
}

const byWeight = (a: Change, b: Change): number =>
  Number(b.regression) - Number(a.regression) || b.size - a.size;

/** Regressions first, and the largest first. */
export function changedCells(verdict: Verdict): ChangedCell[] {
  const changes = changesIn(verdict);
  return [...groupBy(changes.toSorted(byWeight), ({ cell }) => cell)].map(([cell, sorted]) => {
    const { regression } = sorted[0] as Change;
    // Figures keep the order of the metrics, in which renders come first and explain the rest.
    const own = changes.filter((change) => change.cell === cell && change.regression === regression);
    const shown = unique([own[0] as Change, ...sorted.filter((change) => own.includes(change))]).slice(
      0,
      MOST_FIGURES,
    );
    return {
      cell,
      regression,
      words: shown.map(({ words }) => words).join(", "),
      cause: own.find(({ cause }) => cause)?.cause ?? NONE,
    };
  });
}
