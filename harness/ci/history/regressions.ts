// Finds the runs at which a cell got worse, and those that fixed it.

import { median } from "simple-statistics";
import type { Metric } from "../../core/metrics.ts";
import { type Condition, footingOf } from "../../core/metrics.ts";
import { type Limits, limitsOf, REPEATABLE, roseBeyond } from "../../core/options/thresholds.ts";
import type { Estimate } from "../../core/results/schema.ts";
import { ABOUT_THE_SAME } from "../../core/stats/ties.ts";
import type { Entry } from "./entries.ts";
import { kindOfEntry } from "./entries.ts";
import { estimateOf, figureAt, type Point } from "./series.ts";

export type Regression = {
  run: number;
  /** The run that it was held against. The cause is among the commits after that one's. */
  since: number;
  comparison: string;
  store: string;
  /** The first later run that is back where it was. */
  fixedAt?: number;
} & ({ metric: Metric; from: number; to: number } | { metric: "status"; from: "ok"; to: string });

/** What a run was measured under, worked out once. */
type Conditions = Record<Condition, unknown> & { limits: Limits };

function conditionsOf(entry: Entry): Conditions {
  const { browser, cpu } = entry.environment;
  const { method, timing, journeys, baseline, cpuThrottle, compiler, memo } = entry.settings;
  const machine = [cpu, baseline, cpuThrottle, compiler, memo].join();
  return { steps: method, timing, journeys, browser, machine, limits: limitsOf(kindOfEntry(entry)) };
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
    const fixedAt = points.slice(place).find(({ cell }) => cell.status === "ok")?.run;
    return [{ ...placeOf(point, points[place - 1]?.run), metric: "status", from: "ok", to: status, fixedAt }];
  });
}

/** Takes the rises that `run` has undone off `open`, the latest first. */
function markFixed<Rise extends { found: Regression }>(
  open: Rise[],
  run: number,
  isBack: (rise: Rise) => boolean,
): void {
  for (let last = open.at(-1); last && isBack(last); last = open.at(-1)) {
    last.found.fixedAt = run;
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
    markFixed(open, point.run, ({ from }) => !rose(from));
    if (before && rose(before.figure) && footingOf(metric, before.under) === footingOf(metric, under)) {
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
    const times = footingOf("early-ratio", conditions[point.run] as Conditions);
    const recent = levels.get(times) ?? [];
    const level = recent.length > 0 ? median(recent) : value;
    const lasts = (factorOf: (run: { low: number; high: number }) => number): boolean => {
      const [now = 0, next = 0] = runs.slice(place, place + 2).map(factorOf);
      return now > PLAIN_STEP || Math.min(now, next) > ABOUT_THE_SAME;
    };
    const [isUp, isDown] = [lasts(({ low }) => low / level), lasts(({ high }) => level / high)];
    const wereOpen = open.length;
    // Nearer to where it was than to where it went.
    markFixed(
      open,
      point.run,
      ({ from, to }) => value <= Math.min(ABOUT_THE_SAME * from, Math.sqrt(from * to)),
    );
    const isFixed = open.length < wereOpen;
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
    levels.set(times, isUp || isDown || isFixed ? [value] : [...recent.slice(1 - RUNS_A_LEVEL), value]);
  }
  return all;
}

/** In the order of the runs. `cells` has each cell's points. */
export function regressionsOver(entries: readonly Entry[], cells: readonly Point[][]): Regression[] {
  const conditions = entries.map(conditionsOf);
  const gating = REPEATABLE.filter((metric) =>
    conditions.some(({ limits }) => limits.thresholds[metric] !== undefined),
  );
  return cells
    .flatMap((points) => [
      ...failuresIn(points),
      ...gating.flatMap((metric) => risesIn(points, metric, conditions)),
      ...stepsIn(points, conditions),
    ])
    .sort((a, b) => a.run - b.run);
}
