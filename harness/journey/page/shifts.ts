// Finds rows that are keyed by their place, and so got a neighbour's props when the list moved.
import { type Fiber, TAG } from "../../core/page/fiber.ts";
import { changedKeys } from "./same-data.ts";

type Props = Record<string, unknown>;

/** For one commit. `changed` names the row's props that differ. */
export function shiftFinder(): (fiber: Fiber, changed: readonly string[]) => boolean {
  /** For each list: its rows' earlier props, by one of them. */
  const lists = new Map<Fiber | null, { name: string; earlier: Map<unknown, Props> }>();
  return (fiber, changed) => {
    const row = fiber.return?.tag === TAG.memo ? fiber.return : fiber;
    const props = fiber.memoizedProps as Props;
    if (row.key !== String(row.index)) return false;
    if (!lists.has(row.return)) {
      const name = changed.find((key) => typeof props[key] !== "function") ?? "";
      const earlier = new Map<unknown, Props>();
      for (let old = row.return?.alternate?.child; old; old = old.sibling)
        if (old.type === row.type && old.memoizedProps)
          earlier.set((old.memoizedProps as Props)[name], old.memoizedProps as Props);
      lists.set(row.return, { name, earlier });
    }
    const { name = "", earlier } = lists.get(row.return) ?? {};
    const neighbours = earlier?.get(props[name]);
    // Only an object is surely the same item: a number or a text may just have come round again.
    return !!neighbours && typeof props[name] === "object" && changedKeys(neighbours, props).length === 0;
  };
}
