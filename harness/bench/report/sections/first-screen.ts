// The cards of a report: for each screen a conclusion, its finding and one chart.

import type { Metric } from "../../../core/metrics.ts";
import { labelOfMetric } from "../../../core/metrics.ts";
import { slug, unique } from "../../../core/results/keys.ts";
import type { HydrationFinding } from "../../../core/results/schema.ts";
import { byScenario, isTimed } from "../../../core/results/summary.ts";
import { type Bar, barChart, drawable } from "../../../report/charts.ts";
import { colourOf } from "../../../report/colours.ts";
import { type Block, type ChartBlock, type Finding, text } from "../../../report/document.ts";
import { formatMetric, listOf, ROUGH } from "../../../report/format.ts";
import {
  approachOf,
  labelAmong,
  MEMO_WORDS,
  nameOf,
  openingWith,
  variantWords,
} from "../../../report/names.ts";
import { cellId } from "../../../report/sections/tables.ts";
import type { Row, Table } from "../../results.ts";
import { fewFinding, fewSidesOf } from "../findings/few.ts";
import { countsHeading, streamHeading, updateHeading } from "../findings/heading.ts";
import { hydrationCard } from "../findings/hydration.ts";
import { sidesOf } from "../findings/sides.ts";
import { IN_TRANSITION, isTyping, typingHeading } from "../findings/typing.ts";
import { onMistakes } from "../findings/update.ts";
import { basisOf } from "../judge.ts";
import { inUsualOrder, namesOf } from "../names.ts";
import { byVariant, memoIn, variantOf } from "../variants.ts";
import {
  findingsWithTables,
  isPlayed,
  speedNote,
  typingBeside,
  type Variation,
  variationsIn,
  withMemoization,
} from "./answers.ts";
import { decisionTable } from "./decisions.ts";

