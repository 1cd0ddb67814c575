// The one place that tells the two kinds of run apart.
import { journeys } from "../journey/kind.ts";
import type { Kind } from "../kind/kind.ts";
import { scenarios } from "../kind/scenarios.ts";
import type { Options } from "../options/table.ts";
import type { Versions } from "../results/methods.ts";
import type { Results } from "../results/schema.ts";

export { exampleJourney } from "../journey/example.ts";
export { journeyId } from "../journey/plan.ts";

interface HistoryEntry {
  settings: Versions;
  cells: { figures: object }[];
}

export const kindOfRequest = ({ journey, apps }: Options): Kind =>
  journey !== undefined || apps?.length ? journeys : scenarios;

/** It also takes a file that has not been checked yet. */
export const kindOf = (results: Results): Kind =>
  Array.isArray(results?.scenarios) && results.scenarios.some((one) => one?.isJourney) ? journeys : scenarios;

/** The first method of journeys was not recorded in a history, and shows only by a metric. */
export const kindOfEntry = ({ settings, cells }: HistoryEntry): Kind =>
  settings.journeys !== undefined || cells.some(({ figures }) => "idle-renders" in figures)
    ? journeys
    : scenarios;

export function versionsOf(results: Results): Partial<Record<keyof Versions, number>> {
  const { steps = 1, statistics = 1 } = results.method ?? {};
  return {
    ...(results.method && { method: steps }),
    ...(statistics >= 5 && { timing: statistics }),
    ...kindOf(results).versionsOf?.(results.method),
  };
}

export const versionsOfEntry = (entry: HistoryEntry): Versions => ({
  ...kindOfEntry(entry).versionsOf?.(undefined),
  ...entry.settings,
});
