// The first screen: what one update costs, in plain markup beside real components.
import { storeCatalog } from "../../../stores/catalog.ts";
import { groupBy, slug, unique } from "../../results/keys.ts";
import { FRAME_MS } from "../../results/metrics.ts";
import type { Estimate, StoreInfo } from "../../results/schema.ts";
import type { Row, Table } from "../../results/summary.ts";
import { curvesOf } from "../advice.ts";
import { areDrawn, isCandidate, screenOf, surelyMissesFrames, timeOf } from "../budget.ts";
import { barChart, type Curve, scalingChart } from "../charts.ts";
import { type ChartBlock, type Section, text } from "../document.ts";
import { formatCount, formatMetric, listOf } from "../format.ts";
import { pictured } from "../headlines.ts";
import { whoWins } from "./answers.ts";
import { contextVerdict } from "./verdict.ts";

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

/** Who passes a frame, at the smallest size that shows it. A wide interval convicts nobody. */
function whoMisses(group: readonly Table[], stores: readonly StoreInfo[], isDrawn: boolean): string {
  const sized = group.toSorted((a, b) => a.size - b.size);
  const passing = (passes: (row: Row) => boolean): { id: string; at: string }[] =>
    sized
      .flatMap(({ rows, size, scenarioInfo }) =>
        rows
          .filter((row) => stores.includes(row.store) && passes(row))
          .map(({ store }) => ({ id: store.id, at: `${formatCount(size)} ${scenarioInfo.sizeMeans}` })),
      )
      .filter(({ id }, index, all) => all.findIndex((first) => first.id === id) === index);
  const sure = passing((row) => surelyMissesFrames(row, isDrawn));
  const unsure = passing((row) => (timeOf(row, isDrawn)?.value ?? 0) > FRAME_MS).filter(
    ({ id }) => !sure.some((entry) => entry.id === id),
  );
  const sentences = Object.entries({ "Over a frame": sure, "Too close to call": unsure })
    .filter(([, entries]) => entries.length > 0)
    .map(([lead, entries]) => {
      const parts = [...groupBy(entries, ({ at }) => at)].map(
        ([at, some]) => `${listOf(some.map(({ id }) => id))} at ${at}`,
      );
      return `${lead}: ${parts.join("; ")}.`;
    });
  return sentences.join(" ") || "Every approach shown stays within a frame.";
}

/** For this one update, where a scenario's finding speaks for all of its updates. */
function verdictOn(table: Table): string {
  const verdict = contextVerdict([table]);
  if (!verdict) return whoWins(table);
  const headline =
    verdict.fine === "close" ? `Context keeps up with the best as ${verdict.form.id}` : verdict.headline;
  return `${headline}, at ${screenOf(table, table.size)}.`;
}

export function pictureSection(all: readonly Table[], colourOf: (id: string) => string): Section {
  const panels = pictured(all);
  const tables = panels.flat();
  const named = panels.flatMap((group) => contextVerdict(group.slice(-1))?.form ?? []);
  const stores = unique([...mainApproaches(tables), ...named]);
  const isDrawn = areDrawn(tables);
  const isTimed = tables.some(({ rows }) => rows.some(({ spread }) => spread));
  const metric = !isTimed ? "renders" : isDrawn ? "frame-ms" : "update-ms";
  const cost = (row: Row): Estimate | undefined =>
    !stores.includes(row.store) ? undefined : isTimed ? timeOf(row, isDrawn) : row.metrics.renders;
  const curvesIn = (group: readonly Table[]): Curve[] =>
    [...curvesOf(group, cost)].map(([{ id }, points]) => ({ label: id, colour: colourOf(id), points }));
  const everyCurve = panels.flatMap(curvesIn);
  const axis = !isTimed ? "renders" : isDrawn ? "ms, with layout and paint" : "ms, before layout and paint";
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
    const curves = curvesIn(group);
    const bars = last.rows
      .filter(({ store }) => stores.includes(store))
      .sort((a, b) => (cost(a)?.value ?? Number.MAX_VALUE) - (cost(b)?.value ?? Number.MAX_VALUE))
      .map((row) => ({
        label: row.store.id,
        colour: colourOf(row.store.id),
        estimate: cost(row),
        note: row.cell.status === "ok" ? undefined : row.cell.status,
        columns: [formatMetric(metric, cost(row))],
      }));
    return {
      type: "chart",
      id: `picture.${slug(scenario)}`,
      title,
      verdict: verdictOn(last),
      caption: isTimed && curves.length > 0 ? whoMisses(group, stores, isDrawn) : undefined,
      svg:
        isCurved(group) && curves.length > 0
          ? scalingChart(title, { x: scenarioInfo.sizeMeans, y: axis }, curves, everyCurve)
          : barChart(title, axis, [isTimed ? "ms" : "renders"], bars, isTimed ? 1.3 * longestBar : undefined),
      table: {
        type: "table",
        id: `table.picture.${slug(scenario)}`,
        title: `${title}: ${metric}`,
        columns: ["store", ...group.map((table) => `${formatCount(table.size)} ${scenarioInfo.sizeMeans}`)],
        wordColumns: [0],
        rows: stores.map((store) => [
          store.id,
          ...group.map(({ rows }) =>
            formatMetric(metric, rows.find((row) => row.store === store)?.metrics[metric], true),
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
            `${first.operationInfo.title}${isTimed ? `, on ${first.device}. Whiskers are 95% intervals of each time alone, and the dashed line is a frame at 60 a second` : ""}.${groups.length > 1 ? " Forms of Context have warm colours." : ""}`,
          ),
        ]
      : [],
  };
}
