import type { Cell, Comparison, ComparisonKey, Fix, Results } from "./schema.ts";

/** In names and in CSV files, a journey's size is 1. */
export const comparisonName = ({ scenario, operation, size = 1 }: ComparisonKey): string =>
  `${scenario}/${operation}/${size}`;

export const cellName = (cell: ComparisonKey & Pick<Cell, "store">): string =>
  `${comparisonName(cell)}/${cell.store}`;

export const sameComparison = (a: ComparisonKey, b: ComparisonKey): boolean =>
  a.scenario === b.scenario && a.operation === b.operation && a.size === b.size;

/** A name that is safe in a file name and a URL fragment. Different names give different slugs. */
export function slug(name: string): string {
  return name.replace(/[^a-z0-9-]/g, (character) =>
    character === "/" ? "." : `_${character.charCodeAt(0).toString(16)}_`,
  );
}

export function groupBy<Item, Key = string>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export const unique = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

/** Of a list such as `[isLate && "It is late."]`, those that apply. */
export const thatApply = (notes: readonly (string | false | undefined)[]): string[] =>
  notes.filter((note): note is string => !!note);

/** A store's cells, before anything has been measured. */
export const emptyCells = <Run extends Results>(
  comparisons: readonly Comparison<Run>[],
  store: string,
): Cell<Run>[] =>
  comparisons.map(({ stopped, ...key }) => ({ ...key, store, status: "ok", rounds: [] }) as Cell);

/** The `source` of the what-if that changes all of an app's own contexts together. */
export const ALL_CONTEXTS = "(all)";

/** The same for one fix in several steps. The line that reads a context is not known in each. */
export const fixKey = ({
  fix,
  component,
  where,
  subject,
}: Pick<Fix, "fix" | "component" | "where" | "subject">): string =>
  [fix, component, fix.startsWith("read-in") ? where?.replace(/:\d+$/, "") : where, subject].join();

/** A stored list that would be empty is left out. */
export const ifAny = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

type Details = Pick<Fix, "names" | "uses" | "reader">;

/** What one fix's sentence lists, from each commit or step that it helps. */
export const detailsOf = (same: readonly Details[]): Details => ({
  names: ifAny(unique(same.flatMap(({ names = [] }) => names))),
  uses: ifAny(unique(same.flatMap(({ uses = [] }) => uses))),
  reader: same.find(({ reader }) => reader)?.reader,
});
