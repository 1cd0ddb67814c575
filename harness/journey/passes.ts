// Counting and timing a journey. Each skips what the results already hold.
import { setTimeout as setDelay } from "node:timers/promises";
import { Crash } from "../browser/tab.ts";
import type { Job } from "../measure/job.ts";
import { FEWEST_ROUNDS } from "../measure/schedule.ts";
import { emptyCells, slug, unique } from "../results/keys.ts";
import type { Cell, Counts } from "../results/schema.ts";
import { countsOf, precisionOf } from "../results/summary.ts";
import { UsageError } from "../support/errors.ts";
import { seededRandom, shuffled } from "../support/random.ts";
import { type Count, Counter } from "./counter.ts";
import type { Hosts } from "./hosts.ts";
import { Names } from "./names.ts";
import { type JourneyPlan, type PlannedApp, withoutSecrets } from "./plan.ts";
import { Stopwatch } from "./stopwatch.ts";
import { type Observer, SET_UP, type StepFailure, type StepResult, visit } from "./visit.ts";

export interface JourneyJob extends Pick<Job, "lab" | "results" | "save" | "writeFile"> {
  plan: JourneyPlan;
  hosts: Hosts;
  /** For the terminal alone. */
  notes: string[];
}

const VISITS = 3;
/** Once a count has varied, its range needs more to go on. */
const VISITS_IF_VARYING = 5;

const cellsOf = ({ results }: JourneyJob, { id }: PlannedApp): Cell[] =>
  results.cells.filter(({ store }) => store === id);

/** A visit, once more after a crash of the browser. Gives what each finished step read, and any failure. */
async function travel<Reading>(
  job: JourneyJob,
  app: PlannedApp,
  count: number,
  observer: () => Observer<Reading>,
): Promise<{ steps: StepResult<Reading>[]; failure?: StepFailure }> {
  const { lab, plan, hosts } = job;
  const address = await hosts.addressOf(app);
  return lab
    .retrying(`a visit to ${plan.id}`, async () => {
      const steps: StepResult<Reading>[] = [];
      const { browser } = lab;
      const failure = await visit(browser, { plan, address, count }, observer(), (step) =>
        steps.push(step),
      ).catch((error) => {
        throw browser.connected ? error : new Crash("browser", app.id);
      });
      lab.options.signal?.throwIfAborted();
      return { steps, failure };
    })
    .catch((error) => {
      throw error instanceof Crash ? new UsageError(`The browser crashed twice in ${app.id}.`) : error;
    });
}

/** Fails the step at `index`, and those after it. */
async function fail(
  job: JourneyJob,
  app: PlannedApp,
  cells: Cell[],
  index: number,
  failure: StepFailure,
): Promise<void> {
  // A server's death shows first as a failed step.
  if (app.serve) await setDelay(200);
  job.hosts.checkAlive(app);
  const { step, status, summary, detail, screenshot } = failure;
  const file = `failures/${slug(`${app.id}/${step}`)}.png`;
  if (screenshot) job.writeFile(file, screenshot);
  const what = step === SET_UP ? SET_UP : `The step "${step}"`;
  const message = `${what} failed: ${summary}.${screenshot ? ` The screen then is in ${file}.` : ""}`;
  job.notes.push(`${app.id}: ${what} said: ${withoutSecrets(detail)}`);
  for (const [place, cell] of cells.entries()) {
    if (place < index || cell.status !== "ok") continue;
    cell.status = place === index ? status : "error";
    cell.failure = { step, message: place === index ? message : `Not reached, since "${step}" failed.` };
  }
}

/** The middle visit's counts, with the range of any that varied. */
function summarizeVisits(all: Counts[], isRestless: boolean): Counts {
  const figures = all.map(countsOf);
  const ranges = Object.keys(figures[0] ?? {}).flatMap((metric) => {
    const values = figures.map((figure) => figure[metric as keyof typeof figure] ?? 0);
    const range: [number, number] = [Math.min(...values), Math.max(...values)];
    return range[0] < range[1] || isRestless ? [[metric, range] as const] : [];
  });
  const renders = (counts: Counts): number => countsOf(counts).renders ?? 0;
  const middle = all.toSorted((a, b) => renders(a) - renders(b))[all.length >> 1] as Counts;
  return ranges.length > 0 ? { ...middle, ranges: Object.fromEntries(ranges) } : middle;
}

function fillIn(cell: Cell, steps: StepResult<Count>[]): void {
  const readings = steps.map(({ reading }) => reading);
  const unreadable = readings.find((reading) => "unreadable" in reading);
  if (unreadable) {
    Object.assign(cell, { status: "unmeasurable", failure: { message: unreadable.unreadable } });
    return;
  }
  const restless = steps.find((step) => step.restless)?.restless;
  cell.counts = summarizeVisits(readings as Counts[], !!restless);
  cell.isRestless = restless ? true : undefined;
  cell.notes = [
    ...(restless
      ? [
          `The app was never quiet: ${restless}. The counts cover the wait for it, and the step is not timed. Give the step an \`until\`.`,
        ]
      : []),
    ...(steps.some(({ spins }) => spins)
      ? ["The app was never quiet: an animation keeps running. It was not waited for, and adds to the time."]
      : []),
  ];
}

