import type { Contender } from "../plan/contenders.ts";
import { commandFor, type Plan } from "../plan/plan.ts";
import type { Results } from "../results/schema.ts";
import { countingUnits, countPass } from "./count-pass.ts";
import { describeScenario, describeStore } from "./describe.ts";
import { inPairs } from "./in-pairs.ts";
import type { Job } from "./job.ts";
import type { Lab } from "./lab.ts";
import { memoryPass } from "./memory-pass.ts";
import { profilePass } from "./profile-pass.ts";
import { emptyResults } from "./provenance.ts";
import { timingSeconds } from "./schedule.ts";
import { timingPass } from "./timing-pass.ts";

/** Builds every contender, and gives results that describe the run and have no cells yet. */
export async function prepareResults(lab: Lab, plan: Plan, contenders: Contender[]): Promise<Results> {
  const results = await emptyResults(lab.browserVersion, plan.cwd, commandFor(plan.settings));
  results.settings = plan.settings;
  results.comparisons = plan.comparisons.map((key) => ({ ...key }));
  for (const scenario of plan.scenarios) results.scenarios.push(await describeScenario(scenario, plan));
  await inPairs(contenders, async (contender) => {
    lab.options.onProgress?.({ label: `Building ${contender.id}` });
    results.stores[contenders.indexOf(contender)] = await describeStore(lab, plan, contender);
  });
  return results;
}

/** Runs the passes that the plan asks for, on whatever `results` still lacks. */
export async function measure(
  parts: Omit<Job, "report">,
  { memory = !parts.plan.settings.quick && !parts.plan.settings.skipMemory }: { memory?: boolean } = {},
): Promise<void> {
  const { settings } = parts.plan;
  const passes = settings.countsOnly
    ? [countPass]
    : [countPass, ...(memory ? [memoryPass] : []), ...(settings.profile ? [profilePass] : [])];
  const timing = settings.countsOnly
    ? 0
    : timingSeconds(settings, parts.results) - parts.results.timingSeconds;
  const start = performance.now();
  let unitsDone = 0;
  let unitsLater = 0;
  const job: Job = {
    ...parts,
    report(label, unitsLeft) {
      const unitSeconds = unitsDone > 0 ? (performance.now() - start) / 1000 / unitsDone : 1;
      unitsDone++;
      parts.lab.options.onProgress?.({
        label,
        secondsLeft: (unitsLeft + unitsLater) * unitSeconds + Math.max(0, timing),
      });
    },
  };

  const unitsAPass = countingUnits(job).length;
  for (const [index, pass] of passes.entries()) {
    unitsLater = (passes.length - index - 1) * unitsAPass;
    await pass(job);
    if (pass === countPass && !settings.countsOnly) parts.lab.options.onCounted?.(parts.results);
  }
  if (!settings.countsOnly) await timingPass(job);
  parts.results.partial = false;
}

/** Measures a plan in memory, for commands that use the figures themselves. */
export async function measureInMemory(
  lab: Lab,
  plan: Plan,
  contenders: Contender[],
  { memory = false, ...options }: Pick<Job, "keepsMistakes" | "warmUps"> & { memory?: boolean } = {},
): Promise<Results> {
  const results = await prepareResults(lab, plan, contenders);
  await measure({ lab, plan, contenders, results, ...options, save() {}, writeFile() {} }, { memory });
  return results;
}
