// The few groups of approaches that the picture shows in place of single stores.
import { geometricMean, median } from "simple-statistics";
import { groupBy } from "../../results/keys.ts";
import type { StoreInfo } from "../../results/schema.ts";
import type { Table } from "../../results/summary.ts";
import type { Point } from "../../stats/scaling.ts";
import { GROUP_COLOURS } from "../colours.ts";
import { judge } from "../judge.ts";
import { entryOf, isList, isReadByAll, simplestOf } from "../names.ts";

export interface Group {
  label: string;
  members: StoreInfo[];
  /** A store that is drawn alone has its own. */
  colour?: string;
}

/** Up to this many approaches are each drawn alone. */
const MOST_ALONE = 3;
/** The most that are drawn alone where they form no groups, as the versions of one library do. */
const MOST_SHOWN = 9;

/** `curves` has the stores that were measured. The user's own stores are never part of a group. */
export function groupsOf(
  stores: readonly StoreInfo[],
  curves: Map<StoreInfo, Point[]>,
  table: Table,
): Group[] {
  const alone = (some: readonly StoreInfo[]): Group[] =>
    some.slice(0, MOST_SHOWN).map((store) => ({ label: store.id, members: [store] }));
  // A store that failed at one size would put a false bend in its group's line.
  const sizes = Math.max(...[...curves.values()].map(({ length }) => length));
  const whole = stores.filter((store) => curves.get(store)?.length === sizes);
  const cost = (store: StoreInfo): number =>
    geometricMean(curves.get(store)?.map(({ value }) => Math.max(value, Number.EPSILON)) ?? []);

  const contexts = whole.filter((store) => store.group === "context" && entryOf(store));
  const simplest = contexts.filter((store) => isReadByAll(table, store));
  // Of those that cannot be told from the fastest, the simplest, so that a second run draws the same one.
  const forms = contexts.filter((store) => !entryOf(store)?.packages);
  const [fastest] = forms.toSorted((a, b) => cost(a) - cost(b));
  const ties = judge([table], table).find(({ store }) => store === fastest)?.ties;
  const best = ties ? simplestOf(forms.filter((store) => ties.includes(store))) : fastest;
  const libraries = whole.filter((store) => store.group === "external" && entryOf(store));
  const usual = libraries.filter((store) => entryOf(store)?.byDefault);
  const groups = [
    {
      label: isList(table) ? "Context, read by every row" : "One context for all",
      members: simplest,
      colour: GROUP_COLOURS.simplest,
    },
    {
      label: "Context at its best",
      members: best && !simplest.includes(best) ? [best] : [],
      colour: GROUP_COLOURS.best,
    },
    { label: "Stores", members: usual.length > 1 ? usual : libraries, colour: GROUP_COLOURS.stores },
  ].filter(({ members }) => members.length > 0);
  return stores.length <= MOST_ALONE || groups.length < 2
    ? alone(stores)
    : [...groups, ...alone(stores.filter((store) => !entryOf(store)))];
}

/** At each size, the median of the members, between the fastest and the slowest of them. */
export function pointsOf({ members }: Group, curves: Map<StoreInfo, Point[]>): Point[] {
  const bySize = groupBy(
    members.flatMap((store) => curves.get(store) ?? []),
    ({ size }) => String(size),
  );
  return [...bySize].map(([size, points]) => {
    const values = points.map(({ value }) => value);
    return { size: Number(size), value: median(values), low: Math.min(...values), high: Math.max(...values) };
  });
}
