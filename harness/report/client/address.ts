// The address holds the view and the tools' settings: ?store=zustand&store=jotai&memo=none#finding.cart
import type { Results } from "../../core/results/schema.ts";
import { idsOf, isSameChoice } from "../names.ts";
import { type ReportKind, usualView } from "../report.ts";
import { choosable, memosIn, storesIn, type View } from "../view.ts";

/** A link that was made for another run may name no store of this one. */
export function viewInAddress(kind: ReportKind, results: Results): View {
  const query = new URLSearchParams(location.search);
  const usual = usualView(kind, results);
  const chosen = idsOf(choosable(storesIn(results.stores, query.getAll("store"))));
  return {
    chosen: chosen.length > 0 ? chosen : usual.chosen,
    memo: memosIn(results).find((memo) => memo === query.get("memo")) ?? usual.memo,
  };
}

/** The present address with these keys replaced. */
export function addressWith(values: Record<string, readonly string[]>, hash = location.hash): string {
  const address = new URL(location.href);
  for (const [key, all] of Object.entries(values)) {
    address.searchParams.delete(key);
    for (const value of all) address.searchParams.append(key, value);
  }
  address.hash = hash;
  return address.href;
}

export function addressOf(kind: ReportKind, results: Results, { chosen, memo }: View): string {
  const usual = usualView(kind, results);
  return addressWith({
    store: isSameChoice(chosen, usual.chosen) ? [] : chosen,
    memo: memo && memo !== usual.memo ? [memo] : [],
  });
}
