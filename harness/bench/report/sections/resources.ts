import { NO_LEAK_BYTES } from "../../../core/metrics.ts";
import { groupBy, slug } from "../../../core/results/keys.ts";
import type { Metrics } from "../../../core/results/summary.ts";
import { byScenario } from "../../../core/results/summary.ts";
import { isReact } from "../../../core/support/react-packages.ts";
import { type Block, tableOf, text } from "../../../report/document.ts";
import { formatCount, formatMetric, NONE, roughly } from "../../../report/format.ts";
import { idsOf } from "../../../report/names.ts";
import { tableTitle } from "../../../report/sections/tables.ts";
import type { Results, Table } from "../../results.ts";

function updateLeaks(tables: readonly Table[]): Block[] {
  const measured = tables.flatMap((table) =>
    table.rows.flatMap(({ store, metrics }) => {
      const bytes = metrics["update-leak-bytes"]?.value;
      return bytes === undefined ? [] : { store: store.id, table, bytes };
    }),
  );
  const rows = [...groupBy(measured, ({ store }) => store).values()]
    .map((cells) => cells.reduce((worst, cell) => (cell.bytes > worst.bytes ? cell : worst)))
    .sort((a, b) => a.bytes - b.bytes)
    .map(({ store, bytes, table }) => [
      store,
      roughly(bytes),
      bytes < NO_LEAK_BYTES ? "no leak found" : tableTitle(table),
    ]);
  const title = `The heap that each update keeps, in a store's worst operation. Under ${NO_LEAK_BYTES} bytes means no leak.`;
  return tableOf("table.update-leaks", title, ["store", "update-leak-bytes", "in"], [0, 2], rows);
}

export function memoryTables({ stores }: Results, tables: readonly Table[]): Block[] {
  const weighed = tables.filter(({ rows }) => rows.some(({ metrics }) => metrics["heap-kb"]));
  if (weighed.length === 0) return [];
  const blocks = [...groupBy(weighed, ({ size }) => String(size))].flatMap(([size, atSize]) => {
    const screens = byScenario(atSize);
    const metricsOf = (id: string, screen: readonly Table[] = []): Metrics =>
      screen.flatMap(({ rows }) => rows).find((row) => row.store.id === id && row.metrics["heap-kb"])
        ?.metrics ?? {};
    const held = (id: string): number => metricsOf(id, screens[0])["heap-kb"]?.value ?? Number.MAX_VALUE;
    const rows = idsOf(stores)
      .sort((a, b) => held(a) - held(b))
      .map((id) => [
        id,
        ...screens.flatMap((screen) =>
          (["heap-kb", "leak-kb"] as const).map((metric) =>
            formatMetric(metric, metricsOf(id, screen)[metric]),
          ),
        ),
      ]);
    const columns = [
      "store",
      ...screens.flatMap(([table]) => [`${table?.scenarioInfo.title}: held (kB)`, "leak-kb"]),
    ];
    return tableOf(`table.memory.${slug(size)}`, `At size ${formatCount(Number(size))}`, columns, [0], rows);
  });
  return [
    text(
      "A screen holds JavaScript memory while it is mounted. What each further mount and unmount keeps is a leak, unless it is about 1 kB.",
    ),
    ...blocks,
    ...updateLeaks(weighed),
  ];
}

export function bundleTable({ stores }: Results): Block[] {
  const built = stores.filter(({ bundleBytes }) => bundleBytes !== undefined);
  const rows = built
    .toSorted((a, b) => (a.bundleBytes ?? 0) - (b.bundleBytes ?? 0))
    .map(({ id, title, bundleBytes = 0, packages, plugins = [] }) => [
      id,
      id,
      title,
      formatCount(bundleBytes),
      Object.entries(packages)
        .flatMap(([name, version]) => (isReact(name) ? [] : `${name} ${version}`))
        .concat(plugins.map((plugin) => `built with ${plugin}`))
        .join(", ") || NONE,
    ]);
  const title = "What each store and its libraries add to hand-wired local state, minified and gzipped";
  const columns = ["store", "id for --store", "approach", "bundle-bytes", "libraries"];
  const negative = text(
    "A negative size means that the store's code is smaller than that hand wiring, which is subtracted from every store.",
  );
  return [
    ...tableOf("table.bundle", title, columns, [0, 1, 2, 4], rows),
    ...(built.some(({ bundleBytes = 0 }) => bundleBytes < 0) ? [negative] : []),
  ];
}
