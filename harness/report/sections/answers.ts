// A sentence for each scenario, computed from its tables.
import { slug, unique } from "../../results/keys.ts";
import { FRAME_MS } from "../../results/metrics.ts";
import type { Row, Table } from "../../results/summary.ts";
import { pairedRatio } from "../../stats/timing.ts";
import { isCandidate, screenOf } from "../budget.ts";
import type { Block } from "../document.ts";
import { asLonger, formatCount, formatPercent, listOf, plural, roughly } from "../format.ts";
import { byScenario, headlineOf } from "../headlines.ts";
import { isJourney, journeyFinding } from "./journeys.ts";
import { contextVerdict, failsWithComponents, ranked, type Verdict } from "./verdict.ts";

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
    asLonger(Math.max(1, pairedRatio(row.cell.rounds, first.cell.rounds)?.value ?? ms(row) / ms(first)));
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

/** Who leads a comparison, in few words. */
export function whoWins(table: Table): string {
  const leaders = ranked(table).filter(({ rank }) => rank === 1);
  const where = `at ${screenOf(table, table.size)}`;
  if (leaders.length === 0) return `Renders for each update, ${where}.`;
  if (ranked(table).length === 1)
    return `${names(leaders)} takes ${roughly(ms(leaders[0] as Row))} ms before layout and paint, ${where}.`;
  return `${names(leaders)} ${leaders.length > 1 ? "tie for the lead" : "leads"}, ${where}.`;
}

interface Parts {
  main: Table;
  verdict?: Verdict;
  elsewhere?: string | false;
  lead: string;
  larger?: Pick<Verdict, "headline" | "detail">;
  failed: string | false;
}

/** What is found about one scenario. */
function partsOf(tables: readonly Table[], all: readonly Table[]): Parts {
  const main = headlineOf(tables);
  const { size } = main;
  const atSize = (wanted: number): Table[] => tables.filter((table) => table.size === wanted);
  const verdict = contextVerdict(atSize(size));
  const largest = Math.max(...tables.map((table) => table.size));
  const atLargest = largest > size ? contextVerdict(atSize(largest)) : undefined;
  const failed = unique(
    atSize(size).flatMap(({ rows }) =>
      rows.filter(({ cell }) => cell.status !== "ok").map(({ store }) => store.id),
    ),
  );
  return {
    main,
    verdict,
    elsewhere:
      verdict?.fine && !main.scenarioInfo.twinOf && failsWithComponents(verdict.form, main.scenario, all),
    lead: `For ${main.operation}: ${ranked(main).length > 0 ? whoLeads(main) : whoRendersLeast(main)}`,
    larger: atLargest && {
      headline: `At ${formatCount(largest)} ${main.scenarioInfo.sizeMeans}: ${atLargest.headline}.`,
      detail: atLargest.detail,
    },
    failed: failed.length > 0 && `Not ranked where it did not work: ${listOf(failed)}.`,
  };
}

const sentences = (parts: readonly unknown[], between = " "): string => parts.filter(Boolean).join(between);

function answer(tables: readonly Table[], all: readonly Table[]): Block {
  const { main, verdict, elsewhere, lead, larger, failed } = partsOf(tables, all);
  const { title, sizeMeans } = main.scenarioInfo;
  return {
    type: "finding",
    id: `finding.${slug(main.scenario)}`,
    title: `${title}, ${formatCount(main.size)} ${sizeMeans}`,
    verdict:
      verdict &&
      sentences([`${verdict.headline}, at ${screenOf(main, main.size)} on ${main.device}.`, elsewhere]),
    text: sentences([verdict?.detail, lead, larger && `${larger.headline} ${larger.detail}`, failed], "\n"),
  };
}

export function answers(tables: readonly Table[]): Block[] {
  return byScenario(tables).map((group) =>
    group.some(isJourney) ? journeyFinding(group) : answer(group, tables),
  );
}

/** A line or two for each scenario. */
export function shortAnswers(all: readonly Table[]): string[] {
  return byScenario(all).map((tables) => {
    const { main, verdict, elsewhere, lead, larger } = partsOf(tables, all);
    const screen = screenOf(main, main.size);
    if (!verdict) return `${main.scenario}, ${screen}. ${lead}`;
    const warning = verdict.fine ? (verdict.slowForms ?? elsewhere) : verdict.detail;
    return sentences([`${main.scenario}, ${screen}: ${verdict.headline}.`, warning, larger?.headline]);
  });
}
