// Who a finding speaks of.
import { geometricMean } from "simple-statistics";
import type { Estimate } from "../../../core/results/schema.ts";
import type { Basis } from "../../../core/results/summary.ts";
import { isRough } from "../../../core/stats/estimate.ts";
import type { Pairing } from "../../../core/stats/pairing.ts";
import { ABOUT_THE_SAME, differenceOf, tiesAmong } from "../../../core/stats/ties.ts";
import { idsOf, nameOf } from "../../../report/names.ts";
import type { StoreInfo, Table } from "../../results.ts";
import { type Judgement, judge, tiesIn } from "../judge.ts";
import { describedOn, inUsualOrder, isReadByAll, simplestOf } from "../names.ts";

export interface Side {
  stores: StoreInfo[];
  /** Such as "with a store", or "when every row reads the context". */
  words: string;
  ms: number;
  judged: Judgement[];
}

export interface Sides {
  basis: Basis;
  judged: Judgement[];
  ratio(some: readonly StoreInfo[], others: readonly StoreInfo[]): Estimate;
  /** The fastest of these stores, and those that cannot be told from it. */
  fastestOf(stores: readonly StoreInfo[]): StoreInfo[];
  /** Context as it is first written, or if the run has none of that, its simplest form. */
  context?: Side;
  /** The simplest other form that is not surely slower than a store, or else the simplest of the fastest. */
  remedy?: Side;
  /** The fastest libraries. */
  store?: Side;
  /** Those that are held against each other: the stores, or everything in a run that lacks Context or a store. */
  rivals: StoreInfo[];
}

/** Undefined if no approach has a time. */
export function sidesOf(table: Table): Sides | undefined {
  const judged = judge([table], table);
  const basis = judged[0]?.basis;
  const pairing = basis && (table.pairing(basis) as Pairing<string>);
  if (!basis || !pairing) return undefined;
  // A store whose times are rough is left to the tables, unless that leaves nothing to compare.
  // A stream's finding compares nothing, and has few rounds.
  const ranked = judged.filter(({ store }) => tiesIn(table, basis).flat().includes(store.id));
  const all = inUsualOrder(
    (ranked.length > 1 && table.operationInfo.kind !== "stream" ? ranked : judged).map(({ store }) => store),
  );
  const ratio: Sides["ratio"] = (some, others) => pairing.ratio(idsOf(some), idsOf(others));

  function fastestOf(stores: readonly StoreInfo[]): StoreInfo[] {
    const [fastest = idsOf(stores)] = tiesAmong(pairing as Pairing<string>, idsOf(stores));
    return stores.filter(({ id }) => fastest.includes(id));
  }
  function side(stores: StoreInfo[]): Side {
    const [first] = stores as [StoreInfo];
    const members = judged.filter(({ store }) => stores.includes(store));
    const words = describedOn(table, first) ?? (stores.length > 1 ? "with a store" : `with ${nameOf(first)}`);
    return { stores, words, judged: members, ms: geometricMean(members.map(({ ms }) => ms.value)) };
  }

  const contexts = all.filter(({ group }) => group === "context");
  const stores = all.filter(({ group }) => group !== "context" && group !== "reference");
  if (contexts.length === 0 || stores.length === 0) return { basis, judged, ratio, fastestOf, rivals: all };

  const libraries = stores.filter(({ group }) => group === "external");
  const store = side(fastestOf(libraries.length > 0 ? libraries : stores));
  const readByAll = contexts.filter((form) => isReadByAll(table, form));
  const context = side(readByAll.length > 0 ? readByAll : [simplestOf(contexts) as StoreInfo]);
  const others = contexts.filter((form) => !context.stores.includes(form));
  const closing = others.filter((form) => {
    const gap = ratio([form], store.stores);
    return isRough(gap) ? gap.value <= ABOUT_THE_SAME : differenceOf(gap) !== "longer";
  });
  const remedy = simplestOf(closing.length > 0 ? closing : fastestOf(others));
  return {
    basis,
    judged,
    ratio,
    fastestOf,
    context,
    store,
    remedy: remedy && side([remedy]),
    rivals: stores,
  };
}
