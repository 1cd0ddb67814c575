// A terminal shows ids, which flags take. A page shows words, with units.
import { METRIC_NAMES, type Metric } from "../../contracts/metrics.ts";
import type { StoreInfo } from "../results/schema.ts";
import type { Table } from "../results/summary.ts";
import { type Block, type TableBlock, tableOf, textOf } from "./document.ts";
import { labelOf } from "./names.ts";

export type Glossary = Record<Metric, [label: string, meaning: string]>;

export const SCENARIO_GLOSSARY: Glossary = {
  renders: ["renders", "Components that rendered for one update."],
  "wasted-renders": ["avoidable renders", "Renders beyond those of hand-wired local state."],
  mounts: ["mounts", "Renders that were a component's first."],
  "idle-renders": ["idle renders", "Renders below which nothing in the DOM changed."],
  "component-calls": ["component calls", "Renders, and the calls whose result React threw away."],
  commits: ["React commits", "Times that React applied changes."],
  "dom-mutations": ["DOM changes", "Changes to elements, attributes and text."],
  calls: ["function calls", "Calls in the app, its libraries and React."],
  "allocated-bytes": ["bytes allocated", "JavaScript memory that one update takes, garbage included."],
  "styled-elements": ["elements restyled", "Elements whose style the browser worked out again."],
  "early-ms": [
    "drawn time, new page (ms)",
    "The typical one of a newly loaded page's updates 2 to 10, with style, layout and paint. It is what a person meets.",
  ],
  "early-ratio": [
    "drawn time over the baseline's",
    "That time over the baseline's, taken in the same turns.",
  ],
  "first-ms": [
    "first update, drawn (ms)",
    "A newly loaded page's first update, with style, layout and paint.",
  ],
  "frame-ms": [
    "drawn time, warmed page (ms)",
    "An update with style, layout and paint, after so many others that the engine has optimized the code.",
  ],
  "update-ms": [
    "script alone, warmed page (ms)",
    "An update on such a page without style, layout or paint. It is far shorter than any drawn time.",
  ],
  "update-ratio": [
    "script time over the baseline's",
    "That time over the baseline's, taken in the same turns.",
  ],
  "dropped-frames": ["share of frames dropped", "Of the frames that were due while a stream played."],
  "latency-ms": ["delay (ms)", "How long a stream's update took to show."],
  "heap-kb": ["memory held (kB)", "JavaScript memory that the mounted screen retains."],
  "leak-kb": ["kept by each mount (kB)", "Growth for each further mount and unmount."],
  "update-leak-bytes": ["kept by each update (bytes)", "Growth for each further update."],
  "bundle-bytes": [
    "bundle size (bytes)",
    "What the store adds to hand-wired local state, minified and gzipped.",
  ],
};

export const metricLabel = (metric: Metric): string => SCENARIO_GLOSSARY[metric][0];

/** What a kind of run calls its figures and its comparisons. */
export interface Wording {
  glossary: Glossary;
  titlesOf(table: Table): Record<"brief" | "chart" | "group", string>;
  /** What a chart with no times has beside the renders. */
  secondCount: { metric: Metric; heading: string };
}

export function glossaryTable(tables: readonly Table[], glossary: Glossary): Block[] {
  const isMeasured = (metric: string): boolean =>
    tables.some(({ rows }) => rows.some(({ metrics }) => metric in metrics));
  const rows = Object.entries(glossary).flatMap(([metric, words]) =>
    isMeasured(metric) ? [[...words, metric]] : [],
  );
  return tableOf(
    "table.figures",
    "What the figures mean",
    ["figure", "meaning", "in results.csv"],
    [0, 1, 2],
    rows,
  );
}

/** Puts words in place of the ids of metrics and stores. */
export function tableInWords(
  table: TableBlock,
  stores: readonly StoreInfo[],
  glossary = SCENARIO_GLOSSARY,
): TableBlock {
  const named = (entry: TableBlock["rows"][number][number]): typeof entry => {
    const store = stores.find(({ id }) => id === textOf(entry));
    return !store ? entry : typeof entry === "string" ? labelOf(store) : { ...entry, text: labelOf(store) };
  };
  return {
    ...table,
    columns: table.columns.map((column) =>
      METRIC_NAMES.includes(column as Metric) ? glossary[column as Metric][0] : column,
    ),
    rows: table.rows.map((row) =>
      row.map((entry, place) => (table.columns[place] === "store" ? named(entry) : entry)),
    ),
  };
}

export function inWords(blocks: readonly Block[], stores: readonly StoreInfo[], glossary: Glossary): Block[] {
  return blocks.map((block) => {
    if (block.type === "table") return tableInWords(block, stores, glossary);
    if (block.type === "chart") return { ...block, table: tableInWords(block.table, stores, glossary) };
    return block.type === "group" ? { ...block, blocks: inWords(block.blocks, stores, glossary) } : block;
  });
}
