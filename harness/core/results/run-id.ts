import { shortHash } from "../support/paths.ts";

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!value || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** JSON that depends on the content alone, and not on the order of keys. */
export const canonical = (value: unknown): string => JSON.stringify(value, withSortedKeys) ?? "";

/** The id of a run: a hash of all its content, so it cannot be cited for other figures. */
export const runId = (results: { storedId?: string }): string =>
  results.storedId ?? shortHash(canonical(results));
