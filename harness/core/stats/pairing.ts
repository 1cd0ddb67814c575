// The times of one comparison's stores, each taken against all the others of its turn. A shared machine changes
// speed from one second to the next, and what the stores of a turn have in common is that speed.

import { mean, median, sum } from "simple-statistics";
import { once } from "../support/cache.ts";
import { type Estimate, estimateMean, mapEstimate, midmean, PLAIN_ALPHA } from "./estimate.ts";
import { toMs } from "./samples.ts";
import { MOST_FREEDOM, type Prior, priorOf, varianceOf } from "./variance.ts";

/** One store's microseconds in each turn, by the index of the round. */
export type Turns = ReadonlyMap<number, readonly number[]>;

export interface Pairing<Store> {
  /** Those that have samples. */
  stores: Store[];
  /** The comparison's level times the store's ratio, so two stores' milliseconds are in the order of their ratio. */
  ms(store: Store, drift?: Prior): Estimate;
  /** The typical time of some stores over that of others. `family` such intervals hold together. */
  ratio(some: readonly Store[], others: readonly Store[], family?: number): Estimate;
  /** The milliseconds of the typical store in each round, which follow the machine's speed. */
  levels: number[];
}

/** What a stored run's method may have done otherwise. */
export interface Rules {
  /** How many of a round's first turns show a store's usual time, against which the machine's state is found. */
  turnsInCommon(lengths: readonly number[]): number;
  /** The mean of some logs. `shared` is what like series say of their variance, which has `freedom` in all. */
  estimate(logs: readonly number[], shared: Prior, freedom: number, family: number): Estimate;
}

const TODAY: Rules = {
  turnsInCommon: (lengths) => Math.min(...lengths),
  estimate: (logs, shared, _, family) => estimateMean(logs, family, shared),
};

/** Each store's log time in one round, less what the machine did to each turn. A slow store may have fewer turns. */
function figuresOfRound(stores: readonly (readonly number[])[], rules: Rules): number[] {
  const logs = stores.map((turns) => turns.map((microseconds) => Math.log(toMs(microseconds))));
  const common = rules.turnsInCommon(logs.map(({ length }) => length));
  const departures = logs.map((turns) => turns.map((log) => log - median(turns.slice(0, common))));
  const stateOf = (turn: number): number => median(departures.flatMap((turns) => turns[turn] ?? []));
  const states = Array.from({ length: Math.max(...logs.map(({ length }) => length)) }, (_, turn) =>
    stateOf(turn),
  );
  return logs.map((turns) => midmean(turns.map((log, turn) => log - (states[turn] as number))));
}

/** How the machine's speed varies from round to round. Every comparison of a run meets the same machine. */
export function driftOf(pairings: readonly Pairing<unknown>[]): Prior | undefined {
  const each = pairings.flatMap(({ levels }) => (levels.length > 1 ? varianceOf(levels.map(Math.log)) : []));
  const freedom = sum(each.map((one) => one.freedom));
  return freedom > 0
    ? { variance: sum(each.map((one) => one.variance * one.freedom)) / freedom, freedom }
    : undefined;
}

/** From the rounds that all the stores took. Undefined if there is none. */
export function pairingOf<Store>(
  samples: ReadonlyMap<Store, Turns>,
  rules = TODAY,
): Pairing<Store> | undefined {
  const stores = [...samples.keys()].filter((store) => samples.get(store)?.size);
  const all = stores.map((store) => samples.get(store) as Turns);
  const rounds = [...(all[0]?.keys() ?? [])]
    .filter((index) => all.every((turns) => turns.has(index)))
    .map((index) =>
      figuresOfRound(
        all.map((turns) => turns.get(index) as number[]),
        rules,
      ),
    );
  if (rounds.length === 0) return undefined;

  const logsOf = (some: readonly Store[]): number[] => {
    const places = some.map((store) => stores.indexOf(store));
    return rounds.map((figures) => mean(places.map((place) => figures[place] as number)));
  };
  function logRatios(some: readonly Store[], others: readonly Store[]): number[] {
    const below = logsOf(others);
    return logsOf(some).map((log, round) => log - (below[round] as number));
  }
  const priorOfPairs = once(() =>
    priorOf(
      stores.flatMap((store, place) => stores.slice(0, place).map((other) => logRatios([store], [other]))),
      stores.length,
    ),
  );

  return {
    stores,
    levels: logsOf(stores).map(Math.exp),
    ms(store, drift) {
      const logs = logsOf([store]);
      return drift && logs.length > 1
        ? mapEstimate(
            rules.estimate(
              logs,
              { ...drift, freedom: Math.min(MOST_FREEDOM, drift.freedom) },
              drift.freedom,
              1,
            ),
            Math.exp,
          )
        : mapEstimate(estimateMean(logs, 1, undefined, PLAIN_ALPHA), Math.exp);
    },
    ratio(some, others, family = 1) {
      const logs = logRatios(some, others);
      const ofPairs = priorOfPairs();
      if (!ofPairs) return mapEstimate(estimateMean(logs, family), Math.exp);
      // The mean of several stores scatters less than one store does, and a store on both sides not at all.
      const weights = stores.map(
        (store) =>
          Number(some.includes(store)) / some.length - Number(others.includes(store)) / others.length,
      );
      const share = sum(weights.map((weight) => weight ** 2)) / 2;
      const shared = { variance: ofPairs.variance * share, freedom: ofPairs.freedom };
      return mapEstimate(
        rules.estimate(logs, shared, (stores.length - 2) * (logs.length - 1), family),
        Math.exp,
      );
    },
  };
}
