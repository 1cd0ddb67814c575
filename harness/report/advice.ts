// The advisor, for the page and for `statebench advise`.
import { FRAME_MS } from "../results/metrics.ts";
import type { Estimate, ScenarioInfo, StoreInfo } from "../results/schema.ts";
import type { Row, Table } from "../results/summary.ts";
import { mapEstimate } from "../stats/estimate.ts";
import { costAt, type Point } from "../stats/scaling.ts";
import type { TableBlock } from "./document.ts";
import { formatCount, formatEstimate, formatPercent, roughly } from "./format.ts";

export interface Question {
  scenario: string;
  operation: string;
  size: number;
  /** Updates a second. */
  rate: number;
}

export interface Option {
  store: string;
  effort: number;
  /** The mean time of an update. */
  ms: Estimate;
  /** The share of the main thread. */
  share: Estimate;
  fits: boolean;
}

export interface Advice {
  /** The size that the options are for: the one asked about, or else the nearest that was measured. */
  size: number;
  options: Option[];
  recommended?: string;
  /** The ways in which the question lies outside what was measured. */
  outside: string[];
  summary: string;
}

/** The rest is for layout, paint and the rest of the app. */
const MOST_SHARE = 0.5;
const MOST_RATE = 60;

export const isCandidate = ({ floor, baseOf }: StoreInfo): boolean => !floor && !baseOf;

/** The operation that stands for a scenario: its first that is not a mount. */
export function mainOperation<Item extends Pick<ScenarioInfo["operations"][number], "kind">>(
  operations: readonly Item[],
): Item | undefined {
  return operations.find(({ kind }) => kind !== "mount") ?? operations[0];
}

/** Each store's figure at each size, from the tables of one operation. */
export function curvesOf(
  tables: readonly Table[],
  figure: (row: Row) => Estimate | undefined,
): Map<StoreInfo, Point[]> {
  const curves = new Map<StoreInfo, Point[]>();
  for (const { size, rows } of tables.toSorted((a, b) => a.size - b.size)) {
    for (const row of rows) {
      const estimate = figure(row);
      if (estimate) curves.set(row.store, [...(curves.get(row.store) ?? []), { ...estimate, size }]);
    }
  }
  return curves;
}

export function advise(all: readonly Table[], question: Question): Advice {
  const tables = all.filter(
    ({ scenario, operation }) => scenario === question.scenario && operation === question.operation,
  );
  const curves = [...curvesOf(tables, (row) => (isCandidate(row.store) ? row.spread?.mean : undefined))];
  const sizes = curves.flatMap(([, points]) => points.map(({ size }) => size));
  if (sizes.length === 0) {
    const summary = `This run has no timings of ${question.scenario} ${question.operation} for an approach that can be recommended.`;
    return { size: question.size, options: [], outside: [summary], summary };
  }

  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const size = Math.min(most, Math.max(least, question.size));
  const options = curves
    .flatMap(([store, points]): Option[] => {
      const ms = costAt(points, size);
      if (!ms) return [];
      const share = mapEstimate(ms, (value) => (value * question.rate) / 1000);
      const fits = (share.high ?? share.value) <= MOST_SHARE && (ms.high ?? ms.value) <= FRAME_MS;
      return [{ store: store.id, effort: store.effort, ms, share, fits }];
    })
    .sort((a, b) => a.ms.value - b.ms.value);

  const outside: string[] = [];
  if (size !== question.size) {
    const range =
      least === most ? `only ${formatCount(least)}` : `${formatCount(least)} to ${formatCount(most)}`;
    outside.push(
      `Size ${formatCount(question.size)} lies outside what was measured (${range}). The figures are for size ${formatCount(size)}.`,
    );
  }
  if (question.rate > MOST_RATE) {
    outside.push(
      `A rate above ${MOST_RATE} a second lies outside what was measured. React may batch such updates, so the shares are upper bounds.`,
    );
  }

  const best = options.filter(({ fits }) => fits).sort((a, b) => a.effort - b.effort)[0];
  if (size !== question.size) {
    return {
      size,
      options,
      outside,
      summary: `No recommendation: measure with --size ${question.size} to get one.`,
    };
  }
  const summary = best
    ? `${best.store} is the simplest approach that fits: ${roughly(best.ms.value)} ms an update, ${formatPercent(best.share.value)} of the main thread.`
    : "No measured approach surely fits. Show fewer rows at once, or update less often.";
  return { size, options, recommended: best?.store, outside, summary };
}

export function adviceTable({ size, options }: Advice): TableBlock {
  return {
    type: "table",
    id: "advice",
    title: `At size ${formatCount(size)}. To fit, the whole interval must lie within ${formatPercent(MOST_SHARE)} of the main thread, and an update within one frame.`,
    columns: ["store", "mean ms an update", "% of the main thread", "effort (1–5)", "fits"],
    wordColumns: [0, 4],
    rows: options.map(({ store, ms, share, effort, fits }) => [
      store,
      formatEstimate(mapEstimate(ms, (value) => Number(value.toPrecision(3)))),
      formatEstimate(mapEstimate(share, (value) => Number((value * 100).toPrecision(3)))),
      String(effort),
      fits ? "yes" : "no",
    ]),
  };
}
