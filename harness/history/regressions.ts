// Finds the runs at which a cell got worse, and those that mended it.

import { median } from "simple-statistics";
import type { Metric } from "../../contracts/metrics.ts";
import { type Limits, limitsOf, OF_THE_BROWSER, REPEATABLE, roseBeyond } from "../plan/thresholds.ts";
import { methodChanges } from "../results/methods.ts";
import type { Estimate } from "../results/schema.ts";
import { kindOfEntry, versionsOfEntry } from "../runs/kind-of.ts";
import { ABOUT_THE_SAME } from "../stats/ties.ts";
import type { Entry } from "./entries.ts";
import { estimateOf, figureAt, type Point } from "./series.ts";

export type Regression = {
  run: number;
  /** The run that it was held against. The cause is among the commits after that one's. */
  since: number;
  comparison: string;
  store: string;
  /** The first later run that is back where it was. */
  mendedAt?: number;
} & ({ metric: Metric; from: number; to: number } | { metric: "status"; from: "ok"; to: string });

/** What must agree for the figures of two runs to be held against each other, worked out once for each run. */
interface Conditions {
  limits: Limits;
  counts: number;
  calls: number;
  browser: string;
  /** Ratios shift with the processor, too. */
  times: string;
}

function conditionsOf(entries: readonly Entry[]): Conditions[] {
  const all = entries.map(versionsOfEntry);
  const known = [...new Map(all.map((one) => [[one.method, one.timing, one.journeys].join(), one])).values()];
  return entries.map((entry, run) => {
    const firstAlikeIn = (moved: "counts" | "calls" | "times"): number =>
      known.findIndex((other) => !methodChanges(other, all[run] ?? other)[moved]);
    const { browser, cpu } = entry.environment;
    const { baseline, cpuThrottle, compiler } = entry.settings;
    return {
      limits: limitsOf(kindOfEntry(entry).limits),
      counts: firstAlikeIn("counts"),
      calls: firstAlikeIn("calls"),
      browser,
      times: [firstAlikeIn("times"), browser, cpu, baseline, cpuThrottle, compiler].join(),
    };
  });
}

const placeOf = (
  { run, cell: { comparison, store } }: Point,
  since = 0,
): Pick<Regression, "run" | "since" | "comparison" | "store"> => ({
  run,
  since,
  comparison,
  store,
});

function failuresIn(points: readonly Point[]): Regression[] {
  return points.flatMap((point, place): Regression[] => {
    const { status } = point.cell;
    if (status === "ok" || points[place - 1]?.cell.status !== "ok") return [];
    const mendedAt = points.slice(place).find(({ cell }) => cell.status === "ok")?.run;
    return [
      { ...placeOf(point, points[place - 1]?.run), metric: "status", from: "ok", to: status, mendedAt },
    ];
  });
}

/** Takes the rises that `run` has undone off `open`, the latest first. */
function mend<Rise extends { found: Regression }>(
  open: Rise[],
  run: number,
  isBack: (rise: Rise) => boolean,
): void {
  for (let last = open.at(-1); last && isBack(last); last = open.at(-1)) {
    last.found.mendedAt = run;
    open.pop();
  }
}

/** By the gate's default thresholds, from one run to the next. */
function risesIn(points: readonly Point[], metric: Metric, conditions: readonly Conditions[]): Regression[] {
  const all: Regression[] = [];
  const open: { found: Regression; from: Estimate }[] = [];
  let before: { run: number; figure: Estimate; under: Conditions } | undefined;
  for (const point of points) {
    const figure = estimateOf(point.cell.figures[metric]);
    const under = conditions[point.run] as Conditions;
    if (!figure) continue;
    const rose = (from: Estimate): boolean => roseBeyond(metric, from, figure, under.limits);
    mend(open, point.run, ({ from }) => !rose(from));
    const isComparable =
      before?.under.counts === under.counts &&
      (metric !== "calls" || before.under.calls === under.calls) &&
      (before.under.browser === under.browser || !OF_THE_BROWSER.includes(metric));
    if (before && isComparable && rose(before.figure)) {
      const found: Regression = {
        ...placeOf(point, before.run),
        metric,
        from: before.figure.value,
        to: figure.value,
      };
      all.push(found);
      open.push({ found, from: before.figure });
    }
    before = { run: point.run, figure, under };
  }
  return all;
}

/** A level is the median of up to this many runs. */
const RUNS_A_LEVEL = 5;
/** No noise moves a whole interval this far, so such a step need not wait for the next run. */
const PLAIN_STEP = 2;

/**
 * Steps in a ratio of drawn times: its whole interval leaves the level before it, and so does the next run's.
 * Each kind of runner has a level of its own.
 */
function stepsIn(points: readonly Point[], conditions: readonly Conditions[]): Regression[] {
  const runs = points.flatMap((point) => {
    const figure = figureAt(point, "early-ratio");
    return Array.isArray(figure) ? { point, value: figure[0], low: figure[1], high: figure[2] } : [];
  });
  const all: Regression[] = [];
  const open: { found: Regression; from: number; to: number }[] = [];
  const levels = new Map<string, number[]>();
  const lastRuns = new Map<string, number>();
  for (const [place, { point, value }] of runs.entries()) {
    const { times } = conditions[point.run] as Conditions;
    const recent = levels.get(times) ?? [];
    const level = recent.length > 0 ? median(recent) : value;
    const lasts = (factorOf: (run: { low: number; high: number }) => number): boolean => {
      const [now = 0, next = 0] = runs.slice(place, place + 2).map(factorOf);
      return now > PLAIN_STEP || Math.min(now, next) > ABOUT_THE_SAME;
    };
    const [isUp, isDown] = [lasts(({ low }) => low / level), lasts(({ high }) => level / high)];
    const wereOpen = open.length;
    // Nearer to where it was than to where it went.
    mend(open, point.run, ({ from, to }) => value <= Math.min(ABOUT_THE_SAME * from, Math.sqrt(from * to)));
    const isMended = open.length < wereOpen;
    // Another kind of runner may have met this step already.
    const isKnown = open.some(({ from, to }) => level < Math.sqrt(from * to) && value <= ABOUT_THE_SAME * to);
    if (isUp && !isKnown) {
      const found: Regression = {
        ...placeOf(point, lastRuns.get(times)),
        metric: "early-ratio",
        from: level,
        to: value,
      };
      all.push(found);
      open.push({ found, from: level, to: value });
    }
    lastRuns.set(times, point.run);
    levels.set(times, isUp || isDown || isMended ? [value] : [...recent.slice(1 - RUNS_A_LEVEL), value]);
  }
  return all;
}

/** In the order of the runs. `cells` has each cell's points. */
export function regressionsOver(entries: readonly Entry[], cells: readonly Point[][]): Regression[] {
  const conditions = conditionsOf(entries);
  const gating = REPEATABLE.filter((metric) => limitsOf(undefined).thresholds[metric] !== undefined);
  return cells
    .flatMap((points) => [
      ...failuresIn(points),
      ...gating.flatMap((metric) => risesIn(points, metric, conditions)),
      ...stepsIn(points, conditions),
    ])
    .sort((a, b) => a.run - b.run);
}