/** The fastest first, unless `groups` gives the rows: those of one approach in each. */
function chartOf({ id, title }: Pick<Finding, "id" | "title">, table: Table, groups?: Row[][]): ChartBlock {
  const hasTimes = table.rows.some(isTimed);
  const count = isTyping(table) ? "blocking-renders" : "renders";
  const metric = hasTimes ? basisOf([table]) : count;
  const metrics = unique<Metric>([metric, count]);
  const cost = (row: Row): number => row.metrics[metric]?.value ?? Number.MAX_VALUE;
  const rows =
    groups?.flat() ?? table.rows.filter(({ store }) => !store.baseOf).sort((a, b) => cost(a) - cost(b));
  const stores = rows.map(({ store }) => store);
  const barOf = ({ store, cell, metrics: figures }: Row): Bar => ({
    label: labelAmong(store, stores),
    to: cellId({ cell }),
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
  const axis = labelOfMetric(metric) + (table.operation === IN_TRANSITION ? ", in a transition" : "");
  return {
    type: "chart",
    id: chartId,
    title,
    draw: () =>
      barChart(title, axis, [...(hasTimes ? ["ms"] : []), count.split("-")[0] as string], bars(), hasTimes),
    table: {
      type: "table",
      id: `table.${chartId}`,
      title,
      columns: ["store", ...metrics.map((name) => labelOfMetric(name))],
      wordColumns: [0],
      rows: rows.map((row) => [
        { text: labelAmong(row.store, stores), to: cellId(row) },
        ...metrics.map((name) =>
          row.cell.status === "ok" ? formatMetric(name, row.metrics[name], true) : row.cell.status,
        ),
      ]),
    },
  };
}

function cardOf(finding: Finding, table: Table, all: readonly Table[]): Finding {
  const few = isTyping(table) ? undefined : fewSidesOf(table);
  const sides = few ?? sidesOf(table);
  const ofVariant = byVariant(typingBeside(table, all)).find(
    ([one]) => one && variantOf(one)?.react === variantOf(table)?.react,
  );
  const heading = isTyping(table)
    ? typingHeading(ofVariant ?? [table])
    : sides
      ? (isPlayed(table) ? streamHeading : updateHeading)(table, sides)
      : countsHeading(table);
  const screen = all.filter(({ scenario, size }) => scenario === table.scenario && size === table.size);
  const sentences = few
    ? [...fewFinding(few, screen), ...onMistakes(table, few)]
    : [finding.opening, finding.text];
  const absent = unique(all.flatMap(({ rows }) => rows.map(({ store }) => store))).filter(
    (store) => !table.rows.some((row) => approachOf(row.store) === approachOf(store)),
  );
  return {
    ...finding,
    title: finding.title + (absent.length > 0 ? `; ${namesOf(absent, 3)} did not take part` : ""),
    heading,
    opening: undefined,
    text: sentences.join(" ").trim(),
    chart: chartOf(finding, table),
  };
}

/** The approaches that were measured in several ways to memoize, each in all of them. */
function variationCard({ tables, title: screen, findings }: Variation): Finding {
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
    chart: chartOf(subject, usual, groups),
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

/** More cards than these do not all stand open. */
const MOST_OPEN = 6;

/** The screens of a default run, and a user's own. */
const isUsual = ({ scenarioInfo }: Table): boolean => !scenarioInfo.kit || !!scenarioInfo.byDefault;

/** The findings that a report opens with, one for each usual screen, and the rest. */
function findingsIn(tables: readonly Table[], room: number): Record<"open" | "folded", [Finding, Table][]> {
  const found = findingsWithTables(tables);
  const all = inOrderOfInterest(found);
  const leading = all.filter((one) => isUsual(one[1]) && found.some((ofScreen) => ofScreen.at(-1) === one));
  const open = all.length > room && leading.length > 0 ? leading : all;
  return { open, folded: all.filter((one) => !open.includes(one)) };
}

const cardsOf = (found: readonly [Finding, Table][], tables: readonly Table[]): Finding[] =>
  found.map(([finding, table]) => cardOf(withMemoization(finding, [table]), table, tables));

const inGroup = (cards: Finding[]): Block[] => (cards.length > 0 ? [{ type: "group", blocks: cards }] : []);

interface Shown {
  tables: readonly Table[];
  everyWay: readonly Table[];
  hydration?: readonly HydrationFinding[];
}

const roomBeside = ({ hydration }: Shown): number => MOST_OPEN - Number(!!hydration);

export const otherScreens = (shown: Shown): Block[] =>
  inGroup(cardsOf(findingsIn(shown.tables, roomBeside(shown)).folded, shown.tables));

export const sideBySide = (everyWay: readonly Table[]): Block[] =>
  inGroup(variationsIn(everyWay).map(variationCard));

export function firstScreen(shown: Shown): Block[] {
  const { tables, everyWay, hydration = [] } = shown;
  if (everyWay.length === 0) return [];
  const cards = [...cardsOf(findingsIn(tables, roomBeside(shown)).open, tables), ...hydrationCard(hydration)];
  const screens = byScenario(everyWay);
  const decided = screens.length > MOST_OPEN && everyWay.some(isUsual) ? everyWay.filter(isUsual) : everyWay;
  const isRough = cards.some(({ chart }) => chart?.table.rows.some(([, ms]) => String(ms).startsWith("~")));
  const hasFloor = tables[0]?.rows.some(({ store }) => store.floor);
  const legend = [
    `A bar is the time of one update or key on ${tables[0]?.device}, and its whisker the 95% interval. One frame is 16.7 ms. In the page, a click on a bar shows its samples.`,
    "Drawn time includes layout and paint. A new page has just loaded, and a warmed one has been updated many times, which makes it faster.",
    ...(hasFloor ? ["Local state is wired by hand, to show the least that React can do."] : []),
    ...(isRough ? [ROUGH] : []),
  ];
  return [
    ...decisionTable(decided),
    ...inGroup(cards),
    ...(tables.some(({ rows }) => rows.some(isTimed)) ? [text(legend.join(" "))] : []),
    ...speedNote(tables),
  ];
}
