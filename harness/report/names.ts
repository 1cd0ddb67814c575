// What reports call the stores.

import type { Memo } from "../core/memo.ts";
import type { StoreInfo, Variant } from "../core/results/schema.ts";

/** What a store's name is made from. */
export type Named = Pick<StoreInfo, "id" | "approach" | "listing" | "variant">;

/** A library's own name. Any other store goes by its id, which alone tells it from the rest. */
export const nameOf = (store: Named): string => store.listing?.name ?? approachOf(store);

/** Where a sentence starts with the name. An id keeps its case. */
export const openingWith = (store: Named | undefined, sentence: string): string =>
  store?.listing?.name.includes(" ") ? capitalized(sentence) : sentence;

export const approachOf = ({ approach, id }: { approach?: string; id: string }): string => approach ?? id;

export const MEMO_WORDS: Record<Memo, string> = {
  hand: "memo by hand",
  none: "no memo",
  compiler: "React Compiler",
};

export const variantWords = ({ react, memo }: Variant): string =>
  [react && `React ${react}`, memo && MEMO_WORDS[memo]].filter(Boolean).join(", ");

/** In a chart or a table, which may hold several variants. */
export const labelOf = (store: Named): string =>
  openingWith(store, nameOf(store)) + (store.variant ? ` (${variantWords(store.variant)})` : "");

/** Without a way to memoize that all these stores share. */
export const labelAmong = (store: Named, stores: readonly Named[]): string =>
  stores.some(({ variant }) => variant?.memo !== store.variant?.memo)
    ? labelOf(store)
    : labelOf({ ...store, variant: store.variant?.react ? { react: store.variant.react } : undefined });

export const capitalized = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

export const idsOf = (stores: readonly StoreInfo[]): string[] => stores.map(({ id }) => id);

export const isSameChoice = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((id) => b.includes(id));
