// What counting and timing a journey share: a visit, and what its failure does to the results.

import { setTimeout as setDelay } from "node:timers/promises";
import { Crash } from "../../core/browser/session.ts";
import { slug } from "../../core/results/keys.ts";
import type { Running } from "../../core/run/kind.ts";
import { cached } from "../../core/support/cache.ts";
import { UsageError } from "../../core/support/errors.ts";
import { type JourneyPlan, type PlannedApp, withoutSecrets } from "../plan/plan.ts";
import type { Cell, Results, StoreInfo } from "../results.ts";
import type { AppServers } from "./app-servers.ts";
import type { StepFailure } from "./page-errors.ts";
import { type Observer, SET_UP, type StepResult, type Trip, visit } from "./visit.ts";
import type { Guarded, WriteGuard } from "./write-guard.ts";

export interface JourneyJob extends Running<Results> {
  plan: JourneyPlan;
  appServers: AppServers;
  /** For the terminal alone. */
  notes: string[];
  /** Each app's short timers that run by themselves. They quote its code, so they are never stored. */
  polls: Map<PlannedApp, string[]>;
  guard: WriteGuard;
  /** The steps whose beacons were dropped, by app. */
  beacons: Map<PlannedApp, Set<string>>;
}

/** Each new poll starts a visit again. */
const MOST_POLLS = 8;

export interface Route extends Pick<Trip, "mayPlay"> {
  cells: readonly Cell[];
  isWanted(cell: Cell): boolean;
  onStep?(index: number, step: StepResult<unknown>): void;
}

export interface Outcome<Reading> {
  steps: StepResult<Reading>[];
  failure?: StepFailure;
}

function guardedFor({ results, beacons }: JourneyJob, app: PlannedApp, address: string): Guarded {
  const store = results.stores.find(({ id }) => id === app.id) as StoreInfo;
  return {
    ownOrigin: app.dir !== undefined || app.serve ? new URL(address).origin : undefined,
    onWrite() {
      store.writes = (store.writes ?? 0) + 1;
    },
    onBeacon: (step) => cached(beacons, app, () => new Set<string>()).add(step),
  };
}

/** A visit to the last of `cells` that is wanted. Gives what each finished step read, and any failure. */
export async function travel<Reading>(
  job: JourneyJob,
  app: PlannedApp,
  route: Route,
  observer: () => Observer<Reading>,
): Promise<Outcome<Reading>> {
  const { driver, plan, appServers, guard } = job;
  const { cells, isWanted, onStep, ...hooks } = route;
  const polls = job.polls.get(app) ?? [];
  const address = await appServers.addressOf(app);
  // A visit that follows another repeats only steps that wrote nothing.
  const isLeading = !route.mayPlay;
  const trip = {
    ...hooks,
    plan,
    address,
    guard: isLeading ? guard : undefined,
    count: cells.findLastIndex(isWanted) + 1,
    polls,
    awaitsReact: cells[0]?.status !== "unmeasurable",
  };
  const found: string[] = [];
  const outcome = await driver
    .retrying(`a visit to ${plan.id}`, async () => {
      const steps: StepResult<Reading>[] = [];
      const { browser } = driver;
      if (isLeading) await guard.begin(browser, guardedFor(job, app, address));
      const failure = await visit(browser, trip, observer(), (step) => {
        onStep?.(steps.length, step);
        steps.push(step);
        if (polls.length < MOST_POLLS) found.push(...step.polls.filter((key) => !polls.includes(key)));
        return found.length === 0;
      }).catch((error) => {
        throw browser.connected ? error : new Crash("browser", app.id);
      });
      driver.options.signal?.throwIfAborted();
      if (guard.refusal) throw guard.refusal;
      return { steps, failure };
    })
    .catch((error) => {
      throw error instanceof Crash ? new UsageError(`The browser crashed twice in ${app.id}.`) : error;
    });
  if (found.length === 0) return outcome;
  job.polls.set(app, [...polls, ...found]);
  return travel(job, app, route, observer);
}

/** Fails the step at `index`, and those after it. */
export async function fail(
  job: JourneyJob,
  app: PlannedApp,
  cells: Cell[],
  index: number,
  failure: StepFailure,
): Promise<void> {
  // A server's death shows first as a failed step.
  if (app.serve) await setDelay(200);
  job.appServers.checkAlive(app);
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
