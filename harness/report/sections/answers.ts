// A sentence for each scenario, computed from its tables.
import { slug, unique } from "../../results/keys.ts";
import { type Row, ratioOf, type Table } from "../../results/summary.ts";
import type { Block } from "../document.ts";
import { asLonger, formatCount, listOf, plural, roughly } from "../format.ts";
import { byScenario, headlineOf } from "../headlines.ts";
import { BASES, isCandidate, type Judgement, judge, sizesOf } from "../judge.ts";
import { figuresOf, screenOf, standingOf } from "../verdict.ts";
import { isJourney, journeyFinding } from "./journeys.ts";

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
  const having = (count: number): string => names(counted.filter((row) => renders(row) === count));
  if (counted.length === 0) return "No approach that can be ranked has a result.";
  const range =
    least === most
      ? `${plural(least, "render")} with ${having(least)}.`
      : `from ${plural(least, "render")} with ${having(least)}, to ${formatCount(most)} with ${having(most)}.`;
  return `${range} Nothing was timed, and renders alone do not say what is faster.`;
}

const sentences = (parts: readonly unknown[], between = " "): string => parts.filter(Boolean).join(between);

const isAllWithin = (judged: readonly Judgement[]): boolean => judged.every(({ fit }) => fit === "within");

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
function partsOf(tables: readonly Table[]): Parts {
  const main = headlineOf(tables);
  const judged = judge(tables, main);
  const largest = sizesOf(tables, main).at(-1) as Table;
  const atLargest = largest === main ? "" : standingOf(judge(tables, largest));
  return {
    main,
    figures: judged.length > 0 ? figuresOf(judged) : "",
    standing: standingOf(judged),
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
  const onOthers = others.map(
    ({ table, judged }) =>
      `For ${table.operation}, ${BASES[(judged[0] as Judgement).basis]}: ${standingOf(judged)}`,
  );
  const isRestFine = others.length > 1 && others.every(({ judged }) => isAllWithin(judged));
  return {
    type: "finding",
    id: `finding.${slug(main.scenario)}`,
    title: `${main.scenarioInfo.title}, ${screenOf(main, main.size)}`,
    verdict: figures ? `${main.operationInfo.title}. ${figures}` : undefined,
    text: sentences(
      [
        standing,
        larger,
        ...(isRestFine ? ["On a warmed page, every other update is within a frame."] : onOthers),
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

/** A few lines for each scenario. */
export function shortAnswers(all: readonly Table[]): string[] {
  return byScenario(all).map((tables) => {
    const { main, figures, standing, lead, others, larger } = partsOf(tables);
    const missing = others.filter(({ judged }) => judged.some(({ fit }) => fit === "over"));
    return sentences([
      `${main.scenario}, ${screenOf(main, main.size)}.`,
      figures || lead,
      standing,
      larger,
      missing.length > 0 &&
        `Some are over a frame in ${listOf(missing.map(({ table }) => table.operation))}.`,
    ]);
  });
}
