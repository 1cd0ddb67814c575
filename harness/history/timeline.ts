// From entries to what the history page draws.
import { DEFAULT_THRESHOLDS, REPEATABLE, roseBeyond } from "../plan/thresholds.ts";
import { change, describeMachine, packageChanges } from "../results/differences.ts";
import { unique } from "../results/keys.ts";
import { methodChanges, type Versions, versionsOfEntry } from "../results/methods.ts";
import { METRICS } from "../results/metrics.ts";
import type { Estimate } from "../results/schema.ts";
import type { Entry } from "./entries.ts";

export interface RunMark {
  /** The short commit, or the run's id outside git. */
  label: string;
  subject: string;
  date: string;
  /** The packages, browser, machine, scenarios and settings that differ from the run before. */
  changes: string[];
}

export interface Regression {
  run: number;
  comparison: string;
  store: string;
  metric: string;
  from: number | string;
  to: number | string;
}

/** By metric, then store, then run. Null where there is no figure. */
export type Series = Record<string, Record<string, (Entry["cells"][number]["figures"][string] | null)[]>>;

export interface Timeline {
  runs: RunMark[];
  stores: string[];
  comparisons: string[];
  regressions: Regression[];
  damaged: string[];
}

function changesBetween(before: Entry, after: Entry): string[] {
  return unique([
    ...Object.entries(after.packages).flatMap(([store, packages]) =>
      packageChanges(before.packages[store] ?? packages, packages),
    ),
    ...change("browser", before.environment.browser, after.environment.browser),
    ...change("machine", describeMachine(before.environment), describeMachine(after.environment)),
    ...Object.entries(after.scenarios).flatMap(([id, hash]) =>
      (before.scenarios[id] ?? hash) === hash ? [] : `the scenario ${id} changed`,
    ),
    ...Object.entries(after.settings).flatMap(([name, value]) =>
      ["method", "timing", "journeys"].includes(name) ? [] : change(name, before.settings[name], value),
    ),
    ...Object.values(methodChanges(versionsOfEntry(before), versionsOfEntry(after))),
  ]);
}

const estimateOf = (figure: Entry["cells"][number]["figures"][string] | undefined): Estimate | undefined =>
  typeof figure === "number"
    ? { value: figure }
    : figure && { value: figure[0], low: figure[1], high: figure[2] };

export function buildTimeline(
  entries: readonly Entry[],
  damaged: string[],
): { timeline: Timeline; series: Series[] } {
  const series = new Map<string, Series>();
  const lastWorking = new Map<string, Entry["cells"][number] & { versions: Versions }>();
  const failing = new Set<string>();
  const regressions: Regression[] = [];

  for (const [run, entry] of entries.entries()) {
    const versions = versionsOfEntry(entry);
    for (const cell of entry.cells) {
      const { comparison, store, status, figures } = cell;
      const metrics: Series = series.get(comparison) ?? {};
      series.set(comparison, metrics);
      for (const [metric, figure] of Object.entries(figures)) {
        if (!Object.hasOwn(METRICS, metric)) continue;
        metrics[metric] ??= Object.create(null) as Series[string];
        metrics[metric][store] ??= new Array(entries.length).fill(null);
        metrics[metric][store][run] = figure;
      }

      const name = `${comparison}/${store}`;
      const before = lastWorking.get(name);
      if (status !== "ok") {
        if (before && !failing.has(name))
          regressions.push({ run, comparison, store, metric: "status", from: "ok", to: status });
        failing.add(name);
        continue;
      }
      const moved = methodChanges(before?.versions ?? versions, versions);
      for (const metric of REPEATABLE) {
        if (moved.counts || (metric === "calls" && moved.calls)) continue;
        const [from, to] = [before?.figures[metric], figures[metric]].map(estimateOf);
        if (from && to && roseBeyond(metric, from, to, DEFAULT_THRESHOLDS, versions.journeys !== undefined))
          regressions.push({ run, comparison, store, metric, from: from.value, to: to.value });
      }
      failing.delete(name);
      lastWorking.set(name, { ...cell, versions });
    }
  }

  const runs = entries.map(
    (entry, index): RunMark => ({
      label: entry.git
        ? `${entry.git.commit.slice(0, 7)}${entry.git.dirty ? "*" : ""}`
        : entry.id.slice(0, 7),
      subject: entry.git?.subject ?? "",
      date: (entry.git?.committedAt ?? entry.startedAt).slice(0, 10),
      changes: changesBetween(entries[index - 1] ?? entry, entry),
    }),
  );
  const stores = unique(entries.flatMap(({ packages }) => Object.keys(packages)));
  return {
    timeline: { runs, stores, comparisons: [...series.keys()], regressions, damaged },
    series: [...series.values()],
  };
}
