// What changes when a screen's components are memoized in another way.
import { isCandidate } from "../../../core/results/summary.ts";
import { type Difference, differenceOf } from "../../../core/stats/ties.ts";
import { formatCount, listOf, plural, roughly } from "../../../report/format.ts";
import { approachOf, nameOf } from "../../../report/names.ts";
import type { Row, StoreInfo, Table } from "../../results.ts";
import { describedOn, inUsualOrder } from "../names.ts";
import { sidesOf } from "./sides.ts";
import { boundOf } from "./update.ts";

/** One comparison in the variant that has its own finding, and in another. */
export type Pair = [usual: Table, other: Table];

const twinIn = ({ rows }: Table, store: StoreInfo): Row | undefined =>
  rows.find((row) => approachOf(row.store) === approachOf(store) && !row.store.baseOf);

const candidatesOf = ({ rows }: Table): StoreInfo[] =>
  inUsualOrder(rows.flatMap(({ store, cell }) => (isCandidate(store) && cell.status === "ok" ? store : [])));

/** Context against a store, in the forms that the usual finding speaks of. */
function onTheGap([usual, other]: Pair): string | undefined {
  const { context, remedy, store, ratio } = sidesOf(other) ?? {};
  if (!context || !store || !ratio) return undefined;
  const advised = sidesOf(usual)?.remedy?.stores.flatMap((form) => twinIn(other, form)?.store ?? []);
  const second = candidatesOf(other).find((form) => advised?.includes(form)) ?? remedy?.stores[0];
  const sides = [context, ...(second ? [{ stores: [second], words: wordsFor(other, second) }] : [])];
  const clauses = sides.map(({ stores, words }, place) => {
    const gap = ratio(stores, store.stores);
    const than = place === 0 ? store.words : "with a store";
    const says: Record<Difference, string> = {
      longer: `takes ${roughly(gap.value)} times as long${place === 0 ? ` as ${than}` : ""}`,
      shorter: `is faster than ${than}`,
      same: `takes about as long as ${than}`,
      close: `is within ${boundOf(gap)}% of its time ${than}`,
      rough: "is too rough to compare",
    };
    return `${words}, ${place === 0 ? "an update" : "it"} ${says[differenceOf(gap)]}`;
  });
  return clauses.join("; ");
}

const wordsFor = (table: Table, store: StoreInfo): string =>
  describedOn(table, store) ?? `with ${nameOf(store)}`;

/** Each approach against itself. Undefined if nothing was timed. */
function changesIn([usual, other]: Pair): { store: StoreInfo; value: number; is: Difference }[] | undefined {
  const sides = sidesOf(other);
  if (!sides) return undefined;
  const isTimed = (row?: Row): row is Row => !!row?.metrics[sides.basis];
  return candidatesOf(other).flatMap((store) => {
    const [before, after] = [twinIn(usual, store), twinIn(other, store)];
    if (!isTimed(before) || !isTimed(after)) return [];
    const ratio = sides.ratio([after.store], [before.store]);
    return { store, value: ratio.value, is: differenceOf(ratio) };
  });
}

const sizeOf = (factor: number): number => Math.abs(Math.log(factor));

/** A count that changes by less says little of the time. */
const MUCH = 5;

/** The largest change in renders, for a library if there is one. */
function onRenders(pairs: readonly Pair[], least: number): string | undefined {
  const changes = pairs.flatMap(([usual, other]) =>
    candidatesOf(other).flatMap((store) => {
      const [before, after] = [usual, other].map((table) => twinIn(table, store)?.metrics.renders?.value);
      const size = before && after ? sizeOf(after / before) : 0;
      return before && after && size > Math.log(least) ? { other, store, before, after, size } : [];
    }),
  );
  const isContext = ({ store }: { store: StoreInfo }): number => Number(store.group === "context");
  const [most] = changes.sort((a, b) => isContext(a) - isContext(b) || b.size - a.size);
  return (
    most &&
    `"${most.other.operationInfo.title}" takes ${plural(most.after, "render")} with ${nameOf(most.store)}, not ${formatCount(most.before)}`
  );
}

/** In lower case, to follow the variant's name. `rest` are the screen's other operations. */
export function memoizationFinding(main: Pair, rest: readonly Pair[]): { differs: boolean; says: string[] } {
  const changes = changesIn(main);
  const sure = (changes ?? [])
    .filter(({ is }) => is === "longer" || is === "shorter")
    .sort((a, b) => sizeOf(b.value) - sizeOf(a.value))
    .slice(0, 2);
  const ownTimes = sure.map(
    ({ store, value }) =>
      `${value > 1 ? `${roughly(value)} times as long` : `${Math.round(100 * (1 - value))}% less time`} with ${nameOf(store)}`,
  );
  const onTime = sure.length > 0 ? (onTheGap(main) ?? `an update takes ${listOf(ownTimes)}`) : undefined;
  const counted = changes ? onRenders(rest, MUCH) : (onRenders([main], 1) ?? onRenders(rest, 1));
  const unchanged = !changes
    ? "the renders are the same"
    : changes.length === 0 || changes.some(({ is }) => is === "rough")
      ? "the times are too rough to compare"
      : "no approach's time surely changes by over 20%";
  return {
    differs: !!(onTime ?? counted),
    says: [onTime ?? (changes || !counted ? unchanged : undefined), counted].filter(
      (one) => one !== undefined,
    ),
  };
}
