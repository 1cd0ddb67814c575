import { stringify } from "csv-stringify/sync";
import { figuresOf } from "../core/results/figures.ts";
import type { Results } from "../core/results/schema.ts";

export const csvOf = (rows: object[], columns: string[]): string =>
  stringify(
    rows.map((row) => ({ size: 1, ...row })),
    {
      header: true,
      columns: ["scenario", "operation", "size", "store", ...columns],
      // A spreadsheet runs text that starts with one of these. A negative number is not text.
      cast: { string: (value) => (/^[=+\-@\t\r]/.test(value) ? `'${value}` : value) },
    },
  );

export const renderCsv = (results: Results): string =>
  csvOf(figuresOf(results), ["metric", "value", "low", "high", "status"]);
