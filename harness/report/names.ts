// What reports call the stores.

import type { StoreInfo, Variant } from "../core/results/schema.ts";

/** A library's own name. Any other store goes by its id, which alone tells it from the rest. */
export const nameOf = (store: StoreInfo): string => store.listing?.name ?? store.approach ?? store.id;

/** Where a sentence starts with the name. An id keeps its case. */
export const openingWith = (store: StoreInfo | undefined, sentence: string): string =>
  store?.listing?.name.includes(" ") ? capitalized(sentence) : sentence;

export const variantWords = ({ react }: Variant): string => `React ${react}`;

/** In a chart or a table, which may hold several variants. */
export const labelOf = (store: StoreInfo): string =>
  openingWith(store, nameOf(store)) + (store.variant ? ` (${variantWords(store.variant)})` : "");

export const capitalized = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

export const idsOf = (stores: readonly StoreInfo[]): string[] => stores.map(({ id }) => id);

export const isSameChoice = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((id) => b.includes(id));
