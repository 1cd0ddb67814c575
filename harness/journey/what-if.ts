// --what-if: the most that selectors could save, tried on the unchanged build.
import { groupBy, unique } from "../results/keys.ts";
import type { Cause, Cell, Counts, WhatIf } from "../results/schema.ts";
import { countsOf } from "../results/summary.ts";
import { seededRandom, shuffled } from "../support/random.ts";
import { Counter, causeKey } from "./counter.ts";
import type { JourneyJob } from "./job.ts";
import type { PlannedApp } from "./plan.ts";
import { Stopwatch, type Times } from "./stopwatch.ts";
import { type Reader, TrialVisits } from "./trial-visits.ts";
import type { StepResult } from "./visit.ts";

/** For each app's trials. */
const SECONDS = 150;
/** No search begins after this much of the time. The rest goes to timing what was found. */
const COUNTING_SHARE = 0.45;
const ROUNDS = { fewest: 3, wanted: 5, most: 20 };

interface Candidate {
  entry: WhatIf;
  index: number;
  cause: Cause;
  /** Those that a trial leaves out. */
  readers: Reader[];
}

const rendersOf = (counts: Counts | undefined): number => (counts && countsOf(counts).renders) ?? 0;
const subscriptionsOf = (readers: readonly Reader[]): Reader["at"][] => readers.map(({ at }) => at);

/** Each step's contexts, those with the most idle renders first. */
function candidatesIn(cells: readonly Cell[]): Candidate[] {
  return cells
    .flatMap(({ scenario, operation, size, store, status, counts }, index) =>
      (index > 0 && status === "ok" ? (counts?.causes ?? []) : [])
        .filter(({ kind }) => kind === "context")
        .map((cause): Candidate => {
          const status = cause.idle > 0 ? "not-tried" : "all-needed";
          return {
            entry: { scenario, operation, size, store, cause, status, rounds: [], plain: [] },
            index,
            cause,
            readers: [],
          };
        }),
    )
    .sort((a, b) => b.cause.idle - a.cause.idle);
}

function fixFor({ changed }: Cause, left: readonly Reader[]): WhatIf["fix"] {
  if (changed?.length === 0) return "memoize";
  return left.every(({ needsOnlyUnchanged }) => needsOnlyUnchanged) ? "split" : "selectors";
}

/**
 * Leaves out as many of the idle readers as it can without changing the screen. `suspects` are components
 * that another step needed: trying them last saves a search. `holders` are readers that are not idle but may
 * only look busy through a reader below them. Most are needed, so they get one visit and no search.
 */
async function count(
  visits: TrialVisits,
  candidate: Candidate,
  { suspects, holders }: { suspects: readonly string[]; holders: readonly Reader[] },
  hasTime: () => boolean,
): Promise<void> {
  const { entry, index, cause, readers } = candidate;
  const needed: string[] = [];
  let kept: Reader[] = [];
  let counts: Counts | undefined;
  let isMissing = false;
  let isCutShort = false;

  async function tryWithout(more: readonly Reader[]): Promise<boolean> {
    const tried = [...kept, ...more];
    const { step, found, screen } = await visits.play(
      index,
      subscriptionsOf(tried),
      () => new Counter(visits.names),
    );
    isMissing = !!step && found < tried.length;
    if (isMissing || !step || !("causes" in step.reading) || !visits.isAsUsual(index, screen)) return false;
    [kept, counts] = [tried, step.reading];
    return true;
  }

  async function tryGroups(groups: Reader[][], isKnownToFail = false): Promise<boolean> {
    if (!isKnownToFail) {
      isCutShort ||= !hasTime() && groups.flat().length < readers.length;
      if (isMissing || isCutShort) return false;
      if (await tryWithout(groups.flat())) return true;
    }
    if (groups.length === 1) needed.push(groups[0]?.[0]?.component ?? "");
    else
      await tryGroups(groups.slice(groups.length >> 1), await tryGroups(groups.slice(0, groups.length >> 1)));
    return false;
  }

  for (const areSuspects of [false, true]) {
    const some = readers.filter(({ component }) => suspects.includes(component) === areSuspects);
    if (some.length > 0) await tryGroups([...groupBy(some, ({ component }) => component).values()]);
  }
  // Half a search would understate the saving, so the entry stays `not-tried`.
  if (isCutShort) return;
  if (counts && holders.length > 0) await tryWithout(holders);
  candidate.readers = kept;
  const own = counts?.causes?.find((other) => causeKey(other) === causeKey(cause))?.renders ?? 0;
  if (isMissing && !counts) entry.status = "unsteady";
  else if (!counts) entry.status = "changes-screen";
  // The readers were taken off, and React rendered them for this context all the same.
  else if (own >= cause.renders && cause.idle === cause.renders && kept.length >= readers.length)
    entry.status = "unsupported";
  else
    Object.assign(entry, {
      status: "ok",
      renders: rendersOf(counts),
      fix: fixFor(cause, kept),
    });
  if (needed.length > 0 && !isMissing) entry.needed = unique(needed);
}

