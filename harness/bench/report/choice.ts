// Which of a run's stores a report shows.

import { unique } from "../../core/results/keys.ts";
import { isCandidate } from "../../core/results/summary.ts";
import { approachOf, idsOf, isSameChoice } from "../../report/names.ts";
import type { StoreInfo } from "../results.ts";

export interface Preset {
  label: string;
  ids: string[];
}

/** A run of no more stores than this was narrowed by hand, so it shows them all. */
export const FEW_STORES = 12;

const isOwn = (store: StoreInfo): boolean => !store.listing && !store.baseOf;
const isDefault = (store: StoreInfo): boolean => !!store.listing?.byDefault;

/** What a report opens with. */
export function usualChoice(stores: readonly StoreInfo[]): string[] {
  const usual = stores.filter((store) => isDefault(store) || isOwn(store));
  return idsOf(
    unique(stores.map(approachOf)).length > FEW_STORES && usual.filter(isCandidate).length > 1
      ? usual
      : stores,
  );
}

/** Those that choose something, and not the same as another. */
export function presetsOf(stores: readonly StoreInfo[]): Preset[] {
  const defaults =
    unique(stores.filter(isDefault).map(approachOf)).length === 9 ? "The default nine" : "The default stores";
  const presets = [
    {
      label: defaults + (stores.some(isOwn) ? " and your own" : ""),
      ids: idsOf(stores.filter((store) => isDefault(store) || isOwn(store))),
    },
    { label: "Forms of Context", ids: idsOf(stores.filter(({ group }) => group === "context")) },
    { label: "Libraries", ids: idsOf(stores.filter(({ group }) => ["external", "legacy"].includes(group))) },
    { label: "All", ids: idsOf(stores) },
  ];
  return presets.filter(
    ({ ids }, place) =>
      ids.length > 0 && !presets.slice(place + 1).some((other) => isSameChoice(ids, other.ids)),
  );
}
