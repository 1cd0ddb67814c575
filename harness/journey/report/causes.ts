// What started a journey's renders, and who rendered.

import { groupBy, slug } from "../../core/results/keys.ts";
import type { Cause } from "../../core/results/schema.ts";
import type { TableBlock } from "../../report/document.ts";
import { formatCount, listOf, NONE, plural } from "../../report/format.ts";
import type { Row, Table } from "../results.ts";

export const counted = (tables: readonly Table[]): { row: Row; table: Table }[] =>
  tables.flatMap((table) =>
    table.rows
      .filter(({ metrics, store }) => metrics.renders && !store.baseOf)
      .map((row) => ({ row, table })),
  );

const at = ({ where }: Cause): string => (where ? ` (${where})` : "");
const underWords = (cause: Cause): string => (cause.under ? `, under ${cause.under}${at(cause)}` : "");

/** A sentence never names a library's internals. */
const contextWords = (cause: Cause): string =>
  cause.isInLibrary
    ? `a context of ${cause.library}${underWords(cause)}`
    : `the context ${cause.source}${at(cause)}`;

const REMOUNTS = {
  type: "It is a new component type each time: define it outside the component that renders it.",
  key: "It has a new key: give it one that lasts.",
  wrapper: "A wrapper around it came or went: always render that.",
};

/** A mount costs more than a render, so a remount is worth mending even where that saves no render. */
export const remedyFor = ({ remount, isInLibrary }: Cause): string | undefined =>
  remount && !isInLibrary ? REMOUNTS[remount] : undefined;

export function subjectOf(cause: Cause): string {
  const { kind, source, library, isInLibrary, remount } = cause;
  if (kind === "context") return `a new value of ${contextWords(cause)}`;
  if (isInLibrary)
    return `${kind === "mount" ? "mounting components of" : "an update inside"} ${library}${underWords(cause)}`;
  const words = {
    store: library ? `the ${library} store ${source.replace(` (${library})`, "")}` : `a store of ${source}`,
    state: `the state of ${source}`,
    mount: `mounting ${source}${remount ? " again" : ""}`,
    other: `a forced or outside render of ${source}`,
  }[kind];
  return words + at(cause);
}

export function whatChanged({ changed, remount }: Cause): string | undefined {
  if (remount) return `its ${remount}, so it was mounted again`;
  if (!changed) return undefined;
  return changed.length === 0
    ? "nothing: a new object with equal contents"
    : listOf(changed.map((key) => (key === "…" ? "entries" : key)));
}

/** Such as ` in the app "today"`, unless there is only one. */
export const inApp = (app: string, tables: readonly Table[]): string =>
  tables.some(({ rows }) => rows.some(({ store }) => store.id !== app && !store.baseOf))
    ? ` in the app "${app}"`
    : "";

const byApp = (tables: readonly Table[]): Map<string, ReturnType<typeof counted>> =>
  groupBy(counted(tables), ({ row, table }) => `${table.scenario}/${row.store.id}`);

/** The largest causes of each step. causes.csv has them all. A terminal has no room for what changed. */
export function causeTables(tables: readonly Table[], most: number, isWide = false): TableBlock[] {
  return [...byApp(tables)].map(([name, steps]) => ({
    type: "table",
    id: `table.causes.${slug(name)}`,
    title: `What started the renders${inApp(steps[0]?.row.store.id ?? "", tables)}`,
    columns: [
      "step",
      "kind",
      "source",
      "renders",
      isWide ? "idle-renders" : "idle",
      "where",
      ...(isWide ? ["what changed"] : []),
    ],
    wordColumns: [0, 1, 2, 5, 6],
    rows: steps.flatMap(({ row, table }) => {
      const causes = row.cell.counts?.causes ?? [];
      const rest = causes.slice(most);
      const total = (key: "renders" | "idle"): string =>
        formatCount(rest.reduce((sum, cause) => sum + cause[key], 0));
      const rows = [
        ...causes
          .slice(0, most)
          .map((cause) => [
            cause.kind,
            cause.source,
            formatCount(cause.renders),
            formatCount(cause.idle),
            cause.where ?? NONE,
            whatChanged(cause) ?? NONE,
          ]),
        ...(rest.length > 0
          ? [[NONE, plural(rest.length, "other"), total("renders"), total("idle"), NONE, NONE]]
          : []),
      ];
      return rows.map((entries, place) => [
        place === 0 ? table.operation : "",
        ...entries.slice(0, isWide ? 6 : 5),
      ]);
    }),
  }));
}

/** Who rendered most in each step. */
export function componentTables(tables: readonly Table[], most: number): TableBlock[] {
  return [...byApp(tables)].map(([name, steps]) => ({
    type: "table",
    id: `table.components.${slug(name)}`,
    title: `Who rendered${inApp(steps[0]?.row.store.id ?? "", tables)}`,
    columns: ["step", "components, with their renders", "in packages"],
    wordColumns: [0, 1],
    rows: steps.map(({ row: { cell, store }, table }) => {
      const all = Object.entries(cell.counts?.rendersBy ?? {}).sort(([, a], [, b]) => b - a);
      // Without source maps, nothing tells a package's from the app's.
      const own = all.filter(([component]) => store.components?.includes(component) ?? true);
      const inPackages = all.reduce((sum, entry) => sum + (own.includes(entry) ? 0 : entry[1]), 0);
      const named = own.map(([component, renders]) => `${component} ${formatCount(renders)}`);
      return [
        table.operation,
        listOf(named, most + 1) || NONE,
        store.components ? formatCount(inPackages) : NONE,
      ];
    }),
  }));
}
