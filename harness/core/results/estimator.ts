// The times, ratios and ranks of one comparison's stores, which go by their ids.

import { type Estimate, mapEstimate } from "../stats/estimate.ts";
import { type Pairing, pairingOf, type Rules } from "../stats/pairing.ts";
import { type Time, turnsOf } from "../stats/samples.ts";
import { tiesAmong } from "../stats/ties.ts";
import type { Prior } from "../stats/variance.ts";
import { cached } from "../support/cache.ts";
import type { Cell } from "./schema.ts";

export interface Standing {
  rank: number;
  /** What decided the rank: its paired interval against the store that it was held to, in that store's milliseconds. */
  paired?: Estimate;
}

export interface Estimator {
  /** The time that ranks and the order of rows are by. */
  rankedBy: "input-ms" | "early-ms" | "update-ms";
  /** What separates two ranks, in words. */
  tieRule: string;
  pairing(time: Time): Pairing<string> | undefined;
  /** `drift` is how the machine's speed varied over the whole run. */
  ms(time: Time, store: string, drift?: Prior): Estimate | undefined;
  /** `family` such intervals hold together. */
  ratio(time: Time, store: string, other: string, family?: number): Estimate | undefined;
  ranks(stores: readonly string[]): Map<string, Standing>;
}

function ranksOf(pairing: Pairing<string> | undefined, stores: readonly string[]): Map<string, Standing> {
  const ranks = new Map<string, Standing>();
  if (!pairing) return ranks;
  let leader: string | undefined;
  for (const group of tiesAmong(
    pairing,
    pairing.stores.filter((id) => stores.includes(id)),
  )) {
    const rank = ranks.size + 1;
    for (const id of group) {
      const leaderMs = leader === undefined ? 0 : pairing.ms(leader).value;
      const ratio = leader === undefined ? undefined : pairing.ratio([id], [leader]);
      ranks.set(id, { rank, paired: ratio && mapEstimate(ratio, (times) => times * leaderMs) });
      leader = group[0];
    }
  }
  return ranks;
}

/** For the cells that work. */
export function estimatorFor(cells: readonly Cell[], rules?: Rules): Estimator {
  const pairings = new Map<Time, Pairing<string> | undefined>();
  const turnsIn = (time: Time, { rounds }: Cell): Map<number, number[]> =>
    new Map(
      rounds
        .map((round) => [round.index, turnsOf(time, round)] as const)
        .filter(([, turns]) => turns.length > 0),
    );
  const pairing: Estimator["pairing"] = (time) =>
    cached(pairings, time, () =>
      pairingOf(new Map(cells.map((cell) => [cell.store, turnsIn(time, cell)])), rules),
    );
  const having = (time: Time, ...stores: string[]): Pairing<string> | undefined =>
    stores.every((store) => pairing(time)?.stores.includes(store)) ? pairing(time) : undefined;
  const rankedBy = (["input-ms", "early-ms"] as const).find(pairing) ?? "update-ms";
  return {
    rankedBy,
    tieRule: "A store starts a new rank when it surely takes over 20% longer than that store.",
    pairing,
    ms: (time, store, drift) => having(time, store)?.ms(store, drift),
    ratio: (time, store, other, family) => having(time, store, other)?.ratio([store], [other], family),
    ranks: (stores) => ranksOf(pairing(rankedBy), stores),
  };
}
