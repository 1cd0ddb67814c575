import { type ReactNode, useMemo, useState } from "react";
import { unique } from "../../results/keys.ts";
import { METRIC_NAMES, type Metric } from "../../results/metrics.ts";
import type { Results } from "../../results/schema.ts";
import { type Row, summarize, type Table } from "../../results/summary.ts";
import { colourScale } from "../colours.ts";
import { formatCount, formatValue, NONE, plural } from "../format.ts";
import { usualSize } from "../sections/answers.ts";
import { cellId } from "../sections/tables.ts";
import { Scroller, Swatch } from "../table-view.tsx";
import { Choice, Entry } from "./controls.tsx";

const ALL = "all";

function Figure({ row, metric }: { row: Row | undefined; metric: Metric }): ReactNode {
  if (!row) return <td>{NONE}</td>;
  const { cell, metrics, rank } = row;
  const isTime = metric === "update-ms" || metric === "update-ratio";
  return (
    <td className={cell.status !== "ok" ? "failed" : isTime && rank === 1 ? "lead" : undefined}>
      <a href={`#${cellId(row)}`}>{cell.status === "ok" ? formatValue(metrics[metric]) : cell.status}</a>
      {isTime && metrics.renders && <small>{plural(metrics.renders.value, "render")}</small>}
    </td>
  );
}

/** Stores by operations. */
export function Overview({ results, tables: initial }: { results: Results; tables: Table[] }): ReactNode {
  const metrics = METRIC_NAMES.filter((name) =>
    initial.some(({ rows }) => rows.some((row) => row.metrics[name])),
  );
  const sizes = unique(initial.map(({ size }) => size));
  const [metric, setMetric] = useState<Metric>(metrics.includes("update-ms") ? "update-ms" : "renders");
  const [baseline, setBaseline] = useState(results.settings?.baseline ?? "");
  const [scenario, setScenario] = useState(ALL);
  const [size, setSize] = useState(formatCount(usualSize(sizes)));
  const [group, setGroup] = useState(ALL);
  const [search, setSearch] = useState("");
  const [sort, setSort] = useState<{ by: string; direction: 1 | -1 }>();

  const tables = useMemo(
    () => (baseline === results.settings?.baseline ? initial : summarize(results, baseline)),
    [results, initial, baseline],
  );
  const colourOf = colourScale(results.stores);
  const columns = tables.filter(
    (table) => formatCount(table.size) === size && [ALL, table.scenario].includes(scenario),
  );
  const rowOf = (table: Table | undefined, id: string): Row | undefined =>
    table?.rows.find(({ store }) => store.id === id);
  const sortedBy = columns.find(({ name }) => name === sort?.by);
  const stores = results.stores
    .filter(
      (store) =>
        [ALL, store.group].includes(group) &&
        `${store.id} ${store.title}`.toLowerCase().includes(search.trim().toLowerCase()),
    )
    .sort((a, b) => {
      if (!sort) return 0;
      if (sort.by === "store") return sort.direction * a.id.localeCompare(b.id);
      const [first, second] = [a, b].map(({ id }) => rowOf(sortedBy, id)?.metrics[metric]?.value);
      // A cell with no figure stays last in both directions.
      return first === undefined || second === undefined
        ? Number(first === undefined) - Number(second === undefined)
        : sort.direction * (first - second);
    });

  const heading = (by: string, label: ReactNode): ReactNode => (
    <th
      key={by}
      scope="col"
      className={by === "store" ? "words" : undefined}
      aria-sort={sort?.by === by ? (sort.direction > 0 ? "ascending" : "descending") : undefined}
    >
      <button
        type="button"
        onClick={() => setSort({ by, direction: sort?.by === by && sort.direction > 0 ? -1 : 1 })}
      >
        {label}
      </button>
    </th>
  );

  function chooseBaseline(id: string): void {
    setBaseline(id);
    setMetric("update-ratio");
  }

  return (
    <>
      <div className="controls">
        <Choice
          label="Metric"
          value={metric}
          choices={unique([...metrics, metric])}
          onChange={(name) => setMetric(name as Metric)}
        />
        {metrics.includes("update-ms") && (
          <Choice
            label="Baseline"
            value={baseline}
            choices={results.stores.map(({ id }) => id)}
            onChange={chooseBaseline}
          />
        )}
        <Choice
          label="Scenario"
          value={scenario}
          choices={[ALL, ...unique(tables.map((table) => table.scenario))]}
          onChange={setScenario}
        />
        <Choice label="Size" value={size} choices={sizes.map(formatCount)} onChange={setSize} />
        <Choice
          label="Group"
          value={group}
          choices={[ALL, ...unique(results.stores.map((store) => store.group))]}
          onChange={setGroup}
        />
        <Entry label="Find a store" type="search" value={search} onChange={setSearch} />
      </div>
      <p className="hint">
        Lower is better.{metric.startsWith("update-") && " Green marks the first rank, ties included."} A
        heading sorts; a figure opens its interval, renders, samples and source.
      </p>
      <Scroller label="Stores by operations">
        <table>
          <thead>
            <tr>
              {heading("store", "store")}
              {columns.map((table) =>
                heading(
                  table.name,
                  <>
                    <small>{table.scenario}</small>
                    {table.operation}
                  </>,
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {stores.map(({ id, title }) => (
              <tr key={id}>
                <th scope="row" className="words">
                  <Swatch colour={colourOf(id)} />
                  {id}
                  <small>{title}</small>
                </th>
                {columns.map((table) => (
                  <Figure key={table.name} row={rowOf(table, id)} metric={metric} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {stores.length === 0 && <p>No store matches these filters.</p>}
    </>
  );
}
