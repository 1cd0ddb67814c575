// The first screen: a sentence for each scenario, computed from its tables.
import { groupBy, slug, unique } from "../../results/keys.ts";
import { FRAME_MS } from "../../results/metrics.ts";
import type { Row, Table } from "../../results/summary.ts";
import { pairedRatio } from "../../stats/timing.ts";
import { mainOperation } from "../advice.ts";
import { isCandidate, screenOf } from "../budget.ts";
import type { Block } from "../document.ts";
import { formatCount, formatPercent, listOf, plural, roughly } from "../format.ts";
import { isJourney, journeyFinding } from "./journeys.ts";
import { contextVerdict, failsWithComponents, ranked } from "./verdict.ts";

const USUAL_SIZE = 1000;

const ms = (row: Row): number => row.metrics["update-ms"]?.value ?? Number.NaN;
const names = (rows: readonly Row[]): string => listOf(rows.map(({ store }) => store.id));
const ofFrame = (value: number): string => `${formatPercent(value / FRAME_MS)} of a 16.7 ms frame`;

const whenDrawn = ({ metrics }: Row): string =>
  metrics["frame-ms"] ? ` (${roughly(metrics["frame-ms"].value)} ms with layout and paint)` : "";

function whoLeads(table: Table): string {
  const rows = ranked(table);
  const [first] = rows as [Row];
  if (rows.length === 1)
    return `${first.store.id} takes ${roughly(ms(first))} ms, ${ofFrame(ms(first))}. There is nothing to rank it against.`;
  const leaders = rows.filter(({ rank }) => rank === 1);
  const lead = leaders.length > 1 ? `${names(leaders)} tie for the lead, from` : `${first.store.id} leads at`;
  const behind = (row: Row): string =>
    `${roughly(pairedRatio(row.cell.rounds, first.cell.rounds)?.value ?? ms(row) / ms(first))}× as long`;
  const next = rows[leaders.length];
  const last = rows.at(-1) as Row;
  if (!next)
    return `${names(leaders)} tie, at ${roughly(ms(first))} to ${roughly(ms(last))} ms: ${ofFrame(ms(last))} at most.`;
  const sharing = (row: Row): Row[] => rows.filter(({ rank }) => rank === row.rank);
  const [seconds, lasts] = [sharing(next), sharing(last)];
  const runnerUp =
    next.rank === last.rank
      ? ""
      : ` ${names(seconds)} ${seconds.length > 1 ? "tie next, from" : "comes next, at"} ${roughly(ms(next))} ms.`;
  const slowest =
    lasts.length > 1
      ? `${names(lasts)} tie for last, and take up to`
      : `The slowest, ${last.store.id}, takes`;
  return `${lead} ${roughly(ms(first))} ms.${runnerUp} ${slowest} ${behind(last)}: ${roughly(ms(last))} ms, ${ofFrame(ms(last))}${whenDrawn(last)}.`;
}

function whoRendersLeast({ rows }: Table): string {
  const counted = rows.filter(({ store, metrics }) => isCandidate(store) && metrics.renders);
  const renders = (row: Row): number => row.metrics.renders?.value ?? 0;
  const [least, most] = [Math.min(...counted.map(renders)), Math.max(...counted.map(renders))];
  const having = (count: number): string => names(counted.filter((row) => renders(row) === count));
  if (counted.length === 0) return "No approach that can be ranked has a result.";
  const range =
    least === most
      ? `${plural(least, "render")} with ${having(least)}.`
      : `from ${plural(least, "render")} with ${having(least)}, to ${formatCount(most)} with ${having(most)}.`;
  return `${range} Nothing was timed, and renders alone do not say what is faster.`;
}

/** The size that a report opens with. */
export function usualSize(sizes: readonly number[]): number {
  const distance = (size: number): number => Math.abs(Math.log(size / USUAL_SIZE));
  return sizes.toSorted((a, b) => distance(a) - distance(b))[0] ?? USUAL_SIZE;
}

function answer(tables: readonly Table[], all: readonly Table[]): Block {
  const sizes = unique(tables.map(({ size }) => size));
  const size = usualSize(sizes);
  const atSize = (wanted: number): Table[] => tables.filter((table) => table.size === wanted);
  const main = mainOperation(
    atSize(size).map((table) => ({ ...table, kind: table.operationInfo.kind })),
  ) as Table;
  const { title, sizeMeans } = main.scenarioInfo;

  const verdict = contextVerdict(atSize(size));
  const largest = Math.max(...sizes);
  const atLargest = largest > size ? contextVerdict(atSize(largest)) : undefined;
  const elsewhere =
    verdict?.fine && !main.scenarioInfo.twinOf && failsWithComponents(verdict.fine, main.scenario, all);
  const failed = unique(
    atSize(size).flatMap(({ rows }) =>
      rows.filter(({ cell }) => cell.status !== "ok").map(({ store }) => store.id),
    ),
  );
  return {
    type: "finding",
    id: `finding.${slug(main.scenario)}`,
    title: `${title}, ${formatCount(size)} ${sizeMeans}`,
    verdict:
      verdict &&
      [`${verdict.headline}, at ${screenOf(main, size)} on ${main.device}.`, elsewhere]
        .filter(Boolean)
        .join(" "),
    text: [
      verdict?.detail,
      `For ${main.operation}: ${ranked(main).length > 0 ? whoLeads(main) : whoRendersLeast(main)}`,
      atLargest && `At ${formatCount(largest)} ${sizeMeans}: ${atLargest.headline}. ${atLargest.detail}`,
      failed.length > 0 && `Not ranked where it did not work: ${listOf(failed)}.`,
    ]
      .filter(Boolean)
      .join("\n"),
  };
}

export function answers(tables: readonly Table[]): Block[] {
  return [...groupBy(tables, ({ scenario }) => scenario).values()].map((group) =>
    group.some(isJourney) ? journeyFinding(group) : answer(group, tables),
  );
}
