import { groupBy, unique } from "../../results/keys.ts";
import type { Cell, Failure, Results } from "../../results/schema.ts";
import type { Block } from "../document.ts";
import { listOf } from "../format.ts";

export const describeFailure = ({ message, at }: Failure): string =>
  `${message}${at ? ` (at ${at.join(", from ")})` : ""}`;

/** One row for each cause, since a store that cannot mount fails every cell in the same way. */
export function failureBlocks({ cells, incidents }: Results): Block[] {
  const failed = groupBy(
    cells.filter(({ status }) => status !== "ok"),
    ({ store, failure }) => `${store} ${failure?.message}`,
  );
  const rows = [...failed.values()].map((group) => {
    const { store, status, failure } = group[0] as Cell;
    const where = unique(group.map(({ scenario, operation, size }) => `${scenario} ${operation} ${size}`));
    return [store, status, listOf(where, 3), failure ? describeFailure(failure) : "No cause was recorded"];
  });
  const blocks: Block[] = [];
  if (rows.length > 0) {
    blocks.push({
      type: "table",
      id: "table.failures",
      title: "Cells without a result",
      columns: ["store", "status", "where", "cause"],
      wordColumns: [0, 1, 2, 3],
      rows,
    });
  }
  if (incidents.length > 0)
    blocks.push({ type: "list", items: incidents.map(({ at, message }) => `${at}: ${message}`) });
  return blocks;
}
