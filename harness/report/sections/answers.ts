// The first screen: a sentence for each scenario, computed from its tables.
import { groupBy, slug, unique } from "../../results/keys.ts";
import { FRAME_MS } from "../../results/metrics.ts";
import type { StoreInfo } from "../../results/schema.ts";
import type { Row, Table } from "../../results/summary.ts";
import { pairedRatio } from "../../stats/timing.ts";
import { isCandidate, mainOperation } from "../advice.ts";
import type { Block } from "../document.ts";
import { formatCount, formatPercent, listOf, plural, roughly } from "../format.ts";

/** Half of a frame is left for layout, paint and the rest of the app. */
const COMFORTABLE_MS = FRAME_MS / 2;
/** When every approach is slow, one this close to the leader is not the cause. */
const CLOSE_TO_LEADER = 1.25;
const USUAL_SIZE = 1000;

const ms = (row: Row): number => row.metrics["update-ms"]?.value ?? Number.NaN;
const names = (rows: readonly Row[]): string => listOf(rows.map(({ store }) => store.id));
const ranked = ({ rows }: Table): Row[] => rows.filter(({ rank }) => rank !== undefined);
const ofFrame = (value: number): string => `${formatPercent(value / FRAME_MS)} of a 16.7 ms frame`;

const whenDrawn = ({ metrics }: Row): string =>
  metrics["frame-ms"] ? ` (${roughly(metrics["frame-ms"].value)} ms with layout and paint)` : "";

/** Context as React ships it, with no library. */
const isPlainContext = ({ group, packages }: StoreInfo): boolean =>
  group === "context" &&
  Object.keys(packages).every((name) => /^(react|react-dom|scheduler|react-compiler-runtime)$/.test(name));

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

const isQuick = (row: Row): boolean => (row.metrics["update-ms"]?.high ?? ms(row)) <= COMFORTABLE_MS;

function isFine(row: Row, table: Table): boolean {
  const bestOther = ranked(table).find(({ store }) => !isPlainContext(store));
  return isQuick(row) || (bestOther !== undefined && ms(row) <= CLOSE_TO_LEADER * ms(bestOther));
}

/** Whether some plain Context is good enough for every update of a screen. */
function contextVerdict(tables: readonly Table[]): { headline: string; detail: string } | undefined {
  const updates = tables.filter((table) => table.operationInfo.kind !== "mount" && ranked(table).length > 0);
  const contexts = unique(updates.flatMap(ranked).map(({ store }) => store)).filter(isPlainContext);
  const records = contexts
    .map((store) => ({
      store,
      cells: updates.flatMap((table) =>
        ranked(table)
          .filter((row) => row.store === store)
          .map((row) => ({ row, table })),
      ),
    }))
    .filter(({ cells }) => cells.length === updates.length)
    .map(({ store, cells }) => ({
      store,
      cells,
      slow: cells.filter(({ row, table }) => !isFine(row, table)).sort((a, b) => ms(b.row) - ms(a.row)),
    }));

  const fine = records
    .filter(({ slow }) => slow.length === 0)
    .sort((a, b) => a.store.effort - b.store.effort)[0];
  if (fine) {
    const isAlwaysQuick = fine.cells.every(({ row }) => isQuick(row));
    const detail = `With ${fine.store.id}, every measured update stays within half a frame${isAlwaysQuick ? "" : ", or within a quarter more than the best other approach"}.`;
    return { headline: "Context is fine", detail };
  }
  const [best] = records.sort((a, b) => ms(a.slow[0]?.row as Row) - ms(b.slow[0]?.row as Row));
  const worst = best?.slow[0];
  if (!worst) return undefined;
  const { low, high } = worst.row.metrics["update-ms"] ?? {};
  const interval = low === undefined || high === undefined ? "" : ` (${roughly(low)} to ${roughly(high)})`;
  const headline =
    ms(worst.row) > FRAME_MS
      ? "Context misses frames"
      : ms(worst.row) > COMFORTABLE_MS
        ? "Context leaves little room"
        : "Context needs more rounds to be called fine";
  return {
    headline,
    detail: `The best Context, ${best.store.id}, takes ${roughly(ms(worst.row))} ms${interval} for ${worst.table.operation}.`,
  };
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

function answer(tables: readonly Table[]): Block {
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
  const failed = unique(
    atSize(size).flatMap(({ rows }) =>
      rows.filter(({ cell }) => cell.status !== "ok").map(({ store }) => store.id),
    ),
  );
  return {
    type: "finding",
    id: `finding.${slug(main.scenario)}`,
    title: `${title}, ${formatCount(size)} ${sizeMeans}`,
    verdict: verdict && `${verdict.headline} here.`,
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
  return [...groupBy(tables, ({ scenario }) => scenario).values()].map(answer);
}
