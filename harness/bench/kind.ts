// Stores on scenarios, as a kind of run.

import { loadConfig } from "../core/options/config-file.ts";
import { versionChanges } from "../core/results/differences.ts";
import type { Kind } from "../core/run/kind.ts";
import type { Output } from "../report/output.ts";
import { measure, prepareResults } from "./measure/measure.ts";
import { prepareBase } from "./plan/base-stores.ts";
import { resolveContenders } from "./plan/contenders.ts";
import { makePlan } from "./plan/plan.ts";
import { countsSoFar, details, findingsSoFar, summary } from "./report/ending.ts";
import type { Results } from "./results.ts";

export const scenarios: Kind<Results> & Output<Results> = {
  configFor: (config) => config,
  async plan(request, cwd, browser) {
    const plan = await makePlan(request, cwd, browser);
    return async (ref, hooks) => {
      const heads = await resolveContenders(plan, hooks);
      const base = ref && (await prepareBase(ref, plan, heads, hooks));
      const contenders = [...heads, ...(base?.contenders ?? [])];
      return {
        notes: plan.notes,
        browser: { isForCounting: true },
        describe: async (driver) => ({
          ...(await prepareResults(driver, plan, contenders)),
          against: base?.record,
        }),
        measure: (parts) => measure({ ...parts, plan, contenders }),
        end: () => base?.remove(),
      };
    };
  },
  requestFor: async (settings, cwd) => ({
    ...settings,
    vite: settings.viteFrom === undefined ? undefined : (await loadConfig(settings.viteFrom, cwd)).vite,
  }),
  changesSince: versionChanges,
  quotesErrors: true,
  hasSizes: true,
  chartsRatios: true,
  whyNotInBase: (store) => `The store ${store} does not exist at the base commit.`,
  countsSoFar,
  findingsSoFar,
  summary,
  details,
  loadReport: async () => (await import("./report/scenario-report.tsx")).scenarioReport,
};
