// Stores on scenarios, as a kind of run.
import { prepareBase } from "../base/stores.ts";
import { measure, prepareResults } from "../measure/measure.ts";
import { loadConfig } from "../plan/config-file.ts";
import { resolveContenders } from "../plan/contenders.ts";
import { makePlan } from "../plan/plan.ts";
import { details, summary } from "../report/ending.ts";
import { versionChanges } from "../results/differences.ts";
import type { Kind } from "./kind.ts";

export const scenarios: Kind = {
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
        describe: async (lab) => ({
          ...(await prepareResults(lab, plan, contenders)),
          against: base?.record,
        }),
        measure: (parts) => measure({ ...parts, plan, contenders }),
        end: () => base?.remove(),
      };
    };
  },
  requestFor: async ({ journey, ...settings }, cwd) => ({
    ...settings,
    vite: settings.viteFrom === undefined ? undefined : (await loadConfig(settings.viteFrom, cwd)).vite,
  }),
  changesSince: versionChanges,
  quotesErrors: true,
  hasSizes: true,
  chartsRatios: true,
  whyNotInBase: (store) => `The store ${store} does not exist at the base commit.`,
  summary,
  details,
  loadReport: async () => (await import("../report/scenario-report.ts")).scenarioReport,
};
