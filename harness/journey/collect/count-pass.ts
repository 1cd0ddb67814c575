// Counts a journey's steps, in several visits. It skips the apps that the results already hold.

import { sum } from "simple-statistics";
import { emptyCells, fixKey, groupBy, sameComparison, thatApply, unique } from "../../core/results/keys.ts";
import type { Cause, WhatIf } from "../../core/results/schema.ts";
import { countsOf } from "../../core/results/summary.ts";
import type { Advice } from "../advise/advise.ts";
import { type InStep, workList } from "../advise/work-list.ts";
import { fail, type JourneyJob } from "../drive/job.ts";
import { travelTogether } from "../drive/together.ts";
import type { StepResult } from "../drive/visit.ts";
import { causeKey } from "../name/causes.ts";
import { Names } from "../name/names.ts";
import type { PlannedApp } from "../plan/plan.ts";
import type { Cell, Counts, Results } from "../results.ts";
import { type Count, type Counted, Counter } from "./counter.ts";
import { IN_FILE } from "./step-counts.ts";
import { endingOf } from "./step-ending.ts";

const VISITS = 3;
/** Once renders have varied, their range needs more to go on. */
const VISITS_IF_VARYING = 5;

function middleOf(visits: readonly Counted[]): Counted {
  const renders = ({ counts }: Counted): number => countsOf(counts).renders ?? 0;
  return visits.toSorted((a, b) => renders(a) - renders(b))[visits.length >> 1] as Counted;
}

/** The middle visit's counts, with the range of any that varied. */
function summarizeVisits(visits: Counted[], isDoubted: boolean): Counts {
  const figures = visits.map(({ counts }) => countsOf(counts));
  const ranges = Object.keys(figures[0] ?? {}).flatMap((metric) => {
    const values = figures.map((figure) => figure[metric as keyof typeof figure] ?? 0);
    // How much React throws away depends on timing, even if these visits agree, so another might throw away nothing.
    const kept = metric === "component-calls" ? visits.flatMap(({ keptCalls }) => keptCalls ?? []) : [];
    const range: [number, number] = [Math.min(...values, ...kept), Math.max(...values)];
    return range[0] < range[1] || isDoubted ? [[metric, range] as const] : [];
  });
  const middle = middleOf(visits).counts;
  return ranges.length > 0 ? { ...middle, ranges: Object.fromEntries(ranges) } : middle;
}

const MISSED =
  "The step changed nothing: no component ran, and the DOM stayed as it was. If it should have, its click probably missed.";
const BEACON =
  "It sends a beacon to a server that statebench did not start, which was dropped. `allowWrites` lets it through.";

const leavesScreen = ({ ending }: Cell): boolean => !!ending?.screenChanges.includes("nothing");

const didNothing = ({ counts }: Cell): boolean =>
  !counts?.commits && !counts?.domMutations && !counts?.componentCalls && !counts?.ranges;

/** Where another app works and shows nothing for it, doing nothing is the fix. */
function withdrawNotesOfMisses(cells: readonly Cell[]): void {
  for (const cell of cells) {
    const isFix = cells.some(
      (other) => sameComparison(other, cell) && leavesScreen(other) && !didNothing(other),
    );
    if (isFix && cell.notes?.includes(MISSED))
      cell.notes = cell.notes.length > 1 ? cell.notes.filter((note) => note !== MISSED) : undefined;
  }
}

function fillIn(cell: Cell, steps: StepResult<Count>[]): void {
  const readings = steps.map(({ reading }) => reading);
  const unreadable = readings.find((reading) => "unreadable" in reading);
  if (unreadable) {
    Object.assign(cell, { status: "unmeasurable", failure: { message: unreadable.unreadable } });
    return;
  }
  const neverIdle = steps.find((step) => step.neverIdle)?.neverIdle;
  const doubts = neverIdle ? [] : unique(steps.flatMap((step) => step.doubts));
  const most = (kind: "hydration" | "allowed"): number =>
    Math.max(...steps.map(({ errors }) => errors[kind]));
  cell.counts = summarizeVisits(readings as Counted[], !!neverIdle || doubts.length > 0);
  cell.isNeverIdle = neverIdle ? true : undefined;
  cell.ending = endingOf(
    steps.map(({ path, reading }) => ({ path, screenChange: (reading as Counted).screenChange })),
  );
  cell.notes = thatApply([
    didNothing(cell) && most("allowed") === 0 && MISSED,
    neverIdle &&
      `The app was never quiet: ${neverIdle}. The counts cover the wait for it, and the step is not timed. Give the step an \`until\`.`,
    steps.some(({ spins }) => spins) &&
      "The app was never quiet: an animation keeps running. It was not waited for, and adds to the time.",
    ...doubts.map(
      (doubt) => `The counts are inexact, since ${doubt}. If the step has a clear end, give it an \`until\`.`,
    ),
    ...middleOf(readings as Counted[]).renderers.map(
      ({ name, isCounted }) =>
        `A second React renderer${name ? `, from ${name},` : ""} worked in this step. ${isCounted ? "Its renders are among the step's." : "Its work is in the component calls and the time, but not in the renders."}`,
    ),
    most("hydration") > 0 &&
      `React recovered from errors in hydration (${most("hydration")}), by rendering again on the client. The figures include that.`,
    most("allowed") > 0 && `The page threw errors that the journey allows (${most("allowed")}).`,
  ]);
}

