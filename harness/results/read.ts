import { statSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { shortHash } from "../support/paths.ts";
import { readJsonFile } from "./json-file.ts";
import { cellName, comparisonName } from "./keys.ts";
import { withoutNegativeTimes } from "./methods.ts";
import { FORMAT, FORMAT_VERSION, type Results, resultsSchema } from "./schema.ts";

/** The schema, and the references between its parts. */
const consistentResults = resultsSchema.superRefine((results, context) => {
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

/** Reads a results file, or the results.json of a folder. */
export function readResults(fileOrFolder: string): Results {
  const isFolder = statSync(fileOrFolder, { throwIfNoEntry: false })?.isDirectory();
  const file = isFolder ? path.join(fileOrFolder, "results.json") : fileOrFolder;
  return readJsonFile(file, {
    format: FORMAT,
    version: FORMAT_VERSION,
    schema: z.preprocess(withoutNegativeTimes, consistentResults),
  });
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!value || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** JSON that depends on the content alone, and not on the order of keys. */
export const canonical = (value: unknown): string => JSON.stringify(value, withSortedKeys) ?? "";

/** The id of a run: a hash of all its content, so it cannot be cited for other figures. */
export const runId = (results: Results): string => shortHash(canonical(results));
