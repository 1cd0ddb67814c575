import { stringify } from "csv-stringify/sync";
import { figuresOf } from "../results/figures.ts";
import type { Results } from "../results/schema.ts";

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
  return write(rows, ["kind", "source", "renders", "idle-renders"]);
}
