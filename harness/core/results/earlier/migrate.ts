// Brings a file of format 1 up to date, where it is read. It keeps its figures, since they may have been cited.
import { mean, sum } from "simple-statistics";
import { estimateMean, mapEstimate, midmean } from "../../stats/estimate.ts";
import { claimVerdict } from "../claims.ts";
import { ALL_CONTEXTS, thatApply } from "../keys.ts";
import { runId } from "../run-id.ts";
import { type Cause, type Fix, FORMAT_VERSION, type ResultsOf, type WhatIf } from "../schema.ts";
import { pairedRatio, unpairedTime } from "./estimator.ts";
import { firstKitOf, inPlainWords, listingOf } from "./words.ts";

// Format 1 had one shape for both kinds of run, which was much like that of scenarios today.
type Today = ResultsOf<"scenarios">;
type Round = Today["cells"][number]["rounds"][number] & {
  fastest?: true;
  copies?: number[][][];
  loads?: { slices: number[]; copies?: number[][]; frames?: number[] };
};

interface Stored extends Omit<Today, "method" | "cells" | "stores" | "scenarios" | "whatIf"> {
  method?: Partial<Today["method"]>;
  cells: (Omit<Today["cells"][number], "rounds"> & { rounds: Round[]; isRestless?: true })[];
  stores: (Today["stores"][number] & { apart?: Cause[] })[];
  scenarios: (Today["scenarios"][number] & { isJourney?: true })[];
  whatIf?: (WhatIf & { rounds: Round[]; plain: Round[]; fixAt?: string; keys?: string[] })[];
}

/** A gauge gave the load of the core beside each slice, and times are as they would be on a quiet one. */
const unloaded = (slices: readonly number[][], loads: readonly number[] = []): number[][] =>
  slices.map((slice, turn) => slice.map((time) => time / (loads[turn] ?? 1)));

const fastestQuarter = (values: readonly number[]): number =>
  mean(values.toSorted((a, b) => a - b).slice(0, Math.max(1, Math.round(values.length / 4))));

const logOf = (microseconds: number): number => Math.log(Math.max(microseconds, 1));

/** In statistical methods 2 to 4, built-in code had one time for all of a round's pages, in place of paired slices. */
export function upToDateRound(round: Round): Round {
  const { slices, frames, fastest, loads, copies = [] } = round;
  if (!loads && !fastest) return round;
  const pageLog = (page: number[][], place: number): number => {
    const samples = unloaded(page, place === 0 ? loads?.slices : loads?.copies?.[place - 1]);
    return fastest ? logOf(fastestQuarter(samples.flat())) : midmean(samples.map(midmean).map(logOf));
  };
  return {
    ...round,
    slices: unloaded(slices, loads?.slices),
    frames: frames?.map((time, place) => time / (loads?.frames?.[place] ?? 1)),
    update: Math.exp(mean([slices, ...copies].map(pageLog))),
  };
}

/** Before journey method 3, a context was really changed, and timed against plain visits. */
function timesOfTrial(rounds: Round[], plain: Round[], family: number): WhatIf["times"] {
  const gaps = rounds.flatMap(({ index, frames: [trial] = [] }) => {
    const [usual] = plain.find((round) => round.index === index)?.frames ?? [];
    return trial === undefined || usual === undefined ? [] : usual - trial;
  });
  return {
    saved: gaps.length > 1 ? mapEstimate(estimateMean(gaps, family), (us) => us / 1000) : undefined,
    frameMs: unpairedTime("frame-ms", rounds),
    ratio: pairedRatio(rounds, plain),
  };
}

/** The first method of journeys wrote a negative time for a step that loaded a page. */
function dropNegativeTimes({ cells }: Stored): void {
  const isSound = ({ frames }: Round): boolean => !(Number(frames?.[0]) < 0);
  for (const cell of cells.filter(({ rounds }) => !rounds.every(isSound))) {
    cell.rounds = cell.rounds.filter(isSound);
    cell.notes = [
      ...(cell.notes ?? []),
      "Rounds whose time was recorded wrongly are left out. Measure again for this step's time.",
    ];
  }
}

