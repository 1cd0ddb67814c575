// The address holds the view: ?store=zustand&store=jotai#finding.cart
import type { StoreInfo } from "../../results/schema.ts";
import { idsOf, isSameChoice, usualChoice } from "../choice.ts";

const KEY = "store";

/** A link that was made for another run may name no store of this one. */
export function chosenInAddress(stores: readonly StoreInfo[]): string[] {
  const named = new URLSearchParams(location.search).getAll(KEY);
  const chosen = idsOf(stores).filter((id) => named.includes(id));
  return chosen.length > 0 ? chosen : usualChoice(stores);
}

export function addressOf(
  stores: readonly StoreInfo[],
  chosen: readonly string[],
  hash = location.hash,
): string {
  const address = new URL(location.href);
  address.searchParams.delete(KEY);
  if (!isSameChoice(chosen, usualChoice(stores)))
    for (const id of chosen) address.searchParams.append(KEY, id);
  address.hash = hash;
  return address.href;
}
