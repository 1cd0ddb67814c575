// A sentence for each scenario, computed from its tables.
import { slug, unique } from "../../results/keys.ts";
import { type Row, ratioOf, type Table } from "../../results/summary.ts";
import type { Block } from "../document.ts";
import { asLonger, formatCount, listOf, plural, roughly } from "../format.ts";
import { byScenario, headlineOf } from "../headlines.ts";
import { BASES, type Fit, isCandidate, type Judgement, judge, sizesOf } from "../judge.ts";
import { screenOf, standingOf, timesOf } from "../verdict.ts";
import { isJourney } from "./causes.ts";
import { journeyFinding } from "./journeys.ts";

const ranked = ({ rows }: Table): Row[] => rows.filter(({ rank }) => rank !== undefined);
const ms = (row: Row): number => row.metrics["update-ms"]?.value ?? Number.NaN;
const names = (rows: readonly Row[]): string => listOf(rows.map(({ store }) => store.id));

function whoLeads(table: Table): string {
  const rows = ranked(table);
  const [first] = rows as [Row];
  if (rows.length === 1)
    return `${first.store.id} takes ${roughly(ms(first))} ms. There is nothing to rank it against.`;
  const leaders = rows.filter(({ rank }) => rank === 1);
  const lead = leaders.length > 1 ? `${names(leaders)} tie for the lead, from` : `${first.store.id} leads at`;
  const behind = (row: Row): string =>
    asLonger(Math.max(1, ratioOf(row.cell, first.cell)?.value ?? ms(row) / ms(first)));
  const next = rows[leaders.length];
  const last = rows.at(-1) as Row;
  if (!next) return `${names(leaders)} tie, at ${roughly(ms(first))} to ${roughly(ms(last))} ms.`;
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
  return `${lead} ${roughly(ms(first))} ms.${runnerUp} ${slowest} ${behind(last)}: ${roughly(ms(last))} ms.`;
}

function whoRendersLeast({ rows }: Table): string {
  const counted = rows.filter(({ store, metrics }) => isCandidate(store) && metrics.renders);
  const renders = (row: Row): number => row.metrics.renders?.value ?? 0;
  const [least, most] = [Math.min(...counted.map(renders)), Math.max(...counted.map(renders))];
  const rendering = (count: number): string => names(counted.filter((row) => renders(row) === count));
  if (counted.length === 0) return "No approach that can be ranked has a result.";
  const range =
    least === most
      ? `${plural(least, "render")} with ${rendering(least)}.`
      : `from ${plural(least, "render")} with ${rendering(least)}, to ${formatCount(most)} with ${rendering(most)}.`;
  return `${range} Nothing was timed, and renders alone do not say what is faster.`;
}

const sentences = (parts: readonly unknown[], between = " "): string => parts.filter(Boolean).join(between);

const having = (others: Parts["others"], wanted: Fit): Parts["others"] =>
  others.filter(({ judged }) => judged.some(({ fit }) => fit === wanted));

const operationsOf = (others: Parts["others"]): string => listOf(others.map(({ table }) => table.operation));

/** Those that somebody misses in full, and the rest in one sentence. */
function onOtherUpdates(others: Parts["others"]): string[] {
  const missed = having(others, "over");
  const rest = others.filter((other) => !missed.includes(other));
  const close = having(rest, "too-close");
  const which = missed.length > 0 ? "the remaining updates" : "the screen's other updates";
  const ending =
    close.length > 0
      ? `On a warmed page, no approach is surely over a frame in ${which}. Some are too close to call in ${operationsOf(close)}.`
      : `On a warmed page, every approach is within a frame in ${which}.`;
  return [
    ...missed.map(
      ({ table, judged }) =>
        `For ${table.operation}, ${BASES[judged[0]?.basis ?? "frame-ms"]}: ${standingOf(judged)}`,
    ),
    ...(rest.length > 0 ? [ending] : []),
  ];
}

interface Parts {
  main: Table;
  /** For the main operation: the figures, and then who fits in a frame. Empty if nothing was timed. */
  figures: string;
  standing: string;
  lead: string;
  /** The screen's other updates, and the main one at the largest size. */
  others: { table: Table; judged: Judgement[] }[];
  larger?: string;
}

/** What is found about one scenario. */
function partsOf(tables: readonly Table[], mostNames?: number): Parts {
  const main = headlineOf(tables);
  const judged = judge(tables, main);
  const largest = sizesOf(tables, main).at(-1) as Table;
  const atLargest = largest === main ? "" : standingOf(judge(tables, largest), mostNames);
  return {
    main,
    figures: judged.length > 0 ? timesOf(judged, main) : "",
    standing: standingOf(judged, mostNames),
    lead:
      ranked(main).length > 0
        ? `Ranked by update-ms, warm and undrawn: ${whoLeads(main)}`
        : `For ${main.operation}: ${whoRendersLeast(main)}`,
    others: tables
      .filter((table) => table.size === main.size && table !== main && table.operationInfo.kind !== "mount")
      .map((table) => ({ table, judged: judge(tables, table) }))
      .filter((other) => other.judged.length > 0),
    larger: atLargest && `At ${formatCount(largest.size)} ${main.scenarioInfo.sizeMeans}: ${atLargest}`,
  };
}

function answer(tables: readonly Table[]): Block {
  const { main, figures, standing, lead, others, larger } = partsOf(tables);
  const failed = unique(
    tables
      .filter(({ size }) => size === main.size)
      .flatMap(({ rows }) => rows.filter(({ cell }) => cell.status !== "ok").map(({ store }) => store.id)),
  );
  const { title, sizeMeans } = main.scenarioInfo;
  const screen = title.includes(main.kit ?? "")
    ? `${formatCount(main.size)} ${sizeMeans}`
    : screenOf(main, main.size);
  return {
    type: "finding",
    id: `finding.${slug(main.scenario)}`,
    title: `${title}, ${screen}`,
    verdict: figures ? `${main.operationInfo.title}. ${figures}` : undefined,
    text: sentences(
      [
        standing,
        larger,
        ...onOtherUpdates(others),
        lead,
        failed.length > 0 && `Not ranked where it did not work: ${listOf(failed)}.`,
      ],
      "\n",
    ),
  };
}

export function answers(tables: readonly Table[]): Block[] {
  return byScenario(tables).map((group) => (group.some(isJourney) ? journeyFinding(group) : answer(group)));
}

/** Longer lists would crowd the table of stores off a terminal's screen. */
const LONGEST_LIST = 8;

/** A few lines for each scenario. */
export function shortAnswers(all: readonly Table[]): string[] {
  return byScenario(all).map((tables) => {
    const { main, figures, standing, lead, others, larger } = partsOf(tables, LONGEST_LIST);
    const missed = having(others, "over");
    return sentences([
      `${main.scenario}, ${screenOf(main, main.size)}.`,
      figures || lead,
      standing,
      larger,
      missed.length > 0 && `Some are over a frame in ${operationsOf(missed)}.`,
    ]);
  });
}
