import { type Contender, resolveContenders } from "../plan/contenders.ts";
import type { Config } from "../plan/options.ts";
import { makePlan } from "../plan/plan.ts";
import type { Estimate, Results } from "../results/schema.ts";
import { pairedRatio } from "../stats/timing.ts";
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
  const [first, second] = results.cells;
  return { ratio: first && second && pairedRatio(second.rounds, first.rounds), results };
}
