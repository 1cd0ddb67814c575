// Shows Node what a user's file exports. Only a browser can load it: it may touch the DOM as it does.
import { expose } from "./failures.ts";

/** Deep enough for a scenario's operations, and no deeper: a component can hold anything. */
function outline(value: unknown, depth: number): unknown {
  if (typeof value === "function") return { isFunction: true };
  if (typeof value !== "object" || value === null) return value;
  const entries = depth > 0 ? Object.entries(value) : [];
  return Object.fromEntries(entries.map(([key, part]) => [key, outline(part, depth - 1)]));
}

export const start = (exported: unknown): void => expose({ outline: () => outline(exported, 3) });
