import type { Config } from "../options/table.ts";
import { type Contender, resolveContenders } from "../plan/contenders.ts";
import { makePlan } from "../plan/plan.ts";
import type { Estimate, Results } from "../results/schema.ts";
import { summarize } from "../results/summary.ts";
import type { Lab } from "./lab.ts";
import { measureInMemory } from "./measure.ts";

export const SELF_TEST: Config = {
  stores: ["zustand"],
  scenarios: ["cart"],
  operations: ["update-quantity"],
};

/** Times one store against itself. The true ratio is 1, so whatever else is found is the machine's noise. */
export async function timeAgainstItself(
  lab: Lab,
  config: Config,
): Promise<{ ratio?: Estimate; results: Results }> {
  const plan = await makePlan({ ...SELF_TEST, ...config }, process.cwd());
  const [store] = (await resolveContenders(plan, lab.options)) as [Contender];
  const results = await measureInMemory(lab, plan, [store, { ...store, id: `${store.id} again` }]);
  const again = summarize(results)[0]?.rows.find((row) => row.store.id !== store.id);
  return { ratio: again?.metrics["early-ratio"], results };
}
