import { readFileSync, statSync } from "node:fs";
import type { z } from "zod";
import { messageOf, UsageError } from "../support/errors.ts";
import { decode } from "../support/text.ts";

export const SIZE_LIMIT_MB = 200;

export function parseJsonFile(file: string): unknown {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new Error("it does not exist");
  if (stats.size > SIZE_LIMIT_MB * 1e6) {
    throw new Error(`at ${Math.ceil(stats.size / 1e6)} MB it is above the limit of ${SIZE_LIMIT_MB} MB`);
  }
  const bytes = readFileSync(file);
  let text: string;
  try {
    text = decode(bytes, { fatal: true }).trim();
  } catch {
    throw new Error("it is not whole UTF-8 or UTF-16 text. If an editor saved it, save it again as UTF-8");
  }
  if (text === "") throw new Error("it is empty");
  try {
    return JSON.parse(text);
  } catch (error) {
    const what = text.startsWith("{") ? "its JSON is truncated or damaged" : "it is not JSON";
    throw new Error(`${what} (${messageOf(error).replace(/\s+/g, " ")})`);
  }
}

/** Reads a file of one of our formats, or says which file is wrong and why. */
export function readJsonFile<Value>(
  file: string,
  expected: { format: string; version: number; schema: z.ZodType<Value> },
): Value {
  try {
    const data = parseJsonFile(file) as { format?: unknown; version?: unknown } | null;
    if (data?.format !== expected.format) throw new Error(`it is not a ${expected.format} file`);
    if (typeof data.version === "number" && data.version > expected.version) {
      throw new Error(
        `its format version ${data.version} is newer than ${expected.version}, which this release reads. Upgrade statebench`,
      );
    }
    const parsed = expected.schema.safeParse(data);
    if (parsed.success) return parsed.data;
    const [issue] = parsed.error.issues;
    throw new Error(`it is damaged at ${issue?.path.join(".")}: ${issue?.message}`);
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${messageOf(error)}.`);
  }
}
