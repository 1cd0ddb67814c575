// The advisor, for the page and for `statebench advise`.
import { unique } from "../results/keys.ts";
import { FRAME_MS } from "../results/metrics.ts";
import type { Estimate, ScenarioInfo, StoreInfo } from "../results/schema.ts";
import type { Row, Table } from "../results/summary.ts";
import { mapEstimate } from "../stats/estimate.ts";
import { costAt, type Point } from "../stats/scaling.ts";
import { areDrawn, CLOSE_TO_LEADER, INP_MS, isCandidate, screenOf } from "./budget.ts";
import type { TableBlock } from "./document.ts";
import { formatCount, formatMetric, formatPercent, listOf, roughly } from "./format.ts";

export interface Question {
  scenario: string;
  operation: string;
  size: number;
  /** Updates a second. */
  rate: number;
  /** How many times slower than the measuring machine the device is. */
  slowdown?: number;
}

export interface Option {
  store: string;
  effort: number;
  /** The time of an update: drawn, or else its mean before layout and paint. */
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
  isDrawn: boolean;
  /** The same question for the same screen in each other kit that the run has. */
  twins: (Omit<Advice, "twins"> & { scenario: string })[];
}

/** The rest is for layout, paint and the rest of the app. */
const MOST_SHARE = 0.5;
const MOST_RATE = 60;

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

function adviseOn(all: readonly Table[], question: Question): Omit<Advice, "twins"> {
  const tables = all.filter(
    ({ scenario, operation }) => scenario === question.scenario && operation === question.operation,
  );
  const { slowdown = 1 } = question;
  const isDrawn = areDrawn(tables);
  const figure = ({ metrics, spread }: Row): Estimate | undefined =>
    isDrawn ? metrics["frame-ms"] : spread?.mean;
  const curves = [...curvesOf(tables, (row) => (isCandidate(row.store) ? figure(row) : undefined))];
  const sizes = curves.flatMap(([, points]) => points.map(({ size }) => size));
  if (sizes.length === 0) {
    const summary = `This run has no timings of ${question.scenario} ${question.operation} for an approach that can be recommended.`;
    return { size: question.size, options: [], outside: [summary], summary, isDrawn };
  }

  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const size = Math.min(most, Math.max(least, question.size));
  // Where drawing alone fills a frame, no approach avoids it, and one about as fast as the best is not the cause.
  const others = [
    ...curvesOf(tables, (row) => (row.store.group === "context" ? undefined : figure(row))).values(),
  ];
  const bestMs = Math.min(...others.flatMap((points) => costAt(points, size)?.value ?? []));
  const allowedMs =
    isDrawn && Number.isFinite(bestMs) ? Math.min(INP_MS, CLOSE_TO_LEADER * bestMs * slowdown) : 0;
  const options = curves
    .flatMap(([store, points]): Option[] => {
      const measured = costAt(points, size);
      if (!measured) return [];
      const ms = mapEstimate(measured, (value) => value * slowdown);
      const share = mapEstimate(ms, (value) => (value * question.rate) / 1000);
      const fits =
        (share.high ?? share.value) <= MOST_SHARE &&
        ((ms.high ?? ms.value) <= FRAME_MS || ms.value <= allowedMs);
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

  if (slowdown !== 1)
    outside.push(
      `These are estimates: the measured times, multiplied by ${slowdown}. Drawn times can grow several times more than that. --cpu-throttle measures a slowed processor.`,
    );

  const [table] = tables as [Table];
  const where = `For ${screenOf(table, size)} on ${slowdown === 1 ? "" : `a device ${slowdown}× slower than `}${table.device}`;
  const best = options.filter(({ fits }) => fits).sort((a, b) => a.effort - b.effort)[0];
  const unfit = options.filter(({ fits }) => !fits).map(({ store }) => store);
  const finding = best
    ? `${where}, ${best.store} is the simplest approach that fits: ${roughly(best.ms.value)} ms an update ${isDrawn ? "drawn" : "before layout and paint"}, ${formatPercent(best.share.value)} of the main thread.${best.ms.value > FRAME_MS ? " That is more than a frame, and no approach does much better." : ""}${unfit.length > 0 ? ` Not sure to fit: ${listOf(unfit)}.` : ""}`
    : `${where}, no measured approach surely fits. Show fewer rows at once, or update less often.`;
  return size === question.size
    ? { size, options, recommended: best?.store, outside, summary: finding, isDrawn }
    : {
        size,
        options,
        outside,
        summary: `No recommendation: measure with --size ${question.size} to get one. ${finding}`,
        isDrawn,
      };
}

export function advise(all: readonly Table[], question: Question): Advice {
  const advice = adviseOn(all, question);
  const same = all.filter(({ operation }) => operation === question.operation);
  const twins = unique(
    same
      .filter(({ scenarioInfo }) => scenarioInfo.twinOf === question.scenario)
      .map(({ scenario }) => scenario),
  ).map((scenario) => ({ scenario, ...adviseOn(all, { ...question, scenario }) }));
  const asked = same.find(({ scenario }) => scenario === question.scenario);
  const isPlain = asked?.kit !== undefined && !asked.scenarioInfo.twinOf;
  const more = twins
    .map(({ scenario, summary }) => ` With real components (${scenario}): ${summary}`)
    .join("");
  const caution =
    " Components from a library cost far more for each render, and this run has none for this operation.";
  return {
    ...advice,
    twins,
    summary: advice.summary + (more || (isPlain && advice.recommended ? caution : "")),
  };
}

export function adviceTable({
  size,
  options,
  isDrawn,
  scenario,
}: Omit<Advice, "twins"> & { scenario?: string }): TableBlock {
  return {
    type: "table",
    id: "advice",
    title: `${scenario ? `${scenario} at` : "At"} size ${formatCount(size)}. To fit, the whole interval must lie within ${formatPercent(MOST_SHARE)} of the main thread, and an update within one frame${isDrawn ? ", or else within a quarter more than the best approach" : ""}.`,
    columns: [
      "store",
      isDrawn ? "drawn ms an update" : "mean ms an update",
      "% of the main thread",
      "effort (1–5)",
      "fits",
    ],
    wordColumns: [0, 4],
    rows: options.map(({ store, ms, share, effort, fits }) => [
      store,
      formatMetric("frame-ms", ms, true),
      formatMetric(
        "frame-ms",
        mapEstimate(share, (value) => value * 100),
        true,
      ),
      String(effort),
      fits ? "yes" : "no",
    ]),
  };
}
