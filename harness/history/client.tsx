import { type ReactNode, useMemo, useState } from "react";
import { createRoot } from "react-dom/client";
import { Choice, embedded } from "../report/client/controls.tsx";
import { colourScale } from "../report/colours.ts";
import { formatCount } from "../report/format.ts";
import { Swatch, TableView } from "../report/table-view.tsx";
import { METRIC_NAMES } from "../results/metrics.ts";
import { type ChartParts, historyChart } from "./chart.ts";
import type { Series, Timeline } from "./timeline.ts";

const ALL = "all";
const MOST_ROWS = 50;

const { runs, stores, comparisons, regressions } = embedded<Timeline>("timeline");
const colourOf = colourScale(stores.map((id) => ({ id })));
const shown = (value: number | string): string => (typeof value === "number" ? formatCount(value) : value);

function Chart(parts: Omit<ChartParts, "width">): ReactNode {
  return (
    <figure className="card" id={parts.metric}>
      <figcaption className="title">{parts.metric}</figcaption>
      <div
        ref={(element) => element?.replaceChildren(historyChart({ ...parts, width: element.clientWidth }))}
      />
    </figure>
  );
}

function Log({
  id,
  title,
  columns,
  rows,
}: {
  id: string;
  title: string;
  columns: string[];
  rows: string[][];
}): ReactNode {
  if (rows.length === 0) return <p id={id}>{`${title}: none.`}</p>;
  const heading =
    rows.length > MOST_ROWS ? `${title} (the latest ${MOST_ROWS} of ${formatCount(rows.length)})` : title;
  return (
    <TableView
      table={{
        id,
        title: heading,
        columns,
        wordColumns: columns.map((_, index) => index),
        rows: rows.slice(-MOST_ROWS).reverse(),
      }}
    />
  );
}

function History(): ReactNode {
  const [comparison, setComparison] = useState(regressions.at(-1)?.comparison ?? comparisons[0] ?? "");
  const [store, setStore] = useState(ALL);
  const [latest, setLatest] = useState(runs.length > 200 ? "200" : ALL);
  const series = useMemo(
    () => embedded<Series>(`series-${comparisons.indexOf(comparison)}`) ?? {},
    [comparison],
  );

  const from = latest === ALL ? 0 : Math.max(0, runs.length - Number(latest));
  const isChosen = (id: string): boolean => store === ALL || store === id;
  const recent = regressions.filter((regression) => regression.run >= from && isChosen(regression.store));
  const commit = (run: number): string[] => [runs[run]?.label ?? "", runs[run]?.subject ?? ""];

  return (
    <>
      <div className="controls">
        <Choice label="Comparison" value={comparison} choices={comparisons} onChange={setComparison} />
        <Choice label="Store" value={store} choices={[ALL, ...stores]} onChange={setStore} />
        <Choice label="Latest runs" value={latest} choices={["50", "200", ALL]} onChange={setLatest} />
      </div>
      <p className="controls">
        {stores.filter(isChosen).map((id) => (
          <span key={id}>
            <Swatch colour={colourOf(id)} />
            {id}
          </span>
        ))}
      </p>
      <p className="hint">
        Bands are 95% intervals. A ring marks a count that rose past its default threshold. A dashed line
        marks a change of package, browser, machine, scenario or setting. Times from separate runs drift with
        the machine.
      </p>
      <div className="cards">
        {METRIC_NAMES.filter((metric) => series[metric]).map((metric) => (
          <Chart
            key={metric}
            metric={metric}
            byStore={Object.fromEntries(Object.entries(series[metric] ?? {}).filter(([id]) => isChosen(id)))}
            regressions={recent.filter(
              (regression) => regression.comparison === comparison && regression.metric === metric,
            )}
            {...{ runs, from, colourOf }}
          />
        ))}
      </div>
      <Log
        id="regressions"
        title="Regressions, in any comparison"
        columns={["commit", "subject", "cell", "metric", "change"]}
        rows={recent.map(({ run, ...found }) => [
          ...commit(run),
          `${found.comparison}/${found.store}`,
          found.metric,
          `${shown(found.from)} → ${shown(found.to)}`,
        ])}
      />
      <Log
        id="changes"
        title="Changes around the measurement"
        columns={["commit", "subject", "what changed"]}
        rows={runs.flatMap(({ changes }, run) =>
          run >= from && changes.length > 0 ? [[...commit(run), changes.join("; ")]] : [],
        )}
      />
    </>
  );
}

createRoot(document.getElementById("history") as HTMLElement).render(<History />);
