// What a change of method does to a comparison of two runs. docs/results.md says what each version is.
import type { Results } from "../schema.ts";

/** A run's versions, under the names that a history entry gives them. */
export type Versions = { method?: unknown; timing?: unknown; journeys?: unknown };

/** Whether two runs can be compared: for each kind of figure that cannot, the change of method that moved it. */
export function methodChanges(
  a: Versions,
  b: Versions,
): Partial<Record<"calls" | "times" | "counts", string>> {
  const parts = [
    ["calls", "measuring", a.method, b.method],
    ["times", "timing", a.timing ?? "4 or earlier", b.timing ?? "4 or earlier"],
    ["counts", "journeys", a.journeys ?? "none", b.journeys ?? "none"],
  ];
  return Object.fromEntries(
    parts
      .filter(([, , before, after]) => before !== after)
      .map(([moved, what, before, after]) => [
        moved,
        `method of ${what}, which moves ${moved}: ${before} → ${after}`,
      ]),
  );
}

/** Statistical methods 1 to 4 were not told apart. */
export const versionsOf = ({
  method: { steps, statistics, journeys },
}: Results): Partial<Record<keyof Versions, number>> => ({
  method: steps,
  ...(statistics >= 5 && { timing: statistics }),
  ...(journeys && { journeys }),
});

/** The first method of journeys was not recorded in a history, and shows only by a metric. */
export function upToDateEntry<Entry extends { settings: Versions; cells: { figures: object }[] }>(
  entry: Entry,
): Entry {
  const isJourney = entry.cells.some(({ figures }) => "idle-renders" in figures);
  return { ...entry, settings: { method: 1, ...(isJourney && { journeys: 1 }), ...entry.settings } };
}

/** The apps that do something which only one of two runs' methods followed, each with the reason. */
export function ungatedBetween(base: Results, head: Results): Map<string, string> {
  const [older = 1, newer = 1] = [base, head].map(({ method }) => method.journeys ?? 1).sort();
  return new Map(
    [...base.stores, ...head.stores].flatMap(({ id, uses = [] }): [string, string][] => {
      const missed = uses.filter((feature) => {
        const followedSince = feature === "IndexedDB" ? 3 : 2;
        return older < followedSince && newer >= followedSince;
      });
      const reason = `The method of journeys changed between these runs, and only the newer follows what "${id}" uses (${missed.join(", ")}). So its counts do not gate here. Measure the base again.`;
      return missed.length > 0 ? [[id, reason]] : [];
    }),
  );
}
