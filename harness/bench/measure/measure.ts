import { commandFor } from "../../core/options/settings.ts";
import type { HydrationFinding } from "../../core/results/schema.ts";
import type { Driver } from "../../core/run/driver.ts";
import { emptyResults } from "../../core/run/provenance.ts";
import { checkHydration } from "../experiments/hydration.ts";
import type { Contender } from "../plan/contenders.ts";
import type { Plan } from "../plan/plan.ts";
import type { Comparison, Results } from "../results.ts";
import { countPass } from "./count-pass.ts";
import { buildAll, describeScenario, describeStore, listingFor } from "./describe.ts";
import { inPairs } from "./in-pairs.ts";
import { bundlesOf, type Job, screensOf } from "./job.ts";
import { memoryPass } from "./memory-pass.ts";
import { profilePass } from "./profile-pass.ts";
import { answering, findingsPass, secondsForTiming, warmedPass } from "./timing-pass.ts";

/** Builds each contender's first pages, and gives results that describe the run and have no cells yet. */
export async function prepareResults(driver: Driver, plan: Plan, contenders: Contender[]): Promise<Results> {
  const results: Results = await emptyResults(
    "scenarios",
    driver.browserVersion,
    plan.cwd,
    commandFor(plan.settings),
  );
  results.settings = plan.settings;
  results.comparisons = plan.comparisons.map((key) => ({ ...key }));
  for (const scenario of plan.scenarios) results.scenarios.push(await describeScenario(scenario, plan));
  await inPairs(contenders, async (contender) => {
    driver.options.signal?.throwIfAborted();
    driver.options.onProgress?.({ label: `Building ${contender.id}` });
    results.stores[contenders.indexOf(contender)] = await describeStore(driver, plan, contender);
  });
  return results;
}

/** The findings of such a screen also speak of its other operations' counts. */
const hasMemoVariants = ({ contenders }: Job, { scenario }: Comparison): boolean =>
  contenders.some(({ variant, skips }) => variant?.memo && !skips?.includes(scenario));

/** A default run also renders the built-in stores on a server. A user's store, or another version, may not load there. */
async function hydrationPass({ plan, contenders, results, driver, save }: Job): Promise<void> {
  const { quick, shard } = plan.settings;
  if (quick || shard || results.hydration || !plan.scenarios.some(({ isBrief }) => isBrief)) return;
  const stores = contenders.filter(
    (one) => listingFor(one) && !one.floor && one.variant === contenders[0]?.variant,
  );
  const found: HydrationFinding[] = [];
  await inPairs(stores, async (contender) => {
    driver.options.onProgress?.({ label: `Hydrating ${contender.id}` });
    found[stores.indexOf(contender)] = await checkHydration(driver, { ...contender, vite: undefined });
  });
  results.hydration = found;
  save();
}

/** Runs the passes that the plan asks for, on whatever `results` still lacks. */
export async function measure(
  parts: Omit<Job, "report">,
  { memory = !parts.plan.settings.quick && !parts.plan.settings.skipMemory }: { memory?: boolean } = {},
): Promise<void> {
  const { results, plan, driver } = parts;
  const { settings } = plan;
  const { onProgress, onFirstCounts, onCounted, onFindings } = driver.options;
  const later = settings.countsOnly
    ? []
    : [...(memory ? [memoryPass] : []), ...(settings.profile ? [profilePass] : [])];

  /** Runs a pass that goes through the screens and stores, and tells how long is left from its pace. */
  function untimed(pass: (job: Job) => Promise<void>, passesAfter: number): Promise<void> {
    const start = performance.now();
    const unitsLater = passesAfter * screensOf(job).length * parts.contenders.length;
    const timing = settings.countsOnly ? 0 : secondsForTiming(job) - results.timingSeconds;
    let unitsDone = 0;
    function report(label: string, unitsLeft: number): void {
      const unitSeconds = unitsDone > 0 ? (performance.now() - start) / 1000 / unitsDone : 1;
      unitsDone++;
      onProgress?.({ label, secondsLeft: (unitsLeft + unitsLater) * unitSeconds + Math.max(0, timing) });
    }
    return pass({ ...parts, report });
  }

  const job: Job = { ...parts, report() {} };
  // The findings need not wait for the counts of other operations, which take as long again. A gate has no findings.
  const first = settings.countsOnly || settings.against !== undefined ? [] : answering(job);
  const isFirst = (key: Comparison): boolean =>
    first.length === 0 || first.includes(key) || hasMemoVariants(job, key);
  // Nor need those of plain screens wait for a component library to be built.
  for (const [place, scenarios] of bundlesOf(plan).entries()) {
    await buildAll(job, scenarios);
    const isDue = (key: Comparison): boolean =>
      isFirst(key) && scenarios.some(({ id }) => id === key.scenario);
    await untimed((counting) => countPass(counting, isDue), later.length);
    if (settings.countsOnly) continue;
    if (place === 0) onFirstCounts?.(results);
    if (await findingsPass(job, scenarios)) onFindings?.(results);
  }
  if (!settings.countsOnly) {
    await untimed((counting) => countPass(counting, (key) => !isFirst(key)), later.length);
    onCounted?.(results);
    await hydrationPass(job);
    await driver.setUpFor("timing");
    for (const [index, pass] of later.entries()) await untimed(pass, later.length - index - 1);
    await warmedPass(job);
  }
  results.partial = false;
}

/** Measures a plan in memory, for commands that use the figures themselves. */
export async function measureInMemory(
  driver: Driver,
  plan: Plan,
  contenders: Contender[],
  {
    memory = false,
    ...options
  }: Pick<Job, "keepsMistakes" | "warmUps" | "skipsNewPages"> & { memory?: boolean } = {},
): Promise<Results> {
  const results = await prepareResults(driver, plan, contenders);
  await measure({ driver, plan, contenders, results, ...options, save() {}, writeFile() {} }, { memory });
  return results;
}
