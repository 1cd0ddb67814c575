import { statSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { consistentResults } from "../results/consistency.ts";
import { readJsonFile } from "../results/json-file.ts";
import { FORMAT, FORMAT_VERSION, type Results } from "../results/schema.ts";
import { kindOf } from "./kind-of.ts";

/** Reads a results file, or the results.json of a folder. */
export function readResults(fileOrFolder: string): Results {
  const isFolder = statSync(fileOrFolder, { throwIfNoEntry: false })?.isDirectory();
  const file = isFolder ? path.join(fileOrFolder, "results.json") : fileOrFolder;
  return readJsonFile(file, {
    format: FORMAT,
    version: FORMAT_VERSION,
    schema: z.preprocess(
      (stored) => kindOf(stored as Results).mend?.(stored as Results) ?? stored,
      consistentResults,
    ),
  });
}
