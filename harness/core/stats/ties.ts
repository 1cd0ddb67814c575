// The one rule for whether two stores differ, in findings, ranks and advice.
import { type Estimate, isRough } from "./estimate.ts";
import type { Pairing } from "./pairing.ts";

/**
 * Stores within this factor take about the same time. Libraries that do the same renders lie up to that far
 * apart, in an order that a default run is too short to repeat.
 */
export const ABOUT_THE_SAME = 1.2;

/** `close` is a ratio whose interval holds the limit, so a second run may fall on either side of it. */
export type Difference = "same" | "close" | "longer" | "shorter" | "rough";

/** Only a whole interval decides, so two runs give opposite answers only if an interval missed. */
export function differenceOf(ratio: Estimate): Difference {
  const { low = 0, high = 0 } = ratio;
  if (isRough(ratio)) return "rough";
  if (low > ABOUT_THE_SAME) return "longer";
  if (high < 1 / ABOUT_THE_SAME) return "shorter";
  return low >= 1 / ABOUT_THE_SAME && high <= ABOUT_THE_SAME ? "same" : "close";
}

/**
 * The stores in groups, fastest first. A store joins a group unless it surely takes longer than that group's
 * fastest. One whose ratios to most of the others are rough is in none.
 */
export function tiesAmong<Store>(pairing: Pairing<Store>, stores: readonly Store[]): Store[][] {
  const ms = new Map(stores.map((store) => [store, pairing.ms(store).value]));
  const groups: [Store, ...Store[]][] = [];
  for (const store of stores.toSorted((a, b) => (ms.get(a) as number) - (ms.get(b) as number))) {
    const rest = stores.length > 1 ? stores.filter((other) => other !== store) : stores;
    if (rest.filter((other) => isRough(pairing.ratio([store], [other]))).length > rest.length / 2) continue;
    const last = groups.at(-1);
    if (last && (pairing.ratio([store], [last[0]]).low ?? 0) <= ABOUT_THE_SAME) last.push(store);
    else groups.push([store]);
  }
  return groups;
}
