import { groupBy, unique } from "../../results/keys.ts";
import type { Cell, Failure, Results } from "../../results/schema.ts";
import type { Block } from "../document.ts";
import { listOf } from "../format.ts";

export const describeFailure = ({ message, at }: Failure): string =>
  `${message}${at ? ` (at ${at.join(", from ")})` : ""}`;

/** One entry for each cause, since a store that cannot mount fails every cell in the same way. */
export function failureBlocks({ cells, incidents }: Results): Block[] {
  const failed = groupBy(
    cells.filter(({ status }) => status !== "ok"),
    ({ store, failure }) => `${store} ${failure?.message}`,
  );
  const items = [...failed.values()].map((group) => {
    const { store, status, failure } = group[0] as Cell;
    const where = unique(group.map(({ scenario, operation, size }) => `${scenario} ${operation} ${size}`));
    return `${store} (${status}) in ${listOf(where, 3)}: ${failure ? describeFailure(failure) : "no cause was recorded"}`;
  });
  items.push(...incidents.map(({ at, message }) => `${at}: ${message}`));
  return items.length > 0 ? [{ type: "list", items }] : [];
}