/** The middle visit's advice. A busy machine only adds time, so the least estimate is the best. */
function adviceOn(
  cell: Cell,
  steps: readonly StepResult<Count>[],
  cpuThrottle: number,
): { candidates: InStep[]; transitions: string[]; whatIf: WhatIf[] }[] {
  if (cell.status !== "ok" || steps.length === 0) return [];
  const key = { scenario: cell.scenario, operation: cell.operation, store: cell.store };
  const visits = steps.map(({ reading }) => reading as Counted);
  function leastMs(msIn: (advice: Advice) => number | undefined): number {
    const times = visits.map(({ advice, share }) => (msIn(advice) ?? Number.POSITIVE_INFINITY) * share);
    return Number((Math.min(...times) * cpuThrottle).toFixed(1));
  }
  const { candidates, transitions, whatIf } = middleOf(visits).advice;
  return [
    {
      transitions,
      candidates: candidates.map((candidate) => ({
        ...candidate,
        key,
        ms: leastMs(
          (other) => other.candidates.find(({ about }) => fixKey(about) === fixKey(candidate.about))?.ms,
        ),
      })),
      whatIf: whatIf.map((entry) => ({
        ...key,
        ...entry,
        savedMs: leastMs(
          (other) => other.whatIf.find(({ cause }) => causeKey(cause) === causeKey(entry.cause))?.savedMs,
        ),
      })),
    },
  ];
}

const causesIn = (reading?: Count): Cause[] =>
  (reading && "counts" in reading && reading.counts.causes) || [];

/** What timers rendered between the steps: each cause, at its largest. */
function backgroundCauses(steps: readonly StepResult<Count>[]): Cause[] {
  const all = steps.flatMap(({ background, tick }) => [background, tick?.reading].flatMap(causesIn));
  const largestFirst = all.toSorted((a, b) => b.renders - a.renders);
  return [...groupBy(largestFirst, causeKey).values()].map(([cause]) => cause as Cause);
}

/** The load keeps it, since that is the one step which every version of a journey has. */
function addBackground({ counts }: Cell, lastSteps: readonly StepResult<Count>[]): void {
  const ticks = lastSteps
    .flatMap(({ tick }) => (tick ? [causesIn(tick.reading)] : []))
    .map((causes) => ({ causes, renders: sum(causes.map(({ renders }) => renders)) }))
    .sort((a, b) => a.renders - b.renders);
  const [least, middle, most] = [ticks[0], ticks[ticks.length >> 1], ticks.at(-1)];
  if (!counts || !least || !middle || !most) return;
  const bySource = [...groupBy(middle.causes, ({ kind, source }) => `${kind} ${source}`)];
  const shares = bySource.map(([source, same]) => [source, sum(same.map(({ renders }) => renders))]);
  counts.backgroundRenders = middle.renders;
  if (shares.length > 0)
    counts.sharesOf = { ...counts.sharesOf, "background-renders": Object.fromEntries(shares) };
  if (least.renders < most.renders)
    counts.ranges = { ...counts.ranges, "background-renders": [least.renders, most.renders] };
}

/** A name stands alone if one component has it, and otherwise gets its file, or its file and line. Gives those of the app's own. */
function finishNames(cells: readonly Cell[]): string[] {
  const all = cells.flatMap(({ counts }) => counts ?? []);
  const keys = unique(
    all.flatMap(({ rendersBy, bailOutsBy }) => Object.keys({ ...rendersBy, ...bailOutsBy })),
  );
  const namesakes = groupBy(
    keys.map((key) => key.split(IN_FILE)).filter(([, file]) => file),
    ([name]) => name as string,
  );
  const shown = (key: string): string => {
    const [name = "", file, line] = key.split(IN_FILE);
    const same = (file && namesakes.get(name)) || [];
    if (same.length < 2) return name;
    return `${name} (${file}${same.filter((other) => other[1] === file).length > 1 ? `:${line}` : ""})`;
  };
  const renamed = (counts: Record<string, number> = {}): Record<string, number> => {
    const groups = [...groupBy(Object.entries(counts), ([key]) => shown(key))].sort(([a], [b]) =>
      a < b ? -1 : 1,
    );
    return Object.fromEntries(groups.map(([name, same]) => [name, sum(same.map(([, count]) => count))]));
  };
  for (const counts of all) {
    Object.assign(counts, { rendersBy: renamed(counts.rendersBy), bailOutsBy: renamed(counts.bailOutsBy) });
    const { sharesOf = {} } = counts;
    for (const [metric, shares] of Object.entries(sharesOf)) sharesOf[metric] = renamed(shares);
  }
  return unique(keys.filter((key) => key.includes(IN_FILE)).map(shown)).sort();
}

