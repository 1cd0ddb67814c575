// What a run of scenarios ends with in the terminal.

import { isTimed, summarize } from "../../core/results/summary.ts";
import { type Block, text } from "../../report/document.ts";
import { plural, ROUGH } from "../../report/format.ts";
import { inOneLineEach, inOneScreen, MORE } from "../../report/one-screen.ts";
import { failureBlocks } from "../../report/sections/failures.ts";
import { briefTable, remarksOn } from "../../report/sections/tables.ts";
import type { Results, StoreInfo, Table } from "../results.ts";
import { usualChoice } from "./choice.ts";
import { hydrationFailures, hydrationSentences } from "./findings/hydration.ts";
import { answers, shortAnswers, speedNote } from "./sections/answers.ts";
import { breakEvenTables } from "./sections/break-even.ts";
import { hydrationBlocks } from "./sections/experiments.ts";
import { headlineTable } from "./sections/headline-table.ts";
import { NARROW, precisionBlocks } from "./sections/precision.ts";

/** The findings speak of the stores that the report opens with. */
const usualTables = (results: Results): Table[] => summarize(results, undefined, usualChoice(results.stores));

/** A default run's few further variants have their findings, and would be blank on the other screens. */
const onEveryScreen = ({ stores, settings }: Results): StoreInfo[] =>
  stores.filter(({ id, variant }) => settings?.memo || !variant?.memo || settings?.stores.includes(id));

/** Every table. */
export function details(results: Results, tables: readonly Table[]): Block[] {
  return [
    ...tables.flatMap((table) => [briefTable(table), ...remarksOn(table).map(text)]),
    ...(tables.some(({ rows }) => rows.some(isTimed)) ? [text(ROUGH)] : []),
    ...breakEvenTables(tables),
    ...failureBlocks(results),
    ...hydrationBlocks(results),
    ...(results.against ? [] : answers(usualTables(results))),
  ];
}

/** Between counting and timing. */
export function countsSoFar(results: Results): Block[] {
  const tables = summarize(results);
  return tables.length > 0 ? [headlineTable(tables, onEveryScreen(results)).block] : [];
}

/** What can be printed before the run ends. A gate's verdict stands in for it. */
export const findingsSoFar = (results: Results): Block[] =>
  results.against ? [] : shortAnswers(usualTables(results));

/** The answer, opening with `findingsSoFar`. */
export function summary(results: Results, tables: readonly Table[]): Block[] {
  const failures = [...failureBlocks(results), ...hydrationFailures(results.hydration ?? []).map(text)];
  if (tables.length === 0) return inOneScreen([failures]);
  const { block, shown } = headlineTable(tables, onEveryScreen(results));
  const findings = findingsSoFar(results);
  const rest = tables.length - shown.length;
  const precision = precisionBlocks(results, tables);
  const last = `Measured on ${tables[0]?.device}. ${rest > 0 ? `${plural(rest, "more comparison")}: ` : ""}${MORE}`;
  const ending = [...precision, ...(results.against ? [] : speedNote(tables)), text(last)];
  const [howPrecise] = precision.map((one) => ("title" in one ? one.title : "text" in one && one.text));
  const briefEnding = text(`${howPrecise ? `${howPrecise.replace(NARROW, "")} ` : ""}${last}`);
  // Those on one operation stand beside its figures in the report.
  const remarks = remarksOn({ rows: shown[0]?.rows ?? [], operation: "all" });
  const onServer = hydrationSentences(results.hydration ?? []).map(text);
  const opening = [
    ...findings,
    ...onServer,
    block,
    ...(remarks.length > 0 ? [text(remarks.join("\n"))] : []),
  ];
  const versions = [
    [...opening, ...breakEvenTables(tables), ...failures, ...ending],
    [...opening, ...failures, ...ending],
    [...findings, ...onServer, block, ...failures.map(inOneLineEach), ...ending],
    [...findings, ...onServer, block, ...failures.map(inOneLineEach), briefEnding],
  ];
  return inOneScreen(versions);
}
