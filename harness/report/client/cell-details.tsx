import { type ReactNode, useEffect, useRef, useSyncExternalStore } from "react";
import { type KindName, labelOfMetric, METRIC_NAMES, saysSomething } from "../../core/metrics.ts";
import { describeFailure } from "../../core/results/failures.ts";
import type { Round } from "../../core/results/schema.ts";
import { type Basis, isTimed, type Row, type Table } from "../../core/results/summary.ts";
import { toMs, turnsOf, warmSamples } from "../../core/stats/samples.ts";
import { colourOf } from "../colours.ts";
import { formatCount, formatMetric, formatPercent, roughly } from "../format.ts";
import { labelOf } from "../names.ts";
import type { RunReport } from "../report.ts";
import { cellId, marginOf, rankOf } from "../sections/tables.ts";
import { CodeView, TableView } from "../table-view.tsx";

function onHashChange(notify: () => void): () => void {
  window.addEventListener("hashchange", notify);
  return () => window.removeEventListener("hashchange", notify);
}

const SAMPLED: Basis[] = ["input-ms", "early-ms", "frame-ms", "update-ms"];

const largestFirst = (counts: Record<string, number>): string[][] =>
  Object.entries(counts)
    .sort(([, a], [, b]) => b - a)
    .map(([name, count]) => [name, formatCount(count)]);

/** Every sample, a row for each round, on a logarithmic axis. */
function Samples({ row, time, kind }: { row: Row; time: Basis; kind: KindName }): ReactNode {
  const samples = row.cell.rounds
    .map((round: Round) => (time === "update-ms" ? warmSamples(round) : turnsOf(time, round)).map(toMs))
    .filter(({ length }) => length > 0);
  const least = Math.min(...samples.map((round) => Math.min(...round)));
  const most = Math.max(...samples.map((round) => Math.max(...round)), least * 1.1);
  const x = (ms: number): number => 70 + (490 * Math.log(ms / least)) / Math.log(most / least);
  const height = samples.length * 15;
  return (
    <>
      <h3>{`Samples of ${labelOfMetric(time, kind)}: ${formatMetric(time, row.metrics[time], true)}`}</h3>
      <svg className="samples" viewBox={`0 0 600 ${height + 24}`} role="img" fill="currentColor">
        <title>The time of each sample, by round</title>
        {samples.map((round, index) => (
          <g key={index} transform={`translate(0 ${index * 15 + 8})`}>
            <text y={4}>round {index + 1}</text>
            <path
              d={round.map((ms) => `M${x(ms).toFixed(1)} -5v10`).join("")}
              stroke={colourOf(row.store.id)}
              strokeWidth={1.5}
              opacity={0.7}
            />
          </g>
        ))}
        {[least, Math.sqrt(least * most), most].map((ms) => (
          <text key={ms} x={x(ms)} y={height + 18} textAnchor="middle">
            {roughly(ms)} ms
          </text>
        ))}
      </svg>
      <details>
        <summary>As numbers, in ms</summary>
        <CodeView text={samples.map((round) => round.join(" ")).join("\n")} />
      </details>
    </>
  );
}

function Details({ row, table, report }: { row: Row; table: Table; report: RunReport }): ReactNode {
  const { kind } = report;
  const { cell, store, metrics } = row;
  const pairs = (title: string, columns: string[], rows: string[][]): ReactNode =>
    rows.length > 0 && <TableView table={{ title, columns, wordColumns: [0], rows }} />;
  const figures = METRIC_NAMES.flatMap((name) =>
    saysSomething(name, [row])
      ? [[labelOfMetric(name, kind.name), formatMetric(name, metrics[name], true)]]
      : [],
  );
  if (isTimed(row)) figures.push(["rank", rankOf(row, table)], ["precision", marginOf(row)]);
  // First those of the time that the bars show.
  const times = SAMPLED.filter((time) => metrics[time]);
  const samplesOf = (time: Basis): ReactNode => <Samples key={time} row={row} time={time} kind={kind.name} />;
  const { file, ...shares } = cell.profile ?? {};
  return (
    <>
      <p className="hint">
        {store.title} ·{" "}
        {Object.entries(store.packages)
          .map(([name, version]) => `${name} ${version}`)
          .join(", ")}
      </p>
      {cell.failure && <p className="failed">{`${cell.status}: ${describeFailure(cell.failure)}`}</p>}
      {times.slice(0, 1).map(samplesOf)}
      {cell.status === "ok" && (
        <div className="side-by-side">
          {pairs("Figures", ["figure", "value"], figures)}
          {pairs(
            "Renders by component",
            ["component", "renders"],
            largestFirst(cell.counts?.rendersBy ?? {}),
          )}
          {pairs("Calls by package", ["package", "calls"], largestFirst(cell.counts?.callsBy ?? {}))}
          {pairs(
            "Profile",
            ["part", "share of time"],
            Object.entries<number>(shares).map(([part, share]) => [part, formatPercent(share)]),
          )}
        </div>
      )}
      {row.spread && !file && kind.withoutProfile && <p className="hint">{kind.withoutProfile}</p>}
      {times.slice(1).map(samplesOf)}
      {store.sources && <h3>Source, as measured</h3>}
      {store.sources?.map((source, index) => (
        <details key={source.file} open={index === 0}>
          <summary>{source.file}</summary>
          <CodeView text={source.text} />
        </details>
      ))}
    </>
  );
}

/** A dialog for the cell that the address names, so that every cell has a link. */
export function CellDetails({ report }: { report: RunReport }): ReactNode {
  const hash = useSyncExternalStore(onHashChange, () => location.hash);
  const dialog = useRef<HTMLDialogElement>(null);
  const isNamed = (row: Row): boolean => `#${cellId(row)}` === hash;
  const table = report.everyWay.find(({ rows }) => rows.some(isNamed));
  const row = table?.rows.find(isNamed);
  useEffect(() => {
    if (row && !dialog.current?.open) dialog.current?.showModal();
  }, [row]);
  if (!table || !row) return null;
  return (
    // Nothing has the id "closed", so the page stays where it is.
    <dialog ref={dialog} aria-labelledby="cell-title" onClose={() => location.replace("#closed")}>
      <form method="dialog">
        <button type="submit">Close</button>
      </form>
      <h2 id="cell-title">{`${labelOf(row.store)}: ${report.kind.titlesOf(table).brief}`}</h2>
      <Details row={row} table={table} report={report} />
    </dialog>
  );
}
