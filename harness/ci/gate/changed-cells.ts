// What a reviewer reads first: a row for each cell that changed enough to matter.
import { exceeds } from "../../core/options/thresholds.ts";
import { groupBy, unique } from "../../core/results/keys.ts";
import { formatChange, NONE, sizeOfChange } from "../../report/format.ts";
import type { CountChange, Verdict } from "./compare.ts";

/** The weightiest first. */
const OUTCOMES = ["worse", "accepted", "better"] as const;
type Outcome = (typeof OUTCOMES)[number];

const outcomeOf = ({ regression, isAccepted }: Pick<CountChange, "regression" | "isAccepted">): Outcome =>
  regression ? "worse" : isAccepted ? "accepted" : "better";

interface Change {
  cell: string;
  words: string;
  size: number;
  outcome: Outcome;
  cause?: string;
}

export interface ChangedCell {
  cell: string;
  outcome: Outcome;
  /** Its largest changes. */
  words: string;
  cause: string;
}

const MOST_FIGURES = 3;

export const causeOf = ({ causes, startedBy }: CountChange): string =>
  [causes.slice(0, 3).join(", "), startedBy?.slice(0, 2).join(", ")].filter(Boolean).join("; started by ");

/** Regressions, and improvements that would be regressions the other way round. */
function changesIn(verdict: Verdict): Change[] {
  const { statuses, counts, times, drawnTimes } = verdict;
  return [
    ...statuses.map(({ cell, base, head, cause, regression }) => ({
      cell,
      words: `${base ?? "absent"} → ${head}`,
      size: Number.MAX_VALUE,
      outcome: outcomeOf({ regression }),
      cause,
    })),
    ...counts
      .filter(
        ({ metric, base, head, regression, isAccepted, isInexact }) =>
          regression || isAccepted || (!isInexact && exceeds(metric, head, base, verdict)),
      )
      .map((change) => ({
        cell: change.cell,
        outcome: outcomeOf(change),
        words: formatChange(change.metric, change.base, change.head),
        size: change.metric === "bundle-bytes" ? 0 : sizeOfChange(change.base, change.head),
        cause: causeOf(change),
      })),
    ...[...drawnTimes, ...times]
      .filter(
        ({ metric, ratio, regression, isAccepted }) =>
          regression || isAccepted || (ratio.high && exceeds(metric, ratio.high, 1, verdict)),
      )
      .map(({ cell, metric, base, head, ratio, ...change }) => ({
        cell,
        words: formatChange(metric, base.value, head.value),
        size: Math.abs(Math.log(ratio.value)),
        outcome: outcomeOf(change),
      })),
  ];
}

const byWeight = (a: Change, b: Change): number =>
  OUTCOMES.indexOf(a.outcome) - OUTCOMES.indexOf(b.outcome) || b.size - a.size;

/** Regressions first, and the largest first. */
export function changedCells(verdict: Verdict): ChangedCell[] {
  const changes = changesIn(verdict);
  return [...groupBy(changes.toSorted(byWeight), ({ cell }) => cell)].map(([cell, sorted]) => {
    const { outcome } = sorted[0] as Change;
    // Figures keep the order of the metrics, in which renders come first and explain the rest.
    const own = changes.filter((change) => change.cell === cell && change.outcome === outcome);
    const shown = unique([own[0] as Change, ...sorted.filter((change) => own.includes(change))]).slice(
      0,
      MOST_FIGURES,
    );
    return {
      cell,
      outcome,
      words: shown.map(({ words }) => words).join(", "),
      cause: own.find(({ cause }) => cause)?.cause ?? NONE,
    };
  });
}
