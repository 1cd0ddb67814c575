import { isReact } from "../../build/owners.ts";
import { groupBy, slug } from "../../results/keys.ts";
import { NO_LEAK_BYTES } from "../../results/metrics.ts";
import type { Results } from "../../results/schema.ts";
import type { Table } from "../../results/summary.ts";
import { type Block, text } from "../document.ts";
import { formatCount, formatMetric, NONE, roughly } from "../format.ts";
import { tableTitle } from "./tables.ts";

function updateLeaks(tables: readonly Table[]): Block[] {
  const measured = tables.flatMap((table) =>
    table.rows.flatMap(({ store, metrics }) => {
      const bytes = metrics["update-leak-bytes"]?.value;
      return bytes === undefined ? [] : { store: store.id, table, bytes };
    }),
  );
  if (measured.length === 0) return [];
  const rows = [...groupBy(measured, ({ store }) => store)].map(([store, cells]) => {
    const { bytes, table } = cells.reduce((worst, cell) => (cell.bytes > worst.bytes ? cell : worst));
    return [store, roughly(bytes), bytes < NO_LEAK_BYTES ? "no leak found" : tableTitle(table)];
  });
  return [
    {
      type: "table",
      id: "table.update-leaks",
      title: `The heap that each update keeps, in a store's worst operation. Under ${NO_LEAK_BYTES} bytes means no leak.`,
      columns: ["store", "update-leak-bytes", "in"],
      wordColumns: [0, 2],
      rows,
    },
  ];
}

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
        return [formatMetric("heap-kb", metrics?.["heap-kb"]), formatMetric("leak-kb", metrics?.["leak-kb"])];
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
    ...updateLeaks(weighed),
  ];
}

export function bundleTable({ stores }: Results): Block[] {
  const built = stores.filter(({ bundleBytes }) => bundleBytes !== undefined);
  if (built.length === 0) return [];
  const rows = built
    .toSorted((a, b) => (a.bundleBytes ?? 0) - (b.bundleBytes ?? 0))
    .map(({ id, title, bundleBytes = 0, packages, plugins = [] }) => [
      id,
      title,
      formatCount(bundleBytes),
      Object.entries(packages)
        .flatMap(([name, version]) => (isReact(name) ? [] : `${name} ${version}`))
        .concat(plugins.map((plugin) => `built with ${plugin}`))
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
    ...(built.some(({ bundleBytes = 0 }) => bundleBytes < 0)
      ? [
          text(
            "A negative bundle-bytes means that the store's code is smaller than floor's own hand wiring, which is subtracted from every store.",
          ),
        ]
      : []),
  ];
}
