// A finding for each screen, and for each stream.

import { slug } from "../../../core/results/keys.ts";
import { type Basis, byScenario, isTimed } from "../../../core/results/summary.ts";
import { type Block, type Finding, text } from "../../../report/document.ts";
import { roughly } from "../../../report/format.ts";
import { variantWords } from "../../../report/names.ts";
import { mainOperation } from "../../plan/main-operation.ts";
import type { Table } from "../../results.ts";
import { streamFinding } from "../findings/stream.ts";
import { updateFinding } from "../findings/update.ts";
import { headlineOf } from "../headlines.ts";
import { basisOf } from "../judge.ts";
import { memoizationOf, operationWords, screenTitle } from "../names.ts";
import { byVariant, variantOf } from "../variants.ts";

const WARMED: Record<Basis, string> = {
  "early-ms": "",
  "frame-ms": " (on a warmed page)",
  "update-ms": " (script time alone, on a warmed page)",
};

/** It names the operation, unless that is the scenario's first update. */
function titleOf(table: Table): string {
  const { scenarioInfo, operationInfo, rows } = table;
  const isUsual = operationInfo.kind === "update" && operationInfo === mainOperation(scenarioInfo.operations);
  const variant = variantOf(table);
  return `${screenTitle(table)}${variant ? `, on ${variantWords(variant)}` : ""}${isUsual ? "" : `: ${operationWords(table)}`}${rows.some(isTimed) ? WARMED[basisOf([table])] : ""}`;
}

/** The tables of one scenario that its findings rest on: the main operation, and then any other that is a stream. */
function answeredIn(tables: readonly Table[]): Table[] {
  const main = headlineOf(tables);
  const isStream = ({ size, operationInfo }: Table): boolean =>
    size === main.size && operationInfo.kind === "stream";
  return [main, ...tables.filter((table) => table !== main && isStream(table))];
}

export const isPlayed = ({ operationInfo, rows }: Table): boolean =>
  operationInfo.kind === "stream" && rows.some(isTimed);

function findingsOfVariant(tables: readonly Table[], order: number): [Finding, Table][] {
  return tables.flatMap((table, place): [Finding, Table][] => {
    const { scenario, operation } = table;
    const [opening, ...rest] = isPlayed(table)
      ? streamFinding(table)
      : place === 0
        ? updateFinding(table)
        : [];
    const variant = order === 0 ? [] : Object.entries(variantOf(table) ?? {}).map((entry) => entry.join("-"));
    const id = `finding.${slug([scenario, ...(place === 0 ? [] : [operation]), ...variant].join("/"))}`;
    return opening
      ? [[{ type: "finding", id, title: titleOf(table), opening, text: rest.join(" ") }, table]]
      : [];
  });
}

/** For each screen in each variant: its findings, each with the table that it rests on. */
export const findingsWithTables = (tables: readonly Table[]): [Finding, Table][][] =>
  byScenario(tables).flatMap((screen) => byVariant(answeredIn(screen)).map(findingsOfVariant));

const findingsIn = (tables: readonly Table[]): Finding[] =>
  findingsWithTables(tables)
    .flat()
    .map(([finding]) => finding);

/** A finding that is read, or copied, alone says what it holds for. */
export const withMemoization = (finding: Finding, tables: readonly Table[]): Finding => ({
  ...finding,
  title: `${finding.title}; ${memoizationOf(tables)}`,
});

export const answers = (tables: readonly Table[]): Finding[] =>
  findingsIn(tables).map((finding) => withMemoization(finding, tables));

/** Rounds that are this many times apart met the machine at different speeds. */
const MUCH_CHANGED = 1.3;

export function speedNote(tables: readonly Table[]): Block[] {
  const changes = tables.map((table) => {
    const levels = table.pairing("early-ms")?.levels ?? [1];
    return Math.max(...levels) / Math.min(...levels);
  });
  const most = Math.max(1, ...changes);
  return most >= MUCH_CHANGED
    ? [
        text(
          `The machine's speed varied ${roughly(most)}-fold during the run. Milliseconds follow that, and the ratios hold.`,
        ),
      ]
    : [];
}

/** For a terminal. */
export function shortAnswers(tables: readonly Table[]): Block[] {
  const items = findingsIn(tables).map(({ title, opening, text }) => `${title}. ${opening} ${text}`.trim());
  const title = `For components ${memoizationOf(tables)}:`;
  return items.length > 0 ? [{ type: "list", title, items }, ...speedNote(tables)] : [];
}
