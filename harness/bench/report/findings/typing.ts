// Who keeps a text box responsive. The counts say who blocks a key, since keys that queue scatter widely in time.
import { geometricMean } from "simple-statistics";
import { KEYS_APART_MS } from "../../../core/metrics.ts";
import { isCandidate } from "../../../core/results/summary.ts";
import { formatCount, listOf, plural, roughly } from "../../../report/format.ts";
import type { Row, StoreInfo, Table } from "../../results.ts";
import { familiesOf } from "../names.ts";

/** The operations of the built-in search, and what each stands for. */
export const IN_TRANSITION = "type-transition";
const DEFERRED = "type-deferred";
const WAYS: Record<string, string> = {
  type: "Set at once",
  [IN_TRANSITION]: "In startTransition",
  [DEFERRED]: "Read through useDeferredValue",
};

export const isTyping = ({ operationInfo }: Table): boolean => operationInfo.kind === "typing";

/** A user's scenario may have an operation of that name which is something else. */
export const isInTransition = ({ operation, scenarioInfo }: Table): boolean =>
  operation === IN_TRANSITION && !!scenarioInfo.kit;

const countOf = ({ metrics }: Row, metric: "renders" | "blocking-renders"): number =>
  metrics[metric]?.value ?? 0;

/** Those that leave most of a key's renders for later, and those that do not. */
export function whoBlocks({ rows }: Table): Record<"yielding" | "blocking", Row[]> {
  const counted = rows.filter(({ store, metrics }) => isCandidate(store) && metrics.renders);
  const yielding = counted.filter((row) => countOf(row, "blocking-renders") < countOf(row, "renders") / 2);
  return { yielding, blocking: counted.filter((row) => !yielding.includes(row)) };
}

const storesOf = (rows: readonly Row[]): StoreInfo[] => rows.map(({ store }) => store);

const namesIn = (table: Table, rows: readonly Row[]): string[] =>
  familiesOf(storesOf(rows), storesOf(table.rows));

function typicalOf(rows: readonly Row[], metric: "input-ms" | "catch-up-ms"): number | undefined {
  const times = rows.flatMap(({ metrics }) => metrics[metric]?.value ?? []);
  return times.length > 0 ? geometricMean(times) : undefined;
}

/** Such as "shows in 4 ms". */
function whatKeyDoes(rows: readonly Row[]): string {
  const ms = typicalOf(rows, "input-ms");
  if (ms !== undefined) return ms > KEYS_APART_MS ? "falls behind the typist" : `shows in ${roughly(ms)} ms`;
  const counts = rows.map((row) => countOf(row, "blocking-renders"));
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return `waits for ${least < most ? `${formatCount(least)} to ` : ""}${plural(most, "render")}`;
}

function onOneWay(table: Table): string[] {
  const groups = Object.values(whoBlocks(table)).filter(({ length }) => length > 0);
  const who = (rows: readonly Row[]): string =>
    groups.length === 1 && rows.length > 2 ? "any of them" : listOf(namesIn(table, rows), 3);
  const way = (table.scenarioInfo.kit && WAYS[table.operation]) || `In "${table.operationInfo.title}"`;
  const clauses = groups.map((rows) => `${whatKeyDoes(rows)} with ${who(rows)}`);
  return clauses.length > 0
    ? [`${way}, a key ${clauses.join(", and ").replace(/(shows in .*and )shows /, "$1")}.`]
    : [];
}

/** Deferring moves the work, and saves none of it. */
function onCatchingUp(tables: readonly Table[]): string[] {
  const [later, atOnce] = (["yielding", "blocking"] as const).map((group) =>
    typicalOf(
      tables.flatMap((table) => whoBlocks(table)[group]),
      "catch-up-ms",
    ),
  );
  if (later === undefined) return [];
  const against = atOnce === undefined ? "" : `, against ${roughly(atOnce)} ms otherwise`;
  return [`A deferred list is ${roughly(later)} ms behind the last key${against}.`];
}

/** From a screen's operations of typing, in one variant. */
export function typingFinding(tables: readonly Table[]): string[] {
  // Where there is little room, a store in a transition shows what setting the query at once costs.
  return [...tables.slice(-2).flatMap(onOneWay), ...onCatchingUp(tables)];
}

export function typingHeading(tables: readonly Table[]): string {
  const [transition, deferred] = [IN_TRANSITION, DEFERRED].map((id) =>
    tables.find(({ operation, scenarioInfo }) => operation === id && scenarioInfo.kit),
  );
  const table = transition ?? (tables[0] as Table);
  const { yielding, blocking } = whoBlocks(table);
  const where = transition ? "In a transition, the" : "The";
  if (blocking.length === 0) return `${where} box stays responsive with every approach`;
  const mended = deferred && whoBlocks(deferred).blocking.length === 0;
  if (yielding.length === 0)
    return mended ? "Keys wait for the list, unless it is deferred" : "Keys wait for the list";
  const rest = mended ? "; the others need useDeferredValue" : "";
  return `${where} box stays responsive with ${listOf(namesIn(table, yielding), 3)}${rest}`;
}
