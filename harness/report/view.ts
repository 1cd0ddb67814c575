// What a reader has chosen to see of a run.
import { MEMOS, type Memo, memoOf } from "../core/memo.ts";
import type { Results, StoreInfo } from "../core/results/schema.ts";
import { approachOf, idsOf } from "./names.ts";

export interface View {
  /** Each stands for its approach in every way to memoize. */
  chosen: readonly string[];
  /** Without one, they all stand side by side. */
  memo?: Memo;
}

export const memoOfStore = ({ settings }: Results, { variant }: StoreInfo): Memo =>
  variant?.memo ?? memoOf(settings);

/** The ways to memoize that a run has. The baseline's comes first. */
export function memosIn(results: Results): [Memo, ...Memo[]] {
  const all = results.stores.map((store) => memoOfStore(results, store));
  const usual = all[idsOf(results.stores).indexOf(results.settings?.baseline ?? "")] ?? all[0] ?? "hand";
  return [usual, ...MEMOS.filter((memo) => memo !== usual && all.includes(memo))];
}

const keyOf = (store: StoreInfo): string => [approachOf(store), store.variant?.react, !store.baseOf].join();

/** One of each approach's ways to memoize. */
export const choosable = <Store extends StoreInfo>(stores: readonly Store[]): Store[] =>
  stores.filter((store) => stores.find((other) => keyOf(other) === keyOf(store)) === store);

/** The chosen stores, in every way to memoize. */
export function storesIn(stores: readonly StoreInfo[], chosen: readonly string[]): StoreInfo[] {
  const keys = stores.filter(({ id }) => chosen.includes(id)).map(keyOf);
  return stores.filter((store) => keys.includes(keyOf(store)));
}
