import path from "node:path";
import type { InstallHooks } from "./build/install.ts";
import { forJourneys, type JourneyPlan, planJourney } from "./journey/plan.ts";
import { journeyWork } from "./journey/work.ts";
import { Lab, type LabOptions } from "./measure/lab.ts";
import { measure, prepareResults } from "./measure/measure.ts";
import type { Work } from "./measure/work.ts";
import { loadConfig } from "./plan/config-file.ts";
import { resolveContenders } from "./plan/contenders.ts";
import { type Config, checkConfig } from "./plan/options.ts";
import { makePlan, type Plan } from "./plan/plan.ts";
import { prepareBase } from "./regression/base-commit.ts";
import { type BaseRef, findCommit } from "./regression/checkout.ts";
import { writeReports, writeResults } from "./report/write.ts";
import { change, codeChanges, machineChanges, versionChanges } from "./results/differences.ts";
import { isJourneyIn } from "./results/keys.ts";
import { claimOutFolder, type OutFolder, REPORTS } from "./results/out-folder.ts";
import { readResults } from "./results/read.ts";
import type { Results, Settings } from "./results/schema.ts";
import { UsageError } from "./support/errors.ts";

export interface RunOptions
  extends Config,
    LabOptions,
    Pick<Settings, "shard" | "against" | "allowMissing" | "viteFrom"> {
  /** A journey's file, to measure in place of scenarios. */
  journey?: string;
  /** `ID=DIR_OR_URL`, in place of the journey's own apps. */
  apps?: string[];
  /** For a journey: try each step without the idle readers of each context. */
  whatIf?: boolean;
  /** The folder to write to. By default, a new one under reports/. */
  out?: string;
  /** The project's folder, which files and `out` are relative to. */
  cwd?: string;
}

export interface Run {
  /** `partial` is set if the signal stopped the run. */
  results: Results;
  folder: string;
  /** How the request was read, where that may surprise. */
  notes: string[];
}

export function installHooks({ signal, onProgress }: LabOptions): InstallHooks {
  return { signal, onInstall: (what) => onProgress?.({ label: `Installing ${what}` }) };
}

function continuing(earlier: Results, now: Results): Results {
  const changes = [
    ...codeChanges(earlier, now),
    // A journey learns its apps' React only as it visits them.
    ...versionChanges(isJourneyIn(now) ? { ...earlier, stores: [] } : earlier, now),
    ...change(
      "the apps",
      isJourneyIn(earlier) && earlier.settings?.stores.join(),
      isJourneyIn(now) && now.settings?.stores.join(),
    ),
    ...machineChanges(earlier, now),
  ];
  if (changes.length > 0) {
    throw new UsageError(
      `Cannot resume, because the rest would not be comparable. Changed since: ${changes.join("; ")}.`,
    );
  }
  return earlier;
}

async function scenarioWork(plan: Plan, ref: BaseRef | undefined, hooks: InstallHooks): Promise<Work> {
  const heads = await resolveContenders(plan, hooks);
  const base = ref && (await prepareBase(ref, plan, heads, hooks));
  const contenders = [...heads, ...(base?.contenders ?? [])];
  return {
    notes: plan.notes,
    describe: async (lab) => ({ ...(await prepareResults(lab, plan, contenders)), against: base?.record }),
    measure: (parts) => measure({ ...parts, plan, contenders }),
    end: () => base?.remove(),
  };
}

async function execute(
  plan: Plan | JourneyPlan,
  claim: () => OutFolder,
  options: LabOptions,
  earlier?: Results,
): Promise<Run> {
  const against = earlier?.against?.commit ?? plan.settings.against;
  const ref = against === undefined ? undefined : await findCommit(against, plan.cwd);
  const out = claim();
  const start = performance.now();
  const secondsBefore = earlier?.seconds ?? 0;
  let work: Work | undefined;
  try {
    const hooks = installHooks(options);
    work = await ("apps" in plan ? journeyWork(plan, ref, hooks) : scenarioWork(plan, ref, hooks));
    const { describe, measure, notes } = work;

    const results = await Lab.use(
      { ...options, watchesNetwork: "apps" in plan, isForCounting: !("apps" in plan) },
      async (lab) => {
        const fresh = await describe(lab);
        const results = earlier ? continuing(earlier, fresh) : fresh;
        const save = (): void => {
          results.incidents.push(...lab.incidents.splice(0));
          results.seconds = Math.round(secondsBefore + (performance.now() - start) / 1000);
          writeResults(out, results);
        };
        save();
        // If this process is killed, an older report must not be left beside the newer results.
        out.clear(...REPORTS, ...(earlier ? [] : ["profiles", "failures"]));
        try {
          await measure({ lab, results, save, writeFile: out.write });
        } catch (error) {
          if (!options.signal?.aborted) throw error;
        } finally {
          save();
        }
        return results;
      },
    );
    options.onProgress?.({ label: "Writing the report" });
    await writeReports(out, results);
    return { results, folder: out.path, notes };
  } finally {
    await work?.end();
    out.release();
  }
}

/** Measures, and writes the results and reports. A store that fails is in the results, and is not thrown. */
export async function run(options: RunOptions = {}): Promise<Run> {
  const {
    out,
    cwd = process.cwd(),
    shard,
    against,
    allowMissing,
    viteFrom,
    journey,
    apps,
    whatIf,
    browser,
    sandbox,
    signal,
    onProgress,
    onFirstCounts,
    onCounted,
    onFindings,
    ...config
  } = options;
  const request = { ...checkConfig(config, "Options"), shard, against, allowMissing, viteFrom };
  const isJourney = journey !== undefined || !!apps?.length;
  if (whatIf && journey === undefined)
    throw new UsageError("--what-if tries the steps of your own app, so it needs --journey.");
  const plan = await (isJourney
    ? planJourney({ ...request, journey, apps, whatIf }, cwd)
    : makePlan(request, cwd, { browser, sandbox }));
  return execute(plan, () => claimOutFolder(out, cwd), options);
}

async function planAgain(
  settings: Settings,
  cwd: string,
  { browser, sandbox, apps }: ResumeOptions,
): Promise<Plan | JourneyPlan> {
  const { journey, viteFrom, baseline } = settings;
  if (!journey) {
    const { vite } = viteFrom === undefined ? ({} as Config) : await loadConfig(viteFrom, cwd);
    return makePlan({ ...settings, vite }, cwd, { browser, sandbox });
  }
  if (journey.isRedacted && !apps)
    throw new UsageError(
      "The results do not keep an address's query or credentials. Give the same --app flags again with --resume.",
    );
  return planJourney(
    { ...forJourneys(settings), baseline, journey: journey.file, apps: apps ?? journey.apps },
    cwd,
  );
}

type ResumeOptions = LabOptions & Pick<RunOptions, "apps">;

/** Finishes an interrupted run, with the settings that it had. */
export async function resume(folder: string, options: ResumeOptions, cwd = process.cwd()): Promise<Run> {
  const earlier = readResults(path.resolve(cwd, folder, "results.json"));
  if (!earlier.settings || earlier.commands.length > 1)
    throw new UsageError(`${folder} is not the folder of one run, so it cannot be resumed.`);
  if (!earlier.partial) return { results: earlier, folder: path.resolve(cwd, folder), notes: [] };
  return execute(
    await planAgain(earlier.settings, cwd, options),
    () => claimOutFolder(folder, cwd),
    options,
    earlier,
  );
}
