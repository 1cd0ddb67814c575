// What a report opens with: for each screen a conclusion, its finding and one chart.

import type { Metric } from "../../../core/metrics.ts";
import { labelOfMetric } from "../../../core/metrics.ts";
import { slug, unique } from "../../../core/results/keys.ts";
import { isTimed } from "../../../core/results/summary.ts";
import { type Bar, barChart, drawable } from "../../../report/charts.ts";
import type { Colours } from "../../../report/colours.ts";
import { type Block, type ChartBlock, type Finding, text } from "../../../report/document.ts";
import { formatMetric, listOf, ROUGH } from "../../../report/format.ts";
import { approachOf, labelOf, MEMO_WORDS, nameOf, openingWith, variantWords } from "../../../report/names.ts";
import { cellId } from "../../../report/sections/tables.ts";
import type { Row, Table } from "../../results.ts";
import { fewFinding, fewSidesOf } from "../findings/few.ts";
import { countsHeading, streamHeading, updateHeading } from "../findings/heading.ts";
import { sidesOf } from "../findings/sides.ts";
import { onMistakes } from "../findings/update.ts";
import { basisOf } from "../judge.ts";
import { inUsualOrder } from "../names.ts";
import { memoIn, variantOf } from "../variants.ts";
import {
  findingsWithTables,
  isPlayed,
  speedNote,
  type Variation,
  variationsIn,
  withMemoization,
} from "./answers.ts";

/** The fastest first, unless `groups` gives the rows: those of one approach in each. */
function chartOf(
  { id, title }: Pick<Finding, "id" | "title">,
  table: Table,
  colourOf: Colours,
  groups?: Row[][],
): ChartBlock {
  const hasTimes = table.rows.some(isTimed);
  const metric = hasTimes ? basisOf([table]) : "renders";
  const metrics = unique<Metric>([metric, "renders"]);
  const cost = (row: Row): number => row.metrics[metric]?.value ?? Number.MAX_VALUE;
  const rows =
    groups?.flat() ?? table.rows.filter(({ store }) => !store.baseOf).sort((a, b) => cost(a) - cost(b));
  const barOf = ({ store, cell, metrics: figures }: Row): Bar => ({
    label: labelOf(store),
    colour: colourOf(store.id),
    estimate: figures[metric] && drawable(figures[metric]),
    note: cell.status === "ok" ? undefined : cell.status,
    columns: metrics.map((name) => formatMetric(name, figures[name])),
  });
  const bars = (): Bar[] =>
    groups?.flatMap((group) => {
      const { store } = group[0] as Row;
      return [
        { label: "", colour: "", heading: openingWith(store, nameOf(store)), columns: [] },
        ...group.map((row) => ({ ...barOf(row), label: variantWords(row.store.variant ?? {}) })),
      ];
    }) ?? rows.map(barOf);
  const chartId = id.replace("finding", "picture");
  return {
    type: "chart",
    id: chartId,
    title,
    draw: () =>
      barChart(title, labelOfMetric(metric), hasTimes ? ["ms", "renders"] : metrics, bars(), hasTimes),
    table: {
      type: "table",
      id: `table.${chartId}`,
      title,
      columns: ["store", ...metrics.map((name) => labelOfMetric(name))],
      wordColumns: [0],
      rows: rows.map((row) => [
        { text: labelOf(row.store), to: cellId(row) },
        ...metrics.map((name) =>
          row.cell.status === "ok" ? formatMetric(name, row.metrics[name], true) : row.cell.status,
        ),
      ]),
    },
  };
}

function cardOf(finding: Finding, table: Table, all: readonly Table[], colourOf: Colours): Finding {
  const few = fewSidesOf(table);
  const sides = few ?? sidesOf(table);
  const heading = sides
    ? (isPlayed(table) ? streamHeading : updateHeading)(table, sides)
    : countsHeading(table);
  const screen = all.filter(({ scenario, size }) => scenario === table.scenario && size === table.size);
  const sentences = few
    ? [...fewFinding(few, screen), ...onMistakes(table, few)]
    : [finding.opening, finding.text];
  return {
    ...finding,
    heading,
    opening: undefined,
    text: sentences.join(" ").trim(),
    chart: chartOf(finding, table, colourOf),
  };
}

/** The approaches that were measured in several ways to memoize, each in all of them. */
function variationCard({ tables, title: screen, findings }: Variation, colourOf: Colours): Finding {
  const [usual, ...others] = tables;
  const varied = inUsualOrder(others.flatMap(({ rows }) => rows.map(({ store }) => store)));
  const groups = unique(varied.filter(({ baseOf }) => !baseOf).map(approachOf)).map((approach) =>
    tables.flatMap((table) =>
      table.rows
        .filter(({ store }) => approachOf(store) === approach && !store.baseOf)
        .map((row) => ({ ...row, store: { ...row.store, variant: { memo: memoIn(table) } } })),
    ),
  );
  const changing = findings.filter(({ differs }) => differs).map(({ memo }) => MEMO_WORDS[memo]);
  const subject = {
    id: `finding.${slug([usual.name, variantOf(usual)?.react ?? [], "memo"].flat().join("/"))}`,
    title: `${screen}; ${listOf(tables.map((table) => MEMO_WORDS[memoIn(table)]))}`,
  };
  return {
    type: "finding",
    ...subject,
    heading:
      changing.length > 0
        ? `The answer changes with ${changing.join(", and with ")}`
        : "No change was found with other memoization",
    text: findings.map(({ text }) => text).join(" "),
    chart: chartOf(subject, usual, colourOf, groups),
  };
}

/** One finding for each screen, then the same screens with real components, and then any others. */
function inOrderOfInterest(found: readonly [Finding, Table][][]): [Finding, Table][] {
  const scenarios = found.map((findings) => findings[0]?.[1].scenario);
  const placeOf = ([, { scenarioInfo }]: [Finding, Table]): number =>
    scenarioInfo.twinOf
      ? scenarios.includes(scenarioInfo.twinOf)
        ? scenarios.indexOf(scenarioInfo.twinOf)
        : found.length
      : -1;
  // A stream says more about a screen than one of its updates does.
  const leading = found.flatMap((findings) => findings.slice(-1)).sort((a, b) => placeOf(a) - placeOf(b));
  return unique([...leading, ...found.flat()]);
}

export function firstScreen(tables: readonly Table[], colourOf: Colours): Block[] {
  const variations = variationsIn(tables);
  const cards = inOrderOfInterest(findingsWithTables(tables)).flatMap(([finding, table]) => [
    cardOf(withMemoization(finding, [table]), table, tables, colourOf),
    ...variations
      .filter(({ tables: [usual] }) => usual.rows[0] === table.rows[0])
      .map((variation) => variationCard(variation, colourOf)),
  ]);
  if (cards.length === 0) return [];
  const isRough = cards.some(({ chart }) => chart?.table.rows.some(([, ms]) => String(ms).startsWith("~")));
  const hasFloor = tables[0]?.rows.some(({ store }) => store.floor);
  const legend = [
    `A bar is the time of one update on ${tables[0]?.device}, and its whisker the 95% interval. One frame is 16.7 ms.`,
    "Drawn time includes layout and paint. A new page has just loaded, and a warmed one has been updated many times, which makes it faster.",
    ...(hasFloor ? ["Local state is wired by hand, to show the least that React can do."] : []),
    ...(isRough ? [ROUGH] : []),
  ];
  return [
    { type: "group", blocks: cards },
    ...(tables.some(({ rows }) => rows.some(isTimed)) ? [text(legend.join(" "))] : []),
    ...speedNote(tables),
  ];
}
