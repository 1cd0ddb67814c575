// The first screen: what one update costs, in plain markup beside real components.
import { groupBy, slug, unique } from "../../results/keys.ts";
import { FRAME_MS, type Metric } from "../../results/metrics.ts";
import type { StoreInfo } from "../../results/schema.ts";
import { type Basis, isCandidate, isTimed, type Table } from "../../results/summary.ts";
import { type Bar, barChart } from "../charts.ts";
import { bandChart, type Curve } from "../curve-charts.ts";
import { type ChartBlock, type Section, text } from "../document.ts";
import { formatCount, formatMetric, listOf, ROUGH, roughly } from "../format.ts";
import { pictured } from "../headlines.ts";
import { AXES, BASES, basisOf, curvesOf, judge } from "../judge.ts";
import { inUsualOrder, namesOf, screenOf } from "../names.ts";
import { fitOfGroup, spanOf, standingOf } from "../verdict.ts";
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
  ].map(([size, some]) => `${namesOf(inUsualOrder(some.map(({ store }) => store)))} at ${size}`);
  return parts.length > 0 ? `First over a frame: ${parts.join("; ")}.` : undefined;
}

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

/** The largest size at which the times are not all too rough to judge. */
const judgedSize = ({ sizes, last, curves }: Panel): Table =>
  sizes.findLast((table) =>
    judge(sizes, table).some(
      ({ store, together }) => together && curves.some(({ members }) => members.includes(store)),
    ),
  ) ?? last;

function standingIn(panel: Panel): string {
  const judged = judge(panel.sizes, judgedSize(panel));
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
  curves.filter(isGroup).map(({ label, members }) => `${label}: ${namesOf(inUsualOrder(members))}.`);

export function pictureSection(all: readonly Table[], colourOf: (id: string) => string): Section {
  const operations = pictured(all);
  const tables = operations.flat();
  const everyStore = unique(tables.flatMap(({ rows }) => rows.map(({ store }) => store)));
  const stores = everyStore.some(isCandidate) ? everyStore.filter(isCandidate) : everyStore;
  const hasTimes = tables.some(({ rows }) => rows.some(isTimed));
  const panels = operations.map((sizes): Panel => {
    const [last, metric] = [sizes.at(-1) as Table, hasTimes ? basisOf(sizes) : ("renders" as const)];
    const measured = curvesOf(sizes, ({ metrics }) => metrics[metric]);
    const curves = groupsOf(stores, measured, last).map((group) => ({
      ...group,
      colour: group.colour ?? colourOf(group.label),
      points: pointsOf(group, measured),
    }));
    return { sizes, last, metric, curves };
  });
  const drawn = ({ curves }: Panel): Curve[] => curves.filter(({ points }) => points.length > 0);
  const isCurved = (panel: Panel): boolean => hasTimes && panel.sizes.length > 1 && drawn(panel).length > 0;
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
    const inTable: Metric[] = last.rankedBy === "early-ms" ? ["early-ratio", ...beside] : beside;
    const standing = standingIn(panel);
    const shown: StoreInfo[] = panel.curves.flatMap(({ members }) => members);
    return {
      type: "chart",
      id: `picture.${slug(scenario)}`,
      title,
      verdict: standing
        ? `${isCurved(panel) ? `At ${screenOf(last, judgedSize(panel).size)}. ` : ""}${standing}`
        : `${hasTimes ? "One update" : "Renders for each update"}, at ${screenOf(last, size)}.`,
      caption: isCurved(panel) && !hasGroups(panel) ? whenOver(sizes) : undefined,
      footnote: membersOf(panel).join(" ") || undefined,
      svg: isCurved(panel)
        ? bandChart(title, { x: scenarioInfo.sizeMeans, y: axis }, drawn(panel), panels.flatMap(drawn))
        : barChart(
            title,
            axis,
            [hasTimes ? "ms" : "renders", ...beside.map(() => "first")],
            barsOf(panel, [metric, ...beside]),
            hasTimes ? 1.3 * longestBar : undefined,
          ),
      table: {
        type: "table",
        id: `table.picture.${slug(scenario)}`,
        title: `${title}: ${metric}`,
        columns: [
          "store",
          ...sizes.map((table) => `${formatCount(table.size)} ${scenarioInfo.sizeMeans}`),
          ...inTable.map((name) => `${name} at ${formatCount(size)}`),
        ],
        wordColumns: [0],
        rows: shown.map((store) => [
          store.id,
          ...sizes.map(({ rows }) =>
            formatMetric(metric, rows.find((row) => row.store === store)?.metrics[metric], true),
          ),
          ...inTable.map((name) =>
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
    `${first.operationInfo.title}${hasTimes ? `, ${bases}, on ${first.device}` : ""}.`,
    hasTimes && "The dashed line is a frame at 60 a second.",
    hasTimes && ROUGH,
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
