// What sentences call the stores and the screens.
import { listingOf } from "../results/earlier-words.ts";
import type { StoreInfo } from "../results/schema.ts";
import type { Table } from "../results/summary.ts";
import { formatCount, listOf } from "./format.ts";

/** A library's own name. Any other store goes by its id, which alone tells it from the rest. */
export const nameOf = (store: StoreInfo): string => listingOf(store)?.name ?? store.id;

/** Where a sentence starts with the name. An id keeps its case. */
export const openingWith = (store: StoreInfo | undefined, sentence: string): string =>
  store && listingOf(store)?.name.includes(" ") ? capitalized(sentence) : sentence;

/** In a chart or a table. */
export const labelOf = (store: StoreInfo): string => openingWith(store, nameOf(store));

export const capitalized = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

export const namesOf = (stores: readonly StoreInfo[], most = Number.POSITIVE_INFINITY): string =>
  listOf(stores.map(nameOf), most);

/** In the catalog's order and then by id, which is the same in every run. */
export function inUsualOrder(stores: readonly StoreInfo[]): StoreInfo[] {
  const placeOf = (store: StoreInfo): number => listingOf(store)?.place ?? Number.MAX_SAFE_INTEGER;
  return stores.toSorted((a, b) => placeOf(a) - placeOf(b) || a.id.localeCompare(b.id));
}

export const simplestOf = (stores: readonly StoreInfo[]): StoreInfo | undefined =>
  inUsualOrder(stores).sort((a, b) => a.effort - b.effort)[0];

/** "100 lines of Material UI" */
export function screenOf({ scenarioInfo, kit }: Table, size: number): string {
  return `${formatCount(size)} ${scenarioInfo.sizeMeans}${kit ? ` of ${kit}` : ""}`;
}

/** "Shopping cart in Material UI, 100 lines" */
export function screenTitle(table: Table): string {
  const { scenarioInfo, size, kit } = table;
  const { title, sizeMeans } = scenarioInfo;
  return `${title}, ${title.includes(kit ?? "") ? `${formatCount(size)} ${sizeMeans}` : screenOf(table, size)}`;
}

/** The kind of app that some figures hold for. One store, which is named for it, is compiled in any run. */
export function memoizationOf(tables: readonly Table[]): string {
  if (tables.some(({ isCompiled }) => isCompiled)) return "memoized by hand, with React Compiler";
  const hasCompiled = tables.some(({ rows }) => rows.some(({ store }) => store.compiled));
  return `memoized by hand, without React Compiler${hasCompiled ? " unless it is named" : ""}`;
}

/** "change the quantity of one line" */
export const operationWords = ({ operationInfo }: Table): string =>
  operationInfo.title.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());

export const isList = ({ kit, scenarioInfo }: Table): boolean =>
  kit !== undefined && ["lines", "fields", "quotes"].includes(scenarioInfo.sizeMeans);

/** The words for a form of Context on this screen, such as "when every row reads the context", if it has any. */
export function describedOn(table: Table, store: StoreInfo): string | undefined {
  const described = listingOf(store)?.described;
  return isList(table) ? described?.inList : described?.elsewhere;
}

/** Whether this is Context as it is first written: an update reaches everything that reads it. */
export const isReadByAll = (table: Table, store: StoreInfo): boolean =>
  !!describedOn(table, store) && !!listingOf(store)?.described?.isReadByAll;
