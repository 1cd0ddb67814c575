import { stringify } from "csv-stringify/sync";
import { figuresOf } from "../results/figures.ts";
import type { Estimate, Results } from "../results/schema.ts";
import { savingsOf } from "../results/what-if.ts";
import { mapEstimate } from "../stats/estimate.ts";

const write = (rows: object[], columns: string[]): string =>
  stringify(rows, {
    header: true,
    columns: ["scenario", "operation", "size", "store", ...columns],
    // A spreadsheet runs text that starts with one of these. A negative number is not text.
    cast: { string: (value) => (/^[=+\-@\t\r]/.test(value) ? `'${value}` : value) },
  });

export const renderCsv = (results: Results): string =>
  write(figuresOf(results), ["metric", "value", "low", "high", "status"]);

export function renderCauses({ cells }: Results): string {
  const rows = cells
    .filter(({ status }) => status === "ok")
    .flatMap((cell) =>
      (cell.counts?.causes ?? []).map((cause) => ({ ...cell, ...cause, "idle-renders": cause.idle })),
    );
  return write(rows, ["kind", "source", "renders", "idle-renders", "where"]);
}

/** A context that has no figures has one row, with its status. */
export function renderWhatIf(results: Results): string {
  const rows = savingsOf(results).flatMap(
    ({ scenario, operation, size, store, cause, status, renders, frameMs, ratio }) => {
      const key = { scenario, operation, size, store, source: cause.source, status };
      const rounded = (estimate?: Estimate): Estimate | undefined =>
        estimate && mapEstimate(estimate, (value) => Number(value.toPrecision(4)));
      const figures = {
        renders: { value: renders },
        "frame-ms": rounded(frameMs),
        "update-ratio": rounded(ratio),
      };
      if (status !== "ok") return [key];
      return Object.entries(figures).flatMap(([metric, figure]) =>
        figure ? { ...key, metric, ...figure } : [],
      );
    },
  );
  return write(rows, ["source", "metric", "value", "low", "high", "status"]);
}
