import { statSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { consistentResults } from "./consistency.ts";
import { fromFormat1 } from "./earlier/migrate.ts";
import { readJsonFile } from "./json-file.ts";
import { FORMAT, FORMAT_VERSION, type Results } from "./schema.ts";

export const resultsFile = (fileOrFolder: string): string =>
  statSync(fileOrFolder, { throwIfNoEntry: false })?.isDirectory()
    ? path.join(fileOrFolder, "results.json")
    : fileOrFolder;

/** Reads a results file, or the results.json of a folder. */
export function readResults(fileOrFolder: string): Results {
  const file = resultsFile(fileOrFolder);
  let storedId: string | undefined;
  function upToDate(stored: unknown): unknown {
    if (Object(stored).version !== 1) return stored;
    const migrated = fromFormat1(stored);
    storedId = migrated.storedId;
    return migrated.upToDate;
  }
  const schema = z.preprocess(upToDate, consistentResults);
  const results = readJsonFile(file, { format: FORMAT, version: FORMAT_VERSION, schema });
  return storedId ? { ...results, storedId } : results;
}
