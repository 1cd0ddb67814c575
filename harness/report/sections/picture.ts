// The first screen: what one update costs, in plain markup beside real components.
import { storeCatalog } from "../../../stores/catalog.ts";
import { groupBy, slug, unique } from "../../results/keys.ts";
import { FRAME_MS, type Metric } from "../../results/metrics.ts";
import type { Estimate, StoreInfo } from "../../results/schema.ts";
import type { Row, Table } from "../../results/summary.ts";
import { barChart, type Curve, scalingChart } from "../charts.ts";
import { type ChartBlock, type Section, text } from "../document.ts";
import { formatCount, formatMetric, listOf } from "../format.ts";
import { pictured } from "../headlines.ts";
import { BASES, type Basis, basisOf, curvesOf, isCandidate, judge } from "../judge.ts";
import { namesOf, screenOf, standingOf } from "../verdict.ts";

const MOST_SHOWN = 9;

/** All of a few stores. Of many, the user's own and those of the default run, if it has any. */
function mainApproaches(tables: readonly Table[]): StoreInfo[] {
  const all = unique(tables.flatMap(({ rows }) => rows.map(({ store }) => store)));
  const candidates = all.some(isCandidate) ? all.filter(isCandidate) : all;
  if (candidates.length <= MOST_SHOWN) return candidates;
  const main = candidates.filter(
    ({ id, group }) => group === "custom" || storeCatalog.some((entry) => entry.byDefault && entry.id === id),
  );
  return (main.length > 1 ? main : candidates).slice(0, MOST_SHOWN + 3);
}

/** The smallest size at which each approach is over a frame. */
function whenOver(group: readonly Table[]): string | undefined {
  const over = group
    .flatMap((table) =>
      judge(group, table).flatMap(({ store, fit }) => (fit === "over" ? { store, table } : [])),
    )
    .filter(({ store }, index, all) => all.findIndex((first) => first.store === store) === index);
  const parts = [
    ...groupBy(over, ({ table }) => `${formatCount(table.size)} ${table.scenarioInfo.sizeMeans}`),
  ].map(([size, some]) => `${namesOf(some)} at ${size}`);
  return parts.length > 0 ? `First over a frame: ${parts.join("; ")}.` : undefined;
}

const AXES: Record<Basis, string> = {
  "early-ms": "early-ms: a new page, drawn",
  "frame-ms": "frame-ms: a warmed page, drawn",
  "update-ms": "update-ms: warmed, and not drawn",
};

export function pictureSection(all: readonly Table[], colourOf: (id: string) => string): Section {
  const panels = pictured(all);
  const tables = panels.flat();
  const stores = mainApproaches(tables);
  const isTimed = tables.some(({ rows }) => rows.some(({ spread }) => spread));
  const metricOf = (group: readonly Table[]): Basis | "renders" => (isTimed ? basisOf(group) : "renders");
  const curvesIn = (group: readonly Table[]): Curve[] =>
    [
      ...curvesOf(group, ({ store, metrics }) =>
        stores.includes(store) ? metrics[metricOf(group)] : undefined,
      ),
    ].map(([{ id }, points]) => ({ label: id, colour: colourOf(id), points }));
  const everyCurve = panels.flatMap(curvesIn);
  const isCurved = (group: readonly Table[]): boolean => isTimed && group.length > 1;
  const longestBar = Math.max(
    FRAME_MS,
    ...panels
      .flatMap((group) => (isCurved(group) ? [] : curvesIn(group)))
      .flatMap(({ points }) => points.map(({ value }) => value)),
  );

  function panel(group: readonly Table[]): ChartBlock {
    const last = group.at(-1) as Table;
    const { scenario, scenarioInfo, operation, kit, size } = last;
    const title = `${scenario} ${operation}, ${isCurved(group) ? `in ${kit ?? "its own markup"}` : screenOf(last, size)}`;
    const metric = metricOf(group);
    const axis = metric === "renders" ? metric : AXES[metric];
    const beside: Metric[] = metric === "early-ms" ? ["first-ms"] : [];
    const cost = ({ metrics }: Row): Estimate | undefined => metrics[metric];
    const standing = standingOf(judge(group, last));
    const curves = curvesIn(group);
    const bars = last.rows
      .filter(({ store }) => stores.includes(store))
      .sort((a, b) => (cost(a)?.value ?? Number.MAX_VALUE) - (cost(b)?.value ?? Number.MAX_VALUE))
      .map((row) => ({
        label: row.store.id,
        colour: colourOf(row.store.id),
        estimate: cost(row),
        note: row.cell.status === "ok" ? undefined : row.cell.status,
        columns: [metric, ...beside].map((shown) => formatMetric(shown, row.metrics[shown])),
      }));
    return {
      type: "chart",
      id: `picture.${slug(scenario)}`,
      title,
      verdict: standing
        ? `${isCurved(group) ? `At ${screenOf(last, size)}: ` : ""}${standing}`
        : `${isTimed ? "One update" : "Renders for each update"}, at ${screenOf(last, size)}.`,
      caption: isCurved(group) ? whenOver(group) : undefined,
      svg:
        isCurved(group) && curves.length > 0
          ? scalingChart(title, { x: scenarioInfo.sizeMeans, y: axis }, curves, everyCurve)
          : barChart(
              title,
              axis,
              [isTimed ? "ms" : "renders", ...beside.map(() => "first")],
              bars,
              isTimed ? 1.3 * longestBar : undefined,
            ),
      table: {
        type: "table",
        id: `table.picture.${slug(scenario)}`,
        title: `${title}: ${metric}`,
        columns: [
          "store",
          ...group.map((table) => `${formatCount(table.size)} ${scenarioInfo.sizeMeans}`),
          ...beside.map((name) => `${name} at ${formatCount(size)}`),
        ],
        wordColumns: [0],
        rows: stores.map((store) => [
          store.id,
          ...group.map(({ rows }) =>
            formatMetric(metric, rows.find((row) => row.store === store)?.metrics[metric], true),
          ),
          ...beside.map((name) =>
            formatMetric(name, last.rows.find((row) => row.store === store)?.metrics[name], true),
          ),
        ]),
      },
    };
  }

  const groups = unique(stores.map(({ group }) => group === "context"));
  const [first] = tables;
  return {
    id: "picture",
    title: groups.length > 1 ? "Context or a store?" : "At a glance",
    blocks: first
      ? [
          { type: "group", isPicture: true, blocks: panels.map(panel) },
          text(
            `${first.operationInfo.title}${isTimed ? `, ${listOf(unique(panels.map((group) => BASES[basisOf(group)])))}, on ${first.device}. Whiskers are 95% intervals of each time alone, and the dashed line is a frame at 60 a second` : ""}.${groups.length > 1 ? " Forms of Context have warm colours." : ""}`,
          ),
        ]
      : [],
  };
}
