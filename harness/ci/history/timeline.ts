// From entries to what the history's page and README show.

import type { Metric } from "../../core/metrics.ts";
import { chartedAs, type KindName } from "../../core/metrics.ts";
import { change, describeMachine, packageChanges } from "../../core/results/differences.ts";
import { methodChanges } from "../../core/results/earlier/methods.ts";
import { unique } from "../../core/results/keys.ts";
import { KINDS } from "../../kinds.ts";
import type { Entry } from "./entries.ts";
import { kindOfEntry } from "./entries.ts";
import { type Regression, regressionsOver } from "./regressions.ts";
import { figureAt, type Point, pointsOf, type Stored } from "./series.ts";

export interface RunMark {
  /** The short commit, or the run's id outside git. */
  label: string;
  /** The short commit before its own, if the run recorded that. */
  parent?: string;
  subject: string;
  date: string;
  /** The packages, browser, machine, scenarios and settings that differ from the run before. */
  changes: string[];
}

/** One comparison over the history. */
export interface Series {
  comparison: string;
  hasSizes: boolean;
  /** The store that its ratios are over. */
  baseline?: string;
  /** How many runs have it, and those of them that are drawn. */
  runCount: number;
  runs: number[];
  /** By metric, then store, then drawn run. Null where there is no figure. */
  figures: Partial<Record<Metric, Record<string, (Stored | null)[]>>>;
  /** The regressions among the drawn runs. */
  rings: Regression[];
}

export interface Timeline {
  runs: RunMark[];
  stores: string[];
  regressions: Regression[];
  series: Series[];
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
    ...Object.values(methodChanges(before.settings, after.settings)),
  ]);
}

/** A chart has room for so many runs, and the page for so many points of all its cells together. */
const RUNS_DRAWN = { most: 400, least: 40, ofAllCells: 40_000 };

/** Of too many runs: the latest, those around the latest regressions, and others at even distances. */
function runsToDraw(runs: readonly number[], flagged: readonly Regression[], most: number): number[] {
  if (runs.length <= most) return [...runs];
  const places = new Map(runs.map((run, place) => [run, place]));
  const around = unique(flagged.flatMap(({ run, fixedAt }) => [run, fixedAt ?? run]))
    .slice(-Math.floor(most / 8))
    .flatMap((run) => [runs[(places.get(run) ?? 0) - 1] ?? run, run]);
  const every = Math.ceil(runs.length / (most / 2));
  const even = runs.filter((_, place) => place % every === 0);
  return unique([...even, ...around, ...runs.slice(-Math.floor(most / 4))]).sort((a, b) => a - b);
}

const shortened = (figure: Stored): Stored => {
  const short = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(4)));
  return typeof figure === "number" ? short(figure) : (figure.map(short) as Stored);
};

function figuresOf(stores: Map<string, Point[]>, runs: readonly number[]): Series["figures"] {
  const drawn = [...stores].map(([store, points]) => {
    const byRun = new Map(points.map((point) => [point.run, point]));
    return { store, points: runs.map((run) => byRun.get(run)) };
  });
  return Object.fromEntries(
    chartedAs("first", "more").flatMap((metric) => {
      const lines = drawn
        .map(({ store, points }) => {
          const figures = points.map((point) => point && figureAt(point, metric));
          return [store, figures.map((figure) => (figure === undefined ? null : shortened(figure)))] as const;
        })
        .filter(([, figures]) => figures.some((figure) => figure !== null));
      return lines.length > 0 ? [[metric, Object.fromEntries(lines)]] : [];
    }),
  );
}

export function buildTimeline(entries: readonly Entry[]): Timeline {
  const points = pointsOf(entries);
  const cells = [...points.values()].flatMap((stores) => [...stores.values()]);
  const regressions = regressionsOver(entries, cells);
  const most = Math.max(RUNS_DRAWN.least, Math.min(RUNS_DRAWN.most, RUNS_DRAWN.ofAllCells / cells.length));

  const series = [...points].map(([comparison, stores]): Series => {
    const having = unique([...stores.values()].flat().map(({ run }) => run)).sort((a, b) => a - b);
    const flagged = regressions.filter((found) => found.comparison === comparison);
    const runs = runsToDraw(having, flagged, most);
    const isDrawn = new Set(runs);
    const latest = entries[having.at(-1) as number] as Entry;
    return {
      comparison,
      hasSizes: KINDS[kindOfEntry(latest)].hasSizes,
      baseline: String(latest.settings.baseline),
      runCount: having.length,
      runs,
      figures: figuresOf(stores, runs),
      rings: flagged.filter(({ run }) => isDrawn.has(run)),
    };
  });

  // A history may hold a project's stores and its journey by turns.
  const previous = new Map<KindName, Entry>();
  const runs = entries.map((entry): RunMark => {
    const changes = changesBetween(previous.get(kindOfEntry(entry)) ?? entry, entry);
    previous.set(kindOfEntry(entry), entry);
    return {
      label: entry.git
        ? `${entry.git.commit.slice(0, 7)}${entry.git.dirty ? "*" : ""}`
        : entry.id.slice(0, 7),
      parent: entry.git?.parent?.slice(0, 7),
      subject: entry.git?.subject ?? "",
      date: (entry.git?.committedAt ?? entry.startedAt).slice(0, 10),
      changes,
    };
  });
  return {
    runs,
    stores: unique(entries.flatMap(({ packages }) => Object.keys(packages))),
    regressions,
    series,
  };
}

/** Those with the latest regressions first, and then the main operations. */
export function byInterest({ series, regressions }: Timeline): Series[] {
  const flagged = regressions.filter(({ metric }) => metric !== "bundle-bytes");
  const weightOf = ({ comparison, figures }: Series): number =>
    2 * ((flagged.findLast((found) => found.comparison === comparison)?.run ?? -1) + 1) +
    Number(Object.values(figures["early-ratio"] ?? {}).some((line) => Array.isArray(line.at(-1))));
  return series
    .map((one) => ({ one, weight: weightOf(one) }))
    .sort((a, b) => b.weight - a.weight)
    .map(({ one }) => one);
}