/** These runs advised on contexts alone. A trial's time counts only if it was surely saved. */
function fixesFrom(whatIf: NonNullable<Stored["whatIf"]>, cells: Stored["cells"]): Fix[] {
  return whatIf.flatMap(({ scenario, operation, store, cause, fixAt, keys, times, ...entry }): Fix | [] => {
    const { counts } =
      cells.find(
        (cell) => cell.store === store && cell.scenario === scenario && cell.operation === operation,
      ) ?? {};
    const before = sum(Object.values(counts?.rendersBy ?? {}));
    const { fix = "selectors", renders = before, mostRenders, savedMs } = entry;
    if (renders >= before || cause.source === ALL_CONTEXTS || (cause.isInLibrary && !fixAt)) return [];
    return {
      scenario,
      operation,
      store,
      fix,
      component: cause.under ?? cause.source,
      where: fixAt ?? cause.where,
      subject: fixAt ? undefined : cause.source,
      library: cause.library,
      names: keys,
      renders: before - renders,
      leastRenders: mostRenders && Math.max(0, before - mostRenders),
      ms: savedMs ?? ((times?.saved?.low ?? 0) > 0 ? (times?.saved?.value ?? 0) : 0),
      cause,
    };
  });
}

function asJourney({ cells, stores, whatIf }: Stored): object {
  const trials = whatIf?.filter(({ rounds }) => rounds.length > 0).length ?? 0;
  const timed = whatIf?.map((entry) => ({
    ...entry,
    times: entry.savedMs === undefined ? timesOfTrial(entry.rounds, entry.plain, trials) : undefined,
  }));
  return {
    kind: "journey",
    stores: stores.map((app) => ({ ...app, background: app.apart })),
    cells: cells.map((cell) => ({
      ...cell,
      isNeverIdle: cell.isRestless,
      rounds: cell.rounds.map(upToDateRound).map((round) => ({ update: round.slices[0]?.[0], ...round })),
    })),
    whatIf: timed,
    fixes: timed && fixesFrom(timed, cells),
  };
}

function asScenarios({ cells, stores, scenarios, settings, claims, method }: Stored): object {
  const rounds = cells.flatMap((cell) => cell.rounds);
  return {
    kind: "scenarios",
    stores: stores.map((store) => {
      const [, approach, react, base = ""] = /^(.*)\+react@(.*?)(@base)?$/.exec(store.id) ?? [];
      const known = react ? { ...store, approach: approach + base, variant: { react } } : store;
      return { ...known, listing: listingOf(known) };
    }),
    scenarios: scenarios.map((one) => ({
      ...inPlainWords(one),
      kit: one.kit ?? (settings?.scenarios.includes(one.id) ? firstKitOf(one) : undefined),
    })),
    cells: cells.map((cell) => ({ ...cell, rounds: cell.rounds.map(upToDateRound) })),
    // A claim with an unclear case was stored as "depends".
    claims: claims?.map((claim) => ({ ...claim, verdict: claimVerdict(claim.evidence) })),
    methodNotes: thatApply([
      (method?.statistics ?? 1) < 6 &&
        "This run is of an earlier method, and keeps its figures. Its drawn times have no ratios, and the script time of a warmed page ranks every operation.",
      rounds.some(({ loads }) => loads) &&
        "A fixed piece of work was timed beside every slice and drawn update, and each time is scaled by it to the speed of a quiet core.",
      rounds.some(({ fastest }) => fastest) &&
        "A warmed round's time is the mean of its fastest quarter of samples, and not of its middle half.",
    ]),
  };
}

/** The schema then checks what this gives, and drops the keys that are no longer used. */
export function fromFormat1(file: unknown): { upToDate: unknown; storedId?: string } {
  const stored = file as Stored;
  try {
    const isJourney = stored.scenarios.some((one) => one.isJourney);
    if (isJourney && !stored.method?.journeys) dropNegativeTimes(stored);
    const method = { steps: 1, statistics: 1, ...(isJourney && { journeys: 1 }), ...stored.method };
    const parts = (isJourney ? asJourney : asScenarios)(stored);
    return { upToDate: { ...stored, version: FORMAT_VERSION, method, ...parts }, storedId: runId(stored) };
  } catch {
    // It is damaged, and the schema says where.
    return {
      upToDate: {
        ...stored,
        version: FORMAT_VERSION,
        kind: "scenarios",
        method: { steps: 1, statistics: 1 },
      },
    };
  }
}