async function countApp(job: JourneyJob, app: PlannedApp): Promise<void> {
  const { results, driver } = job;
  const cells = emptyCells<Results>(results.comparisons, app.id);
  const names = new Names();
  const counters: Counter[] = [];
  const readings = cells.map((): StepResult<Count>[] => []);
  // Commits vary in most apps, and gate with room for that.
  const varies = ({ counts, isNeverIdle }: Cell): boolean =>
    !isNeverIdle && !!counts?.ranges?.renders && unique(counts.ranges.renders).length > 1;
  const isWanted = ({ status }: Cell): boolean => status === "ok";
  const observer = (): Counter => counters[counters.push(new Counter(names)) - 1] as Counter;
  // A set-up may change the server in ways that the page does not show.
  let isTogether = !job.plan.setUp;
  let done = 0;
  const left = (): number => (cells.some(varies) ? VISITS_IF_VARYING : VISITS) - done;
  try {
    while (cells.some(isWanted) && left() > 0) {
      driver.options.onProgress?.({ label: `Counting ${app.id}: visit ${done + 1}` });
      const outcomes = await travelTogether(
        job,
        app,
        { cells, isWanted },
        observer,
        isTogether ? left() - 1 : 0,
      );
      isTogether &&= outcomes.length > 1;
      done += outcomes.length;
      for (const { steps, failure } of outcomes) {
        for (const [index, step] of steps.entries()) {
          readings[index]?.push(step);
          fillIn(cells[index] as Cell, readings[index] ?? []);
        }
        if (failure) await fail(job, app, cells, steps.length, failure);
      }
    }
  } finally {
    const components = finishNames(cells);
    const reacts = counters.flatMap((counter) => [...counter.reacts]);
    const remarks = thatApply([
      reacts.some(([, { isDevelopment }]) => isDevelopment) &&
        "This is a development build of React, which is slower and can render more than a production one.",
      names.minified > 0 &&
        components.length === 0 &&
        "Some components have minified names, and no source map gave better ones. Build with source maps, and with no plugin that rewrites a script after its map is made.",
    ]);
    const [first] = cells as [Cell];
    addBackground(first, readings.at(-1) ?? []);
    first.notes = [...(first.notes ?? []), ...remarks];
    for (const cell of cells) {
      if (job.beacons.get(app)?.has(cell.operation)) cell.notes = [...(cell.notes ?? []), BEACON];
      if (cell.notes?.length === 0) cell.notes = undefined;
    }
    const store = results.stores.find(({ id }) => id === app.id);
    const background = backgroundCauses(readings.flat());
    const uses = unique([
      ...readings.flat().flatMap((step) => step.uses),
      ...(background.length > 0 ? ["polls"] : []),
    ]).sort();
    if (store && components.length > 0) store.components = components;
    if (store && background.length > 0) store.background = background;
    if (store && uses.length > 0) store.uses = uses;
    if (store && reacts.length > 0)
      store.packages = {
        react: unique(reacts.map(([version]) => version))
          .sort()
          .join(", "),
      };
    // Steps that finished are kept even if the run ends here. A resume then counts this app again.
    results.cells = [
      ...results.cells.filter((cell) => cell.store !== app.id),
      ...cells.filter(({ counts, failure }) => counts || failure),
    ];
  }
  const advice = cells.flatMap((cell, index) =>
    index > 0 && !app.baseOf ? adviceOn(cell, readings[index] ?? [], job.plan.settings.cpuThrottle) : [],
  );
  const fixes = workList(
    advice.flatMap(({ candidates }) => candidates),
    advice.flatMap(({ transitions }) => transitions),
  );
  results.fixes = [...(results.fixes ?? []), ...fixes];
  results.whatIf = [...(results.whatIf ?? []), ...advice.flatMap(({ whatIf }) => whatIf)];
  results.counted = [...(results.counted ?? []), app.id];
  job.save();
}

export async function countJourney(job: JourneyJob, apps: readonly PlannedApp[]): Promise<void> {
  for (const app of apps) if (!job.results.counted?.includes(app.id)) await countApp(job, app);
  withdrawNotesOfMisses(job.results.cells);
}
