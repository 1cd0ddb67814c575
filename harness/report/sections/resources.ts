import { isReact } from "../../build/owners.ts";
import { groupBy, slug } from "../../results/keys.ts";
import type { Results } from "../../results/schema.ts";
import type { Table } from "../../results/summary.ts";
import { type Block, text } from "../document.ts";
import { formatCount, formatValue, NONE } from "../format.ts";

export function memoryTables({ stores }: Results, tables: readonly Table[]): Block[] {
  const weighed = tables.filter(({ rows }) => rows.some(({ metrics }) => metrics["heap-kb"]));
  if (weighed.length === 0) return [];
  const blocks = [...groupBy(weighed, ({ size }) => String(size))].map(([size, atSize]): Block => {
    const screens = [...groupBy(atSize, ({ scenario }) => scenario)];
    const rows = stores.map(({ id }) => [
      id,
      ...screens.flatMap(([, group]) => {
        const { metrics } =
          group.flatMap(({ rows }) => rows).find((row) => row.store.id === id && row.metrics["heap-kb"]) ??
          {};
        return [formatValue(metrics?.["heap-kb"]), formatValue(metrics?.["leak-kb"])];
      }),
    ]);
    const columns = ["store", ...screens.flatMap(([scenario]) => [`${scenario} heap-kb`, "leak-kb"])];
    return {
      type: "table",
      id: `table.memory.${slug(size)}`,
      title: `At size ${formatCount(Number(size))}`,
      columns,
      wordColumns: [0],
      rows,
    };
  });
  return [
    text(
      "heap-kb is the JavaScript heap that the mounted screen retains. leak-kb is the growth for each further mount and unmount; about 1 kB means no leak.",
    ),
    ...blocks,
  ];
}

export function bundleTable({ stores }: Results): Block[] {
  const built = stores.filter(({ bundleBytes }) => bundleBytes !== undefined);
  if (built.length === 0) return [];
  const rows = built
    .toSorted((a, b) => (a.bundleBytes ?? 0) - (b.bundleBytes ?? 0))
    .map(({ id, title, bundleBytes = 0, packages }) => [
      id,
      title,
      formatCount(bundleBytes),
      Object.entries(packages)
        .flatMap(([name, version]) => (isReact(name) ? [] : `${name} ${version}`))
        .join(", ") || NONE,
    ]);
  const title = "What each store and its libraries add to floor, minified and gzipped";
  return [
    {
      type: "table",
      id: "table.bundle",
      title,
      columns: ["store", "approach", "bundle-bytes", "libraries"],
      wordColumns: [0, 1, 3],
      rows,
    },
  ];
}
