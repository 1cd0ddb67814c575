// A finding, or advice, holds for one variant. It never sets Context on one React against a store on another.
import { MEMOS, type Memo } from "../../core/memo.ts";
import { unique } from "../../core/results/keys.ts";
import type { Variant } from "../../core/results/schema.ts";
import type { Row, Table } from "../results.ts";

const keyOf = ({ store: { variant = {} } }: Row): string =>
  `${variant.react ?? ""} ${MEMOS.indexOf(variant.memo ?? "hand")}`;

export const variantOf = ({ rows }: Table): Variant | undefined => rows[0]?.store.variant;

export const memoIn = (table: Table): Memo => variantOf(table)?.memo ?? table.memo;

/** The tables once for each variant, with only its rows. The baseline's comes first. */
export function byVariant(tables: readonly Table[]): Table[][] {
  const keys = tables.flatMap(({ rows, baseline }) =>
    rows.filter(({ store }) => store.id === baseline).map(keyOf),
  );
  const all = unique([...keys, ...tables.flatMap(({ rows }) => rows.map(keyOf)).sort()]);
  if (all.length < 2) return [[...tables]];
  return all.map((key) =>
    tables
      .map((table) => ({ ...table, rows: table.rows.filter((row) => keyOf(row) === key) }))
      .filter(({ rows }) => rows.length > 0),
  );
}
