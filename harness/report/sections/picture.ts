// The first screen: what one update costs, in plain markup beside real components.
import { groupBy, slug, unique } from "../../results/keys.ts";
import { FRAME_MS, type Metric } from "../../results/metrics.ts";
import type { StoreInfo } from "../../results/schema.ts";
import type { Table } from "../../results/summary.ts";
import { type Bar, barChart } from "../charts.ts";
import { bandChart, type Curve } from "../curve-charts.ts";
import { type ChartBlock, type Section, text } from "../document.ts";
import { formatCount, formatMetric, listOf, roughly } from "../format.ts";
import { pictured } from "../headlines.ts";
import { BASES, type Basis, basisOf, curvesOf, isCandidate, judge } from "../judge.ts";
import { fitOfGroup, namesOf, screenOf, spanOf, standingOf } from "../verdict.ts";
import { type Group, groupsOf, pointsOf } from "./picture-groups.ts";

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

/** One operation at each of its sizes, and the groups that are drawn for it. */
interface Panel {
  sizes: readonly Table[];
  last: Table;
  metric: Basis | "renders";
  curves: (Curve & Group)[];
}

function barsOf({ last, curves }: Panel, metrics: readonly Metric[]): Bar[] {
  return curves
    .map(({ label, colour, members, points }): Bar => {
      const rows = last.rows.filter(({ store }) => members.includes(store));
      const value = points.at(-1)?.value;
      return {
        label,
        colour,
        estimate: value === undefined ? undefined : { value },
        note: value === undefined ? rows[0]?.cell.status : undefined,
        columns: metrics.map((metric) => {
          const figures = rows.flatMap((row) => row.metrics[metric] ?? []);
          const write = metric === "renders" ? formatCount : roughly;
          return figures.length > 0 ? spanOf(figures, write).replace(" to ", "–") : "";
        }),
      };
    })
    .sort((a, b) => (b.estimate?.value ?? 0) - (a.estimate?.value ?? 0));
}

/** As opposed to a store that is drawn alone. */
const isGroup = ({ label, members }: Group): boolean => label !== members[0]?.id;
const hasGroups = ({ curves }: Panel): boolean => curves.some(isGroup);

function standingIn(panel: Panel): string {
  const judged = judge(panel.sizes, panel.last);
  if (!hasGroups(panel)) return standingOf(judged);
  return panel.curves
    .flatMap(({ label, members }) => {
      const fit = fitOfGroup(judged.filter(({ store }) => members.includes(store)));
      return fit ? `${label}: ${fit}.` : [];
    })
    .join(" ");
}

/** Such as "Stores: zustand and redux." */
const membersOf = ({ curves }: Panel): string[] =>
  curves
    .filter(isGroup)
    .map(({ label, members }) => `${label}: ${namesOf(members.map((store) => ({ store })))}.`);

export function pictureSection(all: readonly Table[], colourOf: (id: string) => string): Section {
  const operations = pictured(all);
  const tables = operations.flat();
  const everyStore = unique(tables.flatMap(({ rows }) => rows.map(({ store }) => store)));
  const stores = everyStore.some(isCandidate) ? everyStore.filter(isCandidate) : everyStore;
  const isTimed = tables.some(({ rows }) => rows.some(({ spread }) => spread));
  const panels = operations.map((sizes): Panel => {
    const [last, metric] = [sizes.at(-1) as Table, isTimed ? basisOf(sizes) : ("renders" as const)];
    const measured = curvesOf(sizes, ({ metrics }) => metrics[metric]);
    const curves = groupsOf(stores, measured, last).map((group) => ({
      ...group,
      colour: group.colour ?? colourOf(group.label),
      points: pointsOf(group, measured),
    }));
    return { sizes, last, metric, curves };
  });
  const drawn = ({ curves }: Panel): Curve[] => curves.filter(({ points }) => points.length > 0);
  const isCurved = (panel: Panel): boolean => isTimed && panel.sizes.length > 1 && drawn(panel).length > 0;
  const longestBar = Math.max(
    FRAME_MS,
    ...panels
      .flatMap((panel) => (isCurved(panel) ? [] : panel.curves))
      .flatMap(({ points }) => points.map(({ value }) => value)),
  );

  function chart(panel: Panel): ChartBlock {
    const { sizes, last, metric } = panel;
    const { scenario, scenarioInfo, operation, kit, size } = last;
    const title = `${scenario} ${operation}, ${isCurved(panel) ? `in ${kit ?? "its own markup"}` : screenOf(last, size)}`;
    const axis = metric === "renders" ? metric : AXES[metric];
    const beside: Metric[] = metric === "early-ms" ? ["first-ms"] : [];
    const standing = standingIn(panel);
    const shown: StoreInfo[] = panel.curves.flatMap(({ members }) => members);
    return {
      type: "chart",
      id: `picture.${slug(scenario)}`,
      title,
      verdict: standing
        ? `${isCurved(panel) ? `At ${screenOf(last, size)}. ` : ""}${standing}`
        : `${isTimed ? "One update" : "Renders for each update"}, at ${screenOf(last, size)}.`,
      caption: isCurved(panel) && !hasGroups(panel) ? whenOver(sizes) : undefined,
      footnote: membersOf(panel).join(" ") || undefined,
      svg: isCurved(panel)
        ? bandChart(title, { x: scenarioInfo.sizeMeans, y: axis }, drawn(panel), panels.flatMap(drawn))
        : barChart(
            title,
            axis,
            [isTimed ? "ms" : "renders", ...beside.map(() => "first")],
            barsOf(panel, [metric, ...beside]),
            isTimed ? 1.3 * longestBar : undefined,
          ),
      table: {
        type: "table",
        id: `table.picture.${slug(scenario)}`,
        title: `${title}: ${metric}`,
        columns: [
          "store",
          ...sizes.map((table) => `${formatCount(table.size)} ${scenarioInfo.sizeMeans}`),
          ...beside.map((name) => `${name} at ${formatCount(size)}`),
        ],
        wordColumns: [0],
        rows: shown.map((store) => [
          store.id,
          ...sizes.map(({ rows }) =>
            formatMetric(metric, rows.find((row) => row.store === store)?.metrics[metric], true),
          ),
          ...beside.map((name) =>
            formatMetric(name, last.rows.find((row) => row.store === store)?.metrics[name], true),
          ),
        ]),
      },
    };
  }

  const isContextAndStore = unique(stores.map(({ group }) => group === "context")).length > 1;
  const isGrouped = panels.some(hasGroups);
  const bases = listOf(unique(operations.map((sizes) => BASES[basisOf(sizes)])));
  const [first] = tables;
  const about = first && [
    `${first.operationInfo.title}${isTimed ? `, ${bases}, on ${first.device}` : ""}.`,
    isTimed && "The dashed line is a frame at 60 a second.",
    isGrouped && "A group is drawn at its median.",
    isGrouped && panels.some(isCurved) && "Its shade runs from its fastest member to its slowest.",
  ];
  return {
    id: "picture",
    title: isContextAndStore ? "Context or a store?" : "At a glance",
    blocks: about
      ? [{ type: "group", isPicture: true, blocks: panels.map(chart) }, text(about.filter(Boolean).join(" "))]
      : [],
  };
}
