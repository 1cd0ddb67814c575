import { measureInMemory } from "../harness/bench/measure/measure.ts";
import { SELF_TEST } from "../harness/bench/measure/self-test.ts";
import { type Contender, resolveContenders } from "../harness/bench/plan/contenders.ts";
import { makePlan, type Plan } from "../harness/bench/plan/plan.ts";
import type { Results, Row } from "../harness/bench/results.ts";
import type { Config } from "../harness/core/options/table.ts";
import { type Figure, figuresOf } from "../harness/core/results/figures.ts";
import { cellName } from "../harness/core/results/keys.ts";
import { summarize } from "../harness/core/results/summary.ts";
import type { Driver } from "../harness/core/run/driver.ts";
import { inPackage, packageRoot } from "../harness/core/support/paths.ts";

export interface Outcome {
  target: string;
  measured: string;
  isMet: boolean;
}

export type Experiment = (driver: Driver) => Promise<Outcome[]>;

export const VARIANTS = inPackage("calibration/variants.ts");

/** One quantity update in a cart of 1,000 lines, unless `config` says otherwise. */
export async function planFor(config: Config): Promise<{ plan: Plan; contenders: Contender[] }> {
  const plan = await makePlan({ ...SELF_TEST, ...config }, packageRoot);
  return { plan, contenders: await resolveContenders(plan, {}) };
}

export async function measureStores(driver: Driver, config: Config): Promise<Results> {
  const { plan, contenders } = await planFor(config);
  return measureInMemory(driver, plan, contenders);
}

/** Measures exports of variants.ts as a user's stores, with the first as the baseline. Usually on warmed pages alone. */
export async function measureVariants(
  driver: Driver,
  names: string[],
  config: Config,
  { skipsNewPages = true } = {},
): Promise<Results> {
  const { plan, contenders } = await planFor({ ...config, stores: [VARIANTS] });
  plan.settings.baseline = names[0] as string;
  return measureInMemory(
    driver,
    plan,
    names.map((id) => ({ ...(contenders[0] as Contender), id, exportName: id })),
    { skipsNewPages },
  );
}

export function rowOf(results: Results, id: string): Row {
  const row = summarize(results)[0]?.rows.find(({ store }) => store.id === id);
  if (row?.cell.status !== "ok") throw new Error(`${id} failed: ${row?.cell.failure?.message}`);
  return row;
}

export async function repeat<Value>(times: number, work: (seed: number) => Promise<Value>): Promise<Value[]> {
  const values: Value[] = [];
  for (let seed = 1; seed <= times; seed++) values.push(await work(seed));
  return values;
}

export async function timed<Value>(work: () => Promise<Value>): Promise<[value: Value, seconds: number]> {
  const start = performance.now();
  const value = await work();
  return [value, (performance.now() - start) / 1000];
}

export const percentOff = (value: number, truth: number): number => (value / truth - 1) * 100;
export const signed = (percent: number): string => `${percent > 0 ? "+" : ""}${percent.toFixed(1)}%`;

export type Measured = Figure & { value: number };

export function figures(results: Results, wanted: Figure["metric"]): Map<string, Measured> {
  const all = figuresOf(results).filter(
    ({ metric, store }) => metric === wanted && store !== results.settings?.baseline,
  );
  return new Map(all.map((figure) => [cellName(figure), figure as Measured]));
}

export function pairsOf(first: Results, second: Results, metric: Figure["metric"]): [Measured, Measured][] {
  const later = figures(second, metric);
  return [...figures(first, metric)].map(([name, figure]) => {
    const twin = later.get(name);
    if (!twin) throw new Error(`Only the earlier of two runs has ${metric} for ${name}.`);
    return [figure, twin];
  });
}
