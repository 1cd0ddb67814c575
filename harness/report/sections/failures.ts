import { describeFailure } from "../../core/results/failures.ts";
import { groupBy, unique } from "../../core/results/keys.ts";
import type { Cell, Results } from "../../core/results/schema.ts";
import type { Block } from "../document.ts";
import { listOf } from "../format.ts";

/** One entry for each cause, since a store that cannot mount fails every cell in the same way. */
export function failureBlocks({ cells, incidents }: Results, { hasSizes = true } = {}): Block[] {
  const failed = groupBy(
    cells.filter(({ status }) => status !== "ok"),
    ({ store, failure }) => `${store} ${failure?.message}`,
  );
  const where = (group: readonly Cell[]): string =>
    listOf(
      unique(
        group.map(({ scenario, operation, size }) => `${scenario} ${operation}${hasSizes ? ` ${size}` : ""}`),
      ),
      3,
    );
  const items = [...failed.values()].map((group) => {
    const { store, status, failure } = group[0] as Cell;
    return `${store} (${status}) in ${where(group)}: ${failure ? describeFailure(failure) : "no cause was recorded"}`;
  });
  for (const note of unique(cells.flatMap(({ notes = [] }) => notes))) {
    const group = cells.filter(({ notes }) => notes?.includes(note));
    items.push(`${listOf(unique(group.map(({ store }) => store)))} in ${where(group)}: ${note}`);
  }
  items.push(...incidents.map(({ at, message }) => `${at}: ${message}`));
  return items.length > 0 ? [{ type: "list", items }] : [];
}
