import type { Bench, CellQuery, Measured } from "../../../scenarios/claims/claim.ts";
import experiment from "../../../scenarios/claims/scenario.ts";
import { isExact } from "../../core/metrics.ts";
import type { Config } from "../../core/options/table.ts";
import type { ClaimFinding } from "../../core/results/schema.ts";
import { summarize } from "../../core/results/summary.ts";
import type { Driver } from "../../core/run/driver.ts";
import { inPackage, readSource } from "../../core/support/paths.ts";
import { measureInMemory } from "../measure/measure.ts";
import { type Contender, resolveContenders } from "../plan/contenders.ts";
import { makePlan, type Plan } from "../plan/plan.ts";
import { describeScenario } from "../plan/scenarios.ts";
import { floorStore } from "../plan/stores.ts";
import type { Row } from "../results.ts";
import type { ClaimEntry } from "./claim-catalog.ts";
import { conclude, NoVerdict } from "./conclusion.ts";

export type ClaimOptions = Pick<Config, "react" | "precision" | "maxTime">;

const DEFAULT_SECONDS = 15;

function benchFor(driver: Driver, file: string, options: ClaimOptions): Bench {
  const request = { ...options, maxTime: options.maxTime ?? DEFAULT_SECONDS };

  async function firstRow(plan: Plan, contenders: Contender[]): Promise<Row> {
    const rows = summarize(await measureInMemory(driver, plan, contenders))[0]?.rows ?? [];
    const failed = rows.find(({ cell }) => cell.status !== "ok")?.cell;
    if (failed) throw new NoVerdict(`${failed.store} ended as ${failed.status}: ${failed.failure?.message}`);
    return rows.find(({ store }) => store.id === contenders[0]?.id) as Row;
  }

  const contendersOf = (plan: Plan): Promise<Contender[]> =>
    resolveContenders(plan, { signal: driver.options.signal });

  /** Measures the first variant, against the last. */
  async function variants(names: string[], countsOnly: boolean): Promise<Row> {
    const usual = await makePlan({ ...request, stores: [floorStore.id], countsOnly }, process.cwd());
    const [onReact] = (await contendersOf(usual)) as [Contender];
    const scenario = describeScenario(
      { id: "experiment", spec: "experiment", file: inPackage("scenarios/claims/scenario.ts") },
      experiment,
    );
    const plan: Plan = {
      ...usual,
      settings: { ...usual.settings, baseline: names.at(-1) as string },
      scenarios: [scenario],
      comparisons: [{ scenario: scenario.id, operation: "click", size: 1 }],
    };
    return firstRow(
      plan,
      names.map((id) => ({
        ...onReact,
        id,
        spec: id,
        file,
        exportName: id,
        floor: false,
        reference: undefined,
      })),
    );
  }

  const counted = new Map<string, Row>();
  async function counts(variant: string): Promise<Row> {
    const row = counted.get(variant) ?? (await variants([variant], true));
    counted.set(variant, row);
    return row;
  }

  return {
    renders: async (variant, component) => ({
      value: (await counts(variant)).cell.counts?.rendersBy[component] ?? 0,
    }),
    mutations: async (variant) => (await counts(variant)).metrics["dom-mutations"] as Measured,
    ms: async (variant) => (await variants([variant], false)).metrics["early-ms"] as Measured,
    ratio: async (variant, over) =>
      (await variants([variant, over], false)).metrics["early-ratio"] as Measured,
    async cell({ store, scenario, operation, size, metric, baseline }: CellQuery) {
      const selection = {
        stores: [store],
        scenarios: [scenario],
        operations: [operation],
        sizes: [size],
        baseline,
      };
      const plan = await makePlan({ ...request, ...selection, countsOnly: isExact(metric) }, process.cwd());
      return (await firstRow(plan, await contendersOf(plan))).metrics[metric] as Measured;
    },
  };
}

export async function testClaim(
  driver: Driver,
  claim: ClaimEntry,
  options: ClaimOptions,
): Promise<ClaimFinding> {
  const file = `scenarios/claims/${claim.file}`;
  const bench = benchFor(driver, inPackage(file), options);
  const measured: Measured[] = [];
  for (const { measure } of claim.figures) measured.push(await measure(bench));
  return {
    number: claim.number,
    text: claim.text,
    ...conclude(claim, measured),
    source: { file, text: readSource(inPackage(file)) },
  };
}