/** In a round, one plain visit and one trial of each candidate, in a seeded order. */
async function time(
  job: JourneyJob,
  visits: TrialVisits,
  timed: readonly Candidate[],
  hasTimeFor: (seconds: number) => boolean,
): Promise<void> {
  const { seed, cpuThrottle } = job.plan.settings;
  const stopwatch = (): Stopwatch => new Stopwatch(cpuThrottle);
  const last = Math.max(...timed.map(({ index }) => index));
  let seconds = 0;
  for (let index = 0; index < ROUNDS.fewest || (index < ROUNDS.most && hasTimeFor(seconds)); index++) {
    job.lab.options.onProgress?.({ label: `Timing the trials: round ${index + 1}` });
    const start = performance.now();
    const note = (rounds: WhatIf["rounds"], step: StepResult<Times> | undefined): unknown =>
      step &&
      !step.restless &&
      rounds.push({ index, warmUp: 0, slices: [[step.reading.update]], frames: [step.reading.frame] });
    for (const candidate of shuffled([undefined, ...timed], seededRandom(seed + index))) {
      const subscriptions = subscriptionsOf(candidate?.readers ?? []);
      const { steps, step, found, screen } = await visits.play(
        candidate?.index ?? last,
        subscriptions,
        stopwatch,
      );
      if (!candidate) for (const each of timed) note(each.entry.plain, steps[each.index]);
      else if (found === subscriptions.length && visits.isAsUsual(candidate.index, screen))
        note(candidate.entry.rounds, step);
    }
    seconds = (performance.now() - start) / 1000;
  }
}

async function tryApp(job: JourneyJob, app: PlannedApp): Promise<WhatIf[]> {
  const { settings } = job.plan;
  const cells = job.results.cells.filter(({ store }) => store === app.id);
  const candidates = candidatesIn(cells);
  const open = candidates.filter(({ entry }) => entry.status === "not-tried");
  const entries = candidates.map(({ entry }) => entry);
  if (open.length === 0) return entries;

  const [start, limit] = [performance.now(), settings.maxTime ?? SECONDS];
  const spent = (): number => (performance.now() - start) / 1000;
  const visits = new TrialVisits(job, app, cells);
  const last = Math.max(...open.map(({ index }) => index));
  job.lab.options.onProgress?.({ label: `Finding the idle readers in ${app.id}` });
  const readers = await visits.scout(last);
  const stepSeconds = spent() / (last + 1);
  await visits.play(last, [], () => new Stopwatch(1));

  const mayBegin = (): boolean => spent() < limit * (settings.countsOnly ? 1 : COUNTING_SHARE);
  for (const [place, candidate] of open.entries()) {
    const { entry, index, cause } = candidate;
    const all = readers[index]?.filter((reader) => reader.cause === causeKey(cause)) ?? [];
    candidate.readers = all.filter(({ isIdle }) => isIdle);
    if (all.length === 0) entry.status = "unreachable";
    else if (candidate.readers.length === 0) entry.status = "all-needed";
    else if (!visits.isSteady(index)) entry.status = "unsteady";
    else if (place === 0 || mayBegin()) {
      job.lab.options.onProgress?.({ label: `Trying ${cause.source} in "${entry.operation}"` });
      const suspects = entries.flatMap(({ needed = [] }) => needed);
      const holders = all.filter(({ isIdle, holdsReader }) => !isIdle && holdsReader);
      await count(visits, candidate, { suspects, holders }, () => spent() < limit);
    }
  }

  // As many as can have enough rounds for an answer, those that save the most renders first.
  const saved = ({ entry, index }: Candidate): number =>
    rendersOf(cells[index]?.counts) - (entry.renders ?? Number.POSITIVE_INFINITY);
  const saving = candidates
    .filter((each) => saved(each) > 0 && !cells[each.index]?.isRestless)
    .sort((a, b) => saved(b) - saved(a));
  const roundSeconds = (some: Candidate[]): number =>
    stepSeconds *
    some.reduce((steps, { index }) => steps + index + 1, Math.max(...some.map(({ index }) => index + 1)));
  const timed = saving.filter(
    (_, place) => place === 0 || spent() + ROUNDS.wanted * roundSeconds(saving.slice(0, place + 1)) < limit,
  );
  if (!settings.countsOnly && timed.length > 0)
    await time(job, visits, timed, (seconds) => spent() + seconds < limit);
  return entries;
}

/** An app's trials are stored together, so a resumed run takes those of one app again. */
export async function tryWhatIf(job: JourneyJob, apps: readonly PlannedApp[]): Promise<void> {
  const { results } = job;
  for (const app of apps.filter(({ id }) => !results.whatIf?.some(({ store }) => store === id))) {
    results.whatIf = [...(results.whatIf ?? []), ...(await tryApp(job, app))];
    job.save();
  }
}
