// Which comparisons stand for a run, where there is room for only a few.

import { unique } from "../../core/results/keys.ts";
import { byScenario } from "../../core/results/summary.ts";
import { mainOperation } from "../plan/main-operation.ts";
import type { Table } from "../results.ts";
import { isInTransition } from "./findings/typing.ts";

const USUAL_SIZE = { plain: 1000, components: 100 };

/** The size that a scenario's finding is for. */
export function usualSize(tables: readonly Table[]): number {
  const usual = tables.every(({ scenarioInfo }) => scenarioInfo.twinOf)
    ? USUAL_SIZE.components
    : USUAL_SIZE.plain;
  const distance = ({ size }: Table): number => Math.abs(Math.log(size / usual));
  return tables.toSorted((a, b) => distance(a) - distance(b))[0]?.size ?? usual;
}

/** The main operation of one scenario, at its usual size. */
export function headlineOf(tables: readonly Table[]): Table {
  const size = usualSize(tables);
  const atSize = tables.filter((table) => table.size === size);
  // That is where stores differ in typing.
  const inTransition = atSize.find(isInTransition);
  const main =
    inTransition?.operationInfo ?? mainOperation(unique(atSize.map(({ operationInfo }) => operationInfo)));
  return atSize.find(({ operationInfo }) => operationInfo === main) as Table;
}

const costOf = ({ rows, rankedBy }: Table): number =>
  Math.max(0, ...rows.map(({ metrics }) => (metrics[rankedBy] ?? metrics.renders)?.value ?? 0));

/** The screen that stands for a run's memory: the costliest, and one that also ran with real components if any did. */
export function weighedScreen(all: readonly Table[]): Table | undefined {
  const headlines = byScenario(all).map(headlineOf);
  const twins = headlines.map(({ scenarioInfo }) => scenarioInfo.twinOf);
  const paired = headlines.filter(({ scenario }) => twins.includes(scenario));
  return (paired.length > 0 ? paired : headlines).toSorted((a, b) => costOf(b) - costOf(a))[0];
}