async function countApp(job: JourneyJob, app: PlannedApp): Promise<void> {
  const { results, lab } = job;
  const cells = emptyCells(results.comparisons, app.id);
  const names = new Names();
  const counters: Counter[] = [];
  const readings = cells.map((): StepResult<Count>[] => []);
  const varies = (): boolean => cells.some(({ counts, isRestless }) => counts?.ranges && !isRestless);
  let count = cells.length;
  try {
    for (let done = 0; count > 0 && done < (varies() ? VISITS_IF_VARYING : VISITS); done++) {
      lab.options.onProgress?.({ label: `Counting ${app.id}: visit ${done + 1}` });
      const { steps, failure } = await travel(
        job,
        app,
        count,
        () => counters[counters.push(new Counter(names)) - 1] as Counter,
      );
      for (const [index, step] of steps.entries()) {
        readings[index]?.push(step);
        fillIn(cells[index] as Cell, readings[index] ?? []);
      }
      if (failure) await fail(job, app, cells, steps.length, failure);
      count = cells.slice(0, steps.length).findLastIndex(({ status }) => status === "ok") + 1;
    }
  } finally {
    const reacts = counters.flatMap((counter) => [...counter.reacts]);
    const remarks = [
      ...(reacts.some(([, { isDevelopment }]) => isDevelopment)
        ? ["This is a development build of React, which is slower and can render more than a production one."]
        : []),
      ...(names.minified > 0
        ? [
            "Some components have minified names, and no source map gave better ones. Build with source maps to see them.",
          ]
        : []),
    ];
    const [first] = cells as [Cell];
    first.notes = [...(first.notes ?? []), ...remarks];
    for (const cell of cells) if (cell.notes?.length === 0) cell.notes = undefined;
    const store = results.stores.find(({ id }) => id === app.id);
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
  results.counted = [...(results.counted ?? []), app.id];
  job.save();
}

export async function countJourney(job: JourneyJob, apps: readonly PlannedApp[]): Promise<void> {
  for (const app of apps) if (!job.results.counted?.includes(app.id)) await countApp(job, app);
}

/** With one app there is no ratio to settle, so a rough time will do. */
function secondsFor({ settings }: JourneyPlan, apps: number): number {
  return settings.maxTime ?? (settings.quick || apps === 1 ? 15 : 90);
}

/** In a round, each app takes the whole journey once, in a seeded order. */
export async function timeJourney(job: JourneyJob, apps: readonly PlannedApp[]): Promise<void> {
  const { results, plan, lab } = job;
  const limit = secondsFor(plan, apps.length);
  const isTimed = ({ status, isRestless }: Cell): boolean => status === "ok" && !isRestless;
  const isNarrow = (operation: string): boolean => {
    const cells = results.cells.filter((cell) => cell.operation === operation && isTimed(cell));
    return cells.every((cell) => precisionOf(cell, cells, results)?.met ?? true);
  };

  let lastSeconds = 0;
  for (
    let index =
      Math.max(-1, ...results.cells.flatMap(({ rounds }) => rounds.map((round) => round.index))) + 1;
    ;
    index++
  ) {
    const isOutOfTime = index >= FEWEST_ROUNDS && results.timingSeconds + lastSeconds > limit;
    if (isOutOfTime || results.comparisons.every(({ operation }) => isNarrow(operation))) break;
    lab.options.onProgress?.({
      label: `Timing ${plan.id}: round ${index + 1}`,
      secondsLeft: Math.max(1, limit - results.timingSeconds),
    });
    const start = performance.now();
    for (const app of shuffled(apps, seededRandom(plan.settings.seed + index))) {
      const cells = cellsOf(job, app);
      const count = cells.findLastIndex(isTimed) + 1;
      if (count === 0) continue;
      const { steps, failure } = await travel(job, app, count, () => new Stopwatch());
      for (const [place, { reading, restless }] of steps.entries()) {
        const cell = cells[place] as Cell;
        if (isTimed(cell) && !restless)
          cell.rounds.push({ index, warmUp: 0, slices: [[reading.update]], frames: [reading.frame] });
      }
      if (failure) await fail(job, app, cells, steps.length, failure);
    }
    lastSeconds = (performance.now() - start) / 1000;
    results.timingSeconds += lastSeconds;
    job.save();
  }
  for (const comparison of results.comparisons)
    comparison.stopped = isNarrow(comparison.operation) ? "precision" : "time";
}
