import type { ScenarioInfo } from "../results.ts";

type Operation = Pick<ScenarioInfo["operations"][number], "kind">;

const KINDS = ["update", "typing", "stream", "mount"];

/**
 * The order in which a page plays operations. The main one comes before others have shown V8 other shapes, which
 * can make it half as slow again. Mounts come last, or their garbage would be collected in the others.
 */
export const mainFirst = <Item>(items: readonly Item[], kindOf: (item: Item) => string | undefined): Item[] =>
  items.toSorted((a, b) => KINDS.indexOf(kindOf(a) ?? "") - KINDS.indexOf(kindOf(b) ?? ""));

/** The operation that stands for a screen: its first update. */
export const mainOperation = <Item extends Operation>(operations: readonly Item[]): Item | undefined =>
  mainFirst(operations, ({ kind }) => kind)[0];
