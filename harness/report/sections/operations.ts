import type { Metric } from "../../core/metrics.ts";
import { labelOfMetric } from "../../core/metrics.ts";
import { groupBy, slug } from "../../core/results/keys.ts";
import { isTimed, type Row, type Table } from "../../core/results/summary.ts";
import { type Bar, barChart, drawable } from "../charts.ts";
import { colourOf } from "../colours.ts";
import { type Block, type ChartBlock, text } from "../document.ts";
import { formatMetric, NONE, ROUGH } from "../format.ts";
import type { Wording } from "../metric-labels.ts";
import { labelAmong } from "../names.ts";
import { cellId, fullTable, remarksOn, samplingNote } from "./tables.ts";

const whiskersIn = ({ tieRule }: Table): string =>
  `Each axis says which time its chart shows: the script alone on a warmed page takes far less than a drawn update. A whisker is the interval that decided a store's rank: its time against the leading store of the rank that it tried to join, round by round. So the fastest has none. ${tieRule} Each time's own interval, which includes the machine's drift, is under Figures. ${ROUGH} It has no rank.`;

function operationChart(table: Table, { name, titlesOf, secondCount }: Wording): ChartBlock {
  const { rankedBy } = table;
  const hasTimes = table.rows.some(isTimed);
  const { chart: title, brief } = titlesOf(table);
  const isRanked = table.rows.some(({ paired }) => paired);
  const barOf = ({ store, cell, metrics, rank, paired }: Row): Bar => {
    const shown = (metric: Metric): string => formatMetric(metric, metrics[metric]);
    const own = metrics[hasTimes ? rankedBy : "renders"];
    return {
      label: labelAmong(
        store,
        table.rows.map((row) => row.store),
      ),
      to: cellId({ cell }),
      colour: colourOf(store.id),
      estimate: own && hasTimes ? drawable(isRanked ? { ...paired, value: own.value } : own) : own,
      note: cell.status === "ok" ? undefined : cell.status,
      columns: hasTimes
        ? [String(rank ?? NONE), shown(rankedBy), shown("renders")]
        : [shown("renders"), shown(secondCount.metric)],
    };
  };
  const note = samplingNote(table);
  return {
    type: "chart",
    id: `chart.${slug(table.name)}`,
    title,
    caption: [note && `${note}.`, ...remarksOn(table)].filter(Boolean).join(" "),
    draw: () =>
      barChart(
        title,
        labelOfMetric(hasTimes ? rankedBy : "renders", name),
        hasTimes ? ["rank", "ms", "renders"] : ["renders", secondCount.heading],
        table.rows.map(barOf),
      ),
    table: fullTable(table, brief),
  };
}

export function operationCharts(tables: readonly Table[], wording: Wording): Block[] {
  const groups = [...groupBy(tables, ({ scenario, size }) => `${scenario}/${size}`).values()].map(
    (group): Block => ({
      type: "group",
      title: wording.titlesOf(group[0] as Table).group,
      blocks: group.map((table) => operationChart(table, wording)),
    }),
  );
  return tables.some(({ rows }) => rows.some(({ paired }) => paired))
    ? [text(whiskersIn(tables[0] as Table)), ...groups]
    : [...(tables.some(({ rows }) => rows.some(isTimed)) ? [text(ROUGH)] : []), ...groups];
}
