import { type ReactNode, useMemo } from "react";
import { isSampled, labelOfMetric, METRIC_NAMES, type Metric, saysSomething } from "../../../core/metrics.ts";
import { unique } from "../../../core/results/keys.ts";
import { byScenario, isCandidate, summarize } from "../../../core/results/summary.ts";
import { isRough } from "../../../core/stats/estimate.ts";
import { among, Choice, useSettings } from "../../../report/client/controls.tsx";
import { colourOf } from "../../../report/colours.ts";
import { formatCount, formatMetric, NONE, plural, roughly } from "../../../report/format.ts";
import { idsOf, labelOf } from "../../../report/names.ts";
import type { RunReport } from "../../../report/report.ts";
import { cellId } from "../../../report/sections/tables.ts";
import { Scroller, Swatch } from "../../../report/table-view.tsx";
import type { Results, Row, Table } from "../../results.ts";
import { usualSize } from "../headlines.ts";

const ALL = "all";
const USUAL = "usual";

/** How many times the column's best a figure may be, for each colour but the last. */
const SHADES = [1.1, 1.5, 2.5, 5, 10];

function Figure({ table, row, metric }: { table: Table; row: Row | undefined; metric: Metric }): ReactNode {
  if (!row) return <td>{NONE}</td>;
  const { cell, store, metrics, rank } = row;
  const isTime = metric === table.rankedBy || metric === table.rankedBy.replace("ms", "ratio");
  const rivals = table.rows.filter((other) => isCandidate(other.store));
  const best = Math.min(...rivals.flatMap((other) => other.metrics[metric]?.value ?? []));
  const value = metrics[metric]?.value;
  const isJudged = isCandidate(store) && !(isSampled(metric) && isRough(metrics[metric] ?? { value: 0 }));
  const times =
    value !== undefined && best > 0 && Number.isFinite(best) && isJudged ? value / best : undefined;
  const leads = isTime && rank === 1;
  const shade = times && `shade-${leads ? 0 : SHADES.filter((most) => times > most).length}`;
  const notes = [
    times && `${roughly(times)}×`,
    isSampled(metric) && metrics.renders && plural(metrics.renders.value, "render"),
  ];
  return (
    <td className={cell.status !== "ok" ? "failed" : [shade, leads && "lead"].filter(Boolean).join(" ")}>
      <a href={`#${cellId(row)}`}>
        {cell.status === "ok" ? formatMetric(metric, metrics[metric]) : cell.status}
      </a>
      {notes.filter(Boolean).map((note) => (
        <small key={String(note)}>{note}</small>
      ))}
    </td>
  );
}

/** Stores by operations. */
export function Overview({ results, report }: { results: Results; report: RunReport<Results> }): ReactNode {
  const { tables: initial } = report;
  const chosen = useMemo(
    () => unique(initial.flatMap(({ rows }) => rows.map(({ store }) => store.id))),
    [initial],
  );
  const metrics = METRIC_NAMES.filter((name) => initial.some(({ rows }) => saysSomething(name, rows)));
  const sizes = unique(initial.map(({ size }) => size))
    .sort((a, b) => a - b)
    .map(formatCount);
  const scenarios = unique(initial.map((table) => table.scenario));
  const [setting, change] = useSettings<"figure" | "baseline" | "scenario" | "size" | "sort" | "order">(
    "overview",
  );
  const metric =
    among(setting("figure"), METRIC_NAMES) ??
    (metrics.includes("early-ratio") ? "early-ms" : metrics.includes("update-ms") ? "update-ms" : "renders");
  const baseline = among(setting("baseline"), idsOf(results.stores)) ?? results.settings?.baseline ?? "";
  const scenario = among(setting("scenario"), scenarios) ?? ALL;
  const size = among(setting("size"), sizes) ?? USUAL;

  const tables = useMemo(
    () => (baseline === results.settings?.baseline ? initial : summarize(results, baseline, chosen)),
    [results, initial, baseline, chosen],
  );
  const columns = byScenario(tables).flatMap((group) => {
    const shown = size === USUAL ? formatCount(usualSize(group)) : size;
    const isOfMain = /^(early|first|input|catch-up)-/.test(metric);
    const having = isOfMain ? group.filter(({ rows }) => rows.some((row) => row.metrics[metric])) : group;
    return having.filter(
      (table) => formatCount(table.size) === shown && [ALL, table.scenario].includes(scenario),
    );
  });
  const rowOf = (table: Table | undefined, id: string): Row | undefined =>
    table?.rows.find(({ store }) => store.id === id);
  const sort = { by: setting("sort") ?? columns[0]?.name, direction: setting("order") === "down" ? -1 : 1 };
  const sortedBy = columns.find(({ name }) => name === sort.by);
  const stores = results.stores
    .filter(({ id }) => chosen.includes(id))
    .sort((a, b) => {
      if (sort.by === "store") return sort.direction * labelOf(a).localeCompare(labelOf(b));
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
      aria-sort={sort.by === by ? (sort.direction > 0 ? "ascending" : "descending") : undefined}
    >
      <button
        type="button"
        onClick={() => change({ sort: by, order: sort.by === by && sort.direction > 0 ? "down" : undefined })}
      >
        {label}
      </button>
    </th>
  );

  function chooseBaseline(id: string): void {
    const isEarly = metric.startsWith("early") && metrics.includes("early-ratio");
    change({ baseline: id, figure: isEarly ? "early-ratio" : "update-ratio" });
  }

  return (
    <>
      <div className="controls">
        <Choice
          label="Figure"
          value={metric}
          choices={unique([...metrics, metric])}
          labelOf={(name) => labelOfMetric(name as Metric)}
          onChange={(figure) => change({ figure })}
        />
        {metrics.includes("update-ms") && (
          <Choice
            label="Baseline"
            value={baseline}
            choices={results.stores.map(({ id }) => id)}
            labelOf={(id) => results.stores.filter((store) => store.id === id).map(labelOf)[0]}
            onChange={chooseBaseline}
          />
        )}
        <Choice
          label="Scenario"
          value={scenario}
          choices={[ALL, ...scenarios]}
          onChange={(id) => change({ scenario: id })}
        />
        <Choice
          label="Size"
          value={size}
          choices={[USUAL, ...sizes]}
          onChange={(shown) => change({ size: shown })}
        />
      </div>
      <p className="hint">
        Lower is better. The colour and the × are a figure over the best of its column.
        {metric.startsWith("update-") && " Bold marks the first rank, ties included."} A heading sorts; a
        figure opens its interval, renders, samples and source.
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
                    <small>
                      {table.scenario}, {formatCount(table.size)}
                    </small>
                    {table.operation}
                  </>,
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {stores.map((store) => (
              <tr key={store.id}>
                <th scope="row" className="words">
                  <Swatch colour={colourOf(store.id)} />
                  {labelOf(store)}
                  <small>{store.title}</small>
                </th>
                {columns.map((table) => (
                  <Figure key={table.name} table={table} row={rowOf(table, store.id)} metric={metric} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </>
  );
}
