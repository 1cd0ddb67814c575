import path from "node:path";
import type { InstallHooks } from "./build/install.ts";
import { Lab, type LabOptions } from "./measure/lab.ts";
import { measure, prepareResults } from "./measure/measure.ts";
import { loadConfig } from "./plan/config-file.ts";
import { resolveContenders } from "./plan/contenders.ts";
import { type Config, checkConfig } from "./plan/options.ts";
import { makePlan, type Plan } from "./plan/plan.ts";
import { prepareBase } from "./regression/base-commit.ts";
import { findCommit } from "./regression/checkout.ts";
import { writeReports, writeResults } from "./report/write.ts";
import { codeChanges, machineChanges, versionChanges } from "./results/differences.ts";
import { claimOutFolder, type OutFolder, REPORTS } from "./results/out-folder.ts";
import { readResults } from "./results/read.ts";
import type { Results, Settings } from "./results/schema.ts";
import { UsageError } from "./support/errors.ts";

export interface RunOptions
  extends Config,
    LabOptions,
    Pick<Settings, "shard" | "against" | "allowMissing" | "viteFrom"> {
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
    ...versionChanges(earlier, now),
    ...machineChanges(earlier, now),
  ];
  if (changes.length > 0) {
    throw new UsageError(
      `Cannot resume, because the rest would not be comparable. Changed since: ${changes.join("; ")}.`,
    );
  }
  return earlier;
}

async function execute(
  plan: Plan,
  claim: () => OutFolder,
  options: LabOptions,
  earlier?: Results,
): Promise<Run> {
  const against = earlier?.against?.commit ?? plan.settings.against;
  const ref = against === undefined ? undefined : await findCommit(against, plan.cwd);
  const out = claim();
  const start = performance.now();
  const secondsBefore = earlier?.seconds ?? 0;
  let removeBase: (() => void) | undefined;
  try {
    const heads = await resolveContenders(plan, installHooks(options));
    const base = ref && (await prepareBase(ref, plan, heads, installHooks(options)));
    removeBase = base?.remove;
    const contenders = [...heads, ...(base?.contenders ?? [])];

    const results = await Lab.use(options, async (lab) => {
      const fresh = { ...(await prepareResults(lab, plan, contenders)), against: base?.record };
      const results = earlier ? continuing(earlier, fresh) : fresh;
      const save = (): void => {
        results.incidents.push(...lab.incidents.splice(0));
        results.seconds = Math.round(secondsBefore + (performance.now() - start) / 1000);
        writeResults(out, results);
      };
      save();
      // If this process is killed, an older report must not be left beside the newer results.
      out.clear(...REPORTS, ...(earlier ? [] : ["profiles"]));
      try {
        await measure({ lab, plan, contenders, results, save, writeFile: out.write });
      } catch (error) {
        if (!options.signal?.aborted) throw error;
      } finally {
        save();
      }
      return results;
    });
    options.onProgress?.({ label: "Writing the report" });
    await writeReports(out, results);
    return { results, folder: out.path, notes: plan.notes };
  } finally {
    removeBase?.();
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
    browser,
    sandbox,
    signal,
    onProgress,
    ...config
  } = options;
  const plan = await makePlan(
    { ...checkConfig(config, "Options"), shard, against, allowMissing, viteFrom },
    cwd,
    { browser, sandbox },
  );
  return execute(plan, () => claimOutFolder(out, cwd), { browser, sandbox, signal, onProgress });
}

/** Finishes an interrupted run, with the settings that it had. */
export async function resume(folder: string, options: LabOptions, cwd = process.cwd()): Promise<Run> {
  const earlier = readResults(path.resolve(cwd, folder, "results.json"));
  if (!earlier.settings || earlier.commands.length > 1)
    throw new UsageError(`${folder} is not the folder of one run, so it cannot be resumed.`);
  if (!earlier.partial) return { results: earlier, folder: path.resolve(cwd, folder), notes: [] };
  const { viteFrom } = earlier.settings;
  const { vite } = viteFrom === undefined ? ({} as Config) : await loadConfig(viteFrom, cwd);
  const plan = await makePlan({ ...earlier.settings, vite }, cwd, {
    browser: options.browser,
    sandbox: options.sandbox,
  });
  return execute(plan, () => claimOutFolder(folder, cwd), options, earlier);
}
