// How statistical methods 1 to 6 estimated and ranked, which their runs keep. Only a new page's time in method 6
// was paired among all the stores, as every time is today, and its interval was too narrow for a noisy store.

import { mean } from "simple-statistics";
import {
  type Estimate,
  estimateMean,
  intervalAround,
  isRough,
  mapEstimate,
  midmean,
  PLAIN_ALPHA,
} from "../../stats/estimate.ts";
import type { Rules } from "../../stats/pairing.ts";
import { isWarm, type Round, type Time, toMs, turnsOf } from "../../stats/samples.ts";
import { type Prior, priorOf, varianceOf } from "../../stats/variance.ts";
import { cached, once } from "../../support/cache.ts";
import { type Estimator, estimatorFor, type Standing } from "../estimator.ts";
import type { Cell } from "../schema.ts";

/**
 * The noise is mostly the machine's, and so is the same for all stores. This is the shared variance, and
 * whatever a series has beyond it. That excess is known only from its own few rounds (Satterthwaite's rule).
 */
function atLeastShared(own: Prior, shared: Prior): Prior {
  const excess = Math.max(0, own.variance - shared.variance);
  if (excess === 0) return shared;
  const freedom = own.variance ** 2 / (shared.variance ** 2 / shared.freedom + excess ** 2 / own.freedom);
  return { variance: own.variance, freedom: Math.min(freedom, shared.freedom) };
}

const PAIRING: Rules = {
  turnsInCommon: (lengths) => Math.max(...lengths),
  estimate: (logs, { variance }, freedom, family) =>
    intervalAround(
      mean([...logs]),
      logs.length,
      atLeastShared(varianceOf(logs), { variance, freedom }),
      PLAIN_ALPHA / family,
    ),
};

const fromLogs = (logs: readonly number[], family: number, prior?: Prior): Estimate | undefined =>
  logs.length > 0 ? mapEstimate(estimateMean(logs, family, prior), Math.exp) : undefined;

/** Every pair of stores needs these, so they are kept. */
const kept = new WeakMap<Round, number[]>();

const logsOfSlices = (round: Round): number[] =>
  cached(kept, round, () => turnsOf("update-ms", round).map((time) => Math.log(toMs(time))));

const logsOf = (time: Time, rounds: readonly Round[]): number[] =>
  rounds
    .filter((round) => turnsOf(time, round).length > 0)
    .map((round) =>
      time === "update-ms" ? midmean(logsOfSlices(round)) : Math.log(toMs(midmean(turnsOf(time, round)))),
    );

export const unpairedTime = (time: Time, rounds: readonly Round[], prior?: Prior): Estimate | undefined =>
  fromLogs(logsOf(time, rounds), 1, prior);

/** For each round that both took: one store's time over another's, from the turns that both took. */
function logRatios(rounds: readonly Round[], baseline: readonly Round[]): number[] {
  return rounds.filter(isWarm).flatMap((round) => {
    const other = baseline.find(({ index }) => index === round.index);
    if (!other) return [];
    const below = logsOfSlices(other);
    const above = logsOfSlices(round).slice(0, below.length);
    return midmean(above.map((log, turn) => log - (below[turn] as number)));
  });
}

export const pairedRatio = (
  rounds: readonly Round[],
  baseline: readonly Round[],
  family = 1,
  prior?: Prior,
): Estimate | undefined => fromLogs(logRatios(rounds, baseline), family, prior);

/** What the stores of one comparison say about the variance of a ratio between any two, and of a drawn time. */
function sharedPriors(all: readonly (readonly Round[])[]): Partial<Record<Time | "ratio", Prior>> {
  // Drawn times are not paired, so they all share the machine's drift and tell less than their number.
  const drawn = (["first-ms", "early-ms", "frame-ms"] as const).map((time) => {
    const prior = priorOf(
      all.map((rounds) => logsOf(time, rounds)),
      all.length,
    );
    return [time, prior && { ...prior, freedom: prior.freedom / 2 }];
  });
  const pairs = all.flatMap((rounds, place) => all.slice(0, place).map((other) => logRatios(rounds, other)));
  return { ratio: priorOf(pairs, all.length), ...Object.fromEntries(drawn) };
}

/** Four steps of the timer. */
const SMALLEST_GAP_MS = 0.02;

/** By the warmed time. A store shares a rank unless it is surely slower than that rank's fastest. */
function standings(cells: readonly Cell[], prior?: Prior): Map<string, Standing> {
  const timed = cells
    .filter(({ rounds }) => rounds.filter(isWarm).length > 1)
    .map(({ store, rounds }) => ({ store, rounds, ms: unpairedTime("update-ms", rounds)?.value ?? 0 }))
    .sort((a, b) => a.ms - b.ms);
  const all = new Map<string, Standing>();
  let leader: (typeof timed)[number] | undefined;
  for (const next of timed) {
    const leaderMs = leader?.ms ?? 0;
    const ratio = leader && pairedRatio(next.rounds, leader.rounds, 1, prior);
    if (ratio && isRough(ratio)) continue;
    if (!leader || (next.ms - leaderMs >= SMALLEST_GAP_MS && (ratio?.low ?? 0) > 1)) leader = next;
    all.set(next.store, {
      rank: all.get(leader.store)?.rank ?? all.size + 1,
      paired: ratio && mapEstimate(ratio, (times) => times * leaderMs),
    });
  }
  return all;
}

/** The estimator of a run's method, for the cells of one comparison that work. */
export function estimatorOfMethod(statistics: number, cells: readonly Cell[]): Estimator {
  if (statistics > 6) return estimatorFor(cells);
  const paired = estimatorFor(cells, PAIRING);
  const isPaired = (time: Time): boolean =>
    statistics === 6 && time === "early-ms" && paired.rankedBy === time;
  const roundsOf = (id: string): Round[] => cells.find(({ store }) => store === id)?.rounds ?? [];
  const priors = once(() =>
    statistics < 2 ? {} : sharedPriors(cells.flatMap(({ rounds }) => (rounds.length > 1 ? [rounds] : []))),
  );
  return {
    rankedBy: isPaired("early-ms") ? "early-ms" : "update-ms",
    tieRule:
      "On a new page, a store starts a new rank when it surely takes over 20% longer than that store. On a warmed page, any sure gap of 0.02 ms or more does.",
    pairing: paired.pairing,
    ms: (time, store, drift) =>
      (isPaired(time) && paired.ms(time, store, drift)) ||
      unpairedTime(time, roundsOf(store), priors()[time]),
    // Only a gate asks for a family.
    ratio(time, store, other, family) {
      if (time !== "update-ms")
        return isPaired(time) || family ? paired.ratio(time, store, other, family) : undefined;
      const prior = store === other || (family && statistics < 5) ? undefined : priors().ratio;
      return pairedRatio(roundsOf(store), roundsOf(other), family, prior);
    },
    ranks: (stores) =>
      isPaired("early-ms")
        ? paired.ranks(stores)
        : standings(
            cells.filter(({ store }) => stores.includes(store)),
            priors().ratio,
          ),
  };
}
