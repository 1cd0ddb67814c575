import type { Config } from "../../core/options/table.ts";
import type { Estimate } from "../../core/results/schema.ts";
import { summarize } from "../../core/results/summary.ts";
import type { Driver } from "../../core/run/driver.ts";
import { type Contender, resolveContenders } from "../plan/contenders.ts";
import { makePlan } from "../plan/plan.ts";
import type { Results } from "../results.ts";
import { measureInMemory } from "./measure.ts";

export const SELF_TEST: Config = {
  stores: ["zustand"],
  scenarios: ["cart"],
  operations: ["update-quantity"],
};

/** Times one store against itself. The true ratio is 1, so whatever else is found is the machine's noise. */
export async function timeAgainstItself(
  driver: Driver,
  config: Config,
): Promise<{ ratio?: Estimate; results: Results }> {
  const plan = await makePlan({ ...SELF_TEST, ...config }, process.cwd());
  const [store] = (await resolveContenders(plan, driver.options)) as [Contender];
  const results = await measureInMemory(driver, plan, [store, { ...store, id: `${store.id} again` }]);
  const again = summarize(results)[0]?.rows.find((row) => row.store.id !== store.id);
  return { ratio: again?.metrics["early-ratio"], results };
}
