// What sentences call the stores and the screens.

import { unique } from "../../core/results/keys.ts";
import { formatCount, listOf } from "../../report/format.ts";
import { type Named, nameOf } from "../../report/names.ts";
import type { StoreInfo, Table } from "../results.ts";
import { memoIn } from "./variants.ts";

export const namesOf = (stores: readonly StoreInfo[], most = Number.POSITIVE_INFINITY): string =>
  listOf(stores.map(nameOf), most);

/** Their names, with "Context" for its plain forms where `stores` has every one that `all` has. */
export function familiesOf(stores: readonly Named[], all: readonly Named[]): string[] {
  const forms = all.filter(({ listing }) => listing?.described).map(({ id }) => id);
  const isWhole = forms.length > 1 && forms.every((form) => stores.some(({ id }) => id === form));
  return unique(
    inUsualOrder(stores).map((store) => (isWhole && forms.includes(store.id) ? "Context" : nameOf(store))),
  );
}

/** In the catalog's order and then by id, which is the same in every run. */
export function inUsualOrder<Store extends Named>(stores: readonly Store[]): Store[] {
  const placeOf = (store: Named): number => store.listing?.place ?? Number.MAX_SAFE_INTEGER;
  return stores.toSorted((a, b) => placeOf(a) - placeOf(b) || a.id.localeCompare(b.id));
}

/** Prop drilling is there for reference, so it gives way to its equals. */
const effortOf = ({ effort, group }: StoreInfo): number => effort + (group === "reference" ? 0.5 : 0);

export const simplestOf = (stores: readonly StoreInfo[]): StoreInfo | undefined =>
  inUsualOrder(stores).sort((a, b) => effortOf(a) - effortOf(b))[0];

/** "100 lines of Material UI" */
export function screenOf({ scenarioInfo: { sizeMeans, kit } }: Table, size: number): string {
  return `${formatCount(size)} ${sizeMeans}${kit ? ` of ${kit}` : ""}`;
}

/** "Shopping cart in Material UI, 100 lines" */
export function screenTitle(table: Table): string {
  const { scenarioInfo, size } = table;
  const { title, sizeMeans, kit } = scenarioInfo;
  return `${title}, ${title.includes(kit ?? "") ? `${formatCount(size)} ${sizeMeans}` : screenOf(table, size)}`;
}

/** The kind of app that some figures hold for. One store, which is named for it, is compiled in any run. */
export function memoizationOf(tables: readonly Table[]): string {
  const [first] = tables;
  const memo = first ? memoIn(first) : "hand";
  if (memo === "compiler") return "under React Compiler, with no memo by hand";
  if (first?.isCompiled) return "memoized by hand, with React Compiler";
  const hasCompiled = tables.some(({ rows }) => rows.some(({ store }) => store.compiled));
  return `${memo === "none" ? "with no memo" : "memoized by hand"}, without React Compiler${hasCompiled ? " unless it is named" : ""}`;
}

/** "change the quantity of one line" */
export const operationWords = ({ operationInfo }: Table): string =>
  operationInfo.title.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());

export const isList = ({ scenarioInfo }: Table): boolean =>
  scenarioInfo.kit !== undefined && ["lines", "fields", "quotes", "rows"].includes(scenarioInfo.sizeMeans);

/** The words for a form of Context on this screen, such as "when every row reads the context", if it has any. */
export function describedOn(table: Table, store: StoreInfo): string | undefined {
  const described = store.listing?.described;
  return isList(table) ? described?.inList : described?.elsewhere;
}

/** Whether this is Context as it is first written: an update reaches everything that reads it. */
export const isReadByAll = (table: Table, store: StoreInfo): boolean =>
  !!describedOn(table, store) && !!store.listing?.described?.isReadByAll;
