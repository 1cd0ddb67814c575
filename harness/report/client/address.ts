// The address holds the view: ?store=zustand&store=jotai#finding.cart
import type { Results } from "../../core/results/schema.ts";
import { idsOf, isSameChoice } from "../names.ts";
import { type ReportKind, type RunReport, usualChoiceIn } from "../report.ts";

const KEY = "store";

/** A link that was made for another run may name no store of this one. */
export function chosenInAddress(kind: ReportKind, results: Results): string[] {
  const named = new URLSearchParams(location.search).getAll(KEY);
  const chosen = idsOf(results.stores).filter((id) => named.includes(id));
  return chosen.length > 0 ? chosen : usualChoiceIn(kind, results);
}

export function addressOf({ kind, chosen }: RunReport, results: Results, hash: string): string {
  const address = new URL(location.href);
  address.searchParams.delete(KEY);
  if (!isSameChoice(chosen, usualChoiceIn(kind, results)))
    for (const id of chosen) address.searchParams.append(KEY, id);
  address.hash = hash;
  return address.href;
}
