import { stringify } from "csv-stringify/sync";
import { figuresOf } from "../results/figures.ts";
import type { Results } from "../results/schema.ts";

export function renderCsv(results: Results): string {
  return stringify(figuresOf(results), {
    header: true,
    columns: ["scenario", "operation", "size", "store", "metric", "value", "low", "high", "status"],
    // A spreadsheet runs text that starts with one of these. A negative number is not text.
    cast: { string: (value) => (/^[=+\-@\t\r]/.test(value) ? `'${value}` : value) },
  });
}
