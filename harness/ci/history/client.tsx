import * as Plot from "@observablehq/plot";
import { type ReactNode, useMemo, useState } from "react";
import { createRoot } from "react-dom/client";
import { chartedAs } from "../../core/metrics.ts";
import { Choice, embedded } from "../../report/client/controls.tsx";
import { colourOf } from "../../report/colours.ts";
import { formatCount } from "../../report/format.ts";
import { Swatch, TableView } from "../../report/table-view.tsx";
import { type ChartParts, historyPlot, MARKS } from "./chart.ts";
import type { Series, Timeline } from "./timeline.ts";
import { chartTitle, notesOn } from "./titles.ts";

/** Each comparison's figures are embedded apart, so that the page parses only the one that it shows. */
export interface PageData extends Pick<Timeline, "runs" | "stores"> {
  titles: string[];
  /** The comparison that the page opens with. */
  first: number;
}

const ALL = "all";
const MOST_ROWS = 50;

const { runs, stores, titles, first } = embedded<PageData>("timeline");

function Chart(parts: Omit<ChartParts, "width">): ReactNode {
  const title = chartTitle(parts.metric, parts.series);
  function draw(element: HTMLElement | null): void {
    if (!element) return;
    const style = { fontSize: "11px", maxWidth: "none", "--plot-background": "var(--card)" };
    const chart = Plot.plot({ ...historyPlot({ ...parts, width: element.clientWidth }, true), style });
    for (const part of chart.querySelectorAll("[aria-label]")) part.removeAttribute("aria-label");
    chart.setAttribute("role", "img");
    chart.setAttribute("aria-label", `${title}, over commits`);
    element.replaceChildren(chart);
  }
  return (
    <figure className="card" id={parts.metric}>
      <figcaption className="title">{title}</figcaption>
      <div ref={draw} />
    </figure>
  );
}

function ChangesAround({ from }: { from: number }): ReactNode {
  const rows = runs
    .slice(from)
    .flatMap(({ label, subject, changes }) =>
      changes.length > 0 ? [[label, subject, changes.join("; ")]] : [],
    );
  const some = rows.length > MOST_ROWS ? ` (the latest ${MOST_ROWS} of ${formatCount(rows.length)})` : "";
  const table = {
    id: "changes",
    title: `Changes around the measurement${some}`,
    columns: ["commit", "subject", "what changed"],
    wordColumns: [0, 1, 2],
    rows: rows.slice(-MOST_ROWS).reverse(),
  };
  return rows.length > 0 && <TableView table={table} />;
}

function History(): ReactNode {
  const [title, setTitle] = useState(titles[first] ?? "");
  const [store, setStore] = useState(ALL);
  const [latest, setLatest] = useState(ALL);
  const [showsMore, setShowsMore] = useState(false);
  const series = useMemo(() => embedded<Series>(`series-${titles.indexOf(title)}`), [title]);

  const from = latest === ALL ? 0 : Math.max(0, runs.length - Number(latest));
  const isChosen = (id: string): boolean => store === ALL || store === id;
  const charts = (place: "first" | "more"): ReactNode => (
    <div className="cards">
      {chartedAs(place)
        .filter((metric) => series.figures[metric])
        .map((metric) => (
          <Chart key={metric} {...{ metric, series, runs, from, isChosen }} />
        ))}
    </div>
  );

  return (
    <>
      <div className="controls">
        <Choice label="Comparison" value={title} choices={titles} onChange={setTitle} />
        <Choice label="Store" value={store} choices={[ALL, ...stores]} onChange={setStore} />
        <Choice label="Latest runs" value={latest} choices={["50", "200", ALL]} onChange={setLatest} />
      </div>
      <p className="controls">
        {Object.keys(series.figures.renders ?? {})
          .filter(isChosen)
          .map((id) => (
            <span key={id}>
              <Swatch colour={colourOf(id)} />
              {id}
            </span>
          ))}
      </p>
      {charts("first")}
      <p className="hint">{[MARKS, ...notesOn(series)].join(" ")}</p>
      <details onToggle={({ currentTarget }) => setShowsMore(currentTarget.open)}>
        <summary>More figures</summary>
        {showsMore && charts("more")}
      </details>
      <ChangesAround from={from} />
    </>
  );
}

createRoot(document.getElementById("history") as HTMLElement).render(<History />);
