// Which comparisons stand for a run, where there is room for only a few.
import { groupBy, unique } from "../results/keys.ts";
import type { Table } from "../results/summary.ts";
import { mainOperation } from "./advice.ts";
import { sizesOf } from "./judge.ts";

const USUAL_SIZE = { plain: 1000, components: 100 };

/** The size that a scenario's finding is for. */
export function usualSize(tables: readonly Table[]): number {
  const usual = tables.every(({ scenarioInfo }) => scenarioInfo.twinOf)
    ? USUAL_SIZE.components
    : USUAL_SIZE.plain;
  const distance = ({ size }: Table): number => Math.abs(Math.log(size / usual));
  return tables.toSorted((a, b) => distance(a) - distance(b))[0]?.size ?? usual;
}

export const byScenario = (tables: readonly Table[]): Table[][] => [
  ...groupBy(tables, ({ scenario }) => scenario).values(),
];

/** The main operation of one scenario, at its usual size. */
export function headlineOf(tables: readonly Table[]): Table {
  const size = usualSize(tables);
  const atSize = tables.filter((table) => table.size === size);
  const main = mainOperation(unique(atSize.map(({ operationInfo }) => operationInfo)));
  return atSize.find(({ operationInfo }) => operationInfo === main) as Table;
}

const costOf = ({ rows, rankedBy }: Table): number =>
  Math.max(0, ...rows.map(({ metrics }) => (metrics[rankedBy] ?? metrics.renders)?.value ?? 0));

/**
 * One operation at each of its sizes: in plain markup and then with real components, if the run has a
 * scenario in both. Otherwise, that of the scenario whose headline costs most.
 */
export function pictured(all: readonly Table[]): Table[][] {
  const headlines = byScenario(all.filter(({ scenarioInfo }) => !scenarioInfo.isJourney)).map(headlineOf);
  for (const headline of headlines) {
    const plain = sizesOf(all, {
      scenario: headline.scenarioInfo.twinOf ?? "",
      operation: headline.operation,
    });
    if (plain.length > 0) return [plain, sizesOf(all, headline)];
  }
  const [costliest] = headlines.toSorted((a, b) => costOf(b) - costOf(a));
  return costliest ? [sizesOf(all, costliest)] : [];
}
