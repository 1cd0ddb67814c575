// A history as a README with its charts beside it, which GitHub shows with no site, in a private repository too.

import * as Plot from "@observablehq/plot";
import type { Metric } from "../../core/metrics.ts";
import { chartedAs } from "../../core/metrics.ts";
import { slug } from "../../core/results/keys.ts";
import { draw, standalone, WIDTH } from "../../report/charts.ts";
import { colourOf } from "../../report/colours.ts";
import { text } from "../../report/document.ts";
import { plural, shellCommand } from "../../report/format.ts";
import { escapeMarkdown, renderMarkdown } from "../../report/markdown.ts";
import { changeBlocks, coverageOf } from "./changes.ts";
import { historyPlot, MARKS } from "./chart.ts";
import type { Regression } from "./regressions.ts";
import { byInterest, type Series, type Timeline } from "./timeline.ts";
import { chartTitle, comparisonTitle, notesOn } from "./titles.ts";

export const README_TITLE = "statebench history";

const MOST_COMMITS = 30;
const MOST_COMPARISONS = 8;
const LINE = 16;
const CHARACTER = 7;

/** An image has nothing around it, so it holds its own title and legend. */
function chartFile({ runs }: Timeline, series: Series, metric: Metric): string {
  const title = chartTitle(metric, series);
  const plot = historyPlot({ metric, series, runs, from: 0, isChosen: () => true, width: WIDTH });
  let [x, line] = [0, 1];
  const legend = Object.keys(series.figures[metric] ?? {}).map((store) => {
    const width = CHARACTER * (store.length + 3);
    if (x > 0 && x + width > WIDTH) [x, line] = [0, line + 1];
    x += width;
    return { label: `● ${store}`, x: x - width, line, fill: colourOf(store) };
  });
  const marginTop = LINE * (line + 2);
  const labels = [{ label: title, x: 0, line: 0, fill: "currentColor" }, ...legend].map((item) =>
    Plot.text([item.label], {
      frameAnchor: "top-left",
      dx: item.x + 8 - (plot.marginLeft ?? 0),
      dy: 6 + LINE * item.line - marginTop,
      fill: item.fill,
      fontWeight: item.line === 0 ? "bold" : undefined,
    }),
  );
  return standalone(
    draw(title, { ...plot, marginTop, height: 180 + marginTop, marks: [plot.marks, labels] }),
  );
}

/** README.md and its charts, by name. */
export function readmeFiles(
  timeline: Timeline,
  damaged: readonly string[],
  branch: string,
): Record<string, string> {
  const files: Record<string, string> = {};
  const shown = byInterest(timeline).slice(0, MOST_COMPARISONS);
  const sections = shown.map((series) => {
    // Another figure is charted too, if it is all that shows some regression.
    const isFirst = ({ metric }: Regression): boolean => chartedAs("first").some((one) => one === metric);
    const seen = new Set(series.rings.filter(isFirst).map(({ run }) => run));
    const more = series.rings.flatMap(({ run, metric }) =>
      seen.has(run) || metric === "status" ? [] : metric,
    );
    const images = [...new Set([...chartedAs("first"), ...more])]
      .filter((metric) => series.figures[metric])
      .map((metric) => {
        const name = `charts/${slug(`${series.comparison}/${metric}`)}.svg`;
        files[name] = chartFile(timeline, series, metric);
        return `![${escapeMarkdown(chartTitle(metric, series))}](${name})`;
      });
    const notes = notesOn(series).map(escapeMarkdown);
    return [`## ${escapeMarkdown(comparisonTitle(series))}`, images.join("\n"), ...notes].join("\n\n");
  });
  const lead = [
    text(`${coverageOf(timeline)}.`),
    ...changeBlocks(timeline, MOST_COMMITS),
    ...(damaged.length > 0
      ? [text(`Left out: ${plural(damaged.length, "file")} that could not be read.`)]
      : []),
    text(MARKS),
  ];
  const rest = timeline.series.length - shown.length;
  const ending = renderMarkdown({
    title: "",
    lead: [
      {
        type: "code",
        language: "sh",
        title: `For a page with every figure${rest > 0 ? `, and ${plural(rest, "more comparison")}` : ""}, run this in your project:`,
        text: `git fetch origin ${shellCommand([branch])} && git worktree add --detach reports/history FETCH_HEAD\nnpx statebench history chart --dir reports/history`,
      },
    ],
    sections: [],
  });
  files["README.md"] = [
    renderMarkdown({ title: README_TITLE, lead, sections: [] }).trimEnd(),
    ...sections,
    ending,
  ].join("\n\n");
  return files;
}
