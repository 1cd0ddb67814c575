import { cellName, comparisonName } from "./keys.ts";
import { type Results, resultsSchema } from "./schema.ts";

/** The schema, and the references between its parts. */
export const consistentResults = resultsSchema.superRefine((results, context) => {
  const complain = (where: (string | number)[], message: string): void =>
    context.addIssue({ code: "custom", path: where, message });
  const stores = new Set(results.stores.map(({ id }) => id));
  const comparisons = new Set(results.comparisons.map(comparisonName));
  const seen = new Set<string>();
  for (const [index, { scenario, operation }] of results.comparisons.entries()) {
    if (
      !results.scenarios.some(
        ({ id, operations }) => id === scenario && operations.some((known) => known.id === operation),
      )
    ) {
      complain(["comparisons", index], `no scenario ${scenario} with an operation ${operation} is listed`);
    }
  }
  for (const [index, cell] of results.cells.entries()) {
    if (!stores.has(cell.store)) complain(["cells", index], `the store ${cell.store} is not listed`);
    if (!comparisons.has(comparisonName(cell)))
      complain(["cells", index], `${comparisonName(cell)} is not listed`);
    if (seen.has(cellName(cell))) complain(["cells", index], `${cellName(cell)} appears twice`);
    seen.add(cellName(cell));
  }
});

/** What would keep these results from being read again, if anything. */
export function flawIn(results: Results): string | undefined {
  const [issue] = consistentResults.safeParse(results).error?.issues ?? [];
  return issue && `${issue.path.join(".")}: ${issue.message}`;
}
